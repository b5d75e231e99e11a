package review

import (
	"iter"

	"example.com/milp/internal/report/facts"
)

// Stretches names each cause of a wait by the rule that a start there should break.
func (r *Review) Stretches(link Link) iter.Seq2[string, facts.Span] {
	return func(yield func(string, facts.Span) bool) {
		for blocker, span := range r.stretches(link.Task, link.free) {
			if !yield([...]string{
				closed: "closed", workerAway: "closed", tooLongForShift: "pause", machineBusy: "machine", workerBusy: "worker",
				poolFull: "pool", powerCapped: "power", changeover: "setup", pinned: "fixed", dearEnergy: "price",
				heldBack: "none",
			}[blocker.kind], span) {
				return
			}
		}
	}
}

// Waited sums the waits that a delay has named.
func (d Delay) Waited() (sum float64) {
	for _, w := range d.waits {
		sum += w.length
	}
	return sum
}
