package frh

import (
	"context"
	"fmt"

	"example.com/milp/backends"
	"example.com/milp/internal/base/timeshare"
	"example.com/milp/model"
)

// FixAndOptimize improves the feasible point in opts.Solver.Start, or the
// model's own start. It frees one window of blocks at a time and holds the
// other blocks at their best values so far; variables that are in no block are
// always free. It ends when no window improves any more, or the time is up.
//
// Errors are as for [backends.Solve].
func FixAndOptimize(
	ctx context.Context, b backends.Backend, m *model.Model, blocks []Block, opts Options,
) (*Result, error) {
	return perform(ctx, b, m, blocks, opts, func(ctx context.Context, r *run) error {
		if r.Values == nil {
			reason := append(r.Warnings, "none was given")[0]
			return fmt.Errorf("%w: fix-and-optimize needs a feasible start: %s", backends.ErrBadOption, reason)
		}
		return r.fixAndOptimize(ctx)
	})
}

func (r *run) fixAndOptimize(ctx context.Context) error {
	windows := []Window{r.windowAt(0)}
	for w := windows[0]; w.End < len(r.blocks); windows = append(windows, w) {
		w = r.windowAt(w.Next)
	}
	// settled counts the windows in a row that have nothing more to give.
	for turn, settled := 0, 0; settled < len(windows) && !r.proven(); turn++ {
		r.Stop = backends.StopReasonOf(ctx)
		if r.Stop != backends.Finished {
			return nil
		}
		before := *r.Objective
		sub := r.neighbourhood(windows[turn%len(windows)])
		s, err := r.solve(ctx, sub, backends.Options{Start: r.Values, TimeLimit: timeshare.First(ctx, len(windows)-settled)})
		if err != nil {
			return err
		}
		if s.Status == backends.Unbounded {
			r.Status = s.Status
			return nil
		}
		if len(windows) == 1 {
			r.tighten(s.Bound)
		}
		settled++
		if r.gain(*r.Objective, before) > r.noise(before) {
			settled = 1
		}
	}
	r.Stop = backends.StopReasonOf(ctx)
	return nil
}

// neighbourhood returns the model with the blocks outside w held at the incumbent.
func (r *run) neighbourhood(w Window) *model.Model {
	sub := r.model.Clone()
	for index, block := range r.blocks {
		if w.First <= index && index < w.End {
			continue
		}
		for _, v := range block {
			value, _ := allowedValue(r.model.Domain(v), v.Value(r.Values))
			sub.Fix(v, value)
		}
	}
	return sub
}
