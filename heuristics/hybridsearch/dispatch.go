package hybridsearch

import (
	"cmp"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// dispatcher is the paper's decoder. It takes the first stage in a given order
// and later stages first in, first out, and puts each job on the machine that
// ends it earliest (18).
type dispatcher struct {
	shop *hybriddata.Shop
	// sequences and ends are the last decoding, with every operation at its earliest.
	sequences sequences
	ends      [][]ticks

	// With haste short jobs overtake in a queue, and with thrift a job waits for
	// a machine that suits it. The paper has neither.
	haste, thrift quarters

	queue  []int
	states []machineState
}

type machineState struct {
	free ticks
	last int
}

// quarters is a share from 0 to 3 quarters.
type quarters int64

func (q quarters) of(time ticks) ticks { return time * ticks(q) >> 2 }

func newDispatcher(shop *hybriddata.Shop) *dispatcher {
	return &dispatcher{
		shop: shop, sequences: shop.NewSequences(), ends: shop.Rows(),
		queue: make([]int, 0, len(shop.Jobs)), states: make([]machineState, len(shop.Machines)),
	}
}

// decode schedules the jobs of an order, which may leave some out.
func (d *dispatcher) decode(order []int) {
	d.queue = append(d.queue[:0], order...)
	d.dispatchFrom(0)
}

// redispatch keeps the sequences up to a stage, times them, and decodes the
// later stages. Jobs that arrive together keep the given order.
func (d *dispatcher) redispatch(stage int, order []int) {
	d.shop.RunStage(stage, d.sequences, d.ends[stage], d.ends[stage+1])
	d.queue = append(d.queue[:0], order...)
	d.dispatchFrom(stage + 1)
}

func (d *dispatcher) dispatchFrom(first int) {
	for s := first; s < len(d.shop.Stages); s++ {
		stage, ready, ends := &d.shop.Stages[s], d.ends[s], d.ends[s+1]
		if s > 0 {
			for job, least := range stage.Least {
				ends[job] = ready[job] + d.haste.of(least)
			}
			sortByTime(d.queue, ends)
		}
		copy(ends, ready)
		d.dispatch(stage, ready, ends)
	}
}

func (d *dispatcher) dispatch(stage *hybriddata.Stage, ready, ends []ticks) {
	machines, states := d.shop.Machines, d.states
	for _, m := range stage.Machines {
		states[m], d.sequences[m] = machineState{last: noJob}, d.sequences[m][:0]
	}
	for _, job := range d.queue {
		eligible := stage.Eligible[job]
		if len(eligible) == 0 {
			continue
		}
		m := eligible[0]
		if len(eligible) > 1 {
			m = pickMachine(machines, states, eligible, job, ready[job], d.thrift)
		}
		ends[job] = max(states[m].free, ready[job]) + machines[m].Busy(states[m].last, job)
		states[m], d.sequences[m] = machineState{ends[job], job}, append(d.sequences[m], job)
	}
}

// pickMachine gives the machine that ends a job earliest, counting a part of its length once more.
func pickMachine(machines []hybriddata.Machine, states []machineState, eligible []int, job int, ready ticks, thrift quarters) (best int) {
	bestEnd := hybriddata.Never
	for _, m := range eligible {
		busy := machines[m].Busy(states[m].last, job)
		best, bestEnd = earlier(best, bestEnd, m, max(states[m].free, ready)+busy+thrift.of(busy))
	}
	return best
}

// earlier picks the machine with the earlier end, or the first on a tie. It
// avoids a branch, which the processor would often guess wrong.
func earlier(a int, aEnd ticks, b int, bEnd ticks) (int, ticks) {
	mask := int((bEnd - aEnd) >> 63)
	return a ^ (a^b)&mask, min(aEnd, bEnd)
}

// sortByTime is a stable sort, quickest on the nearly sorted queues that one stage hands to the next.
func sortByTime(jobs []int, time []ticks) {
	steps := 0
	for i := 1; i < len(jobs); i++ {
		job, at := jobs[i], i
		for ; at > 0 && time[jobs[at-1]] > time[job]; at-- {
			jobs[at] = jobs[at-1]
		}
		jobs[at] = job
		if steps += i - at; steps > 32*len(jobs) {
			slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(time[a], time[b]) })
			return
		}
	}
}

// byDueDate is the earliest-due-date order.
func byDueDate(shop *hybriddata.Shop) []int {
	return sortedJobs(shop, func(job int) ticks { return shop.Jobs[job].Due })
}

func sortedJobs[K cmp.Ordered](shop *hybriddata.Shop, key func(job int) K) []int {
	order := make([]int, len(shop.Jobs))
	for job := range order {
		order[job] = job
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
	return order
}

// shift moves the item at one place to another, and the items between by one.
func shift(items []int, from, to int) {
	item := items[from]
	if from < to {
		copy(items[from:to], items[from+1:to+1])
	} else {
		copy(items[to+1:from+1], items[to:from])
	}
	items[to] = item
}
