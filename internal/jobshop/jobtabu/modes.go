package jobtabu

import "example.com/milp/internal/jobshop/jobgraph"

// tryModes tries each critical operation in each of its other modes.
func (t *Tabu) tryModes() {
	for _, op := range t.path {
		if choices := &t.Shop.Ops[op]; choices.EndMode-choices.FirstMode > 1 {
			t.tryModesOf(op, choices.FirstMode, choices.EndMode)
		}
	}
}

// tryModesOf rules most modes out by the job or the machine alone, before it
// looks for a place with a worker.
func (t *Tabu) tryModesOf(op, first, end int32) {
	modes, own := t.Shop.Modes, t.Mode[op]
	ready, rest := t.InJob(op, jobgraph.Never)
	forbidden := t.memory.settled[op] >= t.memory.now
	score := func(mode int32, length ticks) float64 {
		return float64(length) + t.Thrift*(t.Prices[mode]-t.Prices[own])
	}
	for mode := first; mode < end; {
		machine, limit := modes[mode].Uses[onMachine], ticks(jobgraph.Never)
		if forbidden && t.chosen.ties > 0 {
			limit = t.record
		} else if machine == modes[own].Uses[onMachine] && t.memory.now%8 != 0 {
			// Changes of worker that gain nothing are so many that they only get every eighth step.
			limit = t.current
		}
		hopeless := func(mode int32, length ticks) bool { return length >= limit || score(mode, length) > t.chosen.score }
		wait, rough := ready+rest, true
		for next := modes[mode].NextMachine; mode < next; mode++ {
			if mode == own || hopeless(mode, wait+modes[mode].Time) {
				continue
			}
			if rough {
				if wait, rough = t.ShortestWait(op, machine, ready, rest), false; hopeless(mode, wait+modes[mode].Time) {
					continue
				}
			}
			if move, length := t.BestSlot(op, mode); !hopeless(mode, length) {
				t.consider(choice{move: move, score: score(mode, length)}, length, forbidden)
			}
		}
	}
}
