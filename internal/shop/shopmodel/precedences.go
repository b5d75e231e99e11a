package shopmodel

import (
	"context"

	"example.com/milp/internal/shop/shopdata"
)

// precedence makes one operation wait for another. Each is whichever of its list is taken.
type precedence struct {
	before, after []int
	lag           ticks
}

func (f *Formulation) listPrecedences() []precedence {
	for o, op := range f.Ops {
		if op.Prev != none {
			f.precedences = append(f.precedences, precedence{before: []int{op.Prev}, after: []int{o}})
		}
	}
	for _, job := range f.Jobs {
		var firsts []int
		for _, route := range job.Routes {
			firsts = append(firsts, route.First)
		}
		for _, link := range job.Before {
			f.precedences = append(f.precedences, precedence{lastSteps(&f.Jobs[link.Job]), firsts, link.Lag})
		}
	}
	return f.precedences
}

// lastSteps is empty if history ends the job.
func lastSteps(job *shopdata.Job) (ops []int) {
	for _, route := range job.Routes {
		if route.Last != none {
			ops = append(ops, route.Last)
		}
	}
	return ops
}

func (f *Formulation) followPrecedences(context.Context) {
	for k, p := range f.listPrecedences() {
		wait := sum(f.slotsAmong(p.before), func(s *slot) float64 { return f.length(s.mode.Wait + p.lag) })
		f.m.Add(f.startOf(p.after...).GeExpr(f.endOf(p.before...).Plus(wait))).Named("after", k)
	}
}

// exclusive reports whether two operations never appear together, or are one.
func (f *Formulation) exclusive(a, b int) bool {
	return a == b || f.Ops[a].Job == f.Ops[b].Job && f.Ops[a].Route != f.Ops[b].Route
}

// chained reports whether a route orders two operations.
func (f *Formulation) chained(a, b int) bool { return f.steps[a].chain == f.steps[b].chain }

// mayPrecede reports whether a can have ended when b starts. Steps of no time can, even against their route's order.
func (f *Formulation) mayPrecede(a, b int) bool {
	first, second := &f.steps[a], &f.steps[b]
	return !f.exclusive(a, b) && first.ends.From <= second.starts.To &&
		(!f.chained(a, b) || a < b || first.instant && second.instant)
}
