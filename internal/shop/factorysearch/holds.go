package factorysearch

// changeHold makes a node wait, or stops its waiting, where earliness or the tariff may pay for it.
func (m *mover) changeHold(id int32) bool {
	n := &m.nodes[id]
	c := choice{n.op, n.mode, m.drawHold(n)}
	if c.hold == n.start || c.hold < n.start && n.hold < n.ready && !n.shares && m.chance(keepTimeShare) {
		return false
	}
	position := int(n.position)
	if c.hold > 0 && (n.hold < n.ready && c.hold < n.start || m.chance(keepTimeShare)) {
		position = m.positionAt(c.hold)
		if !m.passHoldOn(n) {
			return false
		}
	}
	return m.relocate(id, c, position, m.direction())
}

// drawHold favours the times at which the cost of waiting changes its slope.
func (m *mover) drawHold(n *node) ticks {
	endingAt := func(t ticks) ticks { return n.way.Calendar.Latest(t, n.duration, n.way.Pausable) }
	shift := ticks(m.direction()) * max(1, ticks(m.random.LogUniform(leastHoldShift, mostHoldShift)*m.duration))
	job, next := &m.Jobs[n.job], &m.nodes[n.next[onMachine]]
	switch kind := m.random.IntN(8); {
	case kind == 0:
		return 0
	case kind == 1 && n.after != m.nobody:
		return endingAt(m.nodes[n.after].start - n.wait)
	case kind == 1 && job.EarlinessWeight > 0:
		return endingAt(job.Due)
	case kind == 2 && n.next[onMachine] != m.nobody:
		return endingAt(next.start - next.setup)
	case kind == 3 && m.Tariff != nil:
		return m.Tariff.Starts[m.Tariff.Period(n.start+shift)]
	case kind == 4 && m.Tariff != nil:
		return endingAt(m.Tariff.Starts[m.Tariff.Period(n.end+shift)])
	}
	return n.start + shift
}

// passHoldOn may keep the next node on a machine from falling back when the held one before it leaves.
func (m *mover) passHoldOn(n *node) bool {
	id := n.next[onMachine]
	if n.hold == 0 || id == m.nobody || !m.chance(keepTimeShare) {
		return true
	}
	next, hold := &m.nodes[id], n.start
	if m.chance(keepTimeShare) {
		hold = next.start
	}
	return m.put(id, choice{next.op, next.mode, hold}, int(next.position), 1)
}

// holdAt may give a node the start of the one whose place it takes.
func (m *mover) holdAt(position int) ticks {
	if !m.waitingPays || m.list[position] == none || !m.chance(keepTimeShare) {
		return 0
	}
	return m.nodes[m.list[position]].start
}
