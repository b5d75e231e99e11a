package multiroutesearch

import (
	"context"
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// front holds solutions by makespan in ticks and by energy cost.
type front = heuristics.Archive[*jobgraph.Solution]

type frontPoint = heuristics.Point[*jobgraph.Solution]

// SolveFront fills the run's front by Pareto local search. In each iteration
// every worker changes the routes of points that it draws, and the fronts merge.
func SolveFront(_ context.Context, inst *multiroute.Instance, run *heuristics.Run, _ struct{}) error {
	p := New(routedata.New(inst))
	graph, energy := p.firstSchedule(run)
	var merged front
	publish := func(point frontPoint) {
		if merged.Offer(point.First, point.Second, func() *jobgraph.Solution { return point.Solution }) {
			run.Front.Offer(p.shop.Time(ticks(point.First)), point.Second, func() problems.Schedule {
				graph.Load(point.Solution)
				return p.write(graph)
			})
		}
	}
	publish(frontPoint{First: float64(graph.Makespan()), Second: energy, Solution: snapshot(graph)})
	floor := float64(jobbound.New(p.shop).Makespan)
	explorers := make([]*explorer, run.Threads)
	for range run.Iterate() {
		if merged.Dominates(floor, energy) {
			break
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
	return nil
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

func (e *explorer) explore(known []frontPoint) {
	for _, point := range known {
		e.front.Offer(point.First, point.Second, func() *jobgraph.Solution { return point.Solution })
	}
	for e.effort = 0; e.effort < movesPerTurn && !e.stopped(); {
		points := e.front.Points()
		extra := len(points) / pointsPerExtraDraw
		at := max(0, e.rng.IntN(len(points)+extra+1)-extra-1+e.rng.IntN(2))
		at = min(at, len(points)-1)
		e.load(points[at].Solution)
		switch weights := e.slope(points, at); {
		case len(e.model.options) == 0 || e.rng.IntN(resequenceEvery) == 0:
			e.resequence()
		case e.rng.IntN(constructEvery) == 0:
			e.load(e.construct(weights, e.routes))
			e.record(e.sequence(constructIdleFactor*e.maxIdle(), movesPerTurn))
		case e.propose(weights, e.excess, 0):
			e.adopt()
			e.record(e.sequence(e.maxIdle(), movesPerTurn))
		}
	}
}

// resequence gives the graph's routes a longer search, at times from a new start.
func (e *explorer) resequence() {
	if e.rng.IntN(redispatchEvery) == 0 {
		e.Load(jobtabu.Greedy(e.Shop, e.routes, nil, e.rng))
	}
	e.record(e.sequence(resequenceIdleFactor*e.maxIdle(), movesPerTurn))
}

func (e *explorer) record(makespan ticks, energy float64) {
	e.front.Offer(float64(makespan), energy, func() *jobgraph.Solution { return snapshot(e.Graph) })
}

// slope gives weights under which a point is about as good as its neighbours,
// with some noise. At the least makespan they may ignore energy.
func (e *explorer) slope(points []frontPoint, at int) Weights {
	reach := 1 + e.rng.IntN(slopeReach)
	shorter, cheaper := points[max(0, at-reach)], points[min(len(points)-1, at+reach)]
	if shorter.Second == cheaper.Second || at == 0 && e.rng.IntN(2) == 0 {
		return Weights{PerTick: 1}
	}
	slope := (cheaper.First - shorter.First) / (shorter.Second - cheaper.Second)
	return Weights{1, slope * math.Exp(slopeNoise*e.rng.NormFloat64())}
}

// excess is how much longer a makespan is than the front's at no more energy.
func (e *explorer) excess(makespan ticks, energy float64) float64 {
	const roundoff = 1e-10 // of a sum that is updated route by route
	points := e.front.Points()
	at, _ := slices.BinarySearchFunc(points, energy*(1+roundoff), func(point frontPoint, energy float64) int {
		if point.Second > energy {
			return -1
		}
		return 1
	})
	return float64(makespan) - points[min(at, len(points)-1)].First
}
