package shopmodel

import (
	"errors"
	"math"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/internal/shop/shopdata"
)

// Every gives windows that hold every plan up to a horizon, as a user's own rules need. That is at least the
// given time, in the instance's unit, unless no plan can last so long. The valid plan, if any, hints at how long
// a good one is.
func Every(d *shopdata.Data, atLeast float64, valid shopdata.Plan) (Scope, error) {
	const (
		// The first horizon leaves half as much time again as a plain plan takes. The solve lengthens it as needed.
		room = 1.5
		// A horizon beyond so many longest operations, as for a closure next year, is not worth a certain proof.
		longestEnough = 1e4
		roundoff      = 1e-12
	)
	limit, bounded := d.LatestEnd()
	horizon := limit
	switch {
	case d.HasTariff(): // whose last period may be the cheapest
	case valid == nil:
		horizon, _ = d.SafeHorizon()
	default:
		horizon = d.Now + ticks(room*float64(lastEnd(d, valid)-d.Now))
	}
	asked := math.Ceil(d.Clock.PerUnit(atLeast) * (1 - roundoff))
	if !bounded && asked > float64(limit) {
		return Scope{}, errors.New("the rules reach further than the years for which shifts are written out")
	}
	horizon = min(max(horizon, d.HistoryEnd, ticks(min(asked, float64(limit)))), limit)
	s := Until(d, horizon)
	horizon = max(horizon, d.HistoryEnd)
	s.extended = &formulations.Handles{
		Horizon: d.Clock.Time(horizon), Closed: bounded && horizon >= limit, Beyond: s.leastCostBeyond(horizon),
	}
	if _, longest := s.extent(); d.Enough > 0 && float64(d.Enough) <= longestEnough*float64(max(1, longest)) {
		s.extended.Enough = d.Clock.Time(d.Enough)
	}
	if d.Enough == 0 && !d.HasTariff() {
		s.extended.Compacted = s.compacted
	}
	return s, s.checkSpan()
}

func (s Scope) compacted(from float64) float64 {
	if from < s.Clock.Time(s.Horizon) {
		if end, safe := s.SafeHorizonFrom(s.Clock.Ceil(from) + 1); safe {
			return s.Clock.Time(end)
		}
	}
	return math.Inf(1)
}

// lastEnd is when a plan would end if no job were early at a cost.
func lastEnd(d *shopdata.Data, plan shopdata.Plan) ticks {
	end := d.Now
	for _, p := range plan {
		end = max(end, d.End(p))
		if job := &d.Jobs[d.Ops[p.Op].Job]; job.EarlinessWeight > 0 {
			end = max(end, job.Due)
		}
	}
	return end
}

// leastCostBeyond bounds the cost of a plan in which some operation ends after a moment.
func (s Scope) leastCostBeyond(moment ticks) float64 {
	delay := math.Inf(1)
	for _, op := range s.Ops {
		job, cost := &s.Jobs[op.Job], 0.0
		if s.leadsToEnd(&op) {
			cost = s.delayCost(job, max(moment, job.Release))
		}
		delay = min(delay, cost)
	}
	return s.HistoryCost + s.leastEnergy() + s.MakespanWeight*float64(moment) + delay
}

// leadsToEnd is false for a step that history has overtaken.
func (s Scope) leadsToEnd(op *shopdata.Op) bool {
	for op.Next != none {
		op = &s.Ops[op.Next]
	}
	return s.EndsJob(op)
}

// horizon is that of a scope from Every.
func (s Scope) horizon() ticks { return s.Clock.Ceil(s.extended.Horizon) }

// HasClosures reports whether any operation has a calendar.
func HasClosures(d *shopdata.Data) bool {
	return slices.ContainsFunc(d.Ops, func(op shopdata.Op) bool {
		return slices.ContainsFunc(op.Modes, func(mode shopdata.Mode) bool { return !mode.Calendar.IsAlwaysOpen() })
	})
}
