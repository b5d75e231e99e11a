package dualresourcesearch

import (
	"math"

	"example.com/milp/internal/jobshop/jobgraph"
)

// timer finds the best waits for fixed sequences. That is a linear program whose
// dual is a flow, which it solves by the primal-dual method. It starts with every
// job held until its window opens. The makespan and each late job then supply
// flow towards time zero, along arcs with no slack. Time zero and the jobs that would
// become early absorb it. Where it reaches neither, all that it does reach moves earlier.
//
// The node None stands for the makespan, and follows every job.
type timer struct {
	*jobgraph.Graph
	prices  timePrices
	windows []window

	end    []ticks
	excess []float64 // what a node gains by a tick earlier, less the flow that it has passed on
	// flow is by arc: arcsPerOp to an operation, three to its predecessors and one from the makespan.
	flow    []float64
	reached []int32
	via     []step
}

// timePrices are the costs of a tick of makespan and of a tick outside a window.
type timePrices struct{ makespan, miss float64 }

// step says how the search came to a node.
type step struct {
	from, arc     int32
	seen, against bool
}

const fromMakespan, arcsPerOp = 3, 4

func newTimer(g *jobgraph.Graph, prices timePrices, windows []window) *timer {
	ops := len(g.Nodes)
	return &timer{
		Graph: g, prices: prices, windows: windows,
		end: make([]ticks, ops), excess: make([]float64, ops),
		flow: make([]float64, arcsPerOp*ops), via: make([]step, ops),
	}
}

// optimizeWaits sets the graph's holds and ends. It is true if it found the best within so many rounds.
func (t *timer) optimizeWaits(rounds int, stopped func() bool) (best bool) {
	t.holdAll()
	for ; rounds > 0 && !best && !stopped(); rounds-- {
		if sink, found := t.search(); found {
			t.augment(sink)
		} else if len(t.reached) > 0 {
			t.advance()
		} else {
			best = true
		}
	}
	for _, job := range t.windows {
		t.Hold[job.last] = min(t.end[job.last], job.earliest)
	}
	t.UpdateEnds(0)
	return best
}

func (t *timer) holdAll() {
	for _, job := range t.windows {
		t.Hold[job.last] = job.earliest
	}
	t.UpdateEnds(0)
	copy(t.end, t.End)
	clear(t.excess)
	clear(t.flow)
	t.excess[jobgraph.None] = t.prices.makespan
	for _, job := range t.windows {
		t.end[jobgraph.None] = max(t.end[jobgraph.None], t.end[job.last])
		t.excess[job.last] = t.slope(job, t.end[job.last])
	}
}

// slope is what a job gains by ending one tick before end.
func (t *timer) slope(job window, end ticks) float64 {
	switch {
	case end > job.latest:
		return t.prices.miss
	case end > job.earliest:
		return 0
	}
	return -t.prices.miss
}

func (t *timer) start(op int32) ticks { return t.end[op] - t.Nodes[op].Time }

// search is breadth first, from all nodes with excess to one that absorbs flow.
func (t *timer) search() (sink int32, found bool) {
	for _, op := range t.reached {
		t.via[op] = step{}
	}
	t.reached = t.reached[:0]
	const roundoff = 1e-12
	tiny := roundoff * max(t.prices.makespan, t.prices.miss)
	if t.excess[jobgraph.None] > tiny {
		t.reach(jobgraph.None, step{arc: -1})
	}
	for _, job := range t.windows {
		if t.excess[job.last] > tiny {
			t.reach(job.last, step{arc: -1})
		}
	}
	for i := 0; i < len(t.reached); i++ {
		op := t.reached[i]
		if t.excess[op] < -tiny || t.start(op) == 0 {
			return op, true
		}
		t.expand(op, tiny)
	}
	return 0, false
}

func (t *timer) expand(op int32, tiny float64) {
	if op == jobgraph.None {
		for _, job := range t.windows {
			if t.end[job.last] == t.end[op] {
				t.reach(job.last, step{from: op, arc: arcsPerOp*job.last + fromMakespan})
			}
		}
		return
	}
	node := &t.Nodes[op]
	for link := range int32(len(node.Pred)) {
		if pred := node.Pred[link]; pred != jobgraph.None && t.end[pred] == t.start(op) {
			t.reach(pred, step{from: op, arc: arcsPerOp*op + link})
		}
		if succ := node.Succ[link]; t.flow[arcsPerOp*succ+link] > tiny {
			t.reach(succ, step{from: op, arc: arcsPerOp*succ + link, against: true})
		}
	}
	if t.flow[arcsPerOp*op+fromMakespan] > tiny {
		t.reach(jobgraph.None, step{from: op, arc: arcsPerOp*op + fromMakespan, against: true})
	}
}

func (t *timer) reach(op int32, how step) {
	if !t.via[op].seen {
		how.seen = true
		t.via[op], t.reached = how, append(t.reached, op)
	}
}

// augment passes as much flow as it can along the path that led to a sink.
func (t *timer) augment(sink int32) {
	amount, source := math.Inf(1), sink
	if t.start(sink) > 0 {
		amount = -t.excess[sink]
	}
	for ; t.via[source].arc >= 0; source = t.via[source].from {
		if how := t.via[source]; how.against {
			amount = min(amount, t.flow[how.arc])
		}
	}
	amount = min(amount, t.excess[source])
	t.excess[source] -= amount
	if t.start(sink) > 0 {
		t.excess[sink] += amount
	}
	for op := sink; op != source; op = t.via[op].from {
		if how := t.via[op]; how.against {
			t.flow[how.arc] -= amount
		} else {
			t.flow[how.arc] += amount
		}
	}
}

// advance moves all that was reached earlier, until it meets another operation or a window's edge.
func (t *timer) advance() {
	room := ticks(jobgraph.Never)
	for _, op := range t.reached {
		room = min(room, t.start(op))
		for _, pred := range t.Nodes[op].Pred {
			if pred != jobgraph.None && !t.via[pred].seen {
				room = min(room, t.start(op)-t.end[pred])
			}
		}
	}
	for _, job := range t.windows {
		switch end := t.end[job.last]; {
		case !t.via[job.last].seen:
			if t.via[jobgraph.None].seen {
				room = min(room, t.end[jobgraph.None]-end)
			}
		case end > job.latest:
			room = min(room, end-job.latest)
		case end > job.earliest:
			room = min(room, end-job.earliest)
		}
	}
	for _, job := range t.windows {
		if t.via[job.last].seen {
			t.excess[job.last] += t.slope(job, t.end[job.last]-room) - t.slope(job, t.end[job.last])
		}
	}
	for _, op := range t.reached {
		t.end[op] -= room
	}
}
