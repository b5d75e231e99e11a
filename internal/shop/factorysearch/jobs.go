package factorysearch

import (
	"math"

	"example.com/milp/internal/shop/shopdata"
)

// reinsertJob lays a job out anew from a node on, at another time, and perhaps from its start on another route.
func (m *mover) reinsertJob(id int32) bool {
	n := &m.nodes[id]
	job, routes, route := n.job, len(m.Jobs[n.job].Routes), m.nodes[m.firstNode[n.job+1]-1].step.Route
	if n.op == none || m.chance(wholeJobShare) {
		for m.isMovable(int(m.nodes[n.before].position)) {
			id, n = n.before, &m.nodes[n.before]
		}
	}
	if routes > 1 && id == m.firstNode[job] && m.chance(routeShare) {
		route = m.random.IntN(routes)
	}
	shift := float64(m.direction()) * m.random.LogUniform(leastJobShift, mostJobShift) * m.duration
	t := max(m.timeAt(int(n.position))+ticks(shift), m.nodes[n.before].end, m.op(m.opOf(id, job, route)).Release)
	return m.layOut(id, route, t, m.from) && m.dragEarlier(id)
}

// pullRest may lay out anew the steps after a node that has moved forward, without which its job gains nothing.
func (m *mover) pullRest(id int32) bool {
	n := &m.nodes[id]
	if !m.isMovable(int(m.nodes[n.after].position)) || !m.chance(pullShare) {
		return true
	}
	start := max(m.nodes[n.prev[onMachine]].end, m.timeAt(int(n.position))-n.duration)
	t := n.way.Calendar.After(start, n.duration) + n.wait
	return t >= m.nodes[n.after].start || m.layOut(n.after, m.nodes[n.after].step.Route, t, int(n.position)+1)
}

// layOut puts the steps of a route, from a node on, each in its best slot after a time and a position.
func (m *mover) layOut(id int32, route int, t ticks, position int) bool {
	job := m.nodes[id].job
	reroutes, last := route != m.nodes[m.firstNode[job+1]-1].step.Route, id
	urgency := m.random.LogUniform(leastUrgency, mostUrgency) * m.weight
	for ; id != m.nobody && (reroutes || m.isMovable(int(m.nodes[id].position))); id = m.nodes[id].after {
		c := choice{op: m.opOf(id, job, route)}
		best := m.bestSlot(id, m.op(c.op), max(position, min(m.positionAt(t), m.to-2*spacing)), t, urgency)
		c.mode = best.mode
		if m.waitingPays && m.chance(keepTimeShare) {
			c.hold = t
		}
		if !m.put(id, c, best.position, 1) {
			return false
		}
		t, last, position = best.end+m.nodes[id].wait, id, int(m.nodes[id].position)+1
	}
	return m.dragLater(last)
}

// slot is a place for a node, with an estimate of what it costs.
type slot struct {
	mode     int32
	position int
	end      ticks
	loss     float64
	// next is the position of the first node that would follow on its machine or worker.
	next int
}

// bestSlot looks at a few modes of a step, and for each at the first few slots from a position on.
func (m *mover) bestSlot(id int32, step *shopdata.Op, position int, ready ticks, urgency float64) slot {
	best, first := slot{loss: math.Inf(1)}, m.random.IntN(len(step.Modes))
	for i := range min(len(step.Modes), comparedModes) {
		s := slot{mode: int32((first + i) % len(step.Modes)), position: position}
		for range comparedSlots {
			m.rate(&s, id, step, ready, urgency)
			if s.loss < best.loss {
				best = s
			}
			s.position = s.next + 1
			if !m.isMovable(s.position + spacing) {
				break
			}
		}
	}
	return best
}

// bestWorker is the best of a few modes of a node that have the same machine as one of them.
func (m *mover) bestWorker(id, mode int32, position int) int32 {
	step, best := m.nodes[id].step, slot{loss: math.Inf(1)}
	for i := range min(len(step.Modes), comparedModes) {
		s := slot{mode: int32((int(mode) + i) % len(step.Modes)), position: min(position, len(m.list)-1)}
		if step.Modes[s.mode].Machine == step.Modes[mode].Machine {
			m.rate(&s, id, step, m.timeAt(position), m.weight)
			if s.loss < best.loss {
				best = s
			}
		}
	}
	return best.mode
}

// rate prices a slot by the node's own wait, and by how far it pushes those that follow it.
func (m *mover) rate(s *slot, id int32, step *shopdata.Op, ready ticks, urgency float64) {
	way, start, nexts := &step.Modes[s.mode], ready, [2]int32{m.nobody, m.nobody}
	m.work += rateWork
	for side, r := range m.resources(way) {
		if r == none {
			continue
		}
		prev := m.userBefore(r, s.position)
		if prev == id {
			prev = m.nodes[id].prev[side]
		}
		nexts[side] = m.nodes[prev].next[side]
		if nexts[side] == id {
			nexts[side] = m.nodes[id].next[side]
		}
		free := m.nodes[prev].end
		if side == onMachine {
			free += m.Setup(m.nodes[prev].way.Family, way)
		}
		start = max(start, free)
	}
	_, s.end = way.Calendar.Earliest(start, way.Duration, way.Pausable)
	end := way.Calendar.Worked(s.end)
	s.loss, s.next = urgency*float64(end-way.Calendar.Worked(ready)), len(m.list)
	for side, id := range nexts {
		if next := &m.nodes[id]; id != m.nobody {
			push := end - way.Calendar.Worked(next.start)
			if side == onMachine {
				push += m.Setup(way.Family, next.way)
			}
			s.loss += (m.slopes[id] + leastPushCost*m.weight) * float64(max(0, push))
			s.next = min(s.next, int(next.position))
		}
	}
	s.loss *= 1 + modeNoise*m.random.Float64()
}
