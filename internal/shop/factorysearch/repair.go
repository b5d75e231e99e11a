package factorysearch

import (
	"cmp"
	"container/heap"
	"slices"

	"example.com/milp/internal/shop/shopdata"
)

// Repair completes an old plan, which may be partial or no longer valid, and delays what it must. The result may
// miss a pin, a deadline or the horizon.
func Repair(d *shopdata.Data, old shopdata.Plan) shopdata.Plan {
	s := newState(newFactory(d))
	if s.size == 0 {
		return nil
	}
	s.repair(old)
	return s.save().plan()
}

// startFromEarlier offers the repair of the run's earlier schedule, if it has one.
func (s *search) startFromEarlier() {
	if a := s.annealers[0]; s.run.Earlier != nil {
		a.repair(s.ReadKnown(s.run.Earlier))
		if !s.waitingPays { // no move would then take a hold away
			a.follow(a.save().plan(), false)
		}
		s.offer(a.save())
	}
}

// turn is a node in its old mode, held until its old start, and when it is next considered.
type turn struct {
	choice
	id int32
	at ticks
	// rank is its place in the old plan.
	rank int
}

type turns []turn

func (t turns) Len() int      { return len(t) }
func (t turns) Swap(i, j int) { t[i], t[j] = t[j], t[i] }
func (t *turns) Push(x any)   { *t = append(*t, x.(turn)) }

func (t turns) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(t[i].at, t[j].at), t[i].rank-t[j].rank) < 0
}

func (t *turns) Pop() any {
	last := (*t)[len(*t)-1]
	*t = (*t)[:len(*t)-1]
	return last
}

type repairer struct {
	dispatcher
	planned []turn
	ready   turns
	// unmet counts the nodes that each waits for.
	unmet []int
	// pinned holds the pinned operations, in order.
	pinned []*shopdata.Op
}

// repair builds the list from the front. What can keep its old time does. What is held up lets the work that is
// ready go first, so that no machine idles for it, and changes its mode where that saves much time.
func (s *state) repair(old shopdata.Plan) {
	r := newRepairer(s, old)
	s.empty()
	for id, unmet := range r.unmet {
		if unmet == 0 {
			r.meet(int32(id))
		}
	}
	for len(r.ready) > 0 {
		next := heap.Pop(&r.ready).(turn)
		if mode, at := r.consider(next); at > next.at {
			next.at = at
			heap.Push(&r.ready, next)
		} else {
			r.place(next.id, choice{next.op, mode, next.hold})
		}
	}
}

func newRepairer(s *state, old shopdata.Plan) *repairer {
	r := &repairer{
		dispatcher: dispatcher{state: s, pins: make([][]*shopdata.Op, s.firstPool)},
		planned:    make([]turn, s.size), unmet: make([]int, s.size),
	}
	routes := make([]int, len(s.Jobs))
	for j := range s.Jobs {
		routes[j] = s.shortestRoute(&s.Jobs[j])
	}
	for _, p := range old {
		routes[s.Ops[p.Op].Job] = s.Ops[p.Op].Route
	}
	for id := range s.nobody {
		job := s.nodes[id].job
		r.planned[id] = turn{choice: choice{op: s.opOf(id, job, routes[job]), mode: none}, id: id, rank: len(old) + int(id)}
		for range s.waitsFor(&s.nodes[id]) {
			r.unmet[id]++
		}
		if step := s.op(r.planned[id].op); step.Pinned {
			r.pinned = append(r.pinned, step)
		}
	}
	for rank, p := range old {
		if t := &r.planned[s.nodeOf(p.Op)]; t.op == int32(p.Op) {
			t.mode, t.hold, t.rank = int32(p.Mode), p.Start, rank
		}
	}
	slices.SortStableFunc(r.pinned, func(a, b *shopdata.Op) int { return cmp.Compare(a.Pin, b.Pin) })
	for _, step := range r.pinned {
		r.reserve(step)
	}
	return r
}

// meet gives a turn to a node whose job is ready for it.
func (r *repairer) meet(id int32) {
	t := r.planned[id]
	step := r.op(t.op)
	if step.Pinned {
		t.hold = step.Pin
	}
	t.at = max(t.hold, r.jobReady(id, step))
	heap.Push(&r.ready, t)
}

// consider gives a node's mode, and the moment at which it may join the list.
func (r *repairer) consider(t turn) (mode int32, at ticks) {
	step, least := r.op(t.op), ticks(0)
	if t.mode != none {
		at, least, _ = r.atEnd(step, &step.Modes[t.mode], t.at)
		if at == t.hold {
			return t.mode, t.at
		}
	}
	mode, end, lead := t.mode, least, ticks(r.duration)
	for m := range step.Modes {
		// Another mode must save a typical duration.
		if start, ends, _ := r.atEnd(step, &step.Modes[m], t.at); mode == none || ends+lead < least {
			mode, at, end, least = int32(m), start, ends, ends+lead
		}
	}
	if step.Pinned {
		return mode, t.at
	}
	// It must leave the pins that start meanwhile their pools and power.
	k, _ := slices.BinarySearchFunc(r.pinned, end, func(pin *shopdata.Op, t ticks) int { return cmp.Compare(pin.Pin, t) })
	if k > 0 && (len(step.Demands) > 0 || r.IsCapped(&step.Modes[mode])) {
		at = max(at, r.pinned[k-1].Pin+1)
	}
	return mode, at
}

func (r *repairer) place(id int32, c choice) {
	r.appendAndUnreserve(id, c)
	for after := range r.awaitedBy(&r.nodes[id]) {
		r.unmet[after]--
		if r.unmet[after] == 0 {
			r.meet(after)
		}
	}
}
