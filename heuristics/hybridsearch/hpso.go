package hybridsearch

import (
	"context"
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/pso"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/problems/hybridflow"
)

type swarmParams struct {
	Particles  int     `json:"particles" default:"40" min:"1" max:"10000" levels:"20,30,40" doc:"The size of the swarm."`
	Cognitive  float64 `json:"c1" default:"2" above:"0" levels:"1,1.25,2" doc:"The pull toward a particle's own best position."`
	Social     float64 `json:"c2" default:"2" above:"0" levels:"1,1.25,2" doc:"The pull toward the swarm's best position."`
	Inertia    float64 `json:"inertia" default:"1" above:"0" doc:"The first inertia. The paper gives none."`
	Damping    float64 `json:"damping" default:"0.99" above:"0" max:"1" levels:"0.85,0.9,0.99" doc:"What the inertia is multiplied by in each iteration."`
	Crossover  float64 `json:"crossover" default:"0.7" min:"0" max:"1" levels:"0.6,0.7,0.8" doc:"The chance of an order crossover after a move."`
	Mutation   float64 `json:"mutation" default:"0.3" min:"0" max:"1" levels:"0.1,0.2,0.3" doc:"The chance of an inversion or a regeneration after a move."`
	LocalTries int     `json:"local_tries" default:"1000" min:"0" doc:"The moves that the closing local search tries on each of its two stages."`
}

// keyedSwarm reads a position as an order: the job with the smallest key comes first.
type keyedSwarm struct {
	swarmParams
	decoder *paperDecoder
	// priced is the position that vary last left, so that the swarm spends no second evaluation on it.
	priced []float64
	price  float64
}

// swarmAsPaper is HPSO, the paper's figure 3.
func swarmAsPaper(ctx context.Context, inst *hybridflow.Instance, run *heuristics.Run, params swarmParams) error {
	k := &keyedSwarm{swarmParams: params, decoder: newPaperDecoder(inst, run)}
	random, jobs := run.Rand(0), len(inst.Jobs)
	problem := pso.Problem{Dimensions: jobs, Lower: -float64(jobs), Upper: float64(jobs), Cost: k.cost, Vary: k.vary}
	swarm := pso.New(ctx, problem, pso.Settings{
		Particles: params.Particles, MaxSpeed: 2 * float64(jobs),
		Inertia: params.Inertia, Damping: params.Damping, Cognitive: params.Cognitive, Social: params.Social,
	}, random)
	for range run.Pace(run.Limit(swarmIterations(jobs)), mainShare(params.LocalTries)) {
		swarm.Step(ctx)
	}
	keys, _ := swarm.Best()
	k.decoder.improve(k.order(keys), params.LocalTries, random)
	return nil
}

// swarmIterations follows the paper's small, medium and large instances.
func swarmIterations(jobs int) int {
	switch {
	case jobs <= 5:
		return 100
	case jobs < 30:
		return 200
	}
	return 350
}

func (k *keyedSwarm) order(keys []float64) []int {
	return hybriddata.SortedJobs(k.decoder.shop, func(job int) float64 { return keys[job] })
}

func (k *keyedSwarm) cost(keys []float64) float64 {
	if slices.Equal(keys, k.priced) {
		k.priced = k.priced[:0]
		return k.price
	}
	return k.decoder.cost(k.order(keys))
}

// vary makes a child from a particle that has just moved, and puts it in the particle's place unless it is worse.
func (k *keyedSwarm) vary(swarm *pso.Swarm, particle int, random *rand.Rand) {
	position := swarm.Particles[particle].Position
	child := slices.Clone(position)
	if random.Float64() < k.Crossover {
		mate := swarm.Particles[random.IntN(len(swarm.Particles))].Position
		from, to := segment(len(child), random)
		rekey(child, crossOrders(k.order(child), k.order(mate), from, to))
	}
	if random.Float64() < k.Mutation {
		k.mutate(child, random)
	}
	if slices.Equal(child, position) {
		return
	}
	ofChild, ofParticle := k.cost(child), k.cost(position)
	if ofChild <= ofParticle {
		copy(position, child)
	}
	k.priced, k.price = append(k.priced[:0], position...), min(ofChild, ofParticle)
}

// mutate reverses a part of the order, or draws two keys anew.
func (k *keyedSwarm) mutate(keys []float64, random *rand.Rand) {
	if random.IntN(2) == 0 {
		order := k.order(keys)
		from, to := segment(len(keys), random)
		slices.Reverse(order[from:to])
		rekey(keys, order)
		return
	}
	for range 2 {
		keys[random.IntN(len(keys))] = float64(len(keys)) * (2*random.Float64() - 1)
	}
}

func segment(size int, random *rand.Rand) (from, to int) {
	a, b := random.IntN(size), random.IntN(size)
	return min(a, b), max(a, b) + 1
}

// crossOrders is OPX: it keeps a segment of the first order, and fills the rest in the order of the second.
func crossOrders(first, second []int, from, to int) []int {
	kept := make([]bool, len(first))
	for _, job := range first[from:to] {
		kept[job] = true
	}
	rest := slices.DeleteFunc(slices.Clone(second), func(job int) bool { return kept[job] })
	return slices.Insert(rest, from, first[from:to]...)
}

// rekey reassigns the same keys so that they give an order.
func rekey(keys []float64, order []int) {
	for place, key := range slices.Sorted(slices.Values(keys)) {
		keys[order[place]] = key
	}
}
