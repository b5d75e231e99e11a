package dualresourcesearch

import (
	"slices"

	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
)

// bound splits the makespan's price in two. One part goes with the repairs into
// the load bound, and the other with the windows into the time bound.
func (p *Problem) bound(bounds *jobbound.Bounds, stopped func() bool) float64 {
	var repairs []float64
	if p.breaks {
		repairs = p.modeCosts(p.leastSlopes(p.scenarioWeights(stopped)))
	}
	best := 0.0
	for _, share := range makespanShares {
		loads := bounds.Relax(jobbound.Objective{PerTick: share * p.prices.makespan, Modes: repairs}, stopped)
		times, _ := p.timeBound((1-share)*p.prices.makespan, stopped)
		bound := loads.Bound + times
		// The bound is concave in the share, so that once it stops rising it does not rise again.
		if bound <= best {
			break
		}
		best = bound
	}
	return best
}

// timeBound is the least cost of the windows, and of the makespan at some price,
// if no step ever waited for a machine or a worker. It is 0 where that takes too
// long to find. It also gives the ends that reach it.
func (p *Problem) timeBound(perTick float64, stopped func() bool) (bound float64, ends []ticks) {
	unlimited := *p.shop
	unlimited.Modes = slices.Clone(p.shop.Modes)
	for _, op := range unlimited.Ops[1:] {
		unlimited.Modes[op.FirstMode] = jobgraph.Mode{Time: op.Shortest, Uses: [2]int32{jobgraph.Absent, jobgraph.Absent}}
	}
	g := jobgraph.New(&unlimited)
	g.AllowWindows()
	g.Load(unlimited.AnyOrder(unlimited.FirstRoutes()))
	prices := timePrices{perTick, p.prices.miss}
	if !newTimer(g, prices, p.windows).optimizeWaits(timeBoundWork/p.shop.Steps, stopped) {
		return 0, g.End
	}
	return measure(g.End, p.windows).cost(prices), g.End
}
