package shopmodel

import (
	"context"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/model"
)

// setUp gives each claim on a machine one predecessor, and the setup after it. The arcs need not be
// binary: only one path through the claims that are on keeps to their order.
func (f *Formulation) setUp(ctx context.Context, r int) {
	machine := &f.resources[r]
	arcs := map[[2]int]model.Var{} // by claims, where none is the machine as history leaves it
	successors := make([]model.Expr, len(machine.claims)+1)
	f.derive(func(e *encoding) { e.followPath(machine.claims, arcs) })
	for k := 0; k < len(machine.claims) && ctx.Err() == nil; k++ {
		b := &machine.claims[k]
		var predecessors model.Expr
		for i := none; i < len(machine.claims); i++ {
			if i != none && !f.mayPrecede(machine.claims[i].op, b.op) {
				continue
			}
			arc, time := f.addArc(r, i, k)
			arcs[[2]int{i, k}], successors[i+1], predecessors = arc, successors[i+1].Plus(arc), predecessors.Plus(arc)
			if time > 0 {
				b.setup, b.changes, b.longest = b.setup.PlusTimes(f.length(time), arc), b.changes.Plus(arc), max(b.longest, time)
			}
		}
		f.m.Add(predecessors.EqExpr(b.on)).Named("one_predecessor", r, k)
		f.cost.Add(f.SetupWeight*f.unit, b.setup)
		f.holdInOpenTime(r, k)
		f.rank(b.op)
	}
	f.m.Add(successors[0].Le(1)).Named("one_first", r)
	for i, a := range machine.claims {
		f.m.Add(successors[i+1].LeExpr(a.on)).Named("one_successor", r, i)
	}
}

// addArc is 1 if claim k directly follows claim i, and gives the setup between them.
func (f *Formulation) addArc(r, i, k int) (arc model.Var, setup ticks) {
	machine := &f.resources[r]
	b := &machine.claims[k]
	if i == none {
		return f.m.Var("first", model.Continuous(0, 1), r, k), f.Setup(machine.Family, b.slots[0].mode)
	}
	a, arc := &machine.claims[i], f.m.Var("next", model.Continuous(0, 1), r, i, k)
	if f.mayPrecede(b.op, a.op) {
		f.m.Add(arc.LeExpr(f.order(a.op, b.op))).Named("next_in_order", r, i, k)
	}
	return arc, f.Setup(a.slots[0].mode.Family, b.slots[0].mode)
}

// holdInOpenTime counts a claim's times on a clock that stops while the machine is closed, since a setup may pause.
func (f *Formulation) holdInOpenTime(r, k int) {
	machine := &f.resources[r]
	c, open := &machine.claims[k], machine.Calendar
	step := &f.steps[c.op]
	floor := f.openTime(open, max(machine.Free, f.SetupFloor(&f.Ops[c.op])))
	lower := min(f.moment(step.starts.From), max(floor, f.openTime(open, step.starts.From)-f.length(c.longest)))
	closed := sum(c.slots, func(s *slot) float64 { return f.closedTime(open, s.first) })
	c.begin = f.define("begin", step.start.Minus(closed).Minus(c.setup), lower, f.moment(step.starts.To), r, k)
	if floor > lower {
		f.m.Add(c.begin.GeExpr(c.on.Times(floor-lower).PlusConst(lower))).Named("setup_after_now", r, k)
	}
	if !open.IsAlwaysOpen() {
		closed = sum(c.slots, func(s *slot) float64 { return f.closedTime(open, s.first+s.elapsed) })
		c.finish = f.define("finish", step.end.Minus(closed), f.openTime(open, step.ends.From), f.moment(step.ends.To), r, k)
	}
}

// openTime and closedTime divide the model's time from its origin to a moment.
func (f *Formulation) openTime(open *calendar.Calendar, t ticks) float64 {
	return f.length(open.Worked(t) - open.Worked(f.origin))
}

func (f *Formulation) closedTime(open *calendar.Calendar, t ticks) float64 {
	return f.length(t - f.origin - open.Worked(t) + open.Worked(f.origin))
}

func (f *Formulation) rank(o int) {
	if step := &f.steps[o]; step.instant && step.rank == (model.Var{}) {
		step.rank = f.m.Var("rank", model.Continuous(0, float64(len(f.Ops)-1)), o)
		f.derive(func(e *encoding) { e.set(step.rank, float64(max(0, e.place[o]))) })
	}
}
