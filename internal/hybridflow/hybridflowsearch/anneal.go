package hybridflowsearch

import (
	"math"
	"slices"

	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/hybridflow/hybriddata"
)

// annealing is a geometric cooling, in the profile's units, over an effort.
type annealing struct {
	from, to float64
	effort   int
}

func (s *searcher) temperature(a annealing, spent int) float64 {
	return s.unit * cooling.Geometric(a.from, a.to, float64(spent)/float64(a.effort))
}

// annealOrder anneals the first stage's order, in place, under a random variant
// of the paper's decoder. One move there changes what takes many on the machines.
func (s *searcher) annealOrder(order []int, a annealing) sequences {
	random, decoder, timer := &s.random, s.dispatcher, s.evaluator.timer
	decoder.QueueWeight = hybriddata.Quarters(random.IntN(mostQueueQuarters + 1))
	decoder.MachineWeight = hybriddata.Quarters(random.IntN(mostMachineQuarters + 1))
	current := slices.Clone(order)
	cost, best := math.Inf(1), math.Inf(1)
	perDecoding := decodingEffort*len(order)*len(s.shop.Stages) + 2*moveOverhead
	for spent, timed := 0, timer.Work; spent < a.effort && !s.stopped(); spent += perDecoding {
		from, to, swap := random.IntN(len(order)), -1, random.IntN(2) == 0
		for to < 0 || to >= len(order) {
			to = from + drawStep(random, len(order))*min(len(order)-1, 1+random.IntN(2))
		}
		hybriddata.Rearrange(current, from, to, swap)
		decoder.Decode(current)
		limit := cost + random.Threshold(s.temperature(a, spent))
		if next := s.evaluator.cost(decoder.Sequences, decoder.Ends, limit); next > limit {
			hybriddata.Rearrange(current, to, from, swap)
		} else {
			cost = next
		}
		if cost < best {
			best = cost
			copy(order, current)
		}
		spent, timed = spent+timer.Work-timed, timer.Work
	}
	decoder.Decode(order)
	return decoder.Sequences
}

// anneal searches over every machine's sequence, and gives the best that it meets.
func (s *searcher) anneal(start sequences, a annealing) *member {
	best := s.load(start)
	s.annealJobs(best.order, a, best)
	return s.load(best.sequences)
}

// load replaces the plan, and gives a copy of it.
func (s *searcher) load(q sequences) *member {
	s.plan.load(q)
	return newMember(s.plan)
}

// annealJobs anneals the plan by moves of some jobs, and records in best whatever costs less.
func (s *searcher) annealJobs(jobs []int, a annealing, best *member) {
	p, random := s.plan, &s.random
	began, strength := p.effort(), random.LogUniform(leastStrength, mostStrength)
	for spent := 0; spent < a.effort && best.cost > 0 && !s.stopped(); spent = p.effort() - began {
		temperature := s.temperature(a, spent)
		perTick := strength * temperature / s.meanLength
		p.setPenalty(penalty{onEnds: endPenalty * perTick / float64(len(s.shop.Stages)), onBusy: lengthPenalty * perTick})
		for until := p.effort() + a.effort/temperatureSteps; p.effort() <= until && !s.stopped(); {
			p.propose(random, jobs)
			if p.acceptWithin(p.cost+random.Threshold(temperature)) && p.cost < best.cost {
				best.cost = p.cost
				best.sequences.Set(p.sequences)
			}
		}
	}
}

// annealWindows reheats a window of a few consecutive jobs at a time. Gains in different parts
// of the schedule then add up, where one annealing of all jobs must succeed everywhere at once.
func (s *searcher) annealWindows(start sequences, effort int) *member {
	p, random := s.plan, &s.random
	best := s.load(start)
	current := newMember(p)
	for until := p.effort() + effort; p.effort() < until && best.cost > 0 && !s.stopped(); {
		jobs := len(current.order)
		size := min(jobs, leastWindow+random.IntN(mostWindow-leastWindow+1))
		// Early jobs delay all the others, and so are drawn more often.
		from := max(0, min(jobs-size, min(random.IntN(jobs), random.IntN(2*jobs))-size/2))
		share := min(effort, windowMoves*size*len(s.shop.Stages)*(windowMoveEffort+s.operations/2))
		initial := random.LogUniform(leastWindowTemperature, mostWindowTemperature)
		s.annealJobs(current.order[from:from+size], annealing{initial, finalTemperature, share}, best)
		if p.cost <= current.cost+random.Threshold(windowAcceptance*s.unit) {
			current = newMember(p)
		} else {
			p.load(current.sequences)
		}
	}
	return s.anneal(best.sequences, annealing{})
}
