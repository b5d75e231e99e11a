package factorysearch

import (
	"cmp"
	"slices"

	"example.com/milp/internal/shop/shopdata"
)

// follow loads the list that is closest to a plan, which may be partial or no longer valid. What the plan lacks goes
// where it is first ready. With keepsTimes, nothing starts earlier than it did.
func (s *state) follow(plan shopdata.Plan, keepsTimes bool) {
	type ranked struct {
		entry
		rank ticks
	}
	nodes, routes := make([]ranked, s.size), make([]int, len(s.Jobs))
	for _, p := range plan {
		routes[s.Ops[p.Op].Job] = s.Ops[p.Op].Route
	}
	for id := range s.nobody {
		job := s.nodes[id].job
		nodes[id].entry = entry{choice: choice{op: s.opOf(id, job, routes[job]), mode: none}, id: id}
	}
	for rank, p := range plan {
		if r := &nodes[s.nodeOf(p.Op)]; r.op == int32(p.Op) {
			r.mode, r.start, r.rank = int32(p.Mode), p.Start, ticks(rank)
			if keepsTimes {
				r.hold = p.Start
			}
		}
	}
	for id := range nodes {
		r := &nodes[id]
		step := s.op(r.op)
		r.start = max(r.start, step.Release)
		if step.Pinned {
			r.start = step.Pin
		}
		for before := range s.waitsFor(&s.nodes[id]) {
			b := &nodes[before]
			if r.mode == none && !step.Pinned {
				r.start = max(r.start, b.start+shortest(s.op(b.op)))
			}
			if r.start <= b.start {
				r.start, r.rank = b.start, max(r.rank, b.rank)
			}
		}
	}
	slices.SortStableFunc(nodes, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.rank, b.rank))
	})
	d := dispatcher{state: s, pins: make([][]*shopdata.Op, s.firstPool)}
	s.empty()
	for _, r := range nodes {
		if r.mode == none {
			c := candidate{id: r.id, choice: r.choice, notBefore: r.start}
			d.chooseMode(&c)
			r.mode = c.mode
		}
		s.append(r.id, r.choice)
	}
}

// Restore gives a valid plan in which operations are back in their modes and at their starts of an
// old one, wherever that costs nothing. The old plan may be partial, or no longer valid. The earliest go
// first, since a large shop may have to stop before the last.
func Restore(d *shopdata.Data, old, plan shopdata.Plan, stopped func() bool) shopdata.Plan {
	s := newState(newFactory(d))
	if s.size == 0 {
		return plan
	}
	s.follow(old, true)
	ceiling := withRounding(d.Cost(plan))
	if s.faults == 0 && s.cost() <= ceiling {
		return s.save().plan()
	}
	was := make([]shopdata.Placement, s.size)
	for _, p := range old {
		was[s.nodeOf(p.Op)] = p
	}
	countBack := func(plan shopdata.Plan) (count int) {
		for _, p := range plan {
			if p == was[s.nodeOf(p.Op)] {
				count++
			}
		}
		return count
	}
	// At first the others may move up into the place that an operation leaves.
	for _, keepsTimes := range []bool{false, true} {
		for !stopped() {
			s.follow(plan, keepsTimes)
			if s.faults > 0 || s.cost() > ceiling {
				break
			}
			for i := 0; i < len(old) && !stopped(); i++ {
				s.restore(old[i], was)
			}
			next := solution{entries: byStart(s.save().entries)}.plan()
			if countBack(next) <= countBack(plan) {
				break
			}
			plan = next
		}
	}
	return plan
}

// restore puts one operation back, if that costs nothing and leaves fewer that have moved.
func (s *state) restore(p shopdata.Placement, was []shopdata.Placement) {
	isBack := func(id int32, c choice, start ticks) bool {
		return was[id] == shopdata.Placement{Op: int(c.op), Mode: int(c.mode), Start: start}
	}
	id := s.nodeOf(p.Op)
	n := &s.nodes[id]
	if int(n.op) != p.Op || isBack(id, n.choice, n.start) {
		return
	}
	ceiling := withRounding(s.cost())
	s.begin()
	back := choice{n.op, int32(p.Mode), p.Start}
	if s.relocate(id, back, min(s.positionAt(p.Start), s.to-1), 1) && s.evaluate(ceiling) && s.faults == 0 {
		gain := 0
		for _, r := range s.retimed {
			if n := &s.nodes[r.id]; isBack(r.id, n.choice, n.start) && (r.id == id || !isBack(r.id, n.choice, r.was.start)) {
				gain++
			} else if isBack(r.id, n.choice, r.was.start) && n.start != r.was.start {
				gain--
			}
		}
		if gain > 0 {
			return
		}
	}
	s.undo()
}
