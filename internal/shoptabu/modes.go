package shoptabu

import "example.com/milp/internal/shopgraph"

// tryModes tries each critical operation in each of its other modes. Most are
// ruled out by their job or their machine alone, before any worker is looked at.
func (t *Tabu) tryModes() {
	modes := t.Shop.Modes
	for _, op := range t.path {
		first, end := t.Shop.Ops[op].FirstMode, t.Shop.Ops[op].EndMode
		if end-first == 1 {
			continue
		}
		node, own := &t.Nodes[op], t.Mode[op]
		ready, rest := t.End[node.Pred[inJob]], t.Tail[node.Succ[inJob]]
		forbidden := t.memory.settled[op] >= t.memory.now
		floor := ticks(0)
		if kBypass == 1 {
			floor = t.End[node.Pred[onMachine]] + t.Tail[node.Succ[onMachine]]
		}
		hopeless := func(mode int32, length ticks) bool {
			return max(floor, length)*fine+t.Prices[mode]-t.Prices[own] > t.chosen.score || forbidden && length >= t.record && t.chosen.ties > 0
		}
		for mode := first; mode < end; {
			next, wait, known := modes[mode].NextMachine, ready+rest, false
			for ; mode < next; mode++ {
				time := modes[mode].Time
				if mode == own || hopeless(mode, wait+time) {
					continue
				}
				if !known {
					wait, known = t.ShortestWait(op, modes[mode].Uses[onMachine], ready, rest), true
					if hopeless(mode, wait+time) {
						continue
					}
				}
				var move shopgraph.Move
				move, length := t.BestSlot(op, mode)
				if kStrict == 1 && length >= t.current && modes[mode].Uses[onMachine] == modes[own].Uses[onMachine] {
					continue
				}
				if !hopeless(mode, length) {
					t.consider(choice{move: move, score: max(floor, length)*fine + t.Prices[mode] - t.Prices[own]}, length+ticks(kBypass)/2*shopgraph.Never, forbidden)
				}
			}
		}
	}
}
