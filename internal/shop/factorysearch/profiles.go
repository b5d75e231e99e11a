package factorysearch

import (
	"math/bits"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// profiles bounds the load of each pool over time, by all nodes of the list. Where that leaves room, as it mostly
// does, a node needs no fitting and concerns no other.
type profiles struct {
	ofPool     []profile
	profileLog []booking
	// queued holds the position of each node that waits for a pool, and perhaps others.
	queued positions
}

// profile is cut at the starts that a pool's users had when the list was
// loaded. A user counts in each piece that it touches.
type profile struct {
	pieces calendar.Index
	loads  []float64
}

type booking struct {
	loads  []float64
	amount float64
}

func (s *state) takeProfiles() {
	for r := s.firstPool; r <= s.power; r++ {
		var starts []ticks
		for p := s.users[r].after(0); p != 0; p = s.users[r].after(p) {
			starts = append(starts, s.nodes[s.list[p]].start)
		}
		slices.Sort(starts)
		starts = slices.Compact(starts)
		s.ofPool[r-s.firstPool] = profile{calendar.NewIndex(starts), make([]float64, len(starts)+1)}
	}
	for id := range s.nobody {
		if n := &s.nodes[id]; n.shares {
			s.profileLog = s.profileLog[:0]
			s.book(n, n.start, n.end, 1)
		}
	}
}

// book adds a node's demands to the profiles, or with a sign of -1 takes them
// out. It reports whether a pool may then be overloaded.
func (s *state) book(n *node, start, end ticks, sign float64) (overloaded bool) {
	for r, amount := range s.demands(n) {
		p := &s.ofPool[r-s.firstPool]
		b := booking{p.loads[p.pieces.Find(start) : p.pieces.Find(end-1)+1], sign * amount}
		s.profileLog = append(s.profileLog, b)
		overloaded = shopdata.Exceeds(b.add(1), s.capacity(r)) || overloaded
		s.work += bookWork
	}
	return overloaded || start < s.HistoryEnd
}

func (b booking) add(sign float64) (peak float64) {
	for i := range b.loads {
		b.loads[i] += sign * b.amount
		if b.loads[i] > peak {
			peak = b.loads[i]
		}
	}
	return peak
}

// refit gives a node its times among the pools, from those that it would have without them. It marks the later
// nodes that it may displace, and those that may take the room that it leaves.
func (s *state) refit(n *node, ready, start, end ticks) (ticks, ticks) {
	timed := n.ready != untimed
	if timed {
		s.book(n, n.start, n.end, -1)
	}
	overloaded := s.book(n, start, end, 1)
	if overloaded {
		if later, laterEnd := s.fit(n, ready, start, end); later != start {
			s.book(n, start, end, -1)
			start, end = later, laterEnd
			overloaded = s.book(n, start, end, 1)
		}
	}
	if timed && start == n.start {
		return start, end
	}
	s.extendReach(n, end)
	if timed {
		s.markQueued(n)
	}
	if overloaded {
		s.markSharers(n, nil, start, end)
	}
	return start, end
}

// markQueued marks the later nodes that may wait for the room that a node has.
func (s *state) markQueued(n *node) {
	s.lastAdvance = max(s.lastAdvance, s.markSharers(n, s.queued, n.start, n.end))
}

// markSharers marks the later users of a node's pools, all or those of a set, that
// are ready or running within a span. It gives the position of the last.
func (s *state) markSharers(n *node, among positions, start, end ticks) (last int) {
	for r := range s.demands(n) {
		for w := int(n.position) >> 6; w <= (s.limit-1)>>6; w++ {
			word := s.users[r][w] &^ s.dirty[w]
			if among != nil {
				word &= among[w]
			}
			for ; word != 0; word &= word - 1 {
				p := w<<6 + bits.TrailingZeros64(word)
				other := &s.nodes[s.list[p]]
				from := other.start
				if among != nil {
					from = other.ready
				}
				if from < end && other.end > start && p > int(n.position) && p < s.limit {
					s.mark(p)
					last = max(last, p)
				}
			}
		}
	}
	return last
}
