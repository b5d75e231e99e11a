package prover

import "math"

// timing finds the cheapest times once every option and order is decided. That is a linear programme
// whose dual is a flow: each task's earliness weight, and any amount from time zero, flows along the
// edges to the tardiness weights and the makespan's. Flow goes by successive longest paths. The edges
// that carry it explain the cost, so one clause refutes every schedule that shares them.
// Pools, and spans that still have a choice of slots, enter only through the bounds on the times.
type timing struct {
	arcs []arc
	// distance and via are by node: a variable, with the origin as the source, or the sink.
	distance []Ticks
	via      []int32
	// terms are the bounds that the cost rests on, each with the cost that a unit less would save.
	terms []term
	// settled lists the spans with one slot left.
	settled []settledSpan
}

type settledSpan struct {
	span *span
	way  *spanWay
	slot *Slot
	// Its arcs are those from firstArc up to endArc.
	firstArc, endArc int
}

func (t *timing) of(p point) Ticks { return t.distance[p.view/2] + p.offset }

// An arc is followed by its reverse, which can take back what flows in it.
type arc struct {
	from, to int32
	length   Ticks
	room     float64
	guard    literal
}

func (t *timing) addArc(from, to int32, length Ticks, room float64, guard literal) {
	t.arcs = append(t.arcs, arc{from, to, length, room, guard}, arc{to, from, -length, 0, always})
}

const unreached = math.MinInt64 / 2

// longestPaths extends the distances along every arc that has room (Bellman and Ford).
func (s *solver) longestPaths() {
	t := &s.timing
	for changed := true; changed; {
		changed = false
		s.work += len(t.arcs) / 2
		for i := range t.arcs {
			a := &t.arcs[i]
			if d := t.distance[a.from]; a.room > 0 && d != unreached && d+a.length > t.distance[a.to] {
				t.distance[a.to], t.via[a.to], changed = d+a.length, int32(i), true
			}
		}
	}
}

// time gives the least cost, but for the options', under the edges that are on. It leaves the
// times as the distances, and what the cost rests on as the premises and the terms.
func (s *solver) time() (cost float64) {
	t, source, sink := &s.timing, int32(0), int32(s.timeViews/2)
	t.arcs, t.terms, t.settled = t.arcs[:0], t.terms[:0], t.settled[:0]
	for node := source + 1; node < sink; node++ {
		t.addArc(source, node, 0, math.Inf(1), always)
	}
	for _, e := range s.modelEdges {
		if e.from&1 == 0 && s.holds(e.guard) {
			t.addArc(int32(e.from/2), int32(e.to/2), e.lag, math.Inf(1), e.guard)
		}
	}
	for _, term := range s.sums[objectiveSum].terms {
		switch node := int32(term.view / 2); {
		case s.isSlotCost(term.view):
		case node >= sink:
			cost, t.terms = cost+term.cost(s.lower[term.view]), append(t.terms, term)
		case term.view&1 == 0:
			t.addArc(node, sink, -term.threshold, term.weight, always)
		default:
			t.addArc(source, node, -term.threshold, term.weight, always)
		}
	}
	if s.MaxMakespan != nil {
		t.addArc(int32(s.makespan/2), sink, -*s.MaxMakespan, math.Inf(1), always)
	}
	if s.bounded {
		s.addBoundArcs(source, sink)
		cost += s.addSpanArcs(source, sink)
	}
	for {
		for node := range t.distance {
			t.distance[node] = unreached
		}
		t.distance[source] = 0
		s.longestPaths()
		if t.distance[sink] <= 0 {
			break
		}
		cost += t.augment(source, sink) * float64(t.distance[sink])
	}
	// The sink is time zero too.
	t.distance[sink] = 0
	s.longestPaths()
	s.explainFlow()
	return cost
}

// addBoundArcs adds the bounds that the edges do not imply.
func (s *solver) addBoundArcs(source, sink int32) {
	for v := origin + 2; int(v) < s.timeViews; v++ {
		switch e, bound := s.latest[v], atLeast(v, s.lower[v]); {
		case e != noEvent && s.events[e].reason.rule == byEdge:
		case v&1 == 0:
			s.timing.addArc(source, int32(v/2), bound.value(), math.Inf(1), bound)
		default:
			s.timing.addArc(int32(v/2), sink, bound.value(), math.Inf(1), bound)
		}
	}
}

// addSpanArcs adds the length and the slope of each span with one slot left, and gives those slots' least costs.
func (s *solver) addSpanArcs(source, sink int32) (cost float64) {
	t := &s.timing
	for i := range s.spans {
		sp := &s.spans[i]
		way := s.wayTaken(sp)
		if way == nil {
			continue
		}
		start, end := sp.sides[startSide], sp.sides[endSide]
		slot, first := way.slotFrom(s.earliest(start)), len(t.arcs)
		if s.latestOf(start) > slot.To {
			continue
		}
		from, to, lag := int32(start.view/2), int32(end.view/2), start.offset+slot.Length-end.offset
		t.addArc(from, to, lag, math.Inf(1), always)
		if sp.exact {
			t.addArc(to, from, -lag, math.Inf(1), always)
		}
		cost += min(slot.Cost, slot.cost(slot.To))
		switch {
		case slot.Slope > 0:
			t.addArc(from, sink, start.offset-slot.From, slot.Slope, always)
		case slot.Slope < 0:
			t.addArc(source, from, slot.To-start.offset, -slot.Slope, always)
		}
		t.settled = append(t.settled, settledSpan{sp, way, slot, first, len(t.arcs)})
	}
	return cost
}

func (s *solver) explainFlow() {
	t := &s.timing
	s.premises = s.premises[:0]
	for i := 0; i < len(t.arcs); i += 2 {
		switch flow, v := t.arcs[i+1].room, t.arcs[i].guard.view(); {
		case flow <= 0:
		case v != origin && int(v) < s.timeViews:
			t.terms = append(t.terms, term{v, s.root[v], flow})
		default:
			s.premises = append(s.premises, t.arcs[i].guard)
		}
	}
	for _, own := range t.settled {
		matters := min(own.slot.Cost, own.slot.cost(own.slot.To)) > 0
		for i := own.firstArc; i < own.endArc; i += 2 {
			matters = matters || t.arcs[i+1].room > 0
		}
		if start := own.span.sides[startSide]; matters {
			s.premises = append(s.premises, own.way.literal, start.atLeast(own.slot.From), start.atMost(own.slot.To))
		}
	}
}

func (t *timing) augment(source, sink int32) (flow float64) {
	flow = math.Inf(1)
	for node := sink; node != source; node = t.arcs[t.via[node]].from {
		flow = min(flow, t.arcs[t.via[node]].room)
	}
	for node := sink; node != source; node = t.arcs[t.via[node]].from {
		t.arcs[t.via[node]].room -= flow
		t.arcs[t.via[node]^1].room += flow
	}
	return flow
}
