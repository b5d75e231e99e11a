package timeofusesearch

import (
	"cmp"
	"math"
	"slices"
)

// ruin removes a few jobs, each from a sequence where the one before could go.
// It returns the sequence that the first job must move to, or -1.
func (a *annealer) ruin() (target int) {
	job := a.jobs[a.random.IntN(len(a.jobs))]
	a.take(a.sequenceOf[job], slices.Index(a.sequences[a.sequenceOf[job]].jobs, job))
	target = -1
	for extra := a.random.IntN(mostRemoved); extra > 0; extra-- {
		from := a.removed[a.random.IntN(len(a.removed))]
		index := a.sequenceOf[from]
		if a.random.Float64() > sameSequenceChance {
			index = a.sequenceFor(from)
		}
		if len(a.removed) == 1 && index != a.sequenceOf[job] && a.random.Float64() < forcedChance {
			target = index
		}
		if count := len(a.view(index).jobs); count > 0 {
			a.take(index, a.random.IntN(count))
		}
	}
	return target
}

// sequenceFor draws a sequence on one of a job's candidate machines.
func (a *annealer) sequenceFor(job int) int {
	sequences := a.byMachine[a.ranking.draw(job, a.random)]
	if len(sequences) == 0 {
		return a.sequenceOf[job]
	}
	return sequences[a.random.IntN(len(sequences))]
}

func (a *annealer) take(index, position int) {
	seq := a.draft(index)
	a.removed = append(a.removed, seq.jobs[position])
	a.remove(seq, position)
}

// recreate puts the removed jobs back, and reports whether all found room.
func (a *annealer) recreate(target int) bool {
	rest := a.removed
	if target >= 0 {
		best := a.consider(noPlace(), rest[0], target)
		if best.sequence < 0 {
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

// place is where a job could go, what the sequence would then cost, and the rise.
type place struct {
	sequence, position int
	cost, rise         float64
}

func noPlace() place { return place{sequence: -1, rise: math.Inf(1)} }

// place inserts a job at its cheapest place among the sequences of its candidate machines.
func (a *annealer) place(job int) bool {
	best := noPlace()
	for _, index := range a.touched {
		if a.ranking.isCandidate(job, a.sequences[index].machine) || index == a.sequenceOf[job] {
			best = a.consider(best, job, index)
		}
	}
	ranked, candidates := a.ranking.ranked[job], a.ranking.candidates[job]
	offset := a.random.IntN(candidates)
	for rank, machine := range ranked {
		if rank >= min(candidates, machinesPerJob) && best.sequence >= 0 {
			break
		}
		if rank < candidates {
			machine = ranked[(offset+rank)%candidates]
		}
		sequences := a.byMachine[machine]
		first := a.random.IntN(max(1, len(sequences)))
		for k := range min(len(sequences), sequencesPerMachine) {
			if index := sequences[(first+k)%len(sequences)]; !a.drafted[index] || rank >= candidates {
				best = a.consider(best, job, index)
			}
		}
	}
	if best.sequence >= 0 {
		a.insert(a.draft(best.sequence), job, best.position, best.cost)
	}
	return best.sequence >= 0
}

// consider returns the better of a known place and the best in one sequence. It
// skips a position now and then: the blinks of Christiaens and Vanden Berghe.
func (a *annealer) consider(best place, job, index int) place {
	seq := a.view(index)
	if !a.fits(seq, job) || a.ranking.leastRise(job, seq.machine) >= best.rise {
		return best
	}
	before := a.evaluator.cost(seq)
	for position := range len(seq.jobs) + 1 {
		if best.sequence >= 0 && a.random.Float64() < blinkChance {
			continue
		}
		if cost := a.costWith(seq, job, position); cost-before < best.rise {
			best = place{index, position, cost, cost - before}
		}
	}
	return best
}

// complete inserts the jobs that whole machines' sequences lack, and reports whether all found room.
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

// resequence rebuilds a sequence by inserting its jobs in order of falling
// power, and keeps the result if it is cheaper.
func (a *annealer) resequence(index int) {
	a.removed = a.removed[:0]
	for count := len(a.sequences[index].jobs); count > 0; count-- {
		a.take(index, count-1)
	}
	power := func(job int) float64 { return a.shop.Op(job, a.sequences[index].machine).Power }
	slices.SortStableFunc(a.removed, func(x, y int) int { return cmp.Compare(power(y), power(x)) })
	for _, job := range a.removed {
		best := a.consider(noPlace(), job, index)
		if best.sequence < 0 {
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
