package prover

import (
	"cmp"
	"slices"
)

// addLoads makes a variable equal to the load of each priced resource, and one for their cost.
func (n *network) addLoads() {
	n.costUnit, n.loadCost = cmp.Or(n.LoadCost.Most, 1)/costUnits, n.newVariable(0, costUnits)
	objective := &n.modelSums[objectiveSum]
	objective.terms = append(objective.terms, term{n.loadCost, 0, n.costUnit})
	times := map[[3]int]Ticks{}
	n.eachLoad(func(choice, option, r int, time Ticks) { times[[3]int{choice, option, r}] += time })
	for r := range n.LoadCost.Steps {
		load := n.newVariable(0, n.horizon)
		n.loads = append(n.loads, load)
		time := func(choice, option int) float64 { return float64(times[[3]int{choice, option, r}]) }
		// The half keeps a comparison of whole numbers clear of rounding.
		n.modelSums = append(n.modelSums,
			sum{
				terms: []term{{load ^ 1, -n.horizon, 1}}, choices: n.priceOptions(time), limit: float64(n.horizon) + 0.5,
			},
			sum{
				terms: []term{{load, 0, 1}}, limit: 0.5,
				choices: n.priceOptions(func(choice, option int) float64 { return -time(choice, option) }),
			})
	}
}

// loadUnits bounds the cost of the loads within least and most.
func (s *solver) loadUnits() Ticks {
	s.work += len(s.loads) * loadCostWork
	return Ticks(min(s.boundLoadCost(s.leastLoads, s.mostLoads)/s.costUnit, costUnits))
}

func (s *solver) readLoads(at int32) {
	for r, load := range s.loads {
		s.leastLoads[r], s.mostLoads[r] = s.lowerAt(load, at), -s.lowerAt(load^1, at)
	}
}

func (s *solver) propagateLoadCost() bool {
	s.readLoads(int32(len(s.events)))
	return s.set(atLeast(s.loadCost, s.loadUnits()), reason{rule: byLoadCost})
}

// explainLoadCost widens the loads' limits, step by step, for as long as they cost enough.
func (s *solver) explainLoadCost(l literal, at int32) {
	s.readLoads(at)
	try := func(limit *Ticks, wider Ticks) bool {
		narrow := *limit
		*limit = wider
		if s.loadUnits() < l.value() {
			*limit = narrow
		}
		return *limit == wider
	}
	for r, load := range s.loads {
		steps := s.LoadCost.Steps[r]
		above, _ := slices.BinarySearch(steps, s.mostLoads[r]+1)
		if !try(&s.mostLoads[r], -s.root[load^1]) && above < len(steps) {
			try(&s.mostLoads[r], steps[above]-1)
		}
	}
	for r, load := range s.loads {
		steps := s.LoadCost.Steps[r]
		below, _ := slices.BinarySearch(steps, s.leastLoads[r]+1)
		for below--; below >= 0 && steps[below] > s.root[load] && try(&s.leastLoads[r], steps[below]); {
			below--
		}
		if below < 0 || steps[below] <= s.root[load] {
			try(&s.leastLoads[r], s.root[load])
		}
		s.premises = append(s.premises, atLeast(load, s.leastLoads[r]), atMost(load, s.mostLoads[r]))
	}
}
