package multiroutesearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
	"example.com/milp/problems"
)

// weighted is a jobtabu.Searcher for a weighted sum of makespan and energy.
type weighted struct {
	*rerouter
	problem       *Problem
	balanced      []int32
	worker        *heuristics.Worker
	best, current jobgraph.Solution
}

func (s *weighted) Construct() *jobgraph.Solution {
	return s.construct(s.problem.weights, s.balanced)
}

func (s *weighted) Read(schedule problems.Schedule) (*jobgraph.Solution, error) {
	return s.problem.read(schedule)
}

// Improve changes routes for most of its budget, each time with a short tabu
// search, and keeps the rest for a longer one on the best routes.
func (s *weighted) Improve(start *jobgraph.Solution, moves int) (*jobgraph.Graph, jobtabu.Outcome) {
	weights := s.problem.weights
	s.load(start)
	s.effort = 0
	least := weights.Cost(s.sequence(s.maxIdle(), moves))
	unfinished := s.effort >= moves
	s.Save(&s.best)
	s.Save(&s.current)
	for current := least; s.effort < int(reroutingShare*float64(moves)) && !s.stopped(); {
		limit := current + acceptanceTemperature*weights.PerTick*float64(s.Shop.MeanTime)*s.rng.ExpFloat64()
		if !s.propose(weights, weights.Cost, limit) {
			continue
		}
		s.adopt()
		cost := weights.Cost(s.sequence(s.maxIdle(), moves))
		if cost > limit {
			s.load(&s.current)
			continue
		}
		current = cost
		s.Save(&s.current)
		if cost < least {
			least = cost
			s.Save(&s.best)
		}
	}
	s.load(&s.best)
	cost := weights.Cost(s.sequence(moves, moves-s.effort))
	s.worker.Offer(cost, func() problems.Schedule { return s.problem.write(s.Graph) })
	return s.Graph, jobtabu.Outcome{Cost: cost, Unfinished: unfinished}
}
