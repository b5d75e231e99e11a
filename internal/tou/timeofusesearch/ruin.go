package timeofusesearch

import (
	"cmp"
	"math"
	"slices"
)

const (
	mostRemoved    = 4    // jobs in one ruin
	sameLaneChance = 0.3  // that the next job comes from the lane of one already removed
	forcedChance   = 0.3  // that the first job must move to the second one's lane
	blinkChance    = 0.05 // that an insertion overlooks a position
	// An insertion tries this many machines while one has room, and this many lanes of each.
	machinesPerJob, lanesPerMachine = 4, 2
)

// ruin removes a chain of jobs, each from a lane where the one before could go.
// It returns the lane that the first job must move to, or -1.
func (a *annealer) ruin() (target int) {
	job := a.jobs[a.random.IntN(len(a.jobs))]
	a.take(a.laneOf[job], slices.Index(a.lanes[a.laneOf[job]].jobs, job))
	target = -1
	for extra := a.random.IntN(mostRemoved); extra > 0; extra-- {
		from := a.removed[a.random.IntN(len(a.removed))]
		index := a.laneOf[from]
		if a.random.Float64() > sameLaneChance {
			index = a.laneFor(from)
		}
		if len(a.removed) == 1 && index != a.laneOf[job] && a.random.Float64() < forcedChance {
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
	ranked, suited := a.guide.ranked[job], a.guide.suited[job]
	offset := a.random.IntN(suited)
	for rank, machine := range ranked {
		if rank >= min(suited, machinesPerJob) && best.lane >= 0 {
			break
		}
		if rank < suited {
			machine = ranked[(offset+rank)%suited]
		}
		lanes := a.byMachine[machine]
		first := a.random.IntN(max(1, len(lanes)))
		for k := range min(len(lanes), lanesPerMachine) {
			if index := lanes[(first+k)%len(lanes)]; !a.drafted[index] || rank >= suited {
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
		if best.lane >= 0 && a.random.Float64() < blinkChance {
			continue
		}
		if cost := a.costWith(l, job, position); cost-before < best.rise {
			best = place{index, position, cost, cost - before}
		}
	}
	return best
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
	power := func(job int) float64 { return a.shop.Op(job, a.lanes[index].machine).Power }
	slices.SortStableFunc(a.removed, func(x, y int) int { return cmp.Compare(power(y), power(x)) })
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
