package experiment

import (
	"context"
	"fmt"

	"example.com/milp"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

// SweepOptions control [Sweep].
type SweepOptions struct {
	// Options hold for every solve.
	Options milp.Options
	// Robustness compares each schedule of a dualresource instance that has
	// scenarios with the nominal one. That takes up to two more time limits for each value.
	Robustness bool
	// OnPoint is told of each finished value.
	OnPoint func(SweepPoint)
}

// Sensitivity is the outcome of [Sweep].
type Sensitivity struct {
	// Name says what varied.
	Name   string       `json:"name"`
	Points []SweepPoint `json:"points"`
}

// SweepPoint is the solution at one value.
type SweepPoint struct {
	Value  string       `json:"value"`
	Result *milp.Result `json:"result"`
	// InWindow is the share of jobs that end inside their window or on their due date, if any has one.
	InWindow   *float64    `json:"in_window,omitempty"`
	Robustness *Robustness `json:"robustness,omitempty"`
}

// Sweep solves the instance of each value. It makes and validates them all
// first. On an error the points so far are returned with it.
func Sweep(ctx context.Context, variation Variation, values []string, options SweepOptions) (*Sensitivity, error) {
	sensitivity := &Sensitivity{Name: variation.Name}
	if options.Robustness && options.Options.Extend != nil {
		return sensitivity, errExtended
	}
	var instances []problems.Instance
	for _, value := range values {
		inst, err := variation.Make(value)
		if err == nil {
			err = catalog.Validate(inst)
		}
		if err != nil {
			return sensitivity, badUsage("%s = %s: %w", variation.Name, value, err)
		}
		instances = append(instances, inst)
	}
	meter := robustnessMeter{options: options.Options, solved: map[string]*milp.Result{}}
	for i, inst := range instances {
		result, err := milp.Solve(ctx, inst, options.Options)
		if err != nil {
			return sensitivity, fmt.Errorf("%s = %s: %w", variation.Name, values[i], err)
		}
		point := SweepPoint{Value: values[i], Result: result, InWindow: shareInWindow(inst, result.Schedule)}
		shop, ok := inst.(*dualresource.Instance)
		if ok && options.Robustness && len(shop.Scenarios) > 0 && result.Schedule != nil {
			point.Robustness, err = meter.compare(ctx, shop, result)
		}
		if ctx.Err() != nil {
			return sensitivity, ErrInterrupted
		}
		if err != nil {
			return sensitivity, err
		}
		sensitivity.Points = append(sensitivity.Points, point)
		if options.OnPoint != nil {
			options.OnPoint(point)
		}
	}
	return sensitivity, nil
}

func shareInWindow(inst problems.Instance, schedule problems.Schedule) *float64 {
	dated, ok := inst.(problems.Dated)
	if !ok || schedule == nil {
		return nil
	}
	ends := map[string]float64{}
	for _, task := range schedule {
		ends[task.Job] = max(ends[task.Job], task.End)
	}
	windows := dated.Windows()
	const rounding = 1e-6
	inside := countOf(windows, func(w problems.Window) bool {
		return ends[w.Job] >= w.Earliest-rounding && ends[w.Job] <= w.Latest+rounding
	})
	return known(float64(inside) / float64(len(windows)))
}
