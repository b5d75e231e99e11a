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
	forbidden := t.memory.modes[op] >= t.memory.now
	score := func(mode int32, length ticks) float64 {
		return float64(length) + t.PriceWeight*(t.Prices[mode]-t.Prices[own])
	}
	for mode := first; mode < end; {
		machine, limit := modes[mode].Uses[onMachine], ticks(jobgraph.Never)
		if forbidden && t.chosen.ties > 0 {
			limit = t.shortest
		} else if machine == modes[own].Uses[onMachine] && t.memory.now%workerChangeEvery != 0 {
			limit = t.current
		}
		pruned := func(mode int32, length ticks) bool { return length >= limit || score(mode, length) > t.chosen.score }
		wait, byJobOnly := ready+rest, true
		for next := modes[mode].NextMachine; mode < next; mode++ {
			if mode == own || pruned(mode, wait+modes[mode].Time) {
				continue
			}
			if byJobOnly {
				wait, byJobOnly = t.ShortestWait(op, machine, ready, rest), false
				if pruned(mode, wait+modes[mode].Time) {
					continue
				}
			}
			if move, length := t.BestSlot(op, mode); !pruned(mode, length) {
				t.consider(choice{move: move, score: score(mode, length)}, length, forbidden)
			}
		}
	}
}
