package shopmodel

import (
	"context"
	"iter"
	"math"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
)

// slot is a mode with a range of starts over which it has the same pauses, and a cost of energy that is linear.
type slot struct {
	mode   *shopdata.Mode
	number int // of the mode
	// first and last are starts, and elapsed is the time from any of them to the end.
	first, last, elapsed ticks
	// delay is the time from first to the start. It exists only if last is later.
	chosen, delay model.Var
}

// step is an operation in the model. If its route is not taken, its start and end rest at their lower bounds.
type step struct {
	slots      []slot
	taken      model.Expr
	start, end model.Var
	// starts and ends hold the bounds of the two.
	starts, ends calendar.Span
	// chain is the first of the operations that lead to this one.
	chain int
	// instant says that it may take no time.
	instant bool
	// rank orders steps of no time on a machine with setups, which their times cannot.
	rank model.Var
	// lead is the time from the beginning of its setup to its start, and changeovers are by mode. See timeSetups.
	lead        model.Expr
	changeovers map[int]changeover
}

// sum weighs the binaries of some slots.
func sum(slots []slot, weight func(*slot) float64) model.Expr {
	var total model.Builder
	for i := range slots {
		if w := weight(&slots[i]); w != 0 {
			total.Add(w, slots[i].chosen)
		}
	}
	return total.Expr()
}

func one(*slot) float64 { return 1 }

func (f *Formulation) oneRoutePerJob() {
	f.steps = make([]step, len(f.Ops))
	for j, job := range f.Jobs {
		var routes model.Expr
		for r, route := range job.Routes {
			taken := model.Const(1)
			if len(job.Routes) > 1 {
				takes := f.decide("takes", route.First, route.First, j, r)
				f.derive(func(e *encoding) { e.setIf(takes, e.place[route.First] != none) })
				taken, routes = takes.Expr(), routes.Plus(takes)
			}
			for _, o := range route.Ops {
				f.steps[o].taken = taken
			}
		}
		if len(job.Routes) > 1 {
			f.m.Add(routes.Eq(1)).Named("one_route", j)
		}
	}
}

func (f *Formulation) oneSlotPerStep(ctx context.Context) {
	for o, op := range f.Ops {
		if ctx.Err() != nil {
			return
		}
		step := &f.steps[o]
		step.chain = o
		if op.Prev != none {
			step.chain = f.steps[op.Prev].chain
		}
		for m := range op.Modes {
			for s := range f.slotsOf(o, m) {
				f.addSlot(o, s)
			}
		}
		f.m.Add(sum(step.slots, one).EqExpr(step.taken)).Named("one_slot", o)
		step.start, step.starts = f.addTime("start", o, func(s *slot) ticks { return s.first })
		step.end, step.ends = f.addTime("end", o, func(s *slot) ticks { return s.first + s.elapsed })
	}
}

// slotsOf covers a mode's starts. Calendars, releases, deadlines and pins need no rows, since no slot breaks them.
func (f *Formulation) slotsOf(o, m int) iter.Seq[slot] {
	return func(yield func(slot) bool) {
		mode := &f.Ops[o].Modes[m]
		from, last := f.starts(o, mode)
		for {
			start, end := mode.Calendar.Earliest(from, mode.Duration, mode.Pausable)
			if start > last {
				return
			}
			until := min(last, start+f.leeway(mode, start, end))
			if !yield(slot{mode: mode, number: m, first: start, last: until, elapsed: end - start}) {
				return
			}
			from = until + 1
			if f.extended != nil && start < until && until < last && mode.Calendar.IsAlwaysOpen() {
				from = until // since a user's rule may ask for a start between two ticks
			}
		}
	}
}

// leeway is how far an operation can move before its start or its end passes a closure or a change of price.
func (f *Formulation) leeway(mode *shopdata.Mode, start, end ticks) ticks {
	if f.kind == TimeIndexed {
		return 0
	}
	leeway := mode.Calendar.Window(start).To - 1 - start
	if end > start {
		leeway = min(leeway, mode.Calendar.Window(end-1).To-end)
	}
	if f.Tariff != nil && mode.Power > 0 {
		for _, t := range []ticks{start, end} {
			if next := f.Tariff.Period(t) + 1; next < len(f.Tariff.Starts) {
				leeway = min(leeway, f.Tariff.Starts[next]-t)
			}
		}
	}
	return leeway
}

func (f *Formulation) addSlot(o int, s slot) {
	step := &f.steps[o]
	s.chosen = f.decide("slot", o, o, o, s.number, int(s.first))
	if width := f.length(s.last - s.first); width > 0 {
		s.delay = f.m.Var("delay", model.Continuous(0, width), o, s.number, int(s.first))
		f.m.Add(s.delay.LeExpr(s.chosen.Times(width))).Named("within_slot", o, s.number, int(s.first))
	}
	f.addEnergy(&f.cost, f.Data, &s)
	step.slots, step.instant = append(step.slots, s), step.instant || s.elapsed == 0
}

// addEnergy adds a slot's cost under a tariff. Where prices cancel it is 0, since solvers scale by the least cost.
func (f *Formulation) addEnergy(total *model.Builder, d *shopdata.Data, s *slot) {
	const roundoff = 1e-14
	t, end := d.Tariff, s.first+s.elapsed
	if t == nil {
		return
	}
	if cost := d.Energy(s.mode, s.first, end); math.Abs(cost) > roundoff*s.mode.Power*t.Dearest*float64(end) {
		total.Add(cost, s.chosen)
	}
	if s.delay != (model.Var{}) {
		total.Add(s.mode.Power*(t.Prices[t.Period(end)]-t.Prices[t.Period(s.first)])*f.unit, s.delay)
	}
}

// addTime defines an operation's start or end, given its value in each slot without a delay.
func (f *Formulation) addTime(name string, o int, undelayed func(*slot) ticks) (model.Var, calendar.Span) {
	slots, bounds := f.steps[o].slots, calendar.Span{From: f.origin, To: f.origin}
	var delays model.Expr
	for i := range slots {
		s := &slots[i]
		if i == 0 || undelayed(s) < bounds.From {
			bounds.From = undelayed(s)
		}
		bounds.To = max(bounds.To, undelayed(s)+s.last-s.first)
		if s.delay != (model.Var{}) {
			delays = delays.Plus(s.delay)
		}
	}
	lower, upper := f.moment(bounds.From), f.moment(bounds.To)
	value := sum(slots, func(s *slot) float64 { return f.length(undelayed(s) - bounds.From) }).Plus(delays)
	return f.define(name, value.PlusConst(lower), lower, upper, o), bounds
}

// startOf and endOf give the time of whichever of some operations is taken, and 0 if none is.
func (f *Formulation) startOf(ops ...int) model.Expr {
	return model.SumOver(len(ops), func(i int) model.Expr { return f.ifTaken(ops[i], f.steps[ops[i]].start) })
}

func (f *Formulation) endOf(ops ...int) model.Expr {
	return model.SumOver(len(ops), func(i int) model.Expr { return f.ifTaken(ops[i], f.steps[ops[i]].end) })
}

func (f *Formulation) ifTaken(o int, time model.Var) model.Expr {
	rest := f.m.Domain(time).Lower
	return time.PlusTimes(rest, f.steps[o].taken).PlusConst(-rest)
}

// slotsAmong joins the slots of some operations.
func (f *Formulation) slotsAmong(ops []int) (slots []slot) {
	for _, o := range ops {
		slots = append(slots, f.steps[o].slots...)
	}
	return slots
}
