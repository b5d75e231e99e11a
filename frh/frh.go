// Package frh holds two heuristics for mixed-integer models that are too large
// to solve whole. Both move a window over blocks of the integer variables.
//
// [FixAndRelax] builds a solution: the blocks before the window are fixed, and
// those after it are relaxed. [FixAndOptimize] improves one: everything outside
// the window is fixed. [Solve] does the one and then the other. None of them
// changes the model.
package frh

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/model"
)

const (
	// precision is the relative error of a solver's objective.
	precision = 1e-6
	// refutation is how many such errors a point must beat a bound by, which is as in [backends.Solve].
	refutation = backends.Tolerance / precision
	// integrality is as strict as solvers are.
	integrality = 1e-7
)

// Options control a run. The zero value takes one block at a time, with no
// time limit.
type Options struct {
	// Window is the number of blocks that a sub-problem decides. Zero means
	// one more than Overlap.
	Window int
	// Overlap is how many of them the next sub-problem decides again.
	Overlap int
	// Solver applies to each sub-problem, except that TimeLimit is shared
	// among them, and that Start and the callbacks concern the whole model.
	Solver backends.Options
	// Commit, if set, is called by FixAndRelax after each sub-problem but the
	// last. It returns the first block that stays unfixed, of which w.Next is
	// the least, and any further variables to fix at their values. Blocks
	// beyond the window can be fixed too: those of their variables that are
	// fractional in values stay integer and free. After a dead end, Commit is
	// called again for a window that begins earlier.
	Commit func(w Window, values []float64) (next int, alsoFix []model.Var)
}

// A Window is the range of blocks in one sub-problem: those from First up to
// End were integer, and those from First up to Next are about to be fixed.
type Window struct {
	First, Next, End int
}

// A Result is a solution of the whole model, and counts of the run's steps. It is
// optimal only if the bound proves so.
type Result struct {
	backends.Solution
	// Partial is set if FixAndRelax was stopped on its way, and is the point of
	// its last sub-problem. The first FixedBlocks blocks are whole in it, so
	// a caller who knows the problem can finish it.
	Partial     []float64
	FixedBlocks int
	Subproblems int // solved, by both heuristics
	Backtracks  int // steps that were undone at dead ends
}

// Solve runs [FixAndRelax] and then, in the time that is left, [FixAndOptimize].
func Solve(ctx context.Context, b backends.Backend, m *model.Model, blocks []Block, opts Options) (*Result, error) {
	return perform(ctx, b, m, blocks, opts, func(ctx context.Context, r *run) error {
		if err := r.fixAndRelax(ctx); err != nil || r.Values == nil || r.Stop != backends.Finished {
			return err
		}
		return r.fixAndOptimize(ctx)
	})
}

// A run is what both heuristics share.
type run struct {
	Result
	backend backends.Backend
	model   *model.Model
	blocks  []Block
	opts    Options

	costUnit float64
}

func perform(ctx context.Context, b backends.Backend, m *model.Model, blocks []Block, opts Options,
	heuristic func(context.Context, *run) error) (*Result, error) {
	if opts.Window == 0 {
		opts.Window = opts.Overlap + 1
	}
	if opts.Overlap < 0 || opts.Window <= opts.Overlap {
		return nil, fmt.Errorf("%w: the overlap %d must be from 0 up and less than the window %d", backends.ErrBadOption,
			opts.Overlap, opts.Window)
	}
	if err := opts.Solver.Validate(m); err != nil {
		return nil, err
	}
	if err := validate(m, blocks); err != nil {
		return nil, err
	}
	if _, err := b.Info(); err != nil {
		return nil, err
	}
	ctx, cancel := backends.WithTimeLimit(ctx, opts.Solver.TimeLimit)
	defer cancel()
	r := &run{backend: b, model: m, blocks: blocks, opts: opts, costUnit: backends.CostUnit(m)}
	r.Status, r.Stop = backends.Unknown, backends.Finished
	r.Bind(m)
	r.takeStart()
	err := heuristic(ctx, r)
	if errors.Is(err, backends.ErrBadOption) || errors.Is(err, backends.ErrNoBound) {
		return nil, err
	}
	if err != nil {
		r.Stop = backends.SolverFailed
	}
	r.settleStatus()
	return &r.Result, err
}

func (r *run) takeStart() {
	start := r.opts.Solver.Start
	if start == nil {
		start = r.model.StartPoint()
	}
	if start == nil {
		return
	}
	if err := r.model.Check(start, backends.Tolerance); err != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the start was not used: %v", err))
		return
	}
	r.offer(start)
}

// gain returns by how much objective a is better than b.
func (r *run) gain(a, b float64) float64 {
	if r.model.Sense() == model.Maximize {
		return a - b
	}
	return b - a
}

// noise is the least change of an objective that solvers' tolerances cannot explain.
func (r *run) noise(objective float64) float64 {
	return precision * max(r.costUnit, math.Abs(objective))
}

// offer makes a point the incumbent if it satisfies the whole model and is better.
func (r *run) offer(values []float64) {
	objective := r.model.ObjectiveValue(values)
	if r.Objective != nil && r.gain(objective, *r.Objective) <= 0 || r.model.Check(values, backends.Tolerance) != nil {
		return
	}
	r.Values, r.Objective = slices.Clone(values), &objective
	if report := r.opts.Solver.OnIncumbent; report != nil {
		report(slices.Clone(values), objective)
	}
}

// tighten takes the bound of a sub-problem in which nothing was fixed.
func (r *run) tighten(bound *float64) {
	if bound == nil || r.Bound != nil && r.gain(*r.Bound, *bound) <= 0 {
		return
	}
	r.Bound = bound
	if report := r.opts.Solver.OnBound; report != nil {
		report(*bound)
	}
}

// proven reports whether the bound leaves nothing to gain.
func (r *run) proven() bool {
	return r.Objective != nil && r.Bound != nil &&
		r.gain(*r.Bound, *r.Objective) <= max(r.opts.Solver.Gap*math.Abs(*r.Objective), r.noise(*r.Objective))
}

func (r *run) settleStatus() {
	if r.Status == backends.Unbounded {
		r.Values, r.Objective = nil, nil
	}
	if r.Values == nil {
		return
	}
	beatsBound := r.Bound != nil && r.gain(*r.Objective, *r.Bound) > 0
	if r.Status == backends.Infeasible || beatsBound && r.gain(*r.Objective, *r.Bound) > refutation*r.noise(*r.Bound) {
		r.Warnings = append(r.Warnings, "a checked point refutes the proof of "+r.backend.Name()+", which was dropped")
		r.Bound = nil
	} else if beatsBound {
		r.Bound = new(*r.Objective)
	}
	r.Status = backends.Feasible
	if r.proven() {
		r.Status = backends.Optimal
	}
}

// solve solves one sub-problem from the start that opts gives.
func (r *run) solve(ctx context.Context, sub *model.Model, opts backends.Options) (*backends.Solution, error) {
	shared := r.opts.Solver
	opts.Gap, opts.Threads, opts.Seed = shared.Gap, shared.Threads, shared.Seed
	opts.Params, opts.Log = shared.Params, shared.Log
	sub.SetStartPoint(nil)
	s, err := backends.Solve(ctx, r.backend, sub, opts)
	if s == nil {
		return nil, err
	}
	r.Subproblems++
	for _, warning := range s.Warnings {
		if !slices.Contains(r.Warnings, warning) {
			r.Warnings = append(r.Warnings, warning)
		}
	}
	if s.Values != nil {
		r.offer(s.Values)
	}
	return s, err
}

// windowsFrom counts the sub-problems that remain when a window ends at end.
func (r *run) windowsFrom(end int) int {
	step := r.opts.Window - r.opts.Overlap
	return 1 + (len(r.blocks)-end+step-1)/step
}
