package multiobj

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/milp/backends"
	"example.com/milp/internal/base/epsilon"
	"example.com/milp/internal/base/timeshare"
	"example.com/milp/model"
)

// A tracer builds a front. It thinks of both objectives as costs.
type tracer struct {
	Front
	backend       backends.Backend
	model         *model.Model
	first, second Objective
	opts          Options
}

func (t *tracer) costs(p Point) (first, second float64) {
	first, second = p.Objectives[0], p.Objectives[1]
	if t.first.Maximize {
		first = -first
	}
	if t.second.Maximize {
		second = -second
	}
	return first, second
}

func (t *tracer) add(values []float64, proven bool) Point {
	p := Point{values, [2]float64{t.first.Expr.Value(values), t.second.Expr.Value(values)}, proven}
	t.Points = append(t.Points, p)
	return p
}

func (t *tracer) takeStarts() {
	for _, start := range append([][]float64{t.opts.Solver.Start}, t.opts.Starts...) {
		if start == nil {
			continue
		}
		if err := t.model.Check(start, backends.Tolerance); err != nil {
			t.Warnings = append(t.Warnings, fmt.Sprintf("a start was not used: %v", err))
			continue
		}
		t.add(slices.Clone(start), false)
	}
}

func (t *tracer) trace(ctx context.Context) error {
	top, err := t.solve(ctx, t.first, t.second, math.Inf(1), cmp.Or(t.opts.Points, epsilon.AssumedPoints))
	if top == nil || err != nil {
		return err
	}
	bottom, err := t.solve(ctx, t.second, t.first, math.Inf(1), cmp.Or(t.opts.Points, epsilon.AssumedPoints+1)-1)
	if bottom == nil || err != nil {
		return err
	}
	_, highest := t.costs(*top)
	_, lowest := t.costs(*bottom)
	t.Resolution = cmp.Or(t.opts.Resolution, t.finestResolution(highest, lowest))
	between := epsilon.Range{Highest: highest, Lowest: lowest, Resolution: t.Resolution}
	between.Trace(t.opts.Points, func(limit float64, left int) (cost float64, ok bool) {
		var p *Point
		p, err = t.solve(ctx, t.first, t.second, limit, left)
		if p == nil || err != nil {
			return 0, false
		}
		_, cost = t.costs(*p)
		return cost, true
	})
	return err
}

func (t *tracer) finestResolution(highest, lowest float64) float64 {
	for v, coefficient := range t.second.Expr.Terms() {
		if !t.model.Domain(v).Kind.IsInteger() || coefficient != math.Round(coefficient) {
			return max(1e-6*math.Abs(highest), 1e-6*math.Abs(lowest), 10*backends.Tolerance)
		}
	}
	return 1
}

// solve finds the best point by major and then minor whose second objective is
// within limit. It returns nil if the front cannot go on.
func (t *tracer) solve(ctx context.Context, major, minor Objective, limit float64, solvesLeft int) (*Point, error) {
	if stop := backends.StopReasonOf(ctx); stop != backends.Finished {
		t.Stop, t.Proven = stop, false
		return nil, nil
	}
	limited := t.model.Clone()
	if !math.IsInf(limit, 1) {
		limited.Add(t.second.cost().Le(limit + rounding(limit))).Named("epsilon")
		limited.SetStartPoint(nil)
	}
	opts := t.opts.Solver
	opts.Start, opts.OnIncumbent, opts.OnBound = t.bestStart(major, limit), nil, nil
	s, err := timeshare.UntilPoint(ctx, timeshare.First(ctx, solvesLeft),
		func(share time.Duration) (*backends.Solution, error) {
			opts.TimeLimit = share
			return Lexicographic(ctx, t.backend, limited, []Objective{major, minor}, opts)
		})
	if s == nil {
		t.Stop, t.Proven = backends.SolverFailed, false
		return nil, err
	}
	t.note(s)
	if s.Values == nil {
		return nil, err
	}
	p := t.add(s.Values, s.Status == backends.Optimal)
	if t.opts.OnPoint != nil {
		t.opts.OnPoint(p)
	}
	return &p, err
}

func (t *tracer) note(s *backends.Solution) {
	t.Status, t.Proven = s.Status, t.Proven && s.Status == backends.Optimal
	if s.Stop != backends.Finished {
		t.Stop = s.Stop
	}
	for _, warning := range s.Warnings {
		if !slices.Contains(t.Warnings, warning) {
			t.Warnings = append(t.Warnings, warning)
		}
	}
}

func (t *tracer) bestStart(major Objective, limit float64) []float64 {
	var start []float64
	best, cost := math.Inf(1), major.cost()
	for _, p := range t.Points {
		if _, second := t.costs(p); second <= limit && cost.Value(p.Values) < best {
			start, best = p.Values, cost.Value(p.Values)
		}
	}
	return start
}

// finish drops the dominated points and settles the status.
func (t *tracer) finish() {
	if t.Status == backends.Unbounded {
		t.Points = nil
		return
	}
	var kept []Point
	// Proven points go first, so that they stand for their equals.
	for _, proven := range []bool{true, false} {
		for _, p := range t.Points {
			if p.Proven != proven || slices.ContainsFunc(kept, func(q Point) bool { return t.covers(q, p) }) {
				continue
			}
			kept = append(slices.DeleteFunc(kept, func(q Point) bool { return t.covers(p, q) }), p)
		}
	}
	if t.Proven { // the starts add nothing that was asked for
		kept = slices.DeleteFunc(kept, func(p Point) bool { return !p.Proven })
	}
	slices.SortFunc(kept, func(p, q Point) int {
		a, _ := t.costs(p)
		b, _ := t.costs(q)
		return cmp.Compare(a, b)
	})
	t.Points = kept
	if len(kept) > 0 && !t.Proven {
		t.Status = backends.Feasible
	}
}

// covers reports whether p is as good as q in both objectives, up to the noise
// of a solver.
func (t *tracer) covers(p, q Point) bool {
	noWorse := func(a, b float64) bool { return a <= b+1e-7*max(1, math.Abs(b)) }
	p1, p2 := t.costs(p)
	q1, q2 := t.costs(q)
	return noWorse(p1, q1) && noWorse(p2, q2)
}
