package dualresourcesearch

import (
	"math/rand/v2"

	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
)

// relaxation is what could be reached if no step ever waited for a machine or a worker.
type relaxation struct {
	// ends is by operation, and forced is the least cost of the windows alone.
	ends   []ticks
	forced float64
	// prices is for tabu search.
	prices []float64
}

func (p *Problem) relax(shares []float64, stopped func() bool) relaxation {
	relaxed := relaxation{prices: jobtabu.Prices(p.shop, shares)}
	relaxed.forced, _ = p.timeBound(0, stopped)
	_, relaxed.ends = p.timeBound(p.prices.makespan, stopped)
	return relaxed
}

// reduceLateness runs tabu search on the greatest lateness, which brings a few late jobs in
// a full shop on time far sooner than annealing does. Each window is widened to the end
// that its job has in the relaxation, so that only avoidable lateness counts. Where no
// window closes, it shortens the makespan.
func (p *Problem) reduceLateness(
	start *jobgraph.Solution, relaxed relaxation, rng *rand.Rand, stopped func() bool,
) *jobgraph.Solution {
	tabu := jobtabu.NewTabu(p.shop, rng, stopped)
	tabu.Prices, tabu.PriceWeight = relaxed.prices, latenessPriceWeight
	tabu.AllowWindows()
	tabu.Load(start)
	horizon := measure(tabu.End, p.windows).makespan
	for _, job := range p.windows {
		horizon = max(horizon, relaxed.ends[job.last])
	}
	for _, job := range p.windows {
		end := relaxed.ends[job.last]
		tabu.Hold[job.last], tabu.Delivery[job.last] = min(job.earliest, end), max(0, horizon-max(job.latest, end))
	}
	tabu.Retime(tabu.All())
	if !p.hasDeadlines() {
		horizon = 0
	}
	limit := min(latenessMovesPerStep*p.shop.Steps, latenessWork/p.shop.Steps)
	tabu.Improve(limit/2, limit, horizon)
	improved := new(jobgraph.Solution)
	tabu.Save(improved)
	return improved
}
