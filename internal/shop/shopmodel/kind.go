package shopmodel

import (
	"errors"
	"fmt"
	"math"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// Kind is one of the two models.
type Kind int

// The two models.
const (
	Disjunctive Kind = iota
	TimeIndexed
)

// Best is the disjunctive model, unless only the other applies, or a tariff cuts its slots so narrow that the
// other, whose relaxation is far stronger, is not much larger.
func Best(scope Scope) Kind {
	const narrowSlot, mostNonzeros = 10, 1e6
	if TimeIndexed.Applies(scope.Data) != nil {
		return Disjunctive
	}
	size := TimeIndexed.Size(scope)
	if Disjunctive.Applies(scope.Data) != nil ||
		scope.Tariff != nil && size.Nonzeros <= mostNonzeros && size.Slots <= narrowSlot*Disjunctive.Size(scope).Slots {
		return TimeIndexed
	}
	return Disjunctive
}

// Applies says why a model's optimum might not be the shop's.
func (k Kind) Applies(d *shopdata.Data) error {
	const manyTicks = 1 << 40 // which only a clock without a grid counts
	switch {
	case k == TimeIndexed && (d.Clock.Rounded || d.Horizon > manyTicks):
		return errors.New("it needs times that are whole multiples of one step; round them, as to minutes")
	case k == TimeIndexed || math.IsInf(d.PowerCap, 1):
		return nil
	}
	calendars, pausing := map[*calendar.Calendar]bool{}, ""
	note := func(mode *shopdata.Mode, pausable bool, job string) {
		if mode.Power > 0 {
			calendars[mode.Calendar] = true
			if pausable && !mode.Calendar.IsAlwaysOpen() {
				pausing = job
			}
		}
	}
	for _, op := range d.Ops {
		for _, mode := range op.Modes {
			note(&mode, mode.Pausable, d.Jobs[op.Job].Name)
		}
	}
	for _, past := range d.History {
		if past.End > d.Now {
			note(&past.Mode, true, past.Task.Job)
		}
	}
	if pausing != "" && len(calendars) > 1 {
		return fmt.Errorf("it counts power against power_cap from start to end, but job %q may pause while work "+
			"on another calendar goes on; timeindexed holds that rule", pausing)
	}
	return nil
}
