package flowshopsearch

import "example.com/milp/internal/flowshop/flowdata"

// inserter finds a job's best place in an order in one pass over heads and
// tails, which is Taillard's acceleration. It keeps the rows that a change
// leaves true: heads are counted from the front and tails from the back.
type inserter struct {
	*flowdata.Line
	order                  []int
	heads, tails           grid[int32]
	knownHeads, knownTails int
	trial                  []int32
	// work counts the operations looked at: a measure of time that is the same in every run.
	work int
}

func newInserter(l *flowdata.Line) *inserter {
	return &inserter{
		Line: l, order: make([]int, 0, l.Jobs), trial: make([]int32, l.Machines),
		heads: newGrid[int32](l.Jobs, l.Machines), tails: newGrid[int32](l.Jobs, l.Machines),
	}
}

func (s *inserter) load(order []int) {
	s.order = append(s.order[:0], order...)
	s.knownHeads, s.knownTails = 0, 0
}

func (s *inserter) remove(position int) (job int) {
	job = s.order[position]
	s.order = append(s.order[:position], s.order[position+1:]...)
	s.knownHeads, s.knownTails = min(s.knownHeads, position), min(s.knownTails, len(s.order)-position)
	return job
}

// insert puts a job at its best place, and gives the makespan. That is known to
// be at most limit.
func (s *inserter) insert(job int, limit int32) int32 {
	s.refresh()
	count, times := len(s.order), s.Times(job)
	best, bestDelay := -1, int64(-1)
	for gap := 0; gap <= count; gap++ {
		makespan := between(s.heads.row(gap), times, s.tails.row(count-gap), limit)
		switch {
		case makespan > limit:
		case makespan < limit || best < 0:
			best, bestDelay, limit = gap, -1, makespan
		default:
			if bestDelay < 0 {
				bestDelay = s.delay(times, best)
			}
			if delay := s.delay(times, gap); delay < bestDelay {
				best, bestDelay = gap, delay
			}
		}
	}
	s.work += (count + 1) * s.Machines
	s.knownHeads, s.knownTails = best, count-best
	s.order = append(s.order, job)
	move(s.order, count, best)
	return limit
}

// delay breaks ties as Fernandez-Viagas and Framinan do, by an estimate of the
// idle time that an insertion adds: how much later the following job ends.
func (s *inserter) delay(times []int32, gap int) (delay int64) {
	flowdata.Forward(s.trial, s.heads.row(gap), times)
	if gap < len(s.order) {
		flowdata.Forward(s.trial, s.trial, s.Times(s.order[gap]))
		gap++
	}
	for machine, end := range s.heads.row(gap) {
		delay += int64(s.trial[machine] - end)
	}
	s.work += 2 * s.Machines
	return delay
}

func (s *inserter) refresh() {
	count := len(s.order)
	s.work += (2*count - s.knownHeads - s.knownTails) * s.Machines
	for ; s.knownHeads < count; s.knownHeads++ {
		flowdata.Forward(s.heads.row(s.knownHeads+1), s.heads.row(s.knownHeads), s.Times(s.order[s.knownHeads]))
	}
	for ; s.knownTails < count; s.knownTails++ {
		backward(s.tails.row(s.knownTails+1), s.tails.row(s.knownTails), s.Times(s.order[count-1-s.knownTails]))
	}
}

// construct builds an order as Nawaz, Enscore and Ham do: the longest jobs
// first, each at its best place. If stopped, or if that would take too
// long, it gives the quick order instead.
func (s *inserter) construct(stopped func() bool) []int {
	s.load(nil)
	for _, job := range s.SortedJobs(func(int) int { return 1 }) {
		if stopped() || float64(s.Jobs)*float64(len(s.Ticks)) > mostNEHWork {
			s.load(s.QuickOrder())
			break
		}
		s.insert(job, noLimit)
	}
	return s.order
}
