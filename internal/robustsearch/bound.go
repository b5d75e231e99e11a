package robustsearch

import (
	"math"
	"slices"

	"example.com/milp/internal/dualdata"
	"example.com/milp/internal/shopbound"
	"example.com/milp/internal/shopgraph"
)

// bound splits the makespan's price in two. One part goes with the repairs into
// the load bound, and the other with the windows. delays, of any schedule, tells
// the bad scenarios from the good.
func (p *Problem) bound(bounds *shopbound.Bounds, delays []float64, stopped func() bool) float64 {
	weights := p.scenarioWeights(delays)
	modes, forgiven := p.linearRepairs(weights), 0.0
	for _, repair := range p.data.RepairTimes {
		forgiven += repair * dualdata.Forgiven * (1 + p.data.WorstWeight)
	}
	best := 0.0
	for _, share := range []float64{0, 0.5, 1} {
		loads := bounds.Relax(shopbound.Objective{PerTick: share * p.prices.makespan, Modes: modes}, stopped)
		best = max(best, loads.Bound-forgiven+p.timeBound((1-share)*p.prices.makespan, stopped))
	}
	return best
}

// scenarioWeights gives weights, none negative, such that the repair cost is at
// least the weighted sum of any delays: the worst is at least any one scenario's,
// and an absolute deviation at least the deviation with either sign.
func (p *Problem) scenarioWeights(delays []float64) []float64 {
	probabilities := p.data.Probabilities
	var mean, meanSign float64
	for s, delay := range delays {
		mean += probabilities[s] * delay
	}
	for s, delay := range delays {
		meanSign += probabilities[s] * math.Copysign(1, delay-mean)
	}
	deviation := min(p.data.DeviationWeight, 1/max(1+meanSign, 1e-9))
	weights := make([]float64, len(delays))
	for s, delay := range delays {
		weights[s] = probabilities[s] * max(0, 1+deviation*(math.Copysign(1, delay-mean)-meanSign))
	}
	weights[slices.Index(delays, slices.Max(delays))] += p.data.WorstWeight
	return weights
}

// linearRepairs gives each mode's repair time, weighted over the scenarios and not rounded up.
func (p *Problem) linearRepairs(weights []float64) []float64 {
	perTime := make([]float64, p.shop.Machines)
	for m, rates := range p.data.Rates {
		for s, rate := range rates {
			perTime[m] += weights[s] * rate * p.data.RepairTimes[m]
		}
	}
	costs := make([]float64, len(p.shop.Modes))
	for i, mode := range p.shop.Modes {
		if machine := mode.Uses[shopgraph.OnMachine]; machine != shopgraph.Absent {
			costs[i] = perTime[machine] * mode.Exact
		}
	}
	return costs
}

// timeBound is the least cost of the windows, and of the makespan at some price,
// if no step ever waited for a machine or a worker. It is 0 where that takes too long to find.
func (p *Problem) timeBound(perTick float64, stopped func() bool) float64 {
	unlimited := *p.shop
	unlimited.Modes = slices.Clone(p.shop.Modes)
	for _, op := range unlimited.Ops[1:] {
		unlimited.Modes[op.FirstMode] = shopgraph.Mode{Time: op.Shortest, Uses: [2]int32{shopgraph.Absent, shopgraph.Absent}}
	}
	g := shopgraph.New(&unlimited)
	g.AllowWindows()
	g.Load(unlimited.AnyOrder(unlimited.FirstRoutes()))
	prices := timePrices{perTick, p.prices.miss}
	if !newTimer(g, prices, p.windows).settle(20_000_000/p.shop.Steps, stopped) {
		return 0
	}
	return measure(g.End, p.windows).cost(prices)
}
