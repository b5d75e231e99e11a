package routesearch

import (
	"context"
	"math/rand/v2"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/pso"
	"example.com/milp/heuristics/woa"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems/multiroute"
)

// The paper gives no parameters. Those of woa are Mirjalili and Lewis's, and
// pso has Clerc and Kennedy's weights and as many evaluations.

type woaParams struct {
	Whales       int     `json:"whales,omitempty" default:"30" min:"1" max:"10000" levels:"15,30,60" doc:"Number of whales."`
	Iterations   int     `json:"iterations,omitempty" default:"500" min:"1" levels:"250,500,1000" doc:"Moves of each whale, over which a falls from 2 to 0."`
	Spiral       float64 `json:"spiral,omitempty" default:"1" above:"0" max:"10" levels:"0.5,1,2" doc:"Shape b of the logarithmic spiral."`
	Coefficients string  `json:"coefficients,omitempty" default:"vector" choices:"vector,scalar" doc:"Whether A and C are drawn for each key, as in the paper, or once for a move."`
}

type psoParams struct {
	Particles  int     `json:"particles,omitempty" default:"30" min:"1" max:"10000" levels:"15,30,60" doc:"Number of particles."`
	Iterations int     `json:"iterations,omitempty" default:"500" min:"1" levels:"250,500,1000" doc:"Moves of each particle."`
	Inertia    float64 `json:"inertia,omitempty" default:"0.7298" above:"0" max:"2" levels:"0.5,0.7298,0.9" doc:"Share of its velocity that a particle keeps."`
	Cognitive  float64 `json:"cognitive,omitempty" default:"1.4962" above:"0" max:"10" levels:"1,1.4962,2" doc:"Pull toward a particle's own best position."`
	Social     float64 `json:"social,omitempty" default:"1.4962" above:"0" max:"10" levels:"1,1.4962,2" doc:"Pull toward the swarm's best position."`
}

// keyEngine is the parameters of a method that searches random keys.
type keyEngine interface {
	// start makes the first population, and gives the function that moves it.
	start(context.Context, *keyDecoder, *rand.Rand) (move func(progress float64))
	length() int
}

func (p woaParams) length() int { return p.Iterations }
func (p psoParams) length() int { return p.Iterations }

func (p woaParams) start(ctx context.Context, keys *keyDecoder, random *rand.Rand) func(float64) {
	pod := woa.New(ctx, woa.Problem{Dimensions: keys.dimensions(), Lower: -1, Upper: 1, Cost: keys.cost},
		woa.Settings{Whales: p.Whales, Spiral: p.Spiral, Scalar: p.Coefficients == "scalar"}, random)
	return func(progress float64) { pod.Step(ctx, progress) }
}

func (p psoParams) start(ctx context.Context, keys *keyDecoder, random *rand.Rand) func(float64) {
	swarm := pso.New(ctx, pso.Problem{Dimensions: keys.dimensions(), Lower: -1, Upper: 1, Cost: keys.cost},
		pso.Settings{Particles: p.Particles, Inertia: p.Inertia, Cognitive: p.Cognitive, Social: p.Social}, random)
	return func(float64) { swarm.Step(ctx) }
}

func solveByKeys[P keyEngine](ctx context.Context, inst *multiroute.Instance, run *heuristics.Run, params P) error {
	shop := routedata.New(inst)
	keys := newKeyDecoder(shop)
	keys.objective = func(makespan, energy float64) float64 {
		cost := shop.MakespanWeight*makespan + shop.EnergyWeight*energy
		run.Offer(cost, keys.schedule)
		run.Evaluated()
		return cost
	}
	moveByKeys(run, params.length(), params.start(ctx, keys, run.Rand(0)))
	return nil
}

// frontByKeys moves all the populations in step, so that a time limit favours no weight.
func frontByKeys[P keyEngine](ctx context.Context, inst *multiroute.Instance, run *heuristics.Run, params P) error {
	const weights = 11
	shop := routedata.New(inst)
	var moves []func(float64)
	var firstMakespan, firstEnergy float64 // put the two objectives on one scale
	for w := range weights {
		keys, share := newKeyDecoder(shop), float64(w)/(weights-1)
		keys.objective = func(makespan, energy float64) float64 {
			if len(run.Front.Points()) == 0 {
				firstMakespan, firstEnergy = makespan, energy
			}
			run.Front.Offer(makespan, energy, keys.schedule)
			run.Evaluated()
			return (1-share)*makespan/max(firstMakespan, 1e-9) + share*energy/max(firstEnergy, 1e-9)
		}
		moves = append(moves, params.start(ctx, keys, run.Rand(uint64(w))))
	}
	moveByKeys(run, params.length(), moves...)
	return nil
}

func moveByKeys(run *heuristics.Run, ownLength int, moves ...func(progress float64)) {
	for progress := range run.Pace(run.Limit(ownLength), 1) {
		for _, move := range moves {
			move(progress)
		}
	}
}
