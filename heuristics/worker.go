package heuristics

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"runtime/debug"
	"sync"

	"example.com/milp/problems"
)

// Worker is one thread's share of a run. For a run to repeat, workers exchange
// solutions only between calls of Run.Parallel, and never steer by Run.Best.
type Worker struct {
	// ID counts from 0 to the run's Threads.
	ID int
	// Rand is the worker's own generator.
	Rand *rand.Rand

	run  *Run
	seen *problems.Schedule
}

// Parallel calls work once for each worker, side by side, and waits for all.
// Every call has the same workers. A worker's panic stops the others and is
// raised again in the caller.
func (r *Run) Parallel(work func(*Worker)) {
	var group sync.WaitGroup
	failures := make(chan string, len(r.workers))
	for _, worker := range r.workers {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failures <- fmt.Sprintf("%v\n%s", cause, debug.Stack())
					r.stopped.Store(true)
				}
			}()
			work(worker)
		})
	}
	group.Wait()
	if len(failures) > 0 {
		panic(<-failures)
	}
}

// Offer is Run.Offer for a worker inside Run.Parallel.
func (w *Worker) Offer(cost float64, build func() problems.Schedule) { w.run.offer(w.ID, cost, build) }

// Iterate is Run.Iterate for a worker that runs its whole loop alone.
func (w *Worker) Iterate() iter.Seq[int] {
	r := w.run
	return r.iterate(func() bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		// An optimum held by a later worker could still pass to this one on a tie.
		return r.within(0) && r.holder <= w.ID
	})
}

// Imported gives the latest schedule from outside, once, and otherwise nil. A
// search asks at its start, for a warm start, and between turns.
func (w *Worker) Imported() problems.Schedule {
	latest := w.run.imports.Load()
	if latest == w.seen {
		return nil
	}
	w.seen = latest
	return *latest
}
