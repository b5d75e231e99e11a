// Package sa is simulated annealing (Kirkpatrick, Gelatt and Vecchi) with
// geometric cooling, for any kind of state. It minimises.
//
// Minimize runs it whole. To stop by a rule of your own, call New and then Chain.Step.
package sa

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
)

// The defaults that Settings documents: common choices, tuned to no problem.
const (
	defaultTemperatures, defaultNeighbors = 100, 100
	defaultFall                           = 1e-3 // from Initial to Final
	sampleMoves                           = 50   // of the walk that sets Initial: enough for the right magnitude
)

// Problem says where to start, and how to evaluate and vary states. The chain keeps
// states, so no function may change one that it is given.
type Problem[S any] struct {
	Start S
	// Cost is called once for each state. An impossible one costs +Inf.
	Cost func(S) float64
	// Neighbor gives a changed copy.
	Neighbor func(state S, random *rand.Rand) S
}

// Settings shape the cooling. The zero value works, and a value below zero counts as zero.
type Settings struct {
	// Temperatures is the number of steps from Initial to Final; 100 by default.
	Temperatures int
	// Neighbors is how many are tried at each temperature; 100 by default.
	Neighbors int
	// Initial is the first temperature. By default it is the mean change in cost
	// along a short random walk from the start.
	Initial float64
	// Final is the temperature after the last step; a thousandth of Initial by default.
	Final float64
}

// Chain is the state of a search. It is not safe for concurrent use.
type Chain[S any] struct {
	problem   Problem[S]
	neighbors int
	random    *rand.Rand

	temperature, cooling float64
	current, best        S
	cost, bestCost       float64
}

// Minimize cools a chain through its temperatures, or until ctx ends, and
// returns the best state with its cost.
func Minimize[S any](
	ctx context.Context, problem Problem[S], settings Settings, random *rand.Rand,
) (state S, cost float64) {
	chain := New(ctx, problem, settings, random)
	for step := 0; step < settings.steps() && ctx.Err() == nil; step++ {
		chain.Step(ctx)
	}
	return chain.Best()
}

func (s Settings) steps() int { return cmp.Or(max(0, s.Temperatures), defaultTemperatures) }

// New starts a chain. It evaluates the start even if ctx has ended.
func New[S any](ctx context.Context, problem Problem[S], settings Settings, random *rand.Rand) *Chain[S] {
	c := &Chain[S]{
		problem: problem, neighbors: cmp.Or(max(0, settings.Neighbors), defaultNeighbors), random: random,
		current: problem.Start, best: problem.Start, temperature: settings.Initial, bestCost: math.Inf(1),
	}
	c.cost = c.evaluate(problem.Start)
	if c.temperature <= 0 {
		c.temperature = c.meanChange(ctx)
	}
	fall := defaultFall
	if settings.Final > 0 {
		fall = settings.Final / c.temperature
	}
	c.cooling = math.Pow(fall, 1/float64(settings.steps()))
	return c
}

// meanChange is 1 where the walk sees no finite change.
func (c *Chain[S]) meanChange(ctx context.Context) float64 {
	var sum, count float64
	state, cost := c.current, c.cost
	for i := 0; i < sampleMoves && ctx.Err() == nil; i++ {
		state = c.problem.Neighbor(state, c.random)
		next := c.evaluate(state)
		if change := math.Abs(next - cost); change > 0 && !math.IsInf(change, 0) {
			sum, count = sum+change, count+1
		}
		cost = next
	}
	if count == 0 {
		return 1
	}
	return sum / count
}

// Best gives the best state so far and its cost.
func (c *Chain[S]) Best() (state S, cost float64) { return c.best, c.bestCost }

// Temperature is that of the next Step.
func (c *Chain[S]) Temperature() float64 { return c.temperature }

// SetTemperature sets that of the next Step, for a cooling schedule of your own.
func (c *Chain[S]) SetTemperature(temperature float64) { c.temperature = temperature }

// Step tries the neighbors of one temperature, until ctx ends, and then cools.
// A neighbor that costs Δ more is taken with probability exp(−Δ/T).
func (c *Chain[S]) Step(ctx context.Context) {
	for i := 0; i < c.neighbors && ctx.Err() == nil; i++ {
		next := c.problem.Neighbor(c.current, c.random)
		if cost := c.evaluate(next); cost <= c.cost || c.random.Float64() < math.Exp((c.cost-cost)/c.temperature) {
			c.current, c.cost = next, cost
		}
	}
	c.temperature *= c.cooling
}

// evaluate counts NaN as impossible, or the chain could never leave it.
func (c *Chain[S]) evaluate(state S) float64 {
	cost := c.problem.Cost(state)
	if math.IsNaN(cost) {
		return math.Inf(1)
	}
	if cost < c.bestCost {
		c.best, c.bestCost = state, cost
	}
	return cost
}
