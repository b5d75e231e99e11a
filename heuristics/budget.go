package heuristics

import (
	"iter"
	"time"
)

// Evaluated counts one evaluation: a solution decoded and priced, whatever the
// number of its scenarios. The one that uses up Settings.Evaluations stops the
// run, so call it after the solution has been offered.
func (r *Run) Evaluated() {
	if r.evaluated.Add(1) == int64(r.Evaluations) {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.stop()
	}
}

// EvaluationCount is the number of calls of Evaluated.
func (r *Run) EvaluationCount() int { return int(r.evaluated.Load()) }

// Pace runs one phase of a method that has its own number of turns, and yields
// the phase's progress, from 0 to below 1, at the start of each turn. Where
// Settings.Evaluations or Settings.FullTime gives a budget, the number is set
// aside, and the phase lasts until the share until of that budget is used.
func (r *Run) Pace(turns int, until float64) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		from, budgeted := r.budgetUsed()
		for turn := 0; !r.Stopped() && !r.Closed(); turn++ {
			done, whole := float64(turn), float64(turns)
			if budgeted {
				used, _ := r.budgetUsed()
				done, whole = used-from, until-from
			}
			if done >= whole || !yield(done/whole) {
				return
			}
		}
	}
}

func (r *Run) budgetUsed() (share float64, budgeted bool) {
	switch {
	case r.Evaluations > 0:
		return float64(r.evaluated.Load()) / float64(r.Evaluations), true
	case r.FullTime && r.deadline.After(r.started):
		return float64(time.Since(r.started)) / float64(r.deadline.Sub(r.started)), true
	}
	return 0, false
}
