// Package ga is a genetic algorithm for any kind of genome. It minimises.
//
// Minimize runs it whole. To stop by a rule of your own, or to trade members
// between populations, call New and then Population.Step.
package ga

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// The defaults that Settings documents: common choices, tuned to no problem.
const (
	defaultSize, defaultGenerations   = 100, 200
	defaultCrossover, defaultMutation = 0.8, 0.15
)

// Problem says how to make, evaluate and vary genomes. Individuals share genomes,
// so no function may change one that it is given.
type Problem[G any] struct {
	// Starts are members of the first generation. Random makes the rest, and
	// may be nil if Starts fills it.
	Starts []G
	Random func(*rand.Rand) G
	// Cost is called once for each new genome. An impossible one costs +Inf.
	Cost func(G) float64
	// Crossover breeds one child or more, and Mutate gives a changed copy.
	// Either may be nil.
	Crossover func(first, second G, random *rand.Rand) []G
	Mutate    func(genome G, random *rand.Rand) G
}

// Settings shape the evolution. The zero value works.
type Settings struct {
	// Size is the number of individuals; 100 by default.
	Size int
	// Generations is how many Minimize breeds; 200 by default.
	Generations int
	// Crossover and Mutation are the children that each operator makes in a
	// generation, as shares of Size; 0.8 and 0.15 when nil.
	Crossover, Mutation *float64
	// Mates picks the parents of a crossover, and Mutants those of a mutation.
	Mates, Mutants Selection
	// Survival says who makes the next generation.
	Survival Survival
}

// Survival is a rule for which individuals are kept.
type Survival int

const (
	// Pooled keeps the best of parents and children together.
	Pooled Survival = iota
	// Generational replaces the worst parents with the children. The others,
	// and always the best one, stay as the elite.
	Generational
)

// Individual is a genome and its cost.
type Individual[G any] struct {
	Genome G
	Cost   float64
}

// Population is a generation and the means to breed the next. It is not safe
// for concurrent use.
type Population[G any] struct {
	problem  Problem[G]
	settings Settings
	random   *rand.Rand
	members  []Individual[G]
}

// Minimize evolves a population for its generations, or until ctx ends, and
// returns the best individual.
func Minimize[G any](ctx context.Context, problem Problem[G], settings Settings, random *rand.Rand) Individual[G] {
	population := New(ctx, problem, settings, random)
	generations := cmp.Or(settings.Generations, defaultGenerations)
	for generation := 0; generation < generations && ctx.Err() == nil; generation++ {
		population.Step(ctx)
	}
	return population.Best()
}

// New makes the first generation. If ctx ends it stops short, but not before
// it has one member.
func New[G any](ctx context.Context, problem Problem[G], settings Settings, random *rand.Rand) *Population[G] {
	if settings.Size <= 0 {
		settings.Size = defaultSize
	}
	p := &Population[G]{problem: problem, settings: settings, random: random}
	for i := 0; i < max(settings.Size, len(problem.Starts)) && (i == 0 || ctx.Err() == nil); i++ {
		if i < len(problem.Starts) {
			p.members = append(p.members, p.evaluate(problem.Starts[i]))
		} else {
			p.members = append(p.members, p.evaluate(problem.Random(random)))
		}
	}
	p.keepBest(p.members, settings.Size)
	return p
}

// Best is the best individual so far.
func (p *Population[G]) Best() Individual[G] { return p.members[0] }

// Members lists the generation, best first. Their genomes can be the Starts of
// another population, which evaluates them by its own Cost.
func (p *Population[G]) Members() []Individual[G] { return slices.Clone(p.members) }

// Step breeds one generation. If ctx ends, it uses the children so far.
func (p *Population[G]) Step(ctx context.Context) {
	children := append(p.cross(ctx), p.mutate(ctx)...)
	parents := p.members
	if p.settings.Survival == Generational {
		parents = parents[:min(len(parents), max(1, p.settings.Size-len(children)))]
	}
	// Children go first and so win ties, which lets the population cross plateaus.
	p.keepBest(append(children, parents...), p.settings.Size)
}

func (p *Population[G]) cross(ctx context.Context) []Individual[G] {
	var children []Individual[G]
	wanted, pick := p.count(p.settings.Crossover, defaultCrossover), p.picker(p.settings.Mates)
	for tries := 0; p.problem.Crossover != nil && tries < wanted && len(children) < wanted && ctx.Err() == nil; tries++ {
		offspring := p.problem.Crossover(pick(), pick(), p.random)
		for _, genome := range offspring[:min(len(offspring), wanted-len(children))] {
			children = append(children, p.evaluate(genome))
		}
	}
	return children
}

func (p *Population[G]) mutate(ctx context.Context) []Individual[G] {
	var children []Individual[G]
	wanted, pick := p.count(p.settings.Mutation, defaultMutation), p.picker(p.settings.Mutants)
	for p.problem.Mutate != nil && len(children) < wanted && ctx.Err() == nil {
		children = append(children, p.evaluate(p.problem.Mutate(pick(), p.random)))
	}
	return children
}

func (p *Population[G]) count(share *float64, otherwise float64) int {
	return int(math.Round(*cmp.Or(share, &otherwise) * float64(p.settings.Size)))
}

func (p *Population[G]) evaluate(genome G) Individual[G] {
	cost := p.problem.Cost(genome)
	if math.IsNaN(cost) {
		cost = math.Inf(1)
	}
	return Individual[G]{genome, cost}
}

func (p *Population[G]) keepBest(pool []Individual[G], size int) {
	slices.SortStableFunc(pool, func(a, b Individual[G]) int { return cmp.Compare(a.Cost, b.Cost) })
	p.members = slices.Delete(pool, min(size, len(pool)), len(pool))
}
