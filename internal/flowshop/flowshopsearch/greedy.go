package flowshopsearch

import (
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
)

// solution is an order with its makespan.
type solution struct {
	order    []int
	makespan int32
}

func (r *solution) set(order []int, makespan int32) {
	r.order, r.makespan = append(r.order[:0], order...), makespan
}

// greedy is the iterated greedy search of Ruiz and Stützle, with the descent on
// the partial order that Dubois-Lacoste, Pagnozzi and Stützle added.
type greedy struct {
	*inserter
	random      *rand.Rand
	stopped     func() bool
	temperature float64
	current     solution
	removed     []int
	visits      []int
}

func newGreedy(l *flowdata.Line, random *rand.Rand, stopped func() bool) *greedy {
	total := 0.0
	for _, time := range l.Ticks {
		total += float64(time)
	}
	return &greedy{
		inserter: newInserter(l), random: random, stopped: stopped,
		temperature: greedyTemperature * total / float64(len(l.Ticks)),
	}
}

// iterate takes a few jobs out, puts them back, and keeps the outcome by the
// rule of annealing. It updates best.
func (g *greedy) iterate(best *solution) {
	g.load(g.current.order)
	g.removed = g.removed[:0]
	for range min(jobsRemoved, g.Jobs) {
		g.removed = append(g.removed, g.remove(g.random.IntN(len(g.order))))
	}
	g.descend(noLimit)
	var makespan int32
	for _, job := range g.removed {
		makespan = g.insert(job, noLimit)
	}
	makespan = g.descend(makespan)
	if float64(makespan-g.current.makespan) <= g.temperature*g.random.ExpFloat64() {
		g.current.set(g.order, makespan)
	}
	if makespan < best.makespan {
		best.set(g.order, makespan)
	}
}

// descend moves the jobs to their best places, in a random rotation, until a
// whole round gains nothing.
func (g *greedy) descend(makespan int32) int32 {
	g.visits = append(g.visits[:0], g.order...)
	for i := range g.visits {
		other := g.random.IntN(i + 1)
		g.visits[i], g.visits[other] = g.visits[other], g.visits[i]
	}
	for visit, failures := 0, 0; failures < len(g.visits) && !g.stopped(); visit++ {
		job := g.remove(slices.Index(g.order, g.visits[visit%len(g.visits)]))
		failures++
		if shorter := g.insert(job, makespan); shorter < makespan {
			makespan, failures = shorter, 0
		}
	}
	return makespan
}
