package dualresourcesearch

import (
	"math"
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobgraph"
)

// A slope is a machine's repair cost for each unit of its load. This file finds
// slopes that never overstate the true cost.

// RepairSlopes gives such a slope for each machine.
func RepairSlopes(data *dualdata.Shop) []float64 {
	p := New(data)
	return p.leastSlopes(p.scenarioWeights(func() bool { return false }))
}

// scenarioWeights gives weights, none negative, such that the repair cost is at
// least the weighted sum of the delays, whatever they are. It looks for the best
// by fictitious play: steps pick their cheapest modes under the mean weights so
// far, and the weights answer the mean loads so far.
func (p *Problem) scenarioWeights(stopped func() bool) []float64 {
	weights, loads := slices.Clone(p.data.Probabilities), make([]float64, p.shop.Machines)
	rounds := min(1+slopeWork/(len(p.shop.Modes)+2*len(loads)*len(weights)), mostWeightRounds)
	for round := 0; round < rounds && !stopped(); round++ {
		costs := p.modeCosts(p.linearSlopes(weights))
		for _, op := range p.shop.Ops[1 : p.shop.Steps+1] {
			own := costs[op.FirstMode:op.EndMode]
			mode := p.shop.Modes[int(op.FirstMode)+slices.Index(own, slices.Min(own))]
			loads[mode.Uses[jobgraph.OnMachine]] += mode.Exact
		}
		for s, answer := range p.tangent(loads) {
			weights[s] += (answer - weights[s]) * 2 / float64(round+2)
		}
	}
	return weights
}

// tangent gives weights that are tight near some loads. They hold everywhere: the
// worst delay is at least any one, and an absolute deviation at least the
// deviation with either sign.
func (p *Problem) tangent(loads []float64) []float64 {
	probabilities := p.data.Probabilities
	delays := make([]float64, len(probabilities))
	for m, rates := range p.data.Rates {
		for s, rate := range rates {
			delays[s] += p.data.RepairTimes[m] * rate * loads[m]
		}
	}
	var mean, meanSign float64
	for s, delay := range delays {
		mean += probabilities[s] * delay
	}
	for s, delay := range delays {
		meanSign += probabilities[s] * math.Copysign(1, delay-mean)
	}
	// A greater weight on the deviation would make some scenario's weight negative.
	deviation := min(p.data.DeviationWeight, 1/max(1+meanSign, 1e-9))
	weights := make([]float64, len(delays))
	for s, delay := range delays {
		weights[s] = probabilities[s] * max(0, 1+deviation*(math.Copysign(1, delay-mean)-meanSign))
	}
	weights[slices.Index(delays, slices.Max(delays))] += p.data.WorstWeight
	return weights
}

// linearSlopes counts breakdowns without rounding up.
func (p *Problem) linearSlopes(weights []float64) []float64 {
	slopes := make([]float64, p.shop.Machines)
	for m, rates := range p.data.Rates {
		for s, rate := range rates {
			slopes[m] += weights[s] * rate * p.data.RepairTimes[m]
		}
	}
	return slopes
}

// leastSlopes gives each machine's least repair cost per unit, over all the loads
// that it can have. Since breakdowns are rounded up, that beats the linear slope.
func (p *Problem) leastSlopes(weights []float64) []float64 {
	least, most := slices.Repeat([]float64{math.Inf(1)}, p.shop.Machines), p.data.HeaviestLoads()
	for _, mode := range p.shop.Modes {
		if m := mode.Uses[jobgraph.OnMachine]; m != jobgraph.Absent && mode.Exact > 0 {
			least[m] = min(least[m], mode.Exact)
		}
	}
	slopes := make([]float64, p.shop.Machines)
	for m, rates := range p.data.Rates {
		if most[m] > 0 {
			slopes[m] = p.data.RepairTimes[m] * leastRate(rates, weights, least[m], most[m], slopeWork/len(slopes))
		}
	}
	return slopes
}

// leastRate bounds the weighted breakdowns per unit of any load from least to most.
// The minimum lies just before a count steps up, or at most.
func leastRate(rates, weights []float64, least, most float64, work int) float64 {
	linear, steps := 0.0, 0.0
	for s, rate := range rates {
		linear += weights[s] * max(0, rate-dualdata.CountTolerance/least)
		steps += 1 + rate*most
	}
	if steps*float64(len(rates)) > float64(work) {
		return linear
	}
	count := func(load float64) (sum float64) {
		for s, rate := range rates {
			sum += weights[s] * dualdata.Breakdowns(rate, load)
		}
		return sum
	}
	lowest := count(most) / most
	for _, rate := range rates {
		for whole := 0.0; rate > 0 && whole <= rate*most; whole++ {
			if edge := (whole + dualdata.CountTolerance) / rate; edge >= least {
				lowest = min(lowest, count(whole/rate)/edge)
			}
		}
	}
	return max(linear, lowest)
}

// modeCosts gives each mode its time at its machine's slope.
func (p *Problem) modeCosts(slopes []float64) []float64 {
	costs := make([]float64, len(p.shop.Modes))
	for i, mode := range p.shop.Modes {
		if machine := mode.Uses[jobgraph.OnMachine]; machine != jobgraph.Absent {
			costs[i] = slopes[machine] * mode.Exact
		}
	}
	return costs
}
