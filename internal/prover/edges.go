package prover

import "slices"

// An edge says that if its guard holds, one view is at least another plus a lag.
type edge struct {
	from, to view
	lag      Ticks
	guard    literal
}

// mirrored is the same constraint, read from the negated views.
func (e edge) mirrored() edge { return edge{e.to ^ 1, e.from ^ 1, e.lag, e.guard} }

// graph is the temporal network. Each constraint is in it twice, once mirrored.
// A rise of a view costs a look at each edge that leaves it.
type graph struct {
	// edges[first[v]:first[v+1]] leave view v.
	edges []edge
	first []int32
	// guarded[firstGuarded[v]:firstGuarded[v+1]] index the edges with a guard on view v.
	guarded, firstGuarded []int32
}

// loadEdges indexes edges that are sorted by the view they leave, less those that no longer matter at the root.
func (s *solver) loadEdges(edges []edge) {
	s.edges = s.edges[:0]
	clear(s.first)
	clear(s.firstGuarded)
	for _, e := range edges {
		if s.fails(e.guard) || s.upper(e.from)+e.lag <= s.lower[e.to] {
			continue
		}
		if s.holds(e.guard) {
			e.guard = always
		}
		s.edges = append(s.edges, e)
		s.first[e.from+1]++
		s.firstGuarded[e.guard.view()]++
	}
	for v := 1; v < len(s.first); v++ {
		s.first[v] += s.first[v-1]
		s.firstGuarded[v] += s.firstGuarded[v-1]
	}
	s.guarded = slices.Grow(s.guarded[:0], len(s.edges))[:len(s.edges)]
	for i, e := range slices.Backward(s.edges) {
		s.firstGuarded[e.guard.view()]--
		s.guarded[s.firstGuarded[e.guard.view()]] = int32(i)
	}
}

// propagateEdges follows the edges that leave a view, and those that its rise past from has switched on.
func (s *solver) propagateEdges(v view, from Ticks) bool {
	lower, first := s.lower, s.first[v]
	bound := lower[v]
	for i, e := range s.edges[first:s.first[v+1]] {
		switch target := bound + e.lag; {
		case target <= lower[e.to]:
		case lower[e.guard.view()] >= e.guard.value():
			if !s.set(atLeast(e.to, target), reason{rule: byEdge, index: first + int32(i)}) {
				return false
			}
		case target+lower[e.to^1] > 0 && !s.fails(e.guard):
			s.set(e.guard.not(), reason{rule: byEdgeGuard, index: first + int32(i)})
		}
	}
	for _, i := range s.guarded[s.firstGuarded[v]:s.firstGuarded[v+1]] {
		e := &s.edges[i]
		if on := e.guard.value(); on > from && on <= bound && lower[e.from]+e.lag > lower[e.to] &&
			!s.set(atLeast(e.to, lower[e.from]+e.lag), reason{rule: byEdge, index: i}) {
			return false
		}
	}
	return true
}

func (s *solver) explainEdge(l literal, e *edge) {
	s.premises = append(s.premises, e.guard, atLeast(e.from, l.value()-e.lag))
}

// explainEdgeGuard names the two bounds that rule an edge out, the first no stronger than it must be.
func (s *solver) explainEdgeGuard(e *edge, at int32) {
	to := s.lowerAt(e.to^1, at)
	s.premises = append(s.premises, atLeast(e.from, 1-e.lag-to), atLeast(e.to^1, to))
}

// findCycle looks behind the last event for a cycle of edges with a positive length, around which
// bounds would rise by that length at a time. If there is one, its guards become the premises.
func (s *solver) findCycle() bool {
	s.premises = s.premises[:0]
	back := func(v view) *edge {
		if e := s.latest[v]; e != noEvent && s.events[e].reason.rule == byEdge {
			return &s.edges[s.events[e].reason.index]
		}
		return nil
	}
	var start view
	for _, last := range slices.Backward(s.events) {
		start = last.view
		if last.reason.rule == byEdge {
			break
		}
	}
	for range s.timeViews {
		e := back(start)
		if e == nil {
			return false
		}
		start = e.from
	}
	var length Ticks
	for e := back(start); e != nil; e = back(e.from) {
		s.premises, length = append(s.premises, e.guard), length+e.lag
		if e.from == start {
			return length > 0
		}
	}
	return false
}
