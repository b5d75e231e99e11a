package hybriddata

import (
	"cmp"
	"slices"
)

// Dispatcher is the paper's decoder. It takes the first stage in a given order
// and later stages first in, first out, and puts each job on the machine that
// ends it earliest, its equation (18).
type Dispatcher struct {
	shop *Shop
	// Sequences and Ends are the last decoding, with every operation at its earliest.
	Sequences Sequences
	Ends      [][]Ticks

	// QueueWeight adds a part of a job's length to its arrival, so that short jobs overtake in a queue.
	// MachineWeight adds one to its end on each machine, so that it waits for a quick one. The paper has neither.
	QueueWeight, MachineWeight Quarters

	queue  []int
	states []MachineState
}

// MachineState is when a machine is free, and its last job or NoJob.
type MachineState struct {
	Free Ticks
	Last int
}

// Quarters is a share from 0 to 3 quarters.
type Quarters int64

func (q Quarters) of(time Ticks) Ticks { return time * Ticks(q) >> 2 }

// NewDispatcher makes a dispatcher with the paper's rule.
func (shop *Shop) NewDispatcher() *Dispatcher {
	return &Dispatcher{
		shop: shop, Sequences: shop.NewSequences(), Ends: shop.Rows(),
		queue: make([]int, 0, len(shop.Jobs)), states: make([]MachineState, len(shop.Machines)),
	}
}

// Decode schedules the jobs of an order, which may leave some out.
func (d *Dispatcher) Decode(order []int) {
	d.queue = append(d.queue[:0], order...)
	d.dispatchFrom(0)
}

// Redispatch keeps the sequences up to a stage, times them, and decodes the
// later stages. Jobs that arrive together keep the given order.
func (d *Dispatcher) Redispatch(stage int, order []int) {
	d.shop.RunStage(stage, d.Sequences, d.Ends[stage], d.Ends[stage+1])
	d.queue = append(d.queue[:0], order...)
	d.dispatchFrom(stage + 1)
}

func (d *Dispatcher) dispatchFrom(first int) {
	for s := first; s < len(d.shop.Stages); s++ {
		stage, ready, ends := &d.shop.Stages[s], d.Ends[s], d.Ends[s+1]
		if s > 0 {
			for job, least := range stage.Least {
				ends[job] = ready[job] + d.QueueWeight.of(least)
			}
			sortByTime(d.queue, ends)
		}
		copy(ends, ready)
		d.dispatch(stage, ready, ends)
	}
}

func (d *Dispatcher) dispatch(stage *Stage, ready, ends []Ticks) {
	machines, states := d.shop.Machines, d.states
	for _, m := range stage.Machines {
		states[m], d.Sequences[m] = MachineState{Last: NoJob}, d.Sequences[m][:0]
	}
	for _, job := range d.queue {
		eligible := stage.Eligible[job]
		if len(eligible) == 0 {
			continue
		}
		m := eligible[0]
		if len(eligible) > 1 {
			m = PickMachine(machines, states, eligible, job, ready[job], d.MachineWeight)
		}
		ends[job] = max(states[m].Free, ready[job]) + machines[m].Busy(states[m].Last, job)
		states[m], d.Sequences[m] = MachineState{ends[job], job}, append(d.Sequences[m], job)
	}
}

// PickMachine gives the machine that ends a job earliest, counting a part of its length once more.
func PickMachine(machines []Machine, states []MachineState, eligible []int, job int, ready Ticks, weight Quarters) int {
	best, bestEnd := 0, Never
	for _, m := range eligible {
		busy := machines[m].Busy(states[m].Last, job)
		best, bestEnd = earlier(best, bestEnd, m, max(states[m].Free, ready)+busy+weight.of(busy))
	}
	return best
}

// earlier picks the machine with the earlier end, or the first on a tie. It
// avoids a branch, which the processor would often guess wrong.
func earlier(a int, aEnd Ticks, b int, bEnd Ticks) (int, Ticks) {
	mask := int((bEnd - aEnd) >> 63)
	return a ^ (a^b)&mask, min(aEnd, bEnd)
}

// sortByTime is a stable sort, quickest on the nearly sorted queues that one stage hands to the next.
func sortByTime(jobs []int, time []Ticks) {
	const mostStepsPerJob = 32 // past this, insertion sort is the slower
	steps := 0
	for i := 1; i < len(jobs); i++ {
		job, at := jobs[i], i
		for ; at > 0 && time[jobs[at-1]] > time[job]; at-- {
			jobs[at] = jobs[at-1]
		}
		jobs[at] = job
		steps += i - at
		if steps > mostStepsPerJob*len(jobs) {
			slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(time[a], time[b]) })
			return
		}
	}
}
