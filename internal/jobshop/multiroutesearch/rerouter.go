// Package multiroutesearch searches the routes of a multiroute shop. Annealing on the
// machines' loads proposes routes, and tabu search sequences them.
package multiroutesearch

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
)

// objective scores a makespan and an energy cost; lower is better. It must not fall as either rises.
type objective func(makespan ticks, energy float64) float64

// trial is what a choice of routes has achieved.
type trial struct {
	key      uint64
	makespan ticks
	tries    int
}

// rerouter is one worker's graph and load model.
type rerouter struct {
	*jobtabu.Tabu
	model   *loadModel
	rng     *rand.Rand
	stopped func() bool
	// trials is a cache by key, in which a new entry replaces whatever has its slot.
	trials           []trial
	routes, proposal []int32
	// effort counts tabu moves, and the load model's steps at their rate.
	effort int
}

func newRerouter(shop *jobgraph.Shop, profiles []profile, rng *rand.Rand, stopped func() bool) *rerouter {
	return &rerouter{
		Tabu: jobtabu.NewTabu(shop, rng, stopped), model: newLoadModel(shop, profiles, rng),
		rng: rng, stopped: stopped, trials: make([]trial, triedChoices),
	}
}

func (r *rerouter) load(solution *jobgraph.Solution) {
	r.Load(solution)
	r.routes = r.Shop.RoutesOf(r.Mode)
	r.model.set(r.routes)
}

// temperature is the usual one of a walk.
func (r *rerouter) temperature(weights Weights) float64 {
	fineness := min(1, fineBalanceJobs/float64(len(r.Shop.Jobs)))
	return routeTemperature * weights.PerTick * float64(r.Shop.MeanTime) * fineness
}

// propose walks from the graph's routes, and picks the most promising other
// routes that it meets. It is false if none can score below limit. Walks are of
// all lengths: short ones try what the loads cannot tell, long ones rebalance.
func (r *rerouter) propose(weights Weights, score objective, limit float64) bool {
	p := r.model
	p.set(r.routes)
	steps := int(math.Pow(longestWalk*float64(len(p.options)), r.rng.Float64()))
	temperature := r.temperature(weights) * (1 + shortWalk/float64(steps)) * (leastTemperatureFactor + r.rng.Float64())
	r.effort += 1 + steps*stepCost/(moveOverhead+len(r.Order))
	own, found := p.key, false
	p.walk(weights, steps, temperature, r.stopped, func(peak ticks) {
		if p.key == own || score(r.expectedMakespan(peak), p.energy) >= limit {
			return
		}
		if expected := score(r.expectedMakespan(p.bound()), p.energy); expected < limit {
			r.proposal, limit, found = append(r.proposal[:0], p.routes...), expected, true
		}
	})
	return found
}

// expectedMakespan is the makespan to expect from the load model's routes: their bound at
// first, and with each try nearer to the best that they have given.
func (r *rerouter) expectedMakespan(bound ticks) ticks {
	known := r.trial()
	if known.key != r.model.key || known.tries == 0 {
		return bound
	}
	return known.makespan - (known.makespan-bound)/ticks(known.tries+1)
}

func (r *rerouter) trial() *trial { return &r.trials[r.model.key%uint64(len(r.trials))] }

// adopt moves the graph to the proposed routes.
func (r *rerouter) adopt() {
	for job, route := range r.proposal {
		if route != r.routes[job] && !r.stopped() {
			r.Drop(r.Shop.Routes[r.routes[job]])
			r.Retime(r.All())
			r.Take(r.Shop.Routes[route])
			r.routes[job] = route
			r.effort += rerouteEffort
		}
	}
}

// sequence runs tabu search on the graph's routes, and gives the makespan and energy reached.
func (r *rerouter) sequence(maxIdle, limit int) (ticks, float64) {
	r.model.set(r.routes)
	r.effort += tabuStartEffort + r.Improve(maxIdle, limit, r.model.bound())
	makespan, known := r.Makespan(), r.trial()
	if known.key != r.model.key || known.tries == 0 {
		*known = trial{key: r.model.key, makespan: makespan}
	}
	known.makespan, known.tries = min(known.makespan, makespan), known.tries+1
	return makespan, r.model.energy
}

// maxIdle is how long tabu search goes on without a new best after a change of routes.
func (r *rerouter) maxIdle() int {
	return idleMovesPerOperation * min(len(r.Order), mostIdleOperations)
}

// construct anneals the routes from the given ones, and dispatches the best.
func (r *rerouter) construct(weights Weights, routes []int32) *jobgraph.Solution {
	p, best := r.model, slices.Clone(routes)
	p.set(routes)
	peak, _ := p.peak()
	least := weights.Cost(peak, p.energy)
	steps := min(longestWalk*len(p.options), longestConstruction)
	p.walk(weights, steps, constructionFactor*r.temperature(weights), r.stopped, func(peak ticks) {
		if cost := weights.Cost(peak, p.energy); cost < least {
			least = cost
			copy(best, p.routes)
		}
	})
	return jobtabu.Greedy(r.Shop, best, nil, r.rng)
}
