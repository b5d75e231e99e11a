package factorysearch

import (
	"math"
	"slices"
)

// window keeps the cost of a move from growing with the shop. Nodes move between the positions from and to.
// Those from the limit on keep their times, and a delay that reaches one is priced by its slope.
type window struct {
	from, to, limit int
	// Where the window holds the end of the list, the makespan is the end of one of the enders.
	// Elsewhere it has no weight but in the slopes.
	makespanWeight float64
	enders         []int32
	// slopes holds what each node's ending an open tick later costs, to it and to all that follow it.
	slopes []float64
}

func (s *state) isMovable(position int) bool { return position >= s.from && position < s.to }

// extrapolate prices the delay of a node beyond the limit. A delay soon makes more paths critical, and
// an advance leaves fewer so, which the exponential stands for.
func (s *state) extrapolate(id int32, ready ticks) {
	n := &s.nodes[id]
	if n.shares && n.start > n.ready {
		ready = max(ready, n.start)
	}
	delay := float64(n.way.Calendar.Worked(ready)-n.way.Calendar.Worked(n.start)) / s.duration
	cost := s.SetupWeight*float64(n.setup) + s.slopes[id]*s.duration*math.Expm1(min(delay, mostDelay))
	s.sum, n.cost = s.sum+cost-n.cost, cost
}

// confine keeps the moves in a list just loaded among some of its nodes, and their effects within a margin after those.
func (s *state) confine(first, last, margin int) {
	s.takeSlopes()
	s.from, s.to, s.limit = s.boundary(first), s.boundary(last), s.boundary(last+margin)
	if last+margin < s.size {
		s.makespanWeight, s.enders = 0, s.enders[:0]
		for _, id := range s.loaded[last+margin:] {
			s.nodes[id].cost = s.SetupWeight * float64(s.nodes[id].setup)
		}
	}
}

// boundary is the position that parts the k-th node as loaded from those before it.
func (s *state) boundary(k int) int {
	if k >= s.size {
		return len(s.list)
	}
	return positionOf(k) - spacing/2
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
			s.slopes[id] += s.stretch(n) * (s.FlowWeight + late*job.TardinessWeight +
				s.MakespanWeight*share(makespan-n.end)/nearlyLast)
			s.slopes[id] += s.penalty / (1 + share(n.end-min(job.Deadline, s.Horizon)))
		}
		if n.step.Pinned {
			s.slopes[id] += s.penalty
		}
		s.passSlope(id, share)
	}
}

// stretch is the time that passes for each open tick after a node.
func (s *state) stretch(n *node) float64 {
	work := stretchSpan * s.duration
	return float64(n.way.Calendar.After(n.end, ticks(work))-n.end) / work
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
