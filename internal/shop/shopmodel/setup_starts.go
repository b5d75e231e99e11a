package shopmodel

import (
	"context"

	"example.com/milp/model"
)

// changeover is 1 if a mode is chosen and needs a setup, which is then at most longest.
type changeover struct {
	model.Var
	longest ticks
}

// timeSetups says when each setup begins and whether there is one, which only a user's own rules ask.
func (f *Formulation) timeSetups(ctx context.Context) {
	for r := 0; r < len(f.resources) && ctx.Err() == nil; r++ {
		for k, c := range f.resources[r].claims {
			if c.longest > 0 {
				step := &f.steps[c.op]
				step.lead = step.lead.Plus(c.setup).Plus(f.pauseOfSetup(r, k))
				f.markChangeovers(r, k)
			}
		}
	}
}

// pauseOfSetup is how long the machine is closed between the beginning of a claim's setup and its start.
// A binary picks the stretch of open time in which the setup begins.
func (f *Formulation) pauseOfSetup(r, k int) model.Expr {
	c, open := &f.resources[r].claims[k], f.resources[r].Calendar
	starts := f.steps[c.op].starts
	from := open.Before(starts.From, c.longest)
	if open.Window(from).To > starts.To {
		return model.Expr{}
	}
	pause := sum(c.slots, func(s *slot) float64 { return f.closedTime(open, s.first) })
	bounds, off := f.m.Domain(c.begin), model.Const(1).Minus(c.on)
	earliest, latest, chosen := off.Times(bounds.Lower), off.Times(bounds.Upper), model.Expr{}
	for window := open.Window(from); from <= starts.To; window = open.Window(window.To) {
		first, last := max(from, window.From), min(window.To-1, starts.To)
		if first <= last {
			begins := f.m.Var("setup_from", model.Binary(), r, k, int(first))
			earliest = earliest.PlusTimes(f.openTime(open, first), begins)
			latest = latest.PlusTimes(f.openTime(open, last), begins)
			pause, chosen = pause.PlusTimes(-f.closedTime(open, first), begins), chosen.Plus(begins)
		}
		from = window.To
	}
	f.m.Add(chosen.EqExpr(c.on)).Named("one_setup_from", r, k)
	f.m.Add(c.begin.GeExpr(earliest)).Named("setup_not_before", r, k)
	f.m.Add(c.begin.LeExpr(latest)).Named("setup_not_after", r, k)
	return pause
}

// markChangeovers shares the arcs that need a setup among a claim's modes, of which at most one is chosen.
func (f *Formulation) markChangeovers(r, k int) {
	c := &f.resources[r].claims[k]
	step := &f.steps[c.op]
	if step.changeovers == nil {
		step.changeovers = map[int]changeover{}
	}
	var marked model.Expr
	for _, s := range c.slots {
		if _, known := step.changeovers[s.number]; !known {
			v := f.m.Var("changeover", model.Continuous(0, 1), c.op, s.number)
			f.m.Add(v.LeExpr(sum(c.slots, ofMode(s.number)))).Named("changeover_in_way", c.op, s.number)
			step.changeovers[s.number], marked = changeover{v, c.longest}, marked.Plus(v)
		}
	}
	f.m.Add(marked.EqExpr(c.changes)).Named("changeover_is", r, k)
}
