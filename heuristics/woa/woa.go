// Package woa is the whale optimisation algorithm of Mirjalili and Lewis (2016),
// over a box of real numbers. It minimises.
//
// Minimize runs it whole. To stop by a rule of your own, call New and then Pod.Step.
package woa

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics/internal/searchbox"
)

// The defaults that Settings documents are those of Mirjalili and Lewis's experiments.
const defaultWhales, defaultIterations = 30, 500

// Problem is a function to minimise over a box.
type Problem struct {
	Dimensions int
	// Lower and Upper limit every coordinate. If both are 0, they are 0 and 1.
	Lower, Upper float64
	// Cost must neither keep nor change the position.
	Cost func(position []float64) float64
	// Starts are the positions of the first whales. The rest are random.
	Starts [][]float64
}

// Settings shape the search. The zero value works.
type Settings struct {
	// Whales is 30 by default.
	Whales int
	// Iterations is how many steps Minimize takes; 500 by default.
	Iterations int
	// Spiral is b, how fast the logarithmic spiral widens; 1 by default.
	Spiral float64
	// Scalar draws one A and one C for a whole move. By default they are vectors, as in
	// Mirjalili and Lewis's equations, and each dimension has its own.
	Scalar bool
}

// Pod is the state of a search. It is not safe for concurrent use.
type Pod struct {
	cost     func([]float64) float64
	box      searchbox.Box
	spiral   float64
	scalar   bool
	random   *rand.Rand
	whales   [][]float64
	best     []float64
	bestCost float64
}

// Minimize moves a pod for its iterations, or until ctx ends, and returns the
// best position with its cost.
func Minimize(
	ctx context.Context, problem Problem, settings Settings, random *rand.Rand,
) (position []float64, cost float64) {
	pod, steps := New(ctx, problem, settings, random), cmp.Or(settings.Iterations, defaultIterations)
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		pod.Step(ctx, float64(step)/float64(steps))
	}
	return pod.Best()
}

// New places the whales at random. If ctx ends it stops short, but not before it has one whale.
func New(ctx context.Context, problem Problem, settings Settings, random *rand.Rand) *Pod {
	p := &Pod{
		cost: problem.Cost, box: searchbox.New(problem.Dimensions, problem.Lower, problem.Upper),
		spiral: cmp.Or(settings.Spiral, 1), scalar: settings.Scalar, random: random, bestCost: math.Inf(1),
	}
	for whale := range p.box.Scatter(ctx, cmp.Or(settings.Whales, defaultWhales), problem.Starts, random) {
		p.whales = append(p.whales, whale)
		p.evaluate(whale)
	}
	return p
}

// Best gives the best position so far, which holds until the next Step, and its cost.
func (p *Pod) Best() (position []float64, cost float64) { return p.best, p.bestCost }

// Step moves every whale and then evaluates them, until ctx ends. As progress
// goes from 0 to 1, the coefficient a falls from 2 to 0 and the whales converge.
func (p *Pod) Step(ctx context.Context, progress float64) {
	for i := 0; i < len(p.whales) && ctx.Err() == nil; i++ {
		p.move(p.whales[i], 2*(1-progress))
		p.box.Clamp(p.whales[i])
	}
	for i := 0; i < len(p.whales) && ctx.Err() == nil; i++ {
		p.evaluate(p.whales[i])
	}
}

// move closes in on the best position where |A| < 1, and on a random whale elsewhere, unless it spirals.
func (p *Pod) move(whale []float64, a float64) {
	coefA, coefC := p.coefficients(a)
	if p.random.Float64() >= 0.5 {
		p.spiralIn(whale, 2*p.random.Float64()-1)
		return
	}
	var other []float64
	for d := range whale {
		if d > 0 && !p.scalar {
			coefA, coefC = p.coefficients(a)
		}
		target := p.best
		if math.Abs(coefA) >= 1 {
			if other == nil {
				other = p.whales[p.random.IntN(len(p.whales))]
			}
			target = other
		}
		whale[d] = encircle(whale[d], target[d], coefA, coefC)
	}
}

func (p *Pod) coefficients(a float64) (coefA, coefC float64) {
	return a * (2*p.random.Float64() - 1), 2 * p.random.Float64()
}

// encircle is X = T − A·|C·T − X|, for the target T.
func encircle(x, target, coefA, coefC float64) float64 {
	return target - coefA*math.Abs(coefC*target-x)
}

// spiralIn is X = |X* − X|·exp(b·l)·cos(2πl) + X*, for l turns.
func (p *Pod) spiralIn(whale []float64, turns float64) {
	factor := math.Exp(p.spiral*turns) * math.Cos(2*math.Pi*turns)
	for d, goal := range p.best {
		whale[d] = goal + factor*math.Abs(goal-whale[d])
	}
}

func (p *Pod) evaluate(whale []float64) {
	cost := p.cost(whale)
	if cost < p.bestCost || p.best == nil {
		p.best = append(p.best[:0], whale...)
	}
	if cost < p.bestCost {
		p.bestCost = cost
	}
}
