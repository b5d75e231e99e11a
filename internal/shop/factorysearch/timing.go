package factorysearch

import (
	"math/bits"
)

// evaluate times what a move has changed, and reports whether the cost stays within a ceiling. It gives up once
// the ceiling is passed and only delays are left, which can gain nothing unless waiting pays.
func (s *state) evaluate(ceiling float64) bool {
	for i := range s.log {
		e := &s.log[i]
		if n := &s.nodes[e.id]; e.kind != newNext && !s.dirty.has(int(n.position)) {
			n.setup = s.setupOf(n)
			s.mark(int(n.position))
		}
	}
	for i := range s.log {
		if e := &s.log[i]; e.kind == moved && e.was.shares && e.was.ready != untimed {
			s.book(&e.was, e.was.start, e.was.end, -1)
			s.markQueued(&e.was)
		}
	}
	s.lastAdvance = s.lastDirty
	return s.propagate(ceiling)
}

func (s *state) mark(position int) {
	s.dirty.add(position)
	s.firstDirty, s.lastDirty = min(s.firstDirty, position), max(s.lastDirty, position)
}

func (s *state) propagate(ceiling float64) bool {
	for w := s.firstDirty >> 6; w <= s.lastDirty>>6; w++ {
		for s.dirty[w] != 0 {
			position := w<<6 + bits.TrailingZeros64(s.dirty[w])
			s.dirty[w] &= s.dirty[w] - 1
			s.retime(s.list[position])
			if position >= s.lastAdvance && s.cost() > ceiling {
				clear(s.dirty[w : s.lastDirty>>6+1])
				return false
			}
		}
	}
	if s.lastFell {
		for _, id := range s.enders {
			if s.nodes[id].end > s.nodes[s.last].end {
				s.last = id
			}
		}
	}
	return s.cost() <= ceiling
}

func (s *state) setupOf(n *node) ticks {
	if n.way.Machine == none {
		return 0
	}
	return s.Setup(s.nodes[n.prev[onMachine]].way.Family, n.way)
}

func (s *state) readyTime(n *node) ticks {
	before, machine := &s.nodes[n.before], s.nodes[n.prev[onMachine]].end
	if n.setup > 0 {
		if machine < s.Now {
			machine = max(machine, s.SetupFloor(n.step))
		}
		if machine >= n.open.From && machine+n.setup <= n.open.To {
			machine += n.setup
		} else {
			machine = s.Machines[n.way.Machine].Calendar.After(machine, n.setup)
		}
	}
	ready := max(n.earliest, before.end+before.wait, machine, s.nodes[n.prev[onWorker]].end)
	if n.linkedIn {
		for id, lag := range s.waitsFor(n) {
			ready = max(ready, s.nodes[id].end+lag)
		}
	}
	return ready
}

// retime times a node from those before it, and marks those after it that this may change.
func (s *state) retime(id int32) {
	n := &s.nodes[id]
	s.work++
	s.retimed = append(s.retimed, retiming{n.timing, id})
	ready := s.readyTime(n)
	if int(n.position) >= s.limit {
		s.extrapolate(id, ready)
		return
	}
	start, end := ready, ready+n.duration
	if start < n.open.From || end >= n.open.To {
		start, end = n.way.Calendar.Earliest(ready, n.duration, n.way.Pausable)
		n.open = n.way.Calendar.Window(start)
	}
	if n.shares {
		start, end = s.refit(n, ready, start, end)
	}
	advanced := end < n.end || n.ready == untimed
	if advanced || end > n.end {
		last := max(s.nodes[n.after].position, s.nodes[n.next[onMachine]].position, s.nodes[n.next[onWorker]].position)
		s.dirty.add(int(s.nodes[n.after].position))
		s.dirty.add(int(s.nodes[n.next[onMachine]].position))
		s.dirty.add(int(s.nodes[n.next[onWorker]].position))
		if n.linkedOut {
			for after := range s.awaitedBy(n) {
				s.dirty.add(int(s.nodes[after].position))
				last = max(last, s.nodes[after].position)
			}
		}
		s.lastDirty = max(s.lastDirty, int(last))
		if advanced {
			s.lastAdvance, s.lastFell = max(s.lastAdvance, int(last)), s.lastFell || id == s.last
		}
	}
	n.ready, n.start, n.end = ready, start, end
	if n.priced || n.cost != 0 || n.faults != 0 || s.SetupWeight != 0 {
		s.charge(id, n)
	}
}

// charge brings a node's cost and faults, and the totals, up to date.
func (s *state) charge(id int32, n *node) {
	cost, missed := s.SetupWeight*float64(n.setup), ticks(0)
	if s.Tariff != nil {
		cost += s.Energy(n.way, n.start, n.end)
	}
	if n.step.Pinned {
		missed = n.start - n.step.Pin
	}
	if n.after == s.nobody {
		deadline := s.Horizon
		if job := &s.Jobs[n.job]; job.Routes[n.step.Route].Last == int(n.op) {
			cost += s.JobCost(job, n.end)
			deadline = min(deadline, job.Deadline)
		}
		missed += max(0, n.end-deadline)
		if n.end > s.nodes[s.last].end {
			s.last = id
		}
	}
	faults := 0
	if missed > 0 {
		cost, faults = cost+s.penalty*(float64(missed)+faultSurcharge*s.duration), 1
	}
	s.sum, s.faults = s.sum+cost-n.cost, s.faults+faults-n.faults
	n.cost, n.faults = cost, faults
}
