package solve

import (
	"slices"
	"sync"
	"time"

	"example.com/milp/problems"
)

const (
	// mostUnchecked bounds the memory of the offers that wait for a check.
	mostUnchecked = 32
	// freeChecking is how long a method may wait for checks before it is held to waiting half of its time.
	freeChecking = time.Second
)

// offers takes a run's schedules to the checker, and the latest valid one to the ledger.
type offers struct {
	ledger *ledger
	from   source
	// atOnce checks a schedule as it is offered, so that an invalid one can
	// neither keep dearer valid ones out of the run nor close its gap. That holds
	// the workers up, so it is spared our own methods, which tests hold to the checker.
	atOnce bool
	waited time.Duration

	checking  sync.Mutex // keeps the ledger's entries in the order of the offers
	mu        sync.Mutex
	unchecked []problems.Schedule
}

// screen is the run's Screen.
func (o *offers) screen(schedule problems.Schedule) bool {
	if o.atOnce && o.waited < freeChecking+time.Since(o.ledger.started)/2 {
		began := time.Now()
		defer func() { o.waited += time.Since(began) }()
		return o.check(schedule)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.unchecked) == mostUnchecked {
		o.unchecked = slices.Delete(o.unchecked, 0, 1)
	}
	o.unchecked = append(o.unchecked, schedule)
	return true
}

// check goes back from the newest offer until one is valid, and reports whether the newest was.
func (o *offers) check(newest ...problems.Schedule) bool {
	o.checking.Lock()
	defer o.checking.Unlock()
	o.mu.Lock()
	schedules := append(o.unchecked, newest...)
	o.unchecked = nil
	o.mu.Unlock()
	for i, schedule := range slices.Backward(schedules) {
		if entry, ok := o.ledger.verify(o.from, schedule); ok {
			o.ledger.replace(entry)
			return i == len(schedules)-1
		}
	}
	return false
}
