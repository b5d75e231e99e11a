package shopfrh

import (
	"context"
	"errors"
	"slices"

	"example.com/milp/frh"
	"example.com/milp/heuristics"
	"example.com/milp/internal/base/timeshare"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shopmodel"
)

// sweep improves the plan in stretches that overlap by half. Each worker has a part of the plan, so that
// those in progress lie far apart.
func (h *heuristic) sweep(ctx context.Context) error {
	// The model holds power through pauses, and so must a plan that it starts from.
	if plan := shopmodel.Retime(h.shop, h.plan); plan != nil {
		h.plan = plan
		h.offer(plan)
	}
	length := h.Window * h.Stretch
	stride := max(1, length/2)
	count := (len(h.plan)-length+stride-1)/stride + 1
	failures, workers := make([]error, h.run.Threads), h.run.Threads
	if h.run.Iterations > 0 {
		workers = 1 // so that the run repeats
	}
	h.run.Parallel(func(w *heuristics.Worker) {
		first, end := w.ID*count/workers, min(count, (w.ID+1)*count/workers)
		for k := first; k < end && !h.run.Stopped() && failures[w.ID] == nil; k++ {
			failures[w.ID] = h.improve(ctx, k*stride, length, end-k)
		}
	})
	return errors.Join(failures...)
}

// improve solves one stretch, in its share of the time for those that are left.
func (h *heuristic) improve(ctx context.Context, from, length, left int) error {
	h.mu.Lock()
	plan := h.plan
	h.mu.Unlock()
	s := shopmodel.NewStretch(h.shop, plan, from, min(from+length, len(plan)))
	built, err := shopmodel.Disjunctive.Build(ctx, h.inst.Name, s.Scope, maxNonzeros)
	if errors.Is(err, shopmodel.ErrTooLarge) {
		h.run.Note("frh skipped stretches of the plan whose model is too large")
		return nil
	}
	if err != nil {
		return err
	}
	options := h.options()
	options.Solver.TimeLimit = timeshare.First(ctx, left)
	options.Solver.Start, _ = built.Point(s.Plan)
	if options.Solver.Start == nil {
		h.run.Note("frh skipped stretches of the plan that keep the power cap only because some work pauses")
		return nil
	}
	options.Solver.OnIncumbent = func(values []float64, _ float64) {
		if part, err := built.Plan(values); err == nil {
			h.merge(s.InShop(part))
		}
	}
	_, err = frh.FixAndOptimize(ctx, h.solver, built.Model(), h.blocks(built, s.Plan), options)
	return err
}

// merge puts some placements in the plan. The stretch only guessed at their effect on the rest, so this may be worse.
func (h *heuristic) merge(part shopdata.Plan) {
	replaced := make(map[int]bool, len(part))
	for _, p := range part {
		replaced[p.Op] = true
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	rest := slices.DeleteFunc(slices.Clone(h.plan), func(p shopdata.Placement) bool { return replaced[p.Op] })
	if plan := shopmodel.Retime(h.shop, append(rest, part...)); plan != nil {
		h.offer(plan)
	}
}
