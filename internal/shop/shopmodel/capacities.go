package shopmodel

import (
	"iter"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
)

// capacity is a pool, or the power cap.
type capacity struct {
	limit float64
	pool  int // or none
}

// capacities lists the pools, and then the power cap if there is one.
func capacities(d *shopdata.Data) (all []capacity) {
	for p, pool := range d.Pools {
		all = append(all, capacity{pool.Capacity, p})
	}
	if !math.IsInf(d.PowerCap, 1) {
		all = append(all, capacity{d.PowerCap, none})
	}
	return all
}

// share is what work in a mode takes of a capacity while it lasts.
func (c capacity) share(demands []shopdata.Demand, mode *shopdata.Mode) float64 {
	if c.pool == none {
		return mode.Power
	}
	if k := slices.IndexFunc(demands, func(d shopdata.Demand) bool { return d.Pool == c.pool }); k >= 0 {
		return demands[k].Amount
	}
	return 0
}

// amount is what a slot takes, in the model's unit.
func (f *Formulation) amount(c capacity, o int, s *slot) float64 {
	if s.elapsed == 0 {
		return 0
	}
	return c.share(f.Ops[o].Demands, s.mode) / unitFor(c.limit)
}

// held gives the spans in which work takes its amount. Only the time-indexed model lets power go in a pause.
func (f *Formulation) held(c capacity, mode *shopdata.Mode, start, end ticks) iter.Seq[calendar.Span] {
	open := calendar.Always
	if c.pool == none && f.kind == TimeIndexed {
		open = mode.Calendar
	}
	return func(yield func(calendar.Span) bool) {
		for window := open.Window(start); max(start, window.From) < end; window = open.Window(window.To) {
			if !yield(calendar.Span{From: max(start, window.From), To: min(end, window.To)}) || window.To >= end {
				return
			}
		}
	}
}

// change adds to a stock at a moment.
type change struct {
	at     ticks
	amount float64
	// chosen is the binary on which it depends, or the zero Var.
	chosen model.Var
}

// supply lists, in order, the changes in what history leaves of a capacity. That is never less than nothing.
func (f *Formulation) supply(c capacity) (supply []change) {
	var spans []calendar.Span
	var amounts []float64
	moments := []ticks{f.origin}
	for _, past := range f.History {
		for span := range f.held(c, &past.Mode, max(f.origin, past.Start), past.End) {
			spans, amounts = append(spans, span), append(amounts, c.share(past.Demands, &past.Mode))
			moments = append(moments, span.From, span.To)
		}
	}
	slices.Sort(moments)
	before := 0.0
	for _, t := range slices.Compact(moments) {
		left := c.limit
		for k, span := range spans {
			if span.From <= t && t < span.To {
				left = max(0, left-amounts[k])
			}
		}
		if left != before {
			supply, before = append(supply, change{at: t, amount: (left - before) / unitFor(c.limit)}), left
		}
	}
	return supply
}
