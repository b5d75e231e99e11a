package multiobj

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// Options control [Pareto]. The zero value finds the complete front.
type Options struct {
	// Points asks for this many points, if the front has them: both ends, and
	// evenly spaced limits on the second objective between them. Where two limits
	// give one point, another is sought in the widest gap. Zero asks for all.
	Points int
	// Resolution is the least difference in the second objective that tells
	// two points apart. Zero chooses 1 if that objective takes only whole
	// values, and otherwise the least that solvers can tell: a millionth of its
	// size, and at least 1e-4. A front with continuous stretches has as many
	// points as the resolution allows, so give such a model a coarser one.
	Resolution float64
	// Starts are feasible points that are already known, say from a heuristic.
	// They warm-start the solves, and stay in the front unless dominated.
	Starts [][]float64
	// Solver applies to each solve, except that TimeLimit is shared among them
	// and the callbacks are not used.
	Solver backends.Options
	// OnPoint receives each point as it is found.
	OnPoint func(Point)
}

// A Point is a solution with its two objectives.
type Point struct {
	Values     []float64
	Objectives [2]float64
	// Proven says that no solution dominates this one, to the gap asked for.
	Proven bool
}

// A Front is a set of points of which none dominates another.
type Front struct {
	// Points run from the best first objective to the best second.
	Points []Point
	// Proven says that every point is, and that none asked for is missing. In
	// a complete front, every solution is then matched by a point that is as
	// good in the first objective and within Resolution in the second.
	Proven     bool
	Resolution float64
	// Status is Optimal for a proven front, and otherwise as for one solve.
	Status   backends.Status
	Stop     backends.StopReason
	Warnings []string
}

// Pareto traces the trade-off between two objectives by the augmented
// ε-constraint method of Mavrotas: it finds both ends lexicographically, then
// optimises the first objective under tighter and tighter limits on the second,
// skipping the limits that the last point already meets.
//
// The augmentation, which keeps weakly dominated points out, is a second solve
// for the second objective. The usual small weight on it can fall below a
// solver's gap, and would then prove nothing.
//
// Errors are as for [backends.Solve].
func Pareto(
	ctx context.Context, b backends.Backend, m *model.Model, first, second Objective, opts Options,
) (*Front, error) {
	first.Slack, second.Slack = 0, 0
	if err := validate(m, []Objective{first, second}, opts.Solver); err != nil {
		return nil, err
	}
	if opts.Points < 0 || opts.Points == 1 {
		return nil, fmt.Errorf("%w: a front needs at least 2 points, or 0 for all, not %d", backends.ErrBadOption,
			opts.Points)
	}
	if !(opts.Resolution >= 0) || math.IsInf(opts.Resolution, 0) {
		return nil, fmt.Errorf("%w: the resolution must be a number from 0 up, not %v", backends.ErrBadOption,
			opts.Resolution)
	}
	ctx, cancel := backends.WithTimeLimit(ctx, opts.Solver.TimeLimit)
	defer cancel()
	t := &tracer{backend: b, model: m, first: first, second: second, opts: opts}
	t.Status, t.Stop, t.Proven = backends.Unknown, backends.Finished, true
	t.takeStarts()
	err := t.trace(ctx)
	if errors.Is(err, backends.ErrBadOption) || errors.Is(err, backends.ErrNotFound) ||
		errors.Is(err, backends.ErrNoBound) {
		return nil, err
	}
	t.finish()
	return &t.Front, err
}
