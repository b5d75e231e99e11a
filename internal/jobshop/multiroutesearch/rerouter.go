// Package multiroutesearch searches the routes of a multiroute shop. A planner proposes
// routes by the loads that they cause, and tabu search finds what they are worth.
package multiroutesearch

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
)

// longestWalk is the most steps of the planner for each route that it can choose.
const longestWalk = 300

// Judge scores a makespan and an energy cost; lower is better. It must not fall as either rises.
type Judge func(makespan ticks, energy float64) float64

// trial is what a choice of routes has achieved.
type trial struct {
	key      uint64
	makespan ticks
	tries    int
}

// rerouter is one worker's graph and planner.
type rerouter struct {
	*jobtabu.Tabu
	planner *planner
	rng     *rand.Rand
	stopped func() bool
	// trials is a cache by key, in which a newcomer displaces whatever has its slot.
	trials           []trial
	routes, proposal []int32
	// effort counts tabu moves, and the planner's steps at their rate.
	effort int
}

func newRerouter(shop *jobgraph.Shop, profiles []profile, rng *rand.Rand, stopped func() bool) *rerouter {
	return &rerouter{
		Tabu: jobtabu.NewTabu(shop, rng, stopped), planner: newPlanner(shop, profiles, rng),
		rng: rng, stopped: stopped, trials: make([]trial, 1<<14),
	}
}

func (r *rerouter) load(solution *jobgraph.Solution) {
	r.Load(solution)
	r.routes = r.Shop.RoutesOf(r.Mode)
	r.planner.set(r.routes)
}

// heat is a temperature at which the planner changes some routes, but not most.
// The more jobs there are, the finer the balance that they can strike.
func (r *rerouter) heat(weights Weights) float64 {
	return 0.15 * weights.PerTick * float64(r.Shop.MeanTime) * min(1, 40/float64(len(r.Shop.Jobs)))
}

// propose walks from the graph's routes, and picks the most promising other
// routes that it meets. It is false if none can score below limit. Walks are of
// all lengths: short ones try what the loads cannot tell, long ones rebalance.
func (r *rerouter) propose(weights Weights, judge Judge, limit float64) bool {
	p := r.planner
	p.set(r.routes)
	steps := int(math.Pow(longestWalk*float64(len(p.options)), r.rng.Float64()))
	temperature := r.heat(weights) * (1 + 30/float64(steps)) * (0.5 + r.rng.Float64())
	r.effort += 1 + steps*30/(100+len(r.Order))
	own, found := p.key, false
	p.walk(weights, steps, temperature, r.stopped, func(peak ticks) {
		if p.key == own || judge(r.promise(peak), p.energy) >= limit {
			return
		}
		if score := judge(r.promise(p.bound()), p.energy); score < limit {
			r.proposal, limit, found = append(r.proposal[:0], p.routes...), score, true
		}
	})
	return found
}

// promise is the makespan to hope for from the planner's routes: their bound at
// first, and with each try nearer to the best that they have given.
func (r *rerouter) promise(bound ticks) ticks {
	known := r.trial()
	if known.key != r.planner.key || known.tries == 0 {
		return bound
	}
	return known.makespan - (known.makespan-bound)/ticks(known.tries+1)
}

func (r *rerouter) trial() *trial { return &r.trials[r.planner.key%uint64(len(r.trials))] }

// adopt moves the graph to the proposed routes.
func (r *rerouter) adopt() {
	for job, route := range r.proposal {
		if route != r.routes[job] && !r.stopped() {
			r.Drop(r.Shop.Routes[r.routes[job]])
			r.Retime(r.All())
			r.Take(r.Shop.Routes[route])
			r.routes[job] = route
			r.effort += 5
		}
	}
}

// sequence runs tabu search on the graph's routes, and gives the makespan and energy reached.
func (r *rerouter) sequence(patience, limit int) (ticks, float64) {
	r.planner.set(r.routes)
	r.effort += 3 + r.Improve(patience, limit, r.planner.bound())
	makespan, known := r.Makespan(), r.trial()
	if known.key != r.planner.key || known.tries == 0 {
		*known = trial{key: r.planner.key, makespan: makespan}
	}
	known.makespan, known.tries = min(known.makespan, makespan), known.tries+1
	return makespan, r.planner.energy
}

// patience is how long tabu search goes on in vain after a change of routes.
func (r *rerouter) patience() int { return 2 * min(len(r.Order), 500) }

// fresh anneals the routes from the given ones, and dispatches the best.
func (r *rerouter) fresh(weights Weights, routes []int32) *jobgraph.Solution {
	p, best := r.planner, slices.Clone(routes)
	p.set(routes)
	peak, _ := p.peak()
	least := weights.Cost(peak, p.energy)
	p.walk(weights, min(longestWalk*len(p.options), 300_000), 2*r.heat(weights), r.stopped, func(peak ticks) {
		if cost := weights.Cost(peak, p.energy); cost < least {
			least = cost
			copy(best, p.routes)
		}
	})
	return jobtabu.Greedy(r.Shop, best, nil, r.rng)
}
