package shopmodel

import (
	"context"
	"math"
	"slices"

	"example.com/milp/model"
)

// holder is a node in the flow of a capacity: an operation, or else what history lets go of at a moment.
type holder struct {
	op          int
	at          ticks
	amount      model.Expr
	least, most float64
}

// transfer is the flow from one holder to a later one, and the binary that opens it, if it needs one.
type transfer struct {
	from       int
	flow, gate model.Var
}

// release makes an operation wait for history, if its gate is open.
type release struct {
	op   int
	at   ticks
	gate model.Var
}

// shareByFlows lets each operation take its amount of a capacity from those that have
// ended, after Artigues, Michelon and Reusser (2003).
func (f *Formulation) shareByFlows(ctx context.Context) {
	for k, c := range capacities(f.Data) {
		holders := f.holdersOf(c)
		inflows, outflows := make([][]transfer, len(holders)), make([]model.Expr, len(holders))
		for j := 0; j < len(holders) && ctx.Err() == nil; j++ {
			if holders[j].op == none {
				continue
			}
			var inflow model.Expr
			for i := range holders {
				if t, possible := f.addTransfer(k, holders, i, j); possible {
					inflows[j], inflow, outflows[i] = append(inflows[j], t), inflow.Plus(t.flow), outflows[i].Plus(t.flow)
				}
			}
			f.m.Add(inflow.EqExpr(holders[j].amount)).Named("takes_amount", k, j)
			for _, other := range holders[:j] {
				f.cutOverlap(c, other, holders[j])
			}
		}
		for i, h := range holders {
			f.m.Add(outflows[i].LeExpr(h.amount)).Named("passes_amount", k, i)
		}
		f.derive(func(e *encoding) { e.passOn(holders, inflows) })
	}
}

func (f *Formulation) holdersOf(c capacity) (holders []holder) {
	for _, supply := range f.supply(c) {
		holders = append(holders, holder{op: none, at: supply.at, amount: model.Const(supply.amount), most: supply.amount})
	}
	for o := range f.steps {
		h := holder{op: o, least: math.Inf(1)}
		h.amount = sum(f.steps[o].slots, func(s *slot) float64 {
			amount := f.amount(c, o, s)
			h.least, h.most = min(h.least, amount), max(h.most, amount)
			return amount
		})
		if h.most > 0 {
			holders = append(holders, h)
		}
	}
	return holders
}

func (f *Formulation) addTransfer(capacity int, holders []holder, i, j int) (t transfer, possible bool) {
	a, b := holders[i], holders[j]
	switch {
	case a.op == none && a.at <= f.steps[b.op].starts.To:
		t.gate = f.awaitHistory(b.op, a.at)
	case a.op != none && f.mayPrecede(a.op, b.op):
		t.gate = f.handOver(a.op, b.op)
	default:
		return t, false
	}
	most := min(a.most, b.most)
	t.from, t.flow = i, f.m.Var("flow", model.Continuous(0, most), capacity, i, j)
	if t.gate != (model.Var{}) {
		f.m.Add(t.flow.LeExpr(t.gate.Times(most))).Named("flows_forward", capacity, i, j)
	}
	return t, true
}

// awaitHistory gives a binary that holds an operation back until a moment, or the zero Var if it is always later.
func (f *Formulation) awaitHistory(o int, at ticks) (gate model.Var) {
	if step := &f.steps[o]; at > step.starts.From {
		gate = f.decide("awaits", o, o, len(f.releases))
		wait := gate.Times(f.length(at - step.starts.From))
		f.m.Add(step.start.GeExpr(wait.PlusConst(f.moment(step.starts.From)))).Named("after_history", len(f.releases))
		f.releases = append(f.releases, release{o, at, gate})
	}
	return gate
}

// handOver gives a binary that makes b start after a ends, or the zero Var if their route does.
func (f *Formulation) handOver(a, b int) model.Var {
	gate, known := f.handovers[[2]int{a, b}]
	if known || f.chained(a, b) && a < b {
		return gate
	}
	gate = f.decide("hands_over", a, b, a, b)
	f.handovers[[2]int{a, b}] = gate
	if overrun := f.length(f.steps[a].ends.To - f.steps[b].starts.From); overrun > 0 {
		f.m.Add(f.steps[a].end.LeExpr(f.steps[b].start.PlusTimes(overrun, gate.Not()))).Named("ends_first", a, b)
	}
	if f.mayPrecede(b, a) {
		f.m.Add(gate.LeExpr(f.order(a, b))).Named("hands_over_in_order", a, b)
	}
	return gate
}

// cutOverlap says of two operations that cannot share a capacity that one hands over to the other.
func (f *Formulation) cutOverlap(c capacity, a, b holder) {
	const roundoff = 1e-9
	if a.op == none || f.exclusive(a.op, b.op) || f.chained(a.op, b.op) ||
		a.least+b.least <= (1+roundoff)*c.limit/unitFor(c.limit) {
		return
	}
	var either model.Expr
	for _, pair := range [][2]int{{a.op, b.op}, {b.op, a.op}} {
		if f.mayPrecede(pair[0], pair[1]) {
			gate := f.handOver(pair[0], pair[1])
			either = either.Plus(gate)
			f.derive(func(e *encoding) { e.setIf(gate, e.endsBy(pair[0], pair[1])) })
		}
	}
	f.m.Add(either.PlusConst(1).GeExpr(f.steps[a.op].taken.Plus(f.steps[b.op].taken))).Named("never_together", a.op, b.op)
}

// passOn serves the holders in order of time, each from those that let go first.
func (e *encoding) passOn(holders []holder, inflows [][]transfer) {
	left, ends := make([]float64, len(holders)), make([]ticks, len(holders))
	numbers := map[int]int{}
	for i, h := range holders {
		left[i], ends[i], numbers[h.op] = h.amount.Value(e.point), h.at, i
		if h.op != none && e.place[h.op] != none {
			ends[i] = e.End(e.plan[e.place[h.op]])
		}
	}
	for _, p := range e.plan {
		j, holds := numbers[p.Op]
		if !holds {
			continue
		}
		need := holders[j].amount.Value(e.point)
		byEnd := func(a, b transfer) int { return int(ends[a.from] - ends[b.from]) }
		for _, t := range slices.SortedStableFunc(slices.Values(inflows[j]), byEnd) {
			if flow := min(need, left[t.from]); flow > 0 && ends[t.from] <= p.Start {
				need, left[t.from] = need-flow, left[t.from]-flow
				e.set(t.flow, flow)
				e.set(t.gate, 1)
			}
		}
	}
}
