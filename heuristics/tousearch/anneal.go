package tousearch

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/toudata"
)

// lanesPerMachine is how many of a long machine's lanes one insertion tries.
const lanesPerMachine = 2

// Tune is temporary.
var Tune = [8]float64{0.03, 0.002, 5, 0.05, 0.3, 0.3, 30}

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
	moves    int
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
	a.moves++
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

// ruin removes a chain of jobs, each from a lane where the one before could go.
// It returns the lane that the first job must move to, or -1.
func (a *annealer) ruin() (target int) {
	job := a.jobs[a.random.IntN(len(a.jobs))]
	a.take(a.laneOf[job], slices.Index(a.lanes[a.laneOf[job]].jobs, job))
	target = -1
	for extra := a.random.IntN(int(Tune[2])); extra > 0; extra-- {
		from := a.removed[a.random.IntN(len(a.removed))]
		index := a.laneOf[from]
		if a.random.Float64() > Tune[4] {
			index = a.laneFor(from)
		}
		if len(a.removed) == 1 && index != a.laneOf[job] && a.random.Float64() < Tune[5] {
			target = index
		}
		if count := len(a.view(index).jobs); count > 0 {
			a.take(index, a.random.IntN(count))
		}
	}
	return target
}

// laneFor draws a lane that suits a job.
func (a *annealer) laneFor(job int) int {
	lanes := a.byMachine[a.guide.draw(job, a.random)]
	if len(lanes) == 0 {
		return a.laneOf[job]
	}
	return lanes[a.random.IntN(len(lanes))]
}

func (a *annealer) take(index, position int) {
	l := a.draft(index)
	a.removed = append(a.removed, l.jobs[position])
	a.remove(l, position)
}

// recreate puts the removed jobs back, and reports whether all found room.
func (a *annealer) recreate(target int) bool {
	rest := a.removed
	if target >= 0 {
		best := a.consider(noPlace(), rest[0], target)
		if best.lane < 0 {
			return false
		}
		a.insert(a.draft(target), rest[0], best.position, best.cost)
		rest = rest[1:]
	}
	a.random.Shuffle(len(rest), func(i, k int) { rest[i], rest[k] = rest[k], rest[i] })
	for _, job := range rest {
		if !a.place(job) {
			return false
		}
	}
	return true
}

// place is where a job could go, what the lane would then cost, and the rise.
type place struct {
	lane, position int
	cost, rise     float64
}

func noPlace() place { return place{lane: -1, rise: math.Inf(1)} }

// place inserts a job at its cheapest place among the lanes that suit it.
func (a *annealer) place(job int) bool {
	best := noPlace()
	for _, index := range a.touched {
		if a.guide.suits(job, a.lanes[index].machine) || index == a.laneOf[job] {
			best = a.consider(best, job, index)
		}
	}
	for rank, machine := range a.guide.ranked[job] {
		if rank >= a.guide.suited[job] && best.lane >= 0 {
			break
		}
		lanes := a.byMachine[machine]
		first := a.random.IntN(max(1, len(lanes)))
		for k := range min(len(lanes), lanesPerMachine) {
			if index := lanes[(first+k)%len(lanes)]; !a.drafted[index] || rank >= a.guide.suited[job] {
				best = a.consider(best, job, index)
			}
		}
	}
	if best.lane >= 0 {
		a.insert(a.draft(best.lane), job, best.position, best.cost)
	}
	return best.lane >= 0
}

// consider returns the better of a known place and the best in one lane. It
// overlooks a position now and then, so that equal ruins end differently.
func (a *annealer) consider(best place, job, index int) place {
	l := a.view(index)
	if !a.fits(l, job) || a.guide.floor(job, l.machine) >= best.rise {
		return best
	}
	before := a.bench.cost(l)
	for position := range len(l.jobs) + 1 {
		if best.lane >= 0 && a.random.Float64() < Tune[3] {
			continue
		}
		if cost := a.costWith(l, job, position); cost-before < best.rise {
			best = place{index, position, cost, cost - before}
		}
	}
	return best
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

// complete inserts the jobs that whole machines' lanes lack, and reports whether all found room.
func (a *annealer) complete(stopped func() bool) bool {
	present := make([]bool, len(a.shop.Jobs))
	for _, job := range a.jobs {
		present[job] = true
	}
	for _, job := range a.random.Perm(len(present)) {
		if present[job] {
			continue
		}
		if stopped() || !a.place(job) {
			return false
		}
		a.jobs = append(a.jobs, job)
		a.commit()
		a.discard()
	}
	a.record()
	return true
}

// resequence rebuilds a lane's order by inserting its jobs in order of falling
// power, and keeps the result if it is cheaper.
func (a *annealer) resequence(index int) {
	a.removed = a.removed[:0]
	for count := len(a.lanes[index].jobs); count > 0; count-- {
		a.take(index, count-1)
	}
	sortByPower(a.shop, a.lanes[index].machine, a.removed)
	for _, job := range a.removed {
		best := a.consider(noPlace(), job, index)
		if best.lane < 0 {
			a.discard()
			return
		}
		a.insert(a.draft(index), job, best.position, best.cost)
	}
	if a.change() < 0 {
		a.commit()
	}
	a.discard()
}
