package timeofusesearch

import (
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// annealer improves a set of sequences by ruin and recreate: it takes a few related
// jobs out, puts each back where it costs least, and keeps the result by the
// rule of simulated annealing.
type annealer struct {
	evaluator
	random  *rand.Rand
	ranking *ranking

	sequences  []storedSequence
	byMachine  [][]int
	sequenceOf []int // by job, for the jobs in these sequences
	jobs       []int
	cost       float64

	// A move changes drafts of the sequences that it touches.
	drafts  []sequence
	drafted []bool
	touched []int
	removed []int

	best     [][]int // the orders of the sequences at bestCost
	bestCost float64
}

func newAnnealer(shop *toudata.Shop, random *rand.Rand) *annealer {
	return &annealer{
		evaluator: evaluator{shop: shop, timer: shop.NewTimer()}, random: random,
		byMachine: make([][]int, len(shop.Machines)), sequenceOf: make([]int, len(shop.Jobs)),
	}
}

// load starts afresh from some sections. It reports false if it was stopped.
func (a *annealer) load(sections []section, stopped func() bool) bool {
	count := len(sections)
	a.sequences, a.drafts, a.best = resize(a.sequences, count), resize(a.drafts, count), resize(a.best, count)
	a.drafted, a.jobs, a.cost = resize(a.drafted, count), a.jobs[:0], 0
	for machine := range a.byMachine {
		a.byMachine[machine] = a.byMachine[machine][:0]
	}
	for index, s := range sections {
		if stopped() {
			return false
		}
		a.reset()
		opened := a.open(s.machine, s.from, s.to, s.jobs)
		a.keep(&a.sequences[index], &opened)
		a.byMachine[s.machine] = append(a.byMachine[s.machine], index)
		a.jobs, a.cost = append(a.jobs, s.jobs...), a.cost+opened.cost
		for _, job := range s.jobs {
			a.sequenceOf[job] = index
		}
	}
	a.record()
	return true
}

func resize[T any](items []T, count int) []T { return slices.Grow(items[:0], count)[:count] }

func (a *annealer) record() {
	a.bestCost = a.cost
	for index := range a.sequences {
		a.best[index] = append(a.best[index][:0], a.sequences[index].jobs...)
	}
}

// move makes one trial at a temperature.
func (a *annealer) move(temperature float64) {
	a.timer.Work += moveWork
	if len(a.jobs) == 0 {
		return
	}
	a.removed = a.removed[:0]
	target := a.ruin()
	allowed := temperature * a.random.ExpFloat64()
	if a.recreate(target) && a.change() <= allowed {
		a.commit()
	}
	a.discard()
}

// view is a sequence as the move has left it.
func (a *annealer) view(index int) *sequence {
	if a.drafted[index] {
		return &a.drafts[index]
	}
	return &a.sequences[index].sequence
}

func (a *annealer) draft(index int) *sequence {
	if !a.drafted[index] {
		a.drafts[index].copyFrom(&a.sequences[index].sequence)
		a.drafted[index], a.touched = true, append(a.touched, index)
	}
	return &a.drafts[index]
}

// change is what the drafts add to the cost.
func (a *annealer) change() float64 {
	change := 0.0
	for _, index := range a.touched {
		change += a.evaluator.cost(&a.drafts[index]) - a.sequences[index].cost
	}
	return change
}

func (a *annealer) commit() {
	a.cost += a.change()
	for _, index := range a.touched {
		if !slices.Equal(a.sequences[index].jobs, a.drafts[index].jobs) {
			a.keep(&a.sequences[index], &a.drafts[index])
			for _, job := range a.sequences[index].jobs {
				a.sequenceOf[job] = index
			}
		}
	}
	if a.cost < a.bestCost-leastGain*a.shop.Scale {
		a.record()
	}
}

func (a *annealer) discard() {
	for _, index := range a.touched {
		a.drafted[index] = false
	}
	a.touched = a.touched[:0]
	a.reset()
}
