package timeofusesearch

import (
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// annealer improves a set of lanes by ruin and recreate: it takes a few related
// jobs out, puts each back where it costs least, and keeps the result by the
// rule of simulated annealing.
type annealer struct {
	bench
	random *rand.Rand
	guide  *guide

	lanes     []keptLane
	byMachine [][]int
	laneOf    []int // by job, for the jobs in these lanes
	jobs      []int
	cost      float64

	// A move changes drafts of the lanes that it touches.
	drafts  []lane
	drafted []bool
	touched []int
	removed []int

	best     [][]int // the orders of the lanes at bestCost
	bestCost float64
}

func newAnnealer(shop *toudata.Shop, random *rand.Rand) *annealer {
	return &annealer{
		bench: bench{shop: shop, timer: shop.NewTimer()}, random: random,
		byMachine: make([][]int, len(shop.Machines)), laneOf: make([]int, len(shop.Jobs)),
	}
}

// load starts afresh from some sections. It reports false if it was stopped.
func (a *annealer) load(sections []section, stopped func() bool) bool {
	count := len(sections)
	a.lanes, a.drafts, a.best = resize(a.lanes, count), resize(a.drafts, count), resize(a.best, count)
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
		a.keep(&a.lanes[index], &opened)
		a.byMachine[s.machine] = append(a.byMachine[s.machine], index)
		a.jobs, a.cost = append(a.jobs, s.jobs...), a.cost+opened.cost
		for _, job := range s.jobs {
			a.laneOf[job] = index
		}
	}
	a.record()
	return true
}

func resize[T any](items []T, count int) []T { return slices.Grow(items[:0], count)[:count] }

func (a *annealer) record() {
	a.bestCost = a.cost
	for index := range a.lanes {
		a.best[index] = append(a.best[index][:0], a.lanes[index].jobs...)
	}
}

// move makes one trial at a temperature.
func (a *annealer) move(temperature float64) {
	a.timer.Work += 20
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

// view is a lane as the move has left it.
func (a *annealer) view(index int) *lane {
	if a.drafted[index] {
		return &a.drafts[index]
	}
	return &a.lanes[index].lane
}

func (a *annealer) draft(index int) *lane {
	if !a.drafted[index] {
		a.drafts[index].copyFrom(&a.lanes[index].lane)
		a.drafted[index], a.touched = true, append(a.touched, index)
	}
	return &a.drafts[index]
}

// change is what the drafts add to the cost.
func (a *annealer) change() float64 {
	change := 0.0
	for _, index := range a.touched {
		change += a.bench.cost(&a.drafts[index]) - a.lanes[index].cost
	}
	return change
}

func (a *annealer) commit() {
	a.cost += a.change()
	for _, index := range a.touched {
		if !slices.Equal(a.lanes[index].jobs, a.drafts[index].jobs) {
			a.keep(&a.lanes[index], &a.drafts[index])
			for _, job := range a.lanes[index].jobs {
				a.laneOf[job] = index
			}
		}
	}
	if a.cost < a.bestCost-1e-9*a.shop.Scale {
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
