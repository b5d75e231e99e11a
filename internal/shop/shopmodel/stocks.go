package shopmodel

import (
	"cmp"
	"context"
	"math"
	"slices"

	"example.com/milp/model"
)

// keepStock never lets a stock fall below 0. It has a variable for each moment at which it may fall, so
// that a slot needs two entries however long it lasts.
func (f *Formulation) keepStock(ctx context.Context, name string, number int, changes []change) {
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	var level model.Expr
	falls := false
	for i, c := range changes {
		if c.chosen == (model.Var{}) {
			level = level.PlusConst(c.amount)
		} else {
			level = level.PlusTimes(c.amount, c.chosen)
		}
		falls = falls || c.amount < 0
		if falls && (i+1 == len(changes) || changes[i+1].at > c.at) {
			if ctx.Err() != nil {
				return
			}
			level, falls = f.define(name, level, 0, math.Inf(1), number, int(c.at)).Expr(), false
		}
	}
}

// stockPrecedences lets an operation start only once the one before has put the job in stock.
func (f *Formulation) stockPrecedences(ctx context.Context) {
	for k, p := range f.listPrecedences() {
		if ctx.Err() != nil {
			return
		}
		var changes []change
		for _, s := range f.slotsAmong(p.before) {
			changes = append(changes, change{s.first + s.elapsed + s.mode.Wait + p.lag, 1, s.chosen})
		}
		for _, s := range f.slotsAmong(p.after) {
			changes = append(changes, change{s.first, -1, s.chosen})
		}
		f.keepStock(ctx, "waiting", k, changes)
	}
}

// stockCapacities keeps what is spare of each machine, worker and pool, and of the power cap.
func (f *Formulation) stockCapacities(ctx context.Context) {
	for r := 0; r < len(f.resources) && ctx.Err() == nil; r++ {
		changes := []change{{at: f.origin, amount: 1}}
		for _, c := range f.resources[r].claims {
			for _, s := range c.slots {
				changes = append(changes, change{s.first, -1, s.chosen}, change{s.first + s.elapsed, 1, s.chosen})
			}
		}
		f.keepStock(ctx, "idle", r, changes)
	}
	for k, c := range capacities(f.Data) {
		changes := f.supply(c)
		for o := 0; o < len(f.steps) && ctx.Err() == nil; o++ {
			for _, s := range f.steps[o].slots {
				if amount := f.amount(c, o, &s); amount > 0 {
					for span := range f.held(c, s.mode, s.first, s.first+s.elapsed) {
						changes = append(changes, change{span.From, -amount, s.chosen}, change{span.To, amount, s.chosen})
					}
				}
			}
		}
		f.keepStock(ctx, "spare", k, changes)
	}
}
