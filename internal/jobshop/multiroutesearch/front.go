package multiroutesearch

import (
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
	"example.com/milp/problems"
)

// movesPerTurn is how long each explorer works between two mergers of their fronts.
const movesPerTurn = 20_000

// front holds solutions by makespan in ticks and by energy cost.
type front = heuristics.Archive[*jobgraph.Solution]

// SearchFront fills the run's front by Pareto local search. In each iteration
// every worker changes the routes of points that it draws, and the fronts merge.
func (p *Problem) SearchFront(run *heuristics.Run) {
	graph, energy := p.firstSchedule(run)
	var merged front
	publish := func(point heuristics.Point[*jobgraph.Solution]) {
		if merged.Offer(point.First, point.Second, func() *jobgraph.Solution { return point.Solution }) {
			run.Front.Offer(p.shop.Time(ticks(point.First)), point.Second, func() problems.Schedule {
				graph.Load(point.Solution)
				return p.write(graph)
			})
		}
	}
	publish(heuristics.Point[*jobgraph.Solution]{First: float64(graph.Makespan()), Second: energy, Solution: snapshot(graph)})
	floor := float64(jobbound.New(p.shop).Makespan)
	explorers := make([]*explorer, run.Threads)
	for range run.Iterate() {
		if merged.Dominates(floor, energy) {
			return
		}
		run.Parallel(func(w *heuristics.Worker) {
			if explorers[w.ID] == nil {
				explorers[w.ID] = &explorer{rerouter: newRerouter(p.shop, p.profiles, w.Rand, run.Stopped)}
			}
			explorers[w.ID].explore(merged.Points())
		})
		for _, e := range explorers {
			for _, point := range e.front.Points() {
				publish(point)
			}
		}
	}
}

func snapshot(g *jobgraph.Graph) *jobgraph.Solution {
	solution := new(jobgraph.Solution)
	g.Save(solution)
	return solution
}

// explorer is one worker's search for points that its front does not dominate.
type explorer struct {
	*rerouter
	front front
}

func (e *explorer) explore(known []heuristics.Point[*jobgraph.Solution]) {
	for _, point := range known {
		e.front.Offer(point.First, point.Second, func() *jobgraph.Solution { return point.Solution })
	}
	for e.effort = 0; e.effort < movesPerTurn && !e.stopped(); {
		points := e.front.Points()
		// The quickest point is the hardest to better, and is drawn more often.
		at := max(0, e.rng.IntN(len(points)*5/4+1)-len(points)/4-1+e.rng.IntN(2))
		at = min(at, len(points)-1)
		e.load(points[at].Solution)
		switch weights := e.slope(points, at); {
		case len(e.planner.options) == 0 || e.rng.IntN(16) == 0:
			e.resequence()
		case e.rng.IntN(64) == 0:
			e.load(e.fresh(weights, e.routes))
			e.record(e.sequence(4*e.patience(), movesPerTurn))
		case e.propose(weights, e.excess, 0):
			e.adopt()
			e.record(e.sequence(e.patience(), movesPerTurn))
		}
	}
}

// resequence gives the graph's routes a longer search, at times from a new start.
func (e *explorer) resequence() {
	if e.rng.IntN(4) == 0 {
		e.Load(jobtabu.Greedy(e.Shop, e.routes, nil, e.rng))
	}
	e.record(e.sequence(10*e.patience(), movesPerTurn))
}

func (e *explorer) record(makespan ticks, energy float64) {
	e.front.Offer(float64(makespan), energy, func() *jobgraph.Solution { return snapshot(e.Graph) })
}

// slope gives weights under which a point is about as good as its neighbours,
// tilted by chance. At the quick end they may ignore energy.
func (e *explorer) slope(points []heuristics.Point[*jobgraph.Solution], at int) Weights {
	reach := 1 + e.rng.IntN(4)
	quick, frugal := points[max(0, at-reach)], points[min(len(points)-1, at+reach)]
	if quick.Second == frugal.Second || at == 0 && e.rng.IntN(2) == 0 {
		return Weights{PerTick: 1}
	}
	return Weights{1, (frugal.First - quick.First) / (quick.Second - frugal.Second) * math.Exp(e.rng.NormFloat64()/2)}
}

// excess is how much longer a makespan is than the front's at no more energy.
func (e *explorer) excess(makespan ticks, energy float64) float64 {
	points := e.front.Points()
	at, _ := slices.BinarySearchFunc(points, energy*(1+1e-10), func(point heuristics.Point[*jobgraph.Solution], energy float64) int {
		if point.Second > energy {
			return -1
		}
		return 1
	})
	return float64(makespan) - points[min(at, len(points)-1)].First
}
