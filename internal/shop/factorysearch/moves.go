package factorysearch

import (
	"math/bits"

	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/shop/shopdata"
)

// mover makes random moves. Each reports whether it could be made; if not, it must still be undone.
type mover struct {
	*state
	random splitmix.Source
	run    []int32
	places []place
}

// place is where a node was.
type place struct {
	position int
	way      *shopdata.Mode
}

func (m *mover) chance(p float64) bool { return m.random.Float64() <= p }

func (m *mover) direction() int { return int(m.random.Uint64()&2) - 1 }

// steps draws a small number from 0 on, and now and then a larger one.
func (m *mover) steps() int {
	draw := m.random.Uint64()
	if draw>>32%farStepsOdds == 0 {
		return splitmix.Below(draw<<32, farSteps)
	}
	return bits.TrailingZeros64(draw)
}

func (m *mover) move(id int32) bool {
	switch draw := m.random.Float64(); {
	case m.nodes[id].op == none:
		return m.reinsertJob(id)
	case m.waitingPays && m.chance(holdShare):
		return m.changeHold(id)
	case draw < jobShare:
		return m.reinsertJob(id)
	case draw < jobShare+jobSwapShare:
		return m.swapJobs(id)
	case draw < jobShare+jobSwapShare+swapShare:
		return m.swap(id)
	case draw < jobShare+jobSwapShare+swapShare+runShare:
		return m.reinsertRun(id)
	}
	return m.reinsert(id)
}

// rivals is the users of one of the resources that a node would need in a mode, or nil.
func (m *mover) rivals(n *node, way *shopdata.Mode) positions {
	r := way.Machine
	if way.Worker != none && (r == none || m.chance(workerShare)) {
		r = len(m.Machines) + way.Worker
	}
	if n.shares && (r == none || m.chance(poolShare)) {
		r = m.power
		if k := m.random.IntN(len(n.step.Demands) + 1); len(n.step.Demands) > 0 && (k > 0 || !m.IsCapped(way)) {
			r = m.firstPool + n.step.Demands[m.random.IntN(len(n.step.Demands))].Pool
		}
	}
	if r == none {
		return nil
	}
	return m.users[r]
}

// walk passes some rivals from a position on, and gives the position of the last.
func (m *mover) walk(rivals positions, position, direction, steps int) int {
	if rivals == nil {
		return min(max(m.from, position+direction*steps*spacing), m.to-1)
	}
	for range steps {
		next := rivals.beside(position, direction)
		if !m.isMovable(next) {
			break
		}
		position = next
	}
	return position
}

// walkToFamily is walk to the first rival of a family, if one is near.
func (m *mover) walkToFamily(rivals positions, position, direction, family int) (int, bool) {
	for range familySteps {
		position = rivals.beside(position, direction)
		if !m.isMovable(position) {
			break
		}
		if m.nodes[m.list[position]].way.Family == family {
			return position, true
		}
	}
	return 0, false
}

// destination draws a mode for a node, and a position from which to look for a gap in a direction.
func (m *mover) destination(n *node, from, direction int) (mode int32, position, towards int, ok bool) {
	mode, steps := n.mode, m.steps()
	if modes := len(n.step.Modes); modes > 1 && m.chance(modeShare) {
		mode = int32((int(mode) + 1 + m.random.IntN(modes-1)) % modes)
	} else {
		steps++
	}
	way := &n.step.Modes[mode]
	if way.Machine != none && m.Machines[way.Machine].HasSetups && m.chance(familyShare) {
		position, ok = m.walkToFamily(m.users[way.Machine], from, direction, way.Family)
		return mode, position, m.direction(), ok
	}
	position = m.walk(m.rivals(n, way), from, direction, steps)
	return mode, position, direction, position != from || mode != n.mode
}

// reinsert moves a node past some rivals, to another mode, or beside another of its family.
func (m *mover) reinsert(id int32) bool {
	n := &m.nodes[id]
	mode, position, direction, ok := m.destination(n, int(n.position), m.direction())
	if !ok {
		return false
	}
	if n.way.Worker != none && m.chance(bestWorkerShare) {
		mode = m.bestWorker(id, mode, position+direction)
	}
	was := n.position
	return m.passHoldOn(n) && m.relocate(id, choice{n.op, mode, m.holdAt(position)}, position, direction) &&
		(n.position > was || m.pullRest(id))
}

// reinsertRun moves a node together with those of its family, or a few others, that follow it on its machine.
func (m *mover) reinsertRun(id int32) bool {
	n, direction := &m.nodes[id], m.direction()
	m.run = append(m.run[:0], id)
	least := 2 + m.steps()/2
	for last := n; len(m.run) < longestRun; {
		next := last.next[onMachine]
		if direction < 0 {
			next = last.prev[onMachine]
		}
		if next >= m.nobody || len(m.run) >= least && m.nodes[next].way.Family != last.way.Family {
			break
		}
		m.run, last = append(m.run, next), &m.nodes[next]
	}
	leader := &m.nodes[m.run[len(m.run)-1]]
	mode, position, towards, ok := m.destination(leader, int(leader.position), direction)
	if !ok || len(m.run) == 1 {
		return false
	}
	way := &leader.step.Modes[mode]
	for i := range m.run {
		id := m.run[i]
		if towards != direction {
			id = m.run[len(m.run)-1-i]
		}
		n := &m.nodes[id]
		if !m.relocate(id, choice{n.op, modeLike(n, way.Machine, n.way.Worker), 0}, position, towards) {
			return false
		}
		position = int(n.position)
	}
	for _, id := range m.run {
		if direction < 0 && !m.pullRest(id) {
			return false
		}
	}
	return true
}

// modeLike is a node's mode with a machine and a worker, or else with that machine, or else the one that it has.
func modeLike(n *node, machine, worker int) int32 {
	like := n.mode
	for i := range n.step.Modes {
		if way := &n.step.Modes[i]; way.Machine == machine {
			if way.Worker == worker {
				return int32(i)
			}
			if like == n.mode || way.Worker == n.way.Worker {
				like = int32(i)
			}
		}
	}
	return like
}

// swap lets a node and a rival trade places.
func (m *mover) swap(id int32) bool {
	n := &m.nodes[id]
	way := &n.step.Modes[m.random.IntN(len(n.step.Modes))]
	other := m.list[m.walk(m.rivals(n, way), int(n.position), m.direction(), 1+m.steps())]
	if other == none || other == id {
		return false
	}
	o := &m.nodes[other]
	here, there, holdHere, holdThere := place{int(n.position), n.way}, place{int(o.position), o.way}, n.hold, o.hold
	advanced := id
	if here.position < there.position {
		advanced = other
	}
	return m.take(id, there, holdThere) && m.take(other, here, holdHere) && m.pullRest(advanced)
}

func (m *mover) take(id int32, p place, hold ticks) bool {
	n := &m.nodes[id]
	return m.relocate(id, choice{n.op, modeLike(n, p.way.Machine, p.way.Worker), hold}, p.position, 1)
}

// swapJobs lets two jobs trade the places of a step and of those after it, or of all their steps.
func (m *mover) swapJobs(id int32) bool {
	n := &m.nodes[id]
	way := &n.step.Modes[m.random.IntN(len(n.step.Modes))]
	if way.Machine == none {
		return false
	}
	position, found := m.walkToFamily(m.users[way.Machine], int(n.position), m.direction(), way.Family)
	if !found {
		return false
	}
	a, b := id, m.list[position]
	if m.chance(wholeJobShare) {
		for m.isMovable(int(m.nodes[m.nodes[a].before].position)) && m.isMovable(int(m.nodes[m.nodes[b].before].position)) {
			a, b = m.nodes[a].before, m.nodes[b].before
		}
	}
	m.run, m.places = m.run[:0], m.places[:0]
	for m.isMovable(int(m.nodes[a].position)) && m.isMovable(int(m.nodes[b].position)) {
		x, y := &m.nodes[a], &m.nodes[b]
		m.run = append(m.run, a, b)
		m.places = append(m.places, place{int(y.position), y.way}, place{int(x.position), x.way})
		a, b = x.after, y.after
	}
	for i, id := range m.run {
		if !m.take(id, m.places[i], 0) {
			return false
		}
	}
	return len(m.run) > 0
}
