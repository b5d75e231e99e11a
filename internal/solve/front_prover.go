package solve

import (
	"context"
	"slices"

	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/problems"
)

// runProver traces the front by the ε-constraint method, from the end of least energy: it finds the least
// energy within a makespan, and then asks for a shorter makespan than that schedule's, until none is left.
func (t *tracing) runProver(ctx context.Context, threads int) error {
	if t.efficient != nil {
		return t.branchAndBound(ctx)
	}
	return await(ctx, func() error {
		model, err := t.translate()
		if err != nil {
			return err
		}
		for {
			best, proven := t.leastEnergy(ctx, model, threads)
			switch {
			case !proven:
				return nil
			case best == nil:
				t.record(t.acceptFound)
				return nil
			}
			model.MaxMakespan = new(model.Makespan(best) - 1)
		}
	}, func() {})
}

// leastEnergy solves a model, from the best of the points found. It gives nil if there is no solution.
func (t *tracing) leastEnergy(
	ctx context.Context, model *cpmodel.Translation, threads int,
) (best *prover.Solution, proven bool) {
	p := prover.New(&model.Model, t.proverSettings(ctx, threads))
	t.record(func() {
		for _, point := range t.found.Points() {
			solution, err := model.Read(point.Solution)
			if err == nil && (model.MaxMakespan == nil || model.Makespan(solution) <= *model.MaxMakespan) {
				solution.Cost = point.Second
				p.Offer(solution)
			}
		}
	})
	for !p.Done() && ctx.Err() == nil {
		known := p.Best()
		p.CloseGap()
		if p.Best() == known {
			continue
		}
		entry, ok := t.ledger.verify(methodCP, model.Write(p.Best()))
		if !ok {
			return nil, false
		}
		t.admit(entry)
	}
	return p.Best(), p.Done()
}

// acceptFound makes the proven front of the points found, thinned to the resolution and the number asked for.
func (t *tracing) acceptFound() {
	if t.proven != nil {
		return
	}
	var points []fronts.Point
	var schedules []problems.Schedule
	found := t.found.Points()
	for i, point := range found {
		if i == 0 || i == len(found)-1 || point.Second < points[len(points)-1][1]*(1-t.resolution) {
			points, schedules = append(points, fronts.Point{point.First, point.Second}), append(schedules, point.Solution)
		}
	}
	t.proven, t.provenBy = schedules, methodCP
	if t.points > 0 {
		t.proven = nil
		for _, index := range slices.Sorted(slices.Values(fronts.Pick(points, t.points))) {
			t.proven = append(t.proven, schedules[index])
		}
	}
}
