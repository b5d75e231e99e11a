package dualresourcesearch

import (
	"math/rand/v2"

	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
)

// ideal is what could be reached if no step ever waited for a machine or a worker.
type ideal struct {
	// ends is by operation, and forced is the least cost of the windows alone.
	ends   []ticks
	forced float64
	// prices is for tabu search.
	prices []float64
}

func (p *Problem) idealOf(shares []float64, stopped func() bool) ideal {
	aim := ideal{prices: jobtabu.Prices(p.shop, shares)}
	aim.forced, _ = p.timeBound(0, stopped)
	_, aim.ends = p.timeBound(p.prices.makespan, stopped)
	return aim
}

// unjam runs tabu search on the greatest lateness, which frees a few late jobs in
// a full shop far sooner than annealing does. Each window is widened to the end
// that its job has in the ideal, so that only avoidable lateness counts. Where no
// window closes, it shortens the makespan.
func (p *Problem) unjam(start *jobgraph.Solution, ideal ideal, rng *rand.Rand, stopped func() bool) *jobgraph.Solution {
	tabu := jobtabu.NewTabu(p.shop, rng, stopped)
	tabu.Prices, tabu.Thrift = ideal.prices, 0.2
	tabu.AllowWindows()
	tabu.Load(start)
	horizon := measure(tabu.End, p.windows).makespan
	for _, job := range p.windows {
		horizon = max(horizon, ideal.ends[job.last])
	}
	for _, job := range p.windows {
		end := ideal.ends[job.last]
		tabu.Hold[job.last], tabu.Delivery[job.last] = min(job.earliest, end), max(0, horizon-max(job.latest, end))
	}
	tabu.Retime(tabu.All())
	if !p.hasDeadlines() {
		horizon = 0
	}
	// The second limit keeps a large shop to about half a second.
	limit := min(300*p.shop.Steps, 20_000_000/p.shop.Steps)
	tabu.Improve(limit/2, limit, horizon)
	freed := new(jobgraph.Solution)
	tabu.Save(freed)
	return freed
}
