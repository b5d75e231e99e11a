package frh

import (
	"context"
	"math"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/internal/base/timeshare"
	"example.com/milp/model"
)

// FixAndRelax decides the blocks in order, a window at a time. Integer
// variables that are in no block stay integer in every sub-problem.
//
// When what has been fixed leaves no solution, the window is stretched back
// over more and more of the earlier steps. So, given time, a feasible model
// always gets a solution and an infeasible one is proven so. The first
// sub-problem gives the bound.
//
// Errors are as for [backends.Solve].
func FixAndRelax(
	ctx context.Context, b backends.Backend, m *model.Model, blocks []Block, opts Options,
) (*Result, error) {
	return perform(ctx, b, m, blocks, opts, func(ctx context.Context, r *run) error { return r.fixAndRelax(ctx) })
}

// A step is one decision to fix, kept so that it can be undone.
type step struct {
	first  int // the block at which its window began
	vars   []model.Var
	values []float64 // one for each of vars
}

func (r *run) fixAndRelax(ctx context.Context) error {
	var steps []step
	var s *backends.Solution
	w, undo := r.windowAt(0), 1
	for {
		var err error
		if sub := r.subproblem(steps, w); !stillOptimal(s, sub) {
			s, err = r.solveWindow(ctx, sub, timeshare.First(ctx, r.windowsFrom(w.End)))
		}
		if err != nil {
			return err
		}
		if len(steps) == 0 {
			r.tighten(s.Bound)
		}
		last := w.End == len(r.blocks)
		switch {
		case s.Values != nil && last:
			r.Partial, r.FixedBlocks, r.Stop = nil, len(r.blocks), s.Stop
			return nil
		case s.Values != nil:
			next, taken := r.commit(w, s.Values)
			r.Partial, r.FixedBlocks = s.Values, min(next, w.End)
			steps, w, undo = append(steps, taken), r.windowAt(next), 1
		case s.Stop != backends.Finished:
			r.Stop = s.Stop
			return nil
		case s.Status == backends.Unbounded && !last:
			w.End = len(r.blocks) // only the whole model can tell whether the relaxation is to blame
		case s.Status == backends.Unbounded || len(steps) == 0:
			r.Status, r.Partial, r.FixedBlocks, r.Bound = s.Status, nil, 0, nil
			return nil
		default:
			kept := max(len(steps)-undo, 0)
			r.Backtracks += len(steps) - kept
			steps, w.First, undo = steps[:kept], steps[kept].first, 2*undo
			r.FixedBlocks = min(r.FixedBlocks, w.First)
		}
	}
}

// stillOptimal reports whether the last sub-problem's optimum happens to be whole
// in the next window. The next sub-problem is a restriction of the last, so it
// then need not be solved.
func stillOptimal(last *backends.Solution, next *model.Model) bool {
	return last != nil && last.Status == backends.Optimal && next.Check(last.Values, integrality) == nil
}

func (r *run) windowAt(first int) Window {
	end := first + min(r.opts.Window, len(r.blocks)-first)
	return Window{First: first, Next: max(end-r.opts.Overlap, first), End: end}
}

func (r *run) subproblem(steps []step, w Window) *model.Model {
	sub := r.model.Clone()
	for _, block := range r.blocks[w.End:] {
		for _, v := range block {
			sub.Relax(v)
		}
	}
	for _, s := range steps {
		for i, v := range s.vars {
			sub.Fix(v, s.values[i])
		}
	}
	return sub
}

// commit returns where the next window begins, and what is fixed before it.
func (r *run) commit(w Window, values []float64) (next int, taken step) {
	var vars []model.Var
	if r.opts.Commit != nil {
		next, vars = r.opts.Commit(w, values)
	}
	next = min(max(next, w.Next), len(r.blocks))
	taken.first = w.First
	for _, block := range append([]Block{vars}, r.blocks[w.First:next]...) {
		for _, v := range block {
			if value, ok := allowedValue(r.model.Domain(v), v.Value(values)); ok {
				taken.vars, taken.values = append(taken.vars, v), append(taken.values, value)
			}
		}
	}
	return next, taken
}

// allowedValue returns the value at which to fix a variable, unless it owes its
// value to having been relaxed.
func allowedValue(domain model.Domain, value float64) (float64, bool) {
	fixed := min(max(value, domain.Lower), domain.Upper)
	if domain.Kind.IsSemi() && math.Abs(value) <= backends.Tolerance {
		fixed = 0
	} else if domain.Kind.IsInteger() {
		fixed = math.Round(fixed)
	}
	return fixed, math.Abs(fixed-value) <= backends.Tolerance
}

// solveWindow gives a sub-problem its share of the time, and more for as long
// as it has no point, since the run cannot go on without one.
func (r *run) solveWindow(ctx context.Context, sub *model.Model, share time.Duration) (*backends.Solution, error) {
	if share > 0 && backends.AbilitiesOf(r.backend).Incumbents {
		return r.solveUntilPoint(ctx, sub, share)
	}
	return timeshare.UntilPoint(ctx, share, func(limit time.Duration) (*backends.Solution, error) {
		return r.solve(ctx, sub, backends.Options{TimeLimit: limit})
	})
}

// solveUntilPoint stops the solver once the share has passed and it has a point.
func (r *run) solveUntilPoint(
	ctx context.Context, sub *model.Model, share time.Duration,
) (*backends.Solution, error) {
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	due := time.Now().Add(share)
	startTimer := sync.OnceFunc(func() {
		timer := time.AfterFunc(time.Until(due), cancel)
		context.AfterFunc(limited, func() { timer.Stop() })
	})
	s, err := r.solve(limited, sub, backends.Options{OnIncumbent: func([]float64, float64) { startTimer() }})
	if s != nil && s.Stop == backends.Interrupted && backends.StopReasonOf(ctx) != backends.Interrupted {
		s.Stop = backends.TimeLimit
	}
	return s, err
}
