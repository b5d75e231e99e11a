package backends

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/milp/model"
)

// Tolerance is the most by which a point that [Solve] returns breaks a row, a
// bound or integrality, as [model.Model.Check] measures it.
const Tolerance = 1e-5

// Solve solves m with b and checks the answer. It does not change m.
//
// Every point is checked against m, its integers are rounded, and its
// objective is computed here. The answer is never worse than a feasible start,
// and a claim of optimality, infeasibility or a bound that a checked point
// refutes is dropped with a warning. The solver gets the objective scaled, and
// all figures come back in the model's units. An upper bound from
// [model.InfiniteBound] up is no bound, and likewise a lower one. Special
// ordered sets and indicators that b lacks are rewritten as by [Reformulate].
//
// Running out of time, by the limit or by the deadline of ctx, and
// cancellation are not errors: Solve returns the best point so far, at most
// half a second later even if the solver hangs. If the solver fails, Solve
// returns that point with the stop reason [SolverFailed] as well as the error.
// The solution is nil only for a faulty model, [ErrBadOption], [ErrNotFound] or
// [ErrNoBound].
func Solve(ctx context.Context, b Backend, m *model.Model, opts Options) (*Solution, error) {
	return solveBy(ctx, b, afresh, m, opts)
}

// solveBy uses the method for m itself. Solves on the side, of other models, are done afresh.
func solveBy(ctx context.Context, b Backend, solve method, m *model.Model, opts Options) (*Solution, error) {
	if err := opts.Validate(m); err != nil {
		return nil, err
	}
	if opts.TimeLimit > 0 { // a context that cannot end is kept, since it needs no watching
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opts.TimeLimit)
		defer cancel()
	}
	vf := verifier{backend: b, model: withInfiniteBounds(m), opts: opts, costUnit: CostUnit(m), splitsLeft: new(maxSplits)}
	if err := vf.takeStart(ctx); err != nil {
		return nil, err
	}
	return vf.solve(ctx, solve)
}

func (vf *verifier) solve(ctx context.Context, solve method) (*Solution, error) {
	claim, err := callBy(ctx, vf.backend, solve, vf.model, vf.watchedOptions())
	if isRefusal(err) {
		return nil, err
	}
	return vf.verdict(ctx, claim, err)
}

// Validate reports a mistake in m, or options that cannot be used with it. It
// leaves Params to the solver.
func (o Options) Validate(m *model.Model) error {
	switch {
	case m == nil:
		return errors.New("there is no model to solve")
	case m.Err() != nil:
		return m.Err()
	case o.TimeLimit < 0:
		return fmt.Errorf("%w: the time limit %v is negative", ErrBadOption, o.TimeLimit)
	case !(o.Gap >= 0) || math.IsInf(o.Gap, 0):
		return fmt.Errorf("%w: the gap must be a number from 0 up, not %v", ErrBadOption, o.Gap)
	case o.Threads < 0:
		return fmt.Errorf("%w: the number of threads %d is negative", ErrBadOption, o.Threads)
	case o.Start != nil && len(o.Start) != m.NumVars():
		return fmt.Errorf("%w: the start has %d values for %d variables", ErrBadOption, len(o.Start), m.NumVars())
	case slices.ContainsFunc(o.Start, func(value float64) bool { return math.IsInf(value, 0) }):
		return fmt.Errorf("%w: the start has an infinite value", ErrBadOption)
	}
	return nil
}

// isRefusal reports whether err means that the solver never began.
func isRefusal(err error) bool {
	return errors.Is(err, ErrBadOption) || errors.Is(err, ErrNotFound) || errors.Is(err, ErrNoBound)
}

// SolveFixed fixes the integer variables of m at their values in point, and
// which members of each set are 0, and solves the linear programme that
// remains. This is how a mixed-integer solution gets duals and reduced costs.
// Its status and bound are those of that programme, not of m.
func SolveFixed(ctx context.Context, b Backend, m *model.Model, point []float64, opts Options) (*Solution, error) {
	opts.Start = point
	if err := opts.Validate(m); err != nil {
		return nil, err
	}
	if len(point) != m.NumVars() {
		return nil, fmt.Errorf("%w: there is no point to fix", ErrBadOption)
	}
	opts.Start = nil
	return Solve(ctx, b, withIntegersFixed(m, point), opts)
}

// takeStart turns whatever start was given into a checked incumbent, or into a
// warning. Solvers then see only complete, feasible starts.
func (vf *verifier) takeStart(ctx context.Context) error {
	start := vf.opts.Start
	if start == nil {
		start = vf.model.StartPoint()
	}
	if !slices.ContainsFunc(start, func(value float64) bool { return !math.IsNaN(value) }) {
		return nil
	}
	partial := slices.ContainsFunc(start, math.IsNaN)
	if !partial {
		if p, ok := vf.checked(start); ok {
			p.exact = true
			vf.keep(p)
			return nil
		}
		vf.warn("the start was not used as given: %v", vf.model.Check(tidied(vf.model, start), Tolerance))
		if !vf.model.IsMIP() {
			return nil
		}
	}
	ctx, cancel := context.WithTimeout(ctx, completionTime(ctx))
	defer cancel()
	completed, err := call(ctx, vf.backend, withStartFixed(vf.model, start, partial), vf.quietOptions())
	if isRefusal(err) {
		return err
	}
	if p, ok := vf.checked(completed.Values); ok {
		vf.keep(p)
	} else if partial {
		vf.warn("the partial start could not be completed and was not used")
	}
	return nil
}

// completionTime is the time allowed for completing or repairing a start.
func completionTime(ctx context.Context) time.Duration {
	const longest = 10 * time.Second
	if deadline, ok := ctx.Deadline(); ok {
		return min(time.Until(deadline)/4, longest)
	}
	return longest
}
