package hybriddata

import (
	"slices"

	"example.com/milp/problems"
)

// maxTimingWork limits the operations that one timing visits, to keep it within
// a few tens of milliseconds. It takes a block of a thousand jobs or more to reach it.
const maxTimingWork = 4_000_000

// Timer finds the cheapest times for fixed sequences. It is not safe for concurrent use.
//
// Mostly each machine can be timed alone. Otherwise the timing LP is the dual
// of a minimum-cost flow, solved here by the primal-dual method.
// All operations begin at their earliest. An early job then supplies its earliness
// weight, which flows along the arcs that have no slack, and a job at or past its due
// date absorbs up to its tardiness weight. Where a supply reaches no such job, all
// the operations that it does reach are delayed.
type Timer struct {
	// Ends holds the Rows of the last timing. A stage that a job skips has no meaningful entry.
	Ends [][]Ticks
	// Work counts the operations visited by all timings so far.
	Work int
	// Finishers are the machines on which some job can end.
	Finishers []int

	shop        *Shop
	breakpoints []breakpoint
	// preferred is when each job would best end if no job followed it.
	preferred []Ticks
	// An operation is the index of its end in ends, the flat form of Ends.
	ends  []Ticks
	nodes []node
	// absorbed is the flow that each job absorbs, less what it supplies.
	absorbed []float64
	reached  []int
	visit    int
}

// An operation has a neighbour in each direction on its machine and in its job; 0 is none.
const (
	onMachine = iota
	inJob
)

type node struct {
	next, previous [2]int
	// flow is that on the arcs that enter the operation.
	flow [2]float64
	busy Ticks
	// ending is the job that ends with this operation, or NoJob.
	ending int
	// visit, parent, arc and backward say when and how a search reached the operation.
	visit, parent, arc int
	backward           bool
}

// NewTimer makes a timer for the shop's sequences.
func (shop *Shop) NewTimer() *Timer {
	jobs := len(shop.Jobs)
	size := (len(shop.Stages) + 1) * jobs
	t := &Timer{
		shop: shop, breakpoints: make([]breakpoint, 0, jobs), preferred: make([]Ticks, jobs),
		ends: make([]Ticks, size), nodes: make([]node, size), absorbed: make([]float64, jobs),
		reached: make([]int, 0, size),
	}
	for m, machine := range shop.Machines {
		if slices.ContainsFunc(machine.Jobs, func(job int) bool { return shop.Jobs[job].LastStage == machine.Stage }) {
			t.Finishers = append(t.Finishers, m)
		}
	}
	t.Ends = slices.Collect(slices.Chunk(t.ends, jobs))
	for job := range jobs {
		previous := 0
		for s := range shop.Stages {
			if op := t.operation(s, job); shop.Stages[s].Visits(job) {
				t.nodes[op].previous[inJob], t.nodes[op].ending, t.nodes[previous].next[inJob] = previous, NoJob, op
				previous = op
			}
		}
		t.nodes[previous].ending = job
	}
	return t
}

func (t *Timer) operation(s, job int) int { return (s+1)*len(t.shop.Jobs) + job }

// Schedule times sequences and writes them out.
func (t *Timer) Schedule(sequences Sequences) problems.Schedule {
	t.Time(sequences)
	return t.shop.Schedule(sequences, t.Ends)
}

// Time sets Ends to the earliest of the cheapest times, and gives their cost.
func (t *Timer) Time(sequences Sequences) (cost float64) {
	shop := t.shop
	for s := range shop.Stages {
		shop.RunStage(s, sequences, t.Ends[s], t.Ends[s+1])
	}
	if !t.waitAlone(sequences) {
		t.waitTogether(sequences)
	}
	const passes = 3 // over the operations, for a timing without flows
	t.Work += passes * len(t.nodes)
	for job := range shop.Jobs {
		cost += shop.Jobs[job].Cost(t.Ends[shop.Jobs[job].LastStage+1][job])
	}
	return cost
}

func (t *Timer) waitTogether(sequences Sequences) {
	shop := t.shop
	t.link(sequences)
	clear(t.absorbed)
	limit := t.Work + maxTimingWork
	// Later operations go first, so that a flow meets jobs that are already in place.
	for s := len(shop.Stages) - 1; s >= 0; s-- {
		for _, m := range shop.Stages[s].Machines {
			for i := len(sequences[m]) - 1; i >= 0; i-- {
				if job := sequences[m][i]; shop.Jobs[job].LastStage == s {
					t.delay(t.operation(s, job), limit)
				}
			}
		}
	}
}

func (t *Timer) link(sequences Sequences) {
	for m, sequence := range sequences {
		machine, before, previous := &t.shop.Machines[m], NoJob, 0
		for _, job := range sequence {
			op := t.operation(machine.Stage, job)
			n := &t.nodes[op]
			n.previous[onMachine], n.next[onMachine], n.flow, n.busy = previous, 0, [2]float64{}, machine.Busy(before, job)
			t.nodes[previous].next[onMachine] = op
			before, previous = job, op
		}
	}
}

// delay moves the job that ends with an operation until it is on time, or its supply is absorbed.
func (t *Timer) delay(source, limit int) {
	j := t.nodes[source].ending
	job := &t.shop.Jobs[j]
	for supply := job.EarlinessWeight; supply > 0 && t.ends[source] < job.Due && t.Work < limit; {
		sink, room := t.reach(source)
		t.Work += len(t.reached)
		if sink == 0 {
			for _, op := range t.reached {
				t.ends[op] += room
			}
			continue
		}
		sent := t.augment(source, sink, supply)
		supply -= sent
		t.absorbed[j] -= sent
	}
}

// reach collects the operations that move with the source. It stops at one that
// can absorb more flow. If there is none, room is how far they can move before that changes.
func (t *Timer) reach(source int) (sink int, room Ticks) {
	t.visit++
	t.reached = t.reached[:0]
	t.mark(source, 0, 0, false)
	room = Never
	for i := 0; i < len(t.reached); i++ {
		op := t.reached[i]
		n := &t.nodes[op]
		if n.ending != NoJob {
			if job := &t.shop.Jobs[n.ending]; t.ends[op] < job.Due {
				room = min(room, job.Due-t.ends[op])
			} else if t.absorbed[n.ending] < job.TardinessWeight {
				return op, 0
			}
		}
		for arc := range n.next {
			if next := n.next[arc]; next != 0 && t.slack(op, next) == 0 {
				t.mark(next, op, arc, false)
			}
			if n.flow[arc] > 0 {
				t.mark(n.previous[arc], op, arc, true)
			}
		}
	}
	for _, op := range t.reached {
		for _, next := range t.nodes[op].next {
			if next != 0 && t.nodes[next].visit != t.visit {
				room = min(room, t.slack(op, next))
			}
		}
	}
	return 0, room
}

func (t *Timer) slack(op, next int) Ticks { return t.ends[next] - t.nodes[next].busy - t.ends[op] }

func (t *Timer) mark(op, parent, arc int, backward bool) {
	if n := &t.nodes[op]; n.visit != t.visit {
		n.visit, n.parent, n.arc, n.backward = t.visit, parent, arc, backward
		t.reached = append(t.reached, op)
	}
}

// augment moves as much of a supply as the path to the sink allows.
func (t *Timer) augment(source, sink int, supply float64) (sent float64) {
	j := t.nodes[sink].ending
	weight := t.shop.Jobs[j].TardinessWeight
	spare := weight - t.absorbed[j]
	sent = min(supply, spare)
	for op := sink; op != source; op = t.nodes[op].parent {
		if n := &t.nodes[op]; n.backward {
			sent = min(sent, t.nodes[n.parent].flow[n.arc])
		}
	}
	for op := sink; op != source; op = t.nodes[op].parent {
		if n := &t.nodes[op]; n.backward {
			t.nodes[n.parent].flow[n.arc] -= sent
		} else {
			n.flow[n.arc] += sent
		}
	}
	t.absorbed[j] += sent
	if sent == spare {
		t.absorbed[j] = weight // exactly, whatever the rounding
	}
	return sent
}
