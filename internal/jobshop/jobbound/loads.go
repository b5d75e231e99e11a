package jobbound

import (
	"math"
	"slices"

	"example.com/milp/internal/jobshop/jobgraph"
)

// Objective is PerTick × makespan, plus the costs of the modes and the routes taken.
type Objective struct {
	PerTick float64
	// Modes and Routes may be nil.
	Modes, Routes []float64
}

// Relaxation is the outcome of pricing the resources.
type Relaxation struct {
	// Bound is at most the objective of any schedule.
	Bound float64
	// Shares says how much each resource limits the makespan. They sum to at most 1.
	Shares []float64
	// Routes holds the route that each job picks at those shares.
	Routes []int32
}

// The tuned numbers of Relax. They affect its strength, but not its validity.
const (
	// relaxWork limits the modes that it looks at, to some tens of milliseconds, within these rounds.
	relaxWork, leastRounds, mostRounds = 6_000_000, 10, 1500
	// The step size falls geometrically from 1 to this, so that the weights converge.
	finalStepSize = 0.004
	// The loads jump from one extreme to another, so the steps follow their running mean.
	momentum = 0.7
	// leastWeight lets a resource's weight rise again.
	leastWeight = 1e-12
)

// Relax bounds an objective by the loads of machines and workers. The makespan
// is at least any weighted mean of the resources' spans and of Bounds.Makespan;
// given the weights, each job picks its cheapest route and modes alone. The
// weights are improved by multiplicative updates.
func (b *Bounds) Relax(objective Objective, stopped func() bool) Relaxation {
	resources, idle := b.shop.Resources, b.idleTimes()
	weights := slices.Repeat([]float64{1 / float64(resources+1)}, resources+1)
	spans, gradient := make([]float64, resources+1), make([]float64, resources+1)
	routes := b.shop.FirstRoutes()
	best := Relaxation{math.Inf(-1), slices.Clone(weights[:resources]), slices.Clone(routes)}
	rounds := min(max(relaxWork/(len(b.shop.Modes)+resources), leastRounds), mostRounds)
	for round := range rounds {
		copy(spans, idle)
		cost, mean := b.cheapest(objective, weights, spans, routes), 0.0
		for r, span := range spans {
			mean += weights[r] * span
		}
		if bound := cost + objective.PerTick*mean; bound > best.Bound {
			best = Relaxation{bound, append(best.Shares[:0], weights[:resources]...), append(best.Routes[:0], routes...)}
		}
		if mean == 0 || objective.PerTick == 0 || stopped() {
			break
		}
		step, total := math.Pow(finalStepSize, float64(round)/float64(rounds)), 0.0
		for r, span := range spans {
			gradient[r] = momentum*gradient[r] + (1-momentum)*min(span/mean-1, 1)
			weights[r] = max(weights[r]*math.Exp(step*gradient[r]), leastWeight)
			total += weights[r]
		}
		for r := range weights {
			weights[r] /= total
		}
	}
	const roundoff = 1e-11 // must not lift the bound past a whole tick
	best.Bound -= roundoff * math.Abs(best.Bound)
	return best
}

// idleTimes gives the time that each resource must stand idle at the start and
// the end, and last the known bound. An unused resource is idle for the makespan.
func (b *Bounds) idleTimes() []float64 {
	shop := b.shop
	heads := slices.Repeat([]ticks{b.Makespan}, shop.Resources)
	tails := slices.Clone(heads)
	for op := 1; op <= shop.Steps; op++ {
		for _, mode := range shop.Modes[shop.Ops[op].FirstMode:shop.Ops[op].EndMode] {
			for _, r := range mode.Uses {
				if r != jobgraph.Absent {
					heads[r], tails[r] = min(heads[r], b.Head[op]), min(tails[r], b.Tail[op])
				}
			}
		}
	}
	idle := make([]float64, shop.Resources)
	for r := range idle {
		idle[r] = float64(min(heads[r]+tails[r], b.Makespan))
	}
	return append(idle, float64(b.Makespan))
}

// cheapest gives each job its best route and modes at the given weights. It adds
// their times to spans, and returns their own costs.
func (b *Bounds) cheapest(objective Objective, weights, spans []float64, routes []int32) (cost float64) {
	shop := b.shop
	for j, job := range shop.Jobs {
		if len(job.Routes) > 1 {
			routes[j] = b.cheapestRoute(objective, weights, job.Routes)
		}
		route := routes[j]
		cost += costOf(objective.Routes, route)
		for op := shop.Routes[route].First; op <= shop.Routes[route].Last; op++ {
			mode, _ := b.cheapestMode(objective, weights, op)
			cost += costOf(objective.Modes, mode)
			for _, r := range shop.Modes[mode].Uses {
				if r != jobgraph.Absent {
					spans[r] += float64(shop.Modes[mode].Time)
				}
			}
		}
	}
	return cost
}

func (b *Bounds) cheapestRoute(objective Objective, weights []float64, routes []int32) int32 {
	best, least := routes[0], math.Inf(1)
	for _, route := range routes {
		price := costOf(objective.Routes, route)
		for op := b.shop.Routes[route].First; op <= b.shop.Routes[route].Last; op++ {
			_, own := b.cheapestMode(objective, weights, op)
			price += own
		}
		if price < least {
			best, least = route, price
		}
	}
	return best
}

func (b *Bounds) cheapestMode(objective Objective, weights []float64, op int32) (best int32, least float64) {
	best, least = b.shop.Ops[op].FirstMode, math.Inf(1)
	for mode := best; mode < b.shop.Ops[op].EndMode; mode++ {
		way := &b.shop.Modes[mode]
		if price := costOf(objective.Modes, mode) + objective.PerTick*WeightedTime(way, weights); price < least {
			best, least = mode, price
		}
	}
	return best, least
}

// WeightedTime is a step's time in a mode, weighed by the shares of the resources that it holds.
func WeightedTime(mode *jobgraph.Mode, shares []float64) float64 {
	share := shares[mode.Uses[jobgraph.OnMachine]]
	if worker := mode.Uses[jobgraph.OnWorker]; worker != jobgraph.Absent {
		share += shares[worker]
	}
	return share * float64(mode.Time)
}

func costOf(costs []float64, index int32) float64 {
	if costs == nil {
		return 0
	}
	return costs[index]
}

// Tighten raises Makespan to the bound from the loads, and gives the resources' shares.
func (b *Bounds) Tighten(stopped func() bool) []float64 {
	relaxed := b.Relax(Objective{PerTick: 1}, stopped)
	b.Makespan = max(b.Makespan, ticks(math.Ceil(relaxed.Bound)))
	return relaxed.Shares
}
