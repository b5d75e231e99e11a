package shopmodel

import (
	"errors"
	"fmt"
	"slices"

	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

var errNoStart = errors.New("the model has no start")

// encoding is a plan on its way to a point.
type encoding struct {
	*shopdata.Data
	plan shopdata.Plan
	// place holds each operation's place in the plan, or none.
	place []int
	point []float64
}

// set ignores the zero Var.
func (e *encoding) set(v model.Var, value float64) {
	if v.Index() >= 0 {
		e.point[v.Index()] = value
	}
}

func (e *encoding) setIf(binary model.Var, holds bool) {
	if holds {
		e.set(binary, 1)
	}
}

// endsBy reports whether the plan has both operations, and a has ended when b starts.
func (e *encoding) endsBy(a, b int) bool {
	return e.place[a] != none && e.place[b] != none && e.End(e.plan[e.place[a]]) <= e.plan[e.place[b]].Start
}

// followPath sets the arcs between the claims that are on.
func (e *encoding) followPath(claims []claim, arcs map[[2]int]model.Var) {
	var path []int
	for k, c := range claims {
		if c.on.Value(e.point) == 1 {
			path = append(path, k)
		}
	}
	slices.SortFunc(path, func(i, k int) int { return e.place[claims[i].op] - e.place[claims[k].op] })
	previous := none
	for _, k := range path {
		e.set(arcs[[2]int{previous, k}], 1)
		previous = k
	}
}

// Valid reports whether a plan keeps every rule. One that is read from a valid schedule
// may not, since its starts are rounded to ticks and the checker has a tolerance.
func Valid(inst *shop.Instance, d *shopdata.Data, plan shopdata.Plan) bool {
	startsClosed := func(p shopdata.Placement) bool { return d.Mode(p).Calendar.Window(p.Start).From > p.Start }
	return !slices.ContainsFunc(plan, startsClosed) && inst.Check(d.Schedule(plan)).Valid()
}

// Encode gives the point of a valid schedule. For one that is too dear for the windows it gives the incumbent's.
func (f *Formulation) Encode(schedule problems.Schedule) ([]float64, error) {
	plan, err := f.Read(schedule)
	if err != nil {
		return nil, err
	}
	point, err := f.Point(plan)
	if errors.Is(err, errNoStart) && f.incumbent != nil && f.Cost(f.incumbent) <= f.Cost(plan) {
		return f.Point(f.incumbent)
	}
	return point, err
}

// Point gives the point of a valid plan that is in order of time.
func (f *Formulation) Point(plan shopdata.Plan) ([]float64, error) {
	const tolerance = 1e-6
	e := &encoding{f.Data, plan, slices.Repeat([]int{none}, len(f.Ops)), make([]float64, f.m.NumVars())}
	for i, p := range plan {
		slots := f.steps[p.Op].slots
		k := slices.IndexFunc(slots, func(s slot) bool {
			return s.number == p.Mode && s.first <= p.Start && p.Start <= s.last
		})
		if k < 0 {
			return nil, fmt.Errorf("%w at %v for step %d of job %q",
				errNoStart, f.Clock.Time(p.Start), f.Ops[p.Op].Step, f.Jobs[f.Ops[p.Op].Job].Name)
		}
		e.place[p.Op] = i
		e.set(slots[k].chosen, 1)
		e.set(slots[k].delay, f.length(p.Start-slots[k].first))
	}
	for _, set := range f.derivations {
		set(e)
	}
	if err := f.m.Check(e.point, tolerance); err != nil {
		return nil, fmt.Errorf("the model does not hold the schedule: %w", err)
	}
	return e.point, nil
}
