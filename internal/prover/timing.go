package prover

import "math"

// timing finds the cheapest times once every option and order is decided. That is a linear programme
// whose dual is a flow: each task's earliness weight, and any amount from time zero, flows along the
// edges to the tardiness weights and the makespan's. Flow goes by successive longest paths. The edges
// that carry it explain the cost, so one clause refutes every schedule that shares them.
type timing struct {
	arcs []arc
	// distance and via are by node: a variable, with the origin as the source, or the sink.
	distance []Ticks
	via      []int32
}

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

// time gives the least cost of earliness, tardiness and makespan under the edges that are on.
// It leaves the times as the distances, and makes the premises the guards that the cost rests on.
func (s *solver) time() (cost float64) {
	t, source, sink := &s.timing, int32(0), int32(s.timeViews/2)
	t.arcs = t.arcs[:0]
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
		case node >= sink:
		case term.view&1 == 0:
			t.addArc(node, sink, -term.threshold, term.weight, always)
		default:
			t.addArc(source, node, -term.threshold, term.weight, always)
		}
	}
	if s.MaxMakespan != nil {
		t.addArc(int32(s.makespan/2), sink, -*s.MaxMakespan, math.Inf(1), always)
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
	s.premises = s.premises[:0]
	for i := 0; i < len(t.arcs); i += 2 {
		if t.arcs[i+1].room > 0 {
			s.premises = append(s.premises, t.arcs[i].guard)
		}
	}
	return cost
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
