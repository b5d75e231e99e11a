package factorysearch

import (
	"math"
	"slices"
)

// window keeps the cost of a move from growing with the shop. Nodes move between the positions from and to.
// Those from the limit on keep their times, and a delay that reaches one is priced by its slope.
type window struct {
	from, to, limit int
	// Where the window holds the end of the list, the makespan is the floor or the end of one of the enders.
	// Elsewhere it has no weight but in the slopes.
	makespanWeight float64
	makespanFloor  ticks
	enders         []int32
	// slopes holds what each node's ending an open tick later costs, to it and to all that follow it.
	slopes []float64
}

func (s *state) isMovable(position int) bool { return position >= s.from && position < s.to }

func (s *state) extrapolate(id int32, ready ticks) {
	n := &s.nodes[id]
	if n.shares && n.start > n.ready {
		ready = max(ready, n.start)
	}
	delay := n.way.Calendar.Worked(ready) - n.way.Calendar.Worked(n.start)
	cost := s.SetupWeight*float64(n.setup) + s.slopes[id]*float64(delay)
	s.sum, n.cost = s.sum+cost-n.cost, cost
}

// freezeFrom begins a sweep: it takes the slopes, and sets the limit back to a position.
func (s *state) freezeFrom(position int) {
	s.takeSlopes()
	s.limit = position
	for _, id := range s.list[position:] {
		if id != none {
			s.extrapolate(id, s.nodes[id].ready)
		}
	}
}

// advance moves the window on, and times the nodes that enter it.
func (s *state) advance(from, to, limit int) {
	s.begin()
	entering := s.limit
	s.from, s.to, s.limit = from, to, limit
	for p := entering; p < limit; p++ {
		if id := s.list[p]; id != none {
			n := &s.nodes[id]
			s.sum, n.cost, n.ready = s.sum-n.cost, 0, untimed
			s.mark(p)
		}
	}
	s.makespanWeight, s.makespanFloor, s.enders = 0, s.HistoryEnd, s.enders[:0]
	if limit == len(s.list) {
		s.makespanWeight, s.lastFell = s.MakespanWeight, true
		for id := range s.nobody {
			if n := &s.nodes[id]; int(n.position) < from {
				s.makespanFloor = max(s.makespanFloor, n.end)
			} else if n.after == s.nobody {
				s.enders = append(s.enders, id)
			}
		}
	}
	s.propagate(math.Inf(1))
}

// takeSlopes differentiates the cost of a list just loaded, with every maximum softened so
// that what is nearly critical counts too.
func (s *state) takeSlopes() {
	s.slopes = slices.Grow(s.slopes[:0], len(s.nodes))[:len(s.nodes)]
	clear(s.slopes)
	softness, makespan := slopeSoftness*s.duration, s.nodes[s.last].end
	share := func(slack ticks) float64 { return math.Exp(-float64(slack) / softness) }
	nearlyLast := 0.0
	for _, id := range s.enders {
		nearlyLast += share(makespan - s.nodes[id].end)
	}
	for _, id := range slices.Backward(s.loaded) {
		n := &s.nodes[id]
		if n.after == s.nobody {
			job := &s.Jobs[n.job]
			late := 1 / (1 + share(n.end-job.Due))
			s.slopes[id] += slopeScale * (s.FlowWeight + late*job.TardinessWeight +
				s.MakespanWeight*share(makespan-n.end)/nearlyLast)
			s.slopes[id] += s.penalty / (1 + share(n.end-min(job.Deadline, s.Horizon)))
		}
		if n.step.Pinned {
			s.slopes[id] += s.penalty
		}
		s.passSlope(id, share)
	}
}

// passSlope shares a node's slope among those that it waits for, by how nearly each holds it back.
func (s *state) passSlope(id int32, share func(slack ticks) float64) {
	n := &s.nodes[id]
	worked := n.way.Calendar.Worked
	ready := worked(n.ready)
	type cause struct {
		id    int32
		share float64
	}
	causes := append(make([]cause, 0, 4), cause{s.nobody, share(ready - worked(n.earliest))})
	for before, lag := range s.waitsFor(n) {
		causes = append(causes, cause{before, share(ready - worked(s.nodes[before].end+lag))})
	}
	for side, lag := range [2]ticks{onMachine: n.setup} {
		if prev := n.prev[side]; prev != s.nobody {
			causes = append(causes, cause{prev, share(max(0, ready-worked(s.nodes[prev].end)-lag))})
		}
	}
	total := 0.0
	for _, c := range causes {
		total += c.share
	}
	for _, c := range causes {
		s.slopes[c.id] += s.slopes[id] * c.share / max(total, 1)
	}
}
