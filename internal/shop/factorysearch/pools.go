package factorysearch

import (
	"cmp"
	"iter"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
)

// pools is what it takes to fit a node among the demands of those before it, as the serial schedule generation
// scheme does. The power cap is one more pool, of which a node holds nothing while it pauses.
type pools struct {
	// reach holds, for each word of positions, a time after which no demand up to there lasts.
	reach    []ticks
	reachLog []reachEdit
	history  map[int][]holding

	changes []change
	full    []calendar.Span
}

type reachEdit struct {
	word int
	was  ticks
}

type holding struct {
	calendar.Span
	amount   float64
	calendar *calendar.Calendar
}

// change is a step in a pool's load.
type change struct {
	at     ticks
	amount float64
}

func (s *state) holdHistory() {
	s.history = map[int][]holding{}
	for _, past := range s.History {
		n := &node{step: &shopdata.Op{Demands: past.Demands}, way: &past.Mode}
		for r, amount := range s.demands(n) {
			if span := (calendar.Span{From: s.Now, To: past.End}); span.From < span.To {
				s.history[r] = append(s.history[r], holding{span, amount, past.Mode.Calendar})
			}
		}
	}
}

// demands gives the pools of a node, as resources, and how much it takes of each.
func (s *state) demands(n *node) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, demand := range n.step.Demands {
			if !yield(s.firstPool+demand.Pool, demand.Amount) {
				return
			}
		}
		if s.IsCapped(n.way) {
			yield(s.power, n.way.Power)
		}
	}
}

// backfillLimit keeps a node from looking for room far back in the list, which would take time with the shop's size.
func (s *state) backfillLimit(position int) ticks {
	if position < positionOf(backfillNodes) {
		return 0
	}
	return min(s.timeAt(position-backfillNodes*spacing), s.timeAt(position-backfillNodes*spacing/2))
}

// fit gives a node the first times from ready on at which its pools have room, from those that it has without them.
func (s *state) fit(n *node, ready, start, end ticks) (ticks, ticks) {
	s.full = s.full[:0]
	if s.hasRoom(n, start, end) {
		s.extendReach(n, end)
		return start, end
	}
	for r, amount := range s.demands(n) {
		s.findFull(n, r, amount, ready)
	}
	slices.SortFunc(s.full, func(a, b calendar.Span) int { return cmp.Compare(a.From, b.From) })
	for _, span := range s.full {
		if span.From < end && span.To > start {
			s.queued.add(int(n.position))
			start, end = n.way.Calendar.Earliest(span.To, n.duration, n.way.Pausable)
		}
	}
	s.extendReach(n, end)
	return start, end
}

// hasRoom reports whether a node fits even if all before it that meet a span ran at once.
func (s *state) hasRoom(n *node, start, end ticks) bool {
	for r, total := range s.demands(n) {
		users := s.users[r]
		for p := users.before(int(n.position)); p != 0 && s.reach[p>>6] > start; p = users.before(p) {
			if other := &s.nodes[s.list[p]]; other.end > start && other.start < end {
				s.work++
				total += s.amountOf(other, r)
			}
		}
		if shopdata.Exceeds(total, s.capacity(r)) {
			return false
		}
	}
	return start >= s.HistoryEnd
}

func (s *state) extendReach(n *node, end ticks) {
	for w := int(n.position) >> 6; w <= positionOf(len(s.loaded))>>6 && s.reach[w] < end; w++ {
		s.reachLog = append(s.reachLog, reachEdit{w, s.reach[w]})
		s.reach[w] = end
	}
}

func (s *state) capacity(r int) float64 {
	if r == s.power {
		return s.PowerCap
	}
	return s.Pools[r-s.firstPool].Capacity
}

// findFull adds the spans after ready in which a pool has no room for a node.
func (s *state) findFull(n *node, r int, amount float64, ready ticks) {
	capacity, total := s.capacity(r), amount
	if shopdata.Exceeds(amount, capacity) {
		s.full = append(s.full, calendar.Span{To: s.Horizon})
		return
	}
	s.changes = s.changes[:0]
	hold := func(h holding) {
		total += h.amount
		for from := max(h.From, ready); from < h.To; {
			open := h.Span
			if r == s.power && h.calendar != n.way.Calendar {
				open = h.calendar.Window(from)
			}
			from = max(from, open.From)
			if from < h.To {
				s.changes = append(s.changes, change{from, h.amount}, change{min(open.To, h.To), -h.amount})
			}
			from = open.To
		}
	}
	if ready < s.HistoryEnd {
		for _, h := range s.history[r] {
			hold(h)
		}
	}
	users := s.users[r]
	for p := users.before(int(n.position)); p != 0 && s.reach[p>>6] > ready; p = users.before(p) {
		s.work++
		if other := &s.nodes[s.list[p]]; other.end > ready {
			hold(holding{calendar.Span{From: other.start, To: other.end}, s.amountOf(other, r), other.way.Calendar})
		}
	}
	if !shopdata.Exceeds(total, capacity) {
		return
	}
	s.work += len(s.changes)
	slices.SortFunc(s.changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	for i, c := range s.changes[:max(0, len(s.changes)-1)] {
		amount += c.amount
		span := calendar.Span{From: c.at, To: s.changes[i+1].at}
		if span.From < span.To && shopdata.Exceeds(amount, capacity) {
			s.addFull(n, r, span)
		}
	}
}

// addFull leaves out the time in which a node would pause, and so draw no power.
func (s *state) addFull(n *node, r int, span calendar.Span) {
	if r == s.power {
		span.From = max(span.From, n.way.Calendar.Window(span.From).From)
	}
	if span.From < span.To {
		s.full = append(s.full, span)
	}
}

// amountOf is what a node takes of a pool that it uses.
func (s *state) amountOf(n *node, pool int) float64 {
	for _, demand := range n.step.Demands {
		if s.firstPool+demand.Pool == pool {
			return demand.Amount
		}
	}
	return n.way.Power
}
