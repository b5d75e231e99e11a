package shopbound

import (
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// unlinked is the tail of an operation that its job's end need not wait for, since a later step is history.
const unlinked = -1

// traceHeads times each job as if it were alone with those that it waits for, and returns the makespan of that.
func (b *bounder) traceHeads() ticks {
	b.head, b.cheapestEnd = make([]ticks, len(b.Ops)), make([]ticks, len(b.Jobs))
	ends, makespan, setupFloor := make([]ticks, len(b.Jobs)), b.HistoryEnd, b.Now
	if b.hasPins() {
		setupFloor = 0
	}
	for j, job := range b.Jobs {
		var linked ticks
		for _, link := range job.Before {
			linked = max(linked, ends[link.Job]+link.Lag)
		}
		allDone := calendar.Forever
		ends[j] = calendar.Forever
		for _, route := range job.Routes {
			var end, latest ticks
			ready := linked
			for _, o := range route.Ops {
				if b.Ops[o].Prev == none && o != route.First {
					ready = 0
				}
				b.head[o], end, ready = b.earliest(&b.Ops[o], ready, setupFloor)
				latest = max(latest, end)
			}
			ends[j], allDone = min(ends[j], end), min(allDone, latest)
		}
		makespan, b.cheapestEnd[j] = max(makespan, allDone), ends[j]
		if job.EarlinessWeight > b.FlowWeight && !b.isDone(j) {
			b.cheapestEnd[j] = max(ends[j], min(job.Due, job.Deadline))
		}
	}
	return makespan
}

// earliest gives an operation's earliest start and end, and when the next can start, each in its own best mode.
func (b *bounder) earliest(op *shopdata.Op, ready, setupFloor ticks) (start, end, next ticks) {
	start, end, next = calendar.Forever, calendar.Forever, calendar.Forever
	for _, mode := range op.Modes {
		from := max(ready, op.Release, op.Pin)
		if mode.Machine != none {
			machine := &b.Machines[mode.Machine]
			from = max(from, machine.Free)
			if least := b.setups[shopdata.Run{Machine: mode.Machine, Family: mode.Family}]; least != nil {
				from = max(from, machine.Calendar.After(max(machine.Free, setupFloor), min(least.First, least.Changeover)))
			}
		}
		if mode.Worker != none {
			from = max(from, b.Workers[mode.Worker].Free)
		}
		starts, ends := mode.Calendar.Earliest(from, mode.Duration, mode.Pausable)
		start, end, next = min(start, starts), min(end, ends), min(next, ends+mode.Wait)
	}
	return start, end, next
}

// traceTails adds up the shortest times that follow each operation and each job, as if nothing ever closed.
func (b *bounder) traceTails() {
	b.tail, b.after = slices.Repeat([]ticks{unlinked}, len(b.Ops)), make([]ticks, len(b.Jobs))
	fromStart := make([]ticks, len(b.Jobs))
	for j, job := range slices.Backward(b.Jobs) {
		for _, link := range job.After {
			b.after[j] = max(b.after[j], link.Lag+fromStart[link.Job])
		}
		fromStart[j] = calendar.Forever
		for _, route := range job.Routes {
			var left ticks
			for o := route.Last; o != none; o = b.Ops[o].Prev {
				wait, both := calendar.Forever, calendar.Forever
				for _, mode := range b.Ops[o].Modes {
					wait, both = min(wait, mode.Wait), min(both, mode.Duration+mode.Wait)
				}
				b.tail[o], left = left+wait, left+both
			}
			if route.First == none || b.tail[route.First] == unlinked {
				fromStart[j] = 0
			}
			fromStart[j] = min(fromStart[j], left+b.after[j])
		}
	}
}
