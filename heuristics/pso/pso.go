// Package pso is particle swarm optimisation (Kennedy and Eberhart) with an
// inertia weight, over a box of real numbers. It minimises.
//
// Minimize runs it whole. To stop by a rule of your own, call New and then Swarm.Step.
package pso

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics/internal/searchbox"
)

// The defaults that Settings documents. The weights are Clerc and Kennedy's, with which a swarm converges.
const (
	defaultParticles, defaultIterations = 40, 200
	defaultInertia, defaultPull         = 0.7298, 1.4962
)

// Problem is a function to minimise over a box.
type Problem struct {
	Dimensions int
	// Lower and Upper limit every coordinate. If both are 0, they are 0 and 1.
	Lower, Upper float64
	// Cost must neither keep nor change the position.
	Cost func(position []float64) float64
	// Starts are the positions of the first particles. The rest are random.
	Starts [][]float64
	// Vary, if set, is called after each move and before the new position is
	// evaluated. It may change that particle's Position, as the crossover and
	// mutation of a hybrid do.
	Vary func(swarm *Swarm, particle int, random *rand.Rand)
}

// Settings shape the swarm. The zero value gives Clerc and Kennedy's constriction weights.
type Settings struct {
	// Particles is 40 by default.
	Particles int
	// Iterations is how many steps Minimize takes; 200 by default.
	Iterations int
	// Inertia is the share of its velocity that a particle keeps; 0.7298 by default.
	Inertia float64
	// Damping multiplies the inertia after each step; 1 by default.
	Damping float64
	// Cognitive is the pull toward a particle's own best position, and Social
	// toward the swarm's; each is 1.4962 by default.
	Cognitive, Social float64
	// MaxSpeed limits each coordinate of a velocity; the box's width by default.
	MaxSpeed float64
}

// Particle is one member of a swarm. It starts at rest.
type Particle struct {
	Position, Velocity []float64
	// Best is the best position that it has visited, which costs BestCost.
	Best     []float64
	BestCost float64
}

// Swarm is the state of a search. It is not safe for concurrent use.
type Swarm struct {
	Particles []Particle

	problem  Problem
	settings Settings
	box      searchbox.Box
	random   *rand.Rand
	leader   int
}

// Minimize moves a swarm for its iterations, or until ctx ends, and returns
// the best position with its cost.
func Minimize(
	ctx context.Context, problem Problem, settings Settings, random *rand.Rand,
) (position []float64, cost float64) {
	swarm := New(ctx, problem, settings, random)
	for step := 0; step < cmp.Or(settings.Iterations, defaultIterations) && ctx.Err() == nil; step++ {
		swarm.Step(ctx)
	}
	return swarm.Best()
}

// New places a swarm at random. If ctx ends it stops short, but not before it has one particle.
func New(ctx context.Context, problem Problem, settings Settings, random *rand.Rand) *Swarm {
	box := searchbox.New(problem.Dimensions, problem.Lower, problem.Upper)
	s := &Swarm{problem: problem, box: box, random: random, settings: Settings{
		Inertia: cmp.Or(settings.Inertia, defaultInertia), Damping: cmp.Or(settings.Damping, 1),
		Cognitive: cmp.Or(settings.Cognitive, defaultPull), Social: cmp.Or(settings.Social, defaultPull),
		MaxSpeed: cmp.Or(settings.MaxSpeed, box.Upper-box.Lower),
	}}
	for position := range box.Scatter(ctx, cmp.Or(settings.Particles, defaultParticles), problem.Starts, random) {
		s.Particles = append(s.Particles, Particle{
			Position: position, Velocity: make([]float64, len(position)), Best: slices.Clone(position), BestCost: math.Inf(1),
		})
		s.evaluate(len(s.Particles) - 1)
	}
	return s
}

// Best gives the best position so far, which holds until the next Step, and its cost.
func (s *Swarm) Best() (position []float64, cost float64) {
	return s.Particles[s.leader].Best, s.Particles[s.leader].BestCost
}

// Step moves and evaluates each particle in turn, until ctx ends.
func (s *Swarm) Step(ctx context.Context) {
	for i := 0; i < len(s.Particles) && ctx.Err() == nil; i++ {
		s.move(&s.Particles[i])
		if s.problem.Vary != nil {
			s.problem.Vary(s, i, s.random)
			s.box.Clamp(s.Particles[i].Position)
		}
		s.evaluate(i)
	}
	s.settings.Inertia *= s.settings.Damping
}

func (s *Swarm) move(p *Particle) {
	lead, limit := s.Particles[s.leader].Best, s.settings.MaxSpeed
	for d, x := range p.Position {
		speed := s.settings.Inertia*p.Velocity[d] +
			s.settings.Cognitive*s.random.Float64()*(p.Best[d]-x) +
			s.settings.Social*s.random.Float64()*(lead[d]-x)
		p.Velocity[d] = min(max(speed, -limit), limit)
		p.Position[d] += p.Velocity[d]
	}
	s.box.Clamp(p.Position)
}

func (s *Swarm) evaluate(particle int) {
	p := &s.Particles[particle]
	if cost := s.problem.Cost(p.Position); cost < p.BestCost {
		if cost < s.Particles[s.leader].BestCost {
			s.leader = particle
		}
		copy(p.Best, p.Position)
		p.BestCost = cost
	}
}
