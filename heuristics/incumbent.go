package heuristics

import (
	"math"
	"slices"
	"time"

	"example.com/milp/problems"
)

// Incumbent is the best schedule of a run.
type Incumbent struct {
	// Schedule is nil until one is offered. It must not be changed.
	Schedule problems.Schedule
	// Cost is the method's own figure; a result reports the checker's.
	Cost  float64
	Found time.Time
}

// noise is the difference below which two costs are the same.
func noise(cost float64) float64 { return 1e-10 * math.Abs(cost) }

// Offer records a schedule if it is the best so far. Only then does it call
// build, and at once. Building takes time on a large instance, so offer after a
// descent rather than after every move.
func (r *Run) Offer(cost float64, build func() problems.Schedule) { r.offer(0, cost, build) }

// offer gives ties to the lower worker, so that the outcome does not depend on who is quicker.
func (r *Run) offer(worker int, cost float64, build func() problems.Schedule) {
	r.mu.Lock()
	defer r.mu.Unlock()
	better := cost < r.best.Cost-noise(cost)
	if !better && !(worker < r.holder && cost <= r.best.Cost+noise(cost)) {
		return
	}
	schedule := build()
	if r.Screen != nil && !r.Screen(schedule) {
		return
	}
	r.best, r.holder = Incumbent{Schedule: schedule, Cost: cost, Found: time.Now()}, worker
	r.stopIfClosed()
}

// Best is the best schedule offered so far.
func (r *Run) Best() Incumbent {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.best
}

// Import hands the run a valid schedule from outside: a warm start, or a
// solver's incumbent. It counts as an offer, and workers see it through Imported.
func (r *Run) Import(cost float64, schedule problems.Schedule) {
	r.offer(0, cost, func() problems.Schedule {
		r.imports.Store(&schedule)
		return schedule
	})
}

// Imported is the latest schedule from outside, or nil.
func (r *Run) Imported() problems.Schedule {
	if schedule := r.imports.Load(); schedule != nil {
		return *schedule
	}
	return nil
}

// Prove records that no schedule costs less than bound.
func (r *Run) Prove(bound float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if bound > r.bound {
		r.bound = bound
		r.stopIfClosed()
	}
}

// Bound is the best proven bound, or minus infinity.
func (r *Run) Bound() float64 {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.bound
}

// ProveInfeasible records why no schedule exists, and stops the run.
func (r *Run) ProveInfeasible(reason string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.obstacle = reason
	r.stop()
}

// Obstacle is the reason given to ProveInfeasible, or "".
func (r *Run) Obstacle() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.obstacle
}

// Note adds a sentence for the user to the result.
func (r *Run) Note(sentence string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.Contains(r.notes, sentence) {
		r.notes = append(r.notes, sentence)
	}
}

// Notes lists the sentences given to Note.
func (r *Run) Notes() []string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.notes)
}

// Closed reports whether the best cost is within the gap of the bound.
func (r *Run) Closed() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.within(r.Gap)
}

func (r *Run) within(gap float64) bool {
	return r.best.Schedule != nil && r.best.Cost-r.bound <= max(gap*math.Abs(r.best.Cost), noise(r.best.Cost))
}

// stopIfClosed leaves a run with an iteration limit to end between turns,
// where stopping cannot race.
func (r *Run) stopIfClosed() {
	if r.Iterations == 0 && r.within(r.Gap) {
		r.stop()
	}
}

func (r *Run) stop() {
	r.stopped.Store(true)
	if r.cancel != nil {
		r.cancel()
	}
}
