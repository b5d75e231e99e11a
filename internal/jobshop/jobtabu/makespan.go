package jobtabu

import (
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/problems"
)

// Makespan is a shop with fixed routes whose cost rises with its makespan alone.
type Makespan struct {
	Shop   *jobgraph.Shop
	Routes []int32
	// Goal is a bound on the makespan, and Prices is for Tabu.
	Goal   ticks
	Prices []float64
	Cost   func(makespan ticks) float64
	Write  func(*jobgraph.Graph) problems.Schedule
	Read   func(problems.Schedule) (*jobgraph.Solution, error)
}

// Prices weighs each mode's time by its resources' shares in the load bound, scaled
// so that a machine of average share has the time itself as its price.
func Prices(shop *jobgraph.Shop, shares []float64) []float64 {
	weights, total := make([]float64, len(shares)), 1e-9 // positive even if no resource has a share
	for _, share := range shares {
		total += share
	}
	for r, share := range shares {
		weights[r] = float64(shop.Machines) * ((1-evenPriceShare)*share/total + evenPriceShare/float64(len(shares)))
	}
	prices := make([]float64, len(shop.Modes))
	for mode := range shop.Ops[shop.Steps].EndMode {
		prices[mode] = jobbound.WeightedTime(&shop.Modes[mode], weights)
	}
	return prices
}

// Greedy dispatches the job that is ready first, favouring much work left,
// with some noise, each step in the mode that ends soonest for its price.
func Greedy(shop *jobgraph.Shop, routes []int32, prices []float64, rng *rand.Rand) *jobgraph.Solution {
	left, workWeight := shop.WorkLeft(), leastWorkWeight+rng.Float64()
	return shop.Dispatch(routes,
		func(op int32, ready ticks) float64 {
			return float64(ready) - workWeight*float64(left[op]) + greedyNoise*rng.Float64()*float64(shop.MeanTime)
		},
		shop.Soonest(func(mode int32) float64 {
			if prices == nil {
				return 0
			}
			return greedyPriceWeight * prices[mode]
		}))
}

// Search evolves a population of tabu searches until the run ends.
func (m *Makespan) Search(run *heuristics.Run) {
	run.Prove(m.Cost(m.Goal))
	Evolve(m.Shop, run, func(w *heuristics.Worker) Searcher {
		tabu := NewTabu(m.Shop, w.Rand, run.Stopped)
		tabu.Prices = m.Prices
		return &makespanSearcher{problem: m, tabu: tabu, worker: w}
	})
}

type makespanSearcher struct {
	problem *Makespan
	tabu    *Tabu
	worker  *heuristics.Worker
}

func (s *makespanSearcher) Construct() *jobgraph.Solution {
	return Greedy(s.problem.Shop, s.problem.Routes, s.problem.Prices, s.worker.Rand)
}

func (s *makespanSearcher) Read(schedule problems.Schedule) (*jobgraph.Solution, error) {
	return s.problem.Read(schedule)
}

func (s *makespanSearcher) Improve(start *jobgraph.Solution, moves int) (*jobgraph.Graph, Outcome) {
	t := s.tabu
	t.Load(start)
	t.PriceWeight = leastPriceWeight * math.Pow(priceWeightRange, s.worker.Rand.Float64())
	made := t.Improve(moves, moves, s.problem.Goal)
	outcome := Outcome{Cost: s.problem.Cost(t.Makespan())}
	outcome.Unfinished = made == moves && t.Idle() < min(len(t.Order), moves/2)
	if t.Prices != nil {
		for _, op := range t.Order {
			outcome.Load += t.Prices[t.Mode[op]]
		}
	}
	s.worker.Offer(outcome.Cost, func() problems.Schedule { return s.problem.Write(t.Graph) })
	return t.Graph, outcome
}
