package shopmodel

import (
	"context"
	"slices"

	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
)

// resource is a machine or a worker. The workers are numbered after the machines.
type resource struct {
	*shopdata.Resource
	claims []claim
}

// claim holds the slots of one operation on a resource that need the same setups.
type claim struct {
	op    int
	slots []slot
	// on is 1 if one of them is chosen. It then holds the resource from begin, its setup included, to finish.
	on            model.Expr
	begin, finish model.Var
	// setup is its time, which is at most longest, and changes is 1 if that is not 0.
	setup, changes model.Expr
	longest        ticks
}

// resourcesOf gives the numbers of a mode's machine and worker, as far as it has them.
func resourcesOf(d *shopdata.Data, mode *shopdata.Mode) (numbers []int) {
	if mode.Machine != none {
		numbers = append(numbers, mode.Machine)
	}
	if mode.Worker != none {
		numbers = append(numbers, len(d.Machines)+mode.Worker)
	}
	return numbers
}

func (f *Formulation) listClaims() {
	for _, list := range [][]shopdata.Resource{f.Machines, f.Workers} {
		for r := range list {
			f.resources = append(f.resources, resource{Resource: &list[r]})
		}
	}
	for o := range f.steps {
		for _, s := range f.steps[o].slots {
			for _, r := range resourcesOf(f.Data, s.mode) {
				f.resources[r].add(o, s)
			}
		}
	}
}

func (r *resource) add(o int, s slot) {
	for c := len(r.claims) - 1; c >= 0 && r.claims[c].op == o; c-- {
		if mode := r.claims[c].slots[0].mode; !r.HasSetups || mode.Family == s.mode.Family && mode.Setup == s.mode.Setup {
			r.claims[c].slots = append(r.claims[c].slots, s)
			return
		}
	}
	r.claims = append(r.claims, claim{op: o, slots: []slot{s}})
}

// sequenceResources orders the claims of each resource in pairs. The time-indexed
// model needs that only for setups and for steps of no time, which hold no tick.
func (f *Formulation) sequenceResources(ctx context.Context) {
	f.listClaims()
	for r, res := range f.resources {
		instant := func(c claim) bool { return f.steps[c.op].instant }
		everyPair := f.kind == Disjunctive || res.HasSetups
		if !everyPair && !slices.ContainsFunc(res.claims, instant) {
			continue
		}
		f.openClaims(r)
		if res.HasSetups {
			f.setUp(ctx, r)
		}
		for i := 0; i < len(res.claims) && ctx.Err() == nil; i++ {
			for k := i + 1; k < len(res.claims); k++ {
				if everyPair || instant(res.claims[i]) || instant(res.claims[k]) {
					f.keepApart(r, &res.claims[i], &res.claims[k])
				}
			}
		}
	}
}

func (f *Formulation) openClaims(r int) {
	for i := range f.resources[r].claims {
		c := &f.resources[r].claims[i]
		step := &f.steps[c.op]
		c.on, c.begin, c.finish = sum(c.slots, one), step.start, step.end
		if len(c.slots) == len(step.slots) {
			c.on = step.taken
		} else if len(c.slots) > 1 {
			c.on = f.equate(f.decide("on", c.op, c.op, r, i), c.on, "on_is", r, i).Expr()
		}
	}
}

// order is 1 if a comes before b on each resource that both take.
func (f *Formulation) order(a, b int) model.Expr {
	if a > b {
		return model.Const(1).Minus(f.order(b, a))
	}
	order, known := f.orders[[2]int{a, b}]
	switch {
	case known:
		return order
	case !f.mayPrecede(b, a):
		order = model.Const(1)
	case f.mayPrecede(a, b):
		before := f.decide("before", a, b, a, b)
		f.derive(func(e *encoding) { e.setIf(before, e.place[a] < e.place[b]) })
		order = before.Expr()
	}
	f.orders[[2]int{a, b}] = order
	return order
}

// keepApart takes two claims in the order of their operations.
func (f *Formulation) keepApart(r int, a, b *claim) {
	if f.exclusive(a.op, b.op) || f.chained(a.op, b.op) && !f.resources[r].HasSetups {
		return
	}
	reversible := f.mayPrecede(b.op, a.op)
	if !reversible || f.mayPrecede(a.op, b.op) {
		f.precede(r, a, b)
	}
	if reversible {
		f.precede(r, b, a)
	}
}

// precede holds if both claims are on, and a is the first.
func (f *Formulation) precede(r int, a, b *claim) {
	relaxed := model.Const(3).Minus(a.on).Minus(b.on).Minus(f.order(a.op, b.op))
	if overrun := f.m.Domain(a.finish).Upper - f.m.Domain(b.begin).Lower; overrun > 0 {
		f.m.Add(a.finish.LeExpr(b.begin.PlusTimes(overrun, relaxed))).Named("in_order", r, a.op, b.op)
	}
	if f.resources[r].HasSetups && f.steps[a.op].instant && f.steps[b.op].instant {
		first, second, ranks := f.steps[a.op].rank, f.steps[b.op].rank, float64(len(f.Ops))
		f.m.Add(first.PlusConst(1).LeExpr(second.PlusTimes(ranks, relaxed))).Named("in_rank", r, a.op, b.op)
	}
}
