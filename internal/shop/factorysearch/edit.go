package factorysearch

import (
	"iter"
	"math"

	"example.com/milp/internal/base/calendar"
)

// trial is what a move has changed so far.
type trial struct {
	earlier totals
	log     []edit
	retimed []retiming
	// dirty holds the nodes that may need a new time, from firstDirty to lastDirty. After
	// lastAdvance, they can only be delayed.
	dirty                              positions
	firstDirty, lastDirty, lastAdvance int
	lastFell                           bool
	// work counts what has been done, in about the time that timing a node takes.
	work int
}

// edit is a node as it was before it was moved, or before it got a new neighbour.
type edit struct {
	was  node
	id   int32
	kind editKind
}

type editKind int8

const (
	moved editKind = iota
	newPrev
	newNext
)

type retiming struct {
	was timing
	id  int32
}

func (s *state) begin() {
	s.earlier, s.log, s.retimed = s.totals, s.log[:0], s.retimed[:0]
	s.firstDirty, s.lastDirty, s.lastAdvance, s.lastFell = math.MaxInt, 0, 0, false
	s.reachLog, s.profileLog = s.reachLog[:0], s.profileLog[:0]
}

func (s *state) undo() {
	for i := len(s.retimed) - 1; i >= 0; i-- {
		s.nodes[s.retimed[i].id].timing = s.retimed[i].was
	}
	for i := len(s.log) - 1; i >= 0; i-- {
		e := &s.log[i]
		if e.kind == moved {
			s.register(&s.nodes[e.id], none)
			s.register(&e.was, e.id)
		}
		s.nodes[e.id] = e.was
	}
	for i := len(s.reachLog) - 1; i >= 0; i-- {
		s.reach[s.reachLog[i].word] = s.reachLog[i].was
	}
	for _, b := range s.profileLog {
		b.add(-1)
	}
	s.totals = s.earlier
}

func (s *state) edit(id int32, kind editKind) *node {
	s.log = append(s.log, edit{s.nodes[id], id, kind})
	return &s.nodes[id]
}

// register enters a node in the list and among its resources' users, or with none takes it out.
func (s *state) register(n *node, id int32) {
	position, change := int(n.position), positions.add
	s.list[position] = id
	if id == none {
		change = positions.remove
	}
	for _, r := range s.resources(n.way) {
		if r != none {
			change(s.users[r], position)
		}
	}
	if n.shares {
		for r := range s.demands(n) {
			change(s.users[r], position)
		}
	}
}

func (s *state) attach(id int32, c choice, position int) {
	n := &s.nodes[id]
	n.choice, n.step, n.position, n.ready = c, s.op(c.op), int32(position), untimed
	n.way = &n.step.Modes[c.mode]
	n.earliest, n.duration, n.wait, n.open = max(n.step.Release, c.hold), n.way.Duration, n.way.Wait, calendar.Span{}
	n.priced = n.after == s.nobody || n.step.Pinned || s.Tariff != nil && n.way.Power > 0
	n.shares = n.duration > 0 && (len(n.step.Demands) > 0 || s.IsCapped(n.way))
	if n.step.Pinned {
		n.earliest = max(n.step.Release, n.step.Pin)
	} else if n.shares {
		n.earliest = max(n.earliest, s.backfillLimit(position))
	}
	for side, r := range s.resources(n.way) {
		n.prev[side], n.next[side] = s.nobody, s.nobody
		if r != none {
			prev := s.userBefore(r, position)
			next := s.nodes[prev].next[side]
			s.link(side, prev, id)
			s.link(side, id, next)
		}
	}
	s.register(n, id)
}

func (s *state) userBefore(resource, position int) int32 {
	if p := s.users[resource].before(position); p != 0 {
		return s.list[p]
	}
	return s.historyOf(resource)
}

func (s *state) link(side int, prev, next int32) {
	s.edit(prev, newNext).next[side] = next
	if next != s.nobody {
		s.edit(next, newPrev).prev[side] = prev
	}
}

// put gives a node a choice, and the first gap from a position on in a direction. It
// does not look to the node's job. It reports false, and does nothing, outside the window.
func (s *state) put(id int32, c choice, position, direction int) bool {
	n := &s.nodes[id]
	for s.isMovable(position) && s.list[position] != none && s.list[position] != id {
		position += direction
	}
	if !s.isMovable(position) || !s.isMovable(int(n.position)) || len(s.log) > mostEdits {
		return false
	}
	s.work += putWork
	s.register(s.edit(id, moved), none)
	for side, prev := range n.prev {
		if prev != s.nobody {
			s.link(side, prev, n.next[side])
		}
	}
	s.attach(id, c, position)
	return true
}

// relocate is put, and drags along the nodes that must come before or after.
func (s *state) relocate(id int32, c choice, position, direction int) bool {
	return s.put(id, c, position, direction) && s.dragEarlier(id) && s.dragLater(id)
}

func (s *state) dragEarlier(id int32) bool {
	n := &s.nodes[id]
	for before, lag := range s.waitsFor(n) {
		if b := &s.nodes[before]; b.position > n.position {
			position := min(int(n.position), s.positionAt(s.timeAt(int(n.position))-lag-b.duration))
			if !s.put(before, choice{b.op, b.mode, 0}, max(position, min(s.from+spacing, int(n.position))), -1) ||
				!s.dragEarlier(before) {
				return false
			}
		}
	}
	return true
}

func (s *state) dragLater(id int32) bool {
	n := &s.nodes[id]
	for after, lag := range s.awaitedBy(n) {
		if a := &s.nodes[after]; a.position < n.position {
			position := min(s.positionAt(s.timeAt(int(n.position))+n.duration+lag), s.to-spacing)
			if !s.put(after, a.choice, max(position, int(n.position)), 1) || !s.dragLater(after) {
				return false
			}
		}
	}
	return true
}

// waitsFor gives the nodes that a node follows in its job or by precedence, and the least time in between.
func (s *state) waitsFor(n *node) iter.Seq2[int32, ticks] {
	return func(yield func(int32, ticks) bool) {
		if n.before != s.nobody {
			yield(n.before, s.nodes[n.before].wait)
		} else if n.linkedIn {
			for _, link := range s.Jobs[n.job].Before {
				if !yield(s.firstNode[link.Job+1]-1, link.Lag) {
					return
				}
			}
		}
	}
}

// awaitedBy is the reverse of waitsFor.
func (s *state) awaitedBy(n *node) iter.Seq2[int32, ticks] {
	return func(yield func(int32, ticks) bool) {
		if n.after != s.nobody {
			yield(n.after, n.wait)
		} else if n.linkedOut {
			for _, link := range s.Jobs[n.job].After {
				if !yield(s.firstNode[link.Job], link.Lag) {
					return
				}
			}
		}
	}
}
