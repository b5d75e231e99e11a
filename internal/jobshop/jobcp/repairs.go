package jobcp

import (
	"math"
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/dualresourcesearch"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
)

// mostSteps limits the jumps of one machine's cost that the prover is told of. They only guide it.
const mostSteps = 300

// repairs prices the machines' loads by the breakdowns that they cause. It is nil if there are none.
func repairs(shop *dualdata.Shop, clock cpmodel.Clock) *prover.LoadCost {
	heaviest := shop.HeaviestLoads()
	delays := make([]float64, len(shop.Probabilities))
	shop.Delays(delays, heaviest)
	if slices.Max(delays) == 0 {
		return nil
	}
	cost := &prover.LoadCost{Most: slices.Max(delays) * (1 + shop.WorstWeight + shop.DeviationWeight)}
	for machine, slope := range dualresourcesearch.RepairSlopes(shop) {
		cost.Slopes = append(cost.Slopes, clock.PerTick(slope))
		cost.Steps = append(cost.Steps, breakdownLoads(shop, clock, machine, heaviest[machine]))
	}
	// A load in ticks falls short by less than a tick for each step.
	var lost prover.Ticks
	if clock.Rounded {
		lost = prover.Ticks(len(shop.Steps))
	}
	cost.NewBound = func() func(least, most []prover.Ticks) float64 {
		loads, shortest, longest := make([]float64, len(heaviest)), slices.Clone(delays), slices.Clone(delays)
		fill := func(delays []float64, ticks []prover.Ticks, extra prover.Ticks) {
			for machine, load := range ticks {
				loads[machine] = clock.Time(load + extra)
			}
			shop.Delays(delays, loads)
		}
		return func(least, most []prover.Ticks) float64 {
			fill(shortest, least, 0)
			fill(longest, most, lost)
			return leastRepairCost(shop, shortest, longest)
		}
	}
	return cost
}

// breakdownLoads lists the loads at which a machine fails once more in some scenario.
func breakdownLoads(shop *dualdata.Shop, clock cpmodel.Clock, machine int, heaviest float64) (steps []prover.Ticks) {
	for _, rate := range shop.Rates[machine] {
		for count := 0.0; shop.RepairTimes[machine] > 0 && count < dualdata.Breakdowns(rate, heaviest); count++ {
			if len(steps) > mostSteps {
				return nil
			}
			steps = append(steps, prover.Ticks(clock.PerUnit((count+dualdata.CountTolerance)/rate))+1)
		}
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

// leastRepairCost bounds the cost of any delays between two limits, by its tangent at the lower. A
// longer delay in a scenario below the mean can cost less, so the bound is the better of the whole
// tangent and one whose deviation is weighted so little that no delay lowers it.
func leastRepairCost(shop *dualdata.Shop, shortest, longest []float64) float64 {
	var mean, meanSign, deviation float64
	for s, delay := range shortest {
		mean += shop.Probabilities[s] * delay
	}
	for s, delay := range shortest {
		meanSign += shop.Probabilities[s] * math.Copysign(1, delay-mean)
		deviation += shop.Probabilities[s] * math.Abs(delay-mean)
	}
	cost := mean + shop.WorstWeight*slices.Max(shortest) + shop.DeviationWeight*deviation
	falling := shop.DeviationWeight*(1+meanSign) - 1
	if falling <= 0 {
		return cost
	}
	var room float64
	for s, delay := range shortest {
		if delay < mean {
			room += shop.Probabilities[s] * (longest[s] - delay)
		}
	}
	return cost - falling*min(room, deviation/(1+meanSign))
}
