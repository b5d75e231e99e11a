package multiroutesearch

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/jobshop/jobgraph"
)

type ticks = jobgraph.Ticks

// Weights price a tick of makespan and a unit of energy cost.
type Weights struct{ PerTick, PerEnergy float64 }

// Cost is the weighted sum.
func (w Weights) Cost(makespan ticks, energy float64) float64 {
	return w.PerTick*float64(makespan) + w.PerEnergy*energy
}

// visit is a step as the load model sees it.
type visit struct {
	machine          int32
	head, time, tail ticks
}

// profile is a route as the load model sees it.
type profile struct {
	visits []visit
	length ticks
	energy float64
	// key is random, and the sum of its routes' keys identifies a choice of routes (Zobrist hashing).
	key uint64
}

func profiles(shop *jobgraph.Shop) []profile {
	left, keys := shop.WorkLeft(), rand.NewPCG(1, 1)
	all := make([]profile, len(shop.Routes))
	for r, route := range shop.Routes {
		all[r] = profile{length: left[route.First], energy: route.Energy, key: keys.Uint64()}
		for op := route.First; op <= route.Last; op++ {
			mode := shop.Modes[shop.Ops[op].FirstMode]
			all[r].visits = append(all[r].visits,
				visit{mode.Uses[jobgraph.OnMachine], left[route.First] - left[op], mode.Time, left[op] - mode.Time})
		}
	}
	return all
}

// loadModel is a surrogate of the schedule: it rates routes by the machines'
// loads alone, which is a hundred times quicker than scheduling them.
type loadModel struct {
	shop     *jobgraph.Shop
	profiles []profile
	rng      *rand.Rand
	// options lists the routes of the jobs that have several.
	options []int32

	routes       []int32
	loads        []ticks
	longest      ticks
	energy       float64
	key          uint64
	heads, tails []ticks
}

func newLoadModel(shop *jobgraph.Shop, profiles []profile, rng *rand.Rand) *loadModel {
	p := &loadModel{
		shop: shop, profiles: profiles, rng: rng,
		loads: make([]ticks, shop.Machines), heads: make([]ticks, shop.Machines), tails: make([]ticks, shop.Machines),
	}
	for _, job := range shop.Jobs {
		if len(job.Routes) > 1 {
			p.options = append(p.options, job.Routes...)
		}
	}
	return p
}

func (p *loadModel) set(routes []int32) {
	p.routes, p.longest, p.energy, p.key = append(p.routes[:0], routes...), 0, 0, 0
	clear(p.loads)
	for _, route := range routes {
		taken := &p.profiles[route]
		p.longest, p.energy, p.key = max(p.longest, taken.length), p.energy+taken.energy, p.key+taken.key
		for _, step := range taken.visits {
			p.loads[step.machine] += step.time
		}
	}
}

// take gives a route to its job, and returns the one that it replaces.
func (p *loadModel) take(route int32) int32 {
	job := p.shop.Routes[route].Job
	old := p.routes[job]
	dropped, taken, loads := &p.profiles[old], &p.profiles[route], p.loads
	for i := range dropped.visits {
		loads[dropped.visits[i].machine] -= dropped.visits[i].time
	}
	for i := range taken.visits {
		loads[taken.visits[i].machine] += taken.visits[i].time
	}
	p.routes[job], p.energy, p.key = route, p.energy+taken.energy-dropped.energy, p.key+taken.key-dropped.key
	if taken.length >= p.longest {
		p.longest = taken.length
	} else if dropped.length == p.longest {
		p.longest = 0
		for _, other := range p.routes {
			p.longest = max(p.longest, p.profiles[other].length)
		}
	}
	return old
}

// peak gives the greatest load or route length, and a smoother figure for the walk.
func (p *loadModel) peak() (peak ticks, smooth float64) {
	first, second, third := p.longest, ticks(0), ticks(0)
	for _, load := range p.loads {
		third = max(third, min(second, load))
		second = max(second, min(first, load))
		first = max(first, load)
	}
	near := p.shop.MeanTime
	overSecond, overThird := float64(min(first-second, near)), float64(min(first-third, near))
	return first, float64(first) - secondLoadShare*overSecond - thirdLoadShare*overThird
}

// bound is the least makespan of the routes: each machine also waits for its
// first job, and its last job goes on.
func (p *loadModel) bound() ticks {
	for m := range p.loads {
		p.heads[m], p.tails[m] = jobgraph.Never, jobgraph.Never
	}
	for _, route := range p.routes {
		for _, step := range p.profiles[route].visits {
			m := step.machine
			p.heads[m], p.tails[m] = min(p.heads[m], step.head), min(p.tails[m], step.tail)
		}
	}
	bound := p.longest
	for m, load := range p.loads {
		if load > 0 {
			bound = max(bound, p.heads[m]+load+p.tails[m])
		}
	}
	return bound
}

// walk anneals the routes from a temperature, and calls arrive after each change with the new peak.
func (p *loadModel) walk(
	weights Weights, steps int, temperature float64, stopped func() bool, arrive func(peak ticks),
) {
	_, smooth := p.peak()
	cost := weights.PerTick*smooth + weights.PerEnergy*p.energy
	factor := cooling.Geometric(1, finalTemperatureShare, 1/float64(steps))
	for ; steps > 0 && !stopped(); steps-- {
		temperature *= factor
		route := p.otherRoute()
		old := p.take(route)
		peak, smooth := p.peak()
		next := weights.PerTick*smooth + weights.PerEnergy*p.energy
		if next > cost+temperature*p.rng.ExpFloat64() {
			p.take(old)
			continue
		}
		cost = next
		arrive(peak)
	}
}

func (p *loadModel) otherRoute() int32 {
	for {
		if route := p.options[p.rng.IntN(len(p.options))]; p.routes[p.shop.Routes[route].Job] != route {
			return route
		}
	}
}

// cheapestRoutes gives each job its route of least energy, and of those the shortest.
func cheapestRoutes(shop *jobgraph.Shop) []int32 {
	left, routes := shop.WorkLeft(), make([]int32, len(shop.Jobs))
	for j, job := range shop.Jobs {
		routes[j] = slices.MinFunc(job.Routes, func(a, b int32) int {
			one, other := shop.Routes[a], shop.Routes[b]
			return cmp.Or(cmp.Compare(one.Energy, other.Energy), cmp.Compare(left[one.First], left[other.First]))
		})
	}
	return routes
}
