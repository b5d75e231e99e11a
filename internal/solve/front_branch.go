package solve

import (
	"cmp"
	"context"
	"math"

	"example.com/milp/internal/base/epsilon"
	"example.com/milp/problems"
)

const (
	branchAndBound source = "branch-and-bound"
	// A first trace to roughGap takes a fraction of the time, and leaves points all along the front
	// if the proof is cut short. It has roughPoints unless a number is asked for.
	roughGap, roughPoints = 0.02, 10
	// finestShare of the highest energy cost is the resolution where the lowest is about 0.
	finestShare = 1e-9
)

// branchAndBound traces the front by the ε-constraint method on the problem's own branch and bound.
func (t *tracing) branchAndBound(ctx context.Context) error {
	return await(ctx, func() error {
		t.branchTo(ctx, cmp.Or(t.points, roughPoints), roughGap)
		if schedules, complete := t.branchTo(ctx, t.points, t.Gap/2); complete {
			t.record(func() { t.proven, t.provenBy = schedules, branchAndBound })
		}
		return nil
	}, func() {})
}

func (t *tracing) branchTo(ctx context.Context, points int, gap float64) (front []problems.Schedule, complete bool) {
	find := func(energyFirst bool, limit float64) (energy float64, proven bool) {
		schedule := t.efficient(ctx, energyFirst, limit, gap)
		if schedule == nil {
			return 0, false
		}
		entry, valid := t.ledger.verify(branchAndBound, schedule)
		if valid {
			t.admit(entry)
			front = append(front, schedule)
		}
		return entry.Terms[TermEnergy], valid && ctx.Err() == nil
	}
	highest, topProven := find(false, math.Inf(1))
	lowest, bottomProven := find(true, math.Inf(1))
	between := epsilon.Range{Highest: highest, Lowest: lowest, Resolution: max(t.resolution*lowest, finestShare*highest)}
	complete = topProven && bottomProven &&
		between.Trace(points, func(limit float64, _ int) (float64, bool) { return find(false, limit) })
	return front, complete
}
