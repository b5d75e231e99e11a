package prover

import (
	"slices"

	"example.com/milp/internal/base/calendar"
)

// A pool is propagated by its timetable: the times at which its claims are sure to run leave
// others no room. The explanations are those of Schutt, Feydy, Stuckey and Wallace (2011).
type pool []claim

// A claim holds some units of a pool from start to end, while its calendar is open. A reservation's ends are constants.
type claim struct {
	start, end point
	holds      literal
	units      int64
	calendar   *calendar.Calendar
}

func (c *claim) reserved() bool { return c.start.view == origin }

// openWithin is the claim's first open window that meets a stretch of time, and reports whether there is one.
func (c *claim) openWithin(from, to Ticks) (calendar.Span, bool) {
	window := c.calendar.Window(from)
	return window, max(from, window.From) < to
}

// profile is the use of one pool over time.
type profile struct {
	// parts holds the time that each claim was counted for.
	parts []calendar.Span
	// Each step's units are used from its time until the next step's.
	steps []step
	// full holds, by event, the stretch of time in which a pool had no room.
	full []calendar.Span
}

type step struct {
	time  Ticks
	units int64
}

func (n *network) addPools() {
	units := func(share float64) int64 { return int64(min(share, 2) * poolUnits) }
	n.pools = make([]pool, len(n.Pools))
	for p, own := range n.Pools {
		for _, r := range own.Reserved {
			from, to := point{origin, min(max(r.From, 0), n.horizon)}, point{origin, min(max(r.To, 0), n.horizon)}
			n.pools[p] = append(n.pools[p], claim{from, to, always, units(r.Share), r.Calendar})
		}
	}
	for t, task := range n.Tasks {
		var seen []Demand
		for _, mode := range task.Modes {
			for _, d := range mode.Demands {
				if slices.Contains(seen, d) {
					continue
				}
				iv, holds := &n.intervals[t], n.anyOf(&task, func(m Mode) bool { return slices.Contains(m.Demands, d) })
				n.pools[d.Pool] = append(n.pools[d.Pool], claim{iv.start, iv.end, holds, units(d.Share), d.Calendar})
				n.branchOnTimes(iv)
				seen = append(seen, d)
			}
		}
	}
}

// sum makes the steps from the parts, and gives the highest.
func (f *profile) sum(p pool) (peak int64) {
	f.steps = f.steps[:0]
	for i, part := range f.parts {
		for part.From < part.To {
			window, open := p[i].openWithin(part.From, part.To)
			if open {
				f.change(max(part.From, window.From), p[i].units)
				f.change(min(part.To, window.To), -p[i].units)
			}
			part.From = window.To
		}
	}
	var used int64
	for i := range f.steps {
		used += f.steps[i].units
		f.steps[i].units, peak = used, max(peak, used)
	}
	return peak
}

func (f *profile) change(time Ticks, units int64) {
	at := len(f.steps)
	for at > 0 && f.steps[at-1].time > time {
		at--
	}
	if at > 0 && f.steps[at-1].time == time {
		f.steps[at-1].units += units
		return
	}
	f.steps = append(f.steps, step{})
	copy(f.steps[at+1:], f.steps[at:])
	f.steps[at] = step{time, units}
}

// stepAt is the place of the last step that is not after a time, or 0.
func (f *profile) stepAt(time Ticks) int {
	low, high := 0, len(f.steps)-1
	for low < high {
		if middle := (low + high + 1) / 2; f.steps[middle].time <= time {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return low
}

// leavesNoRoom reports whether the others fill a pool so far in a step that a claim, counted for a part, cannot run.
func (f *profile) leavesNoRoom(k int, c *claim, part calendar.Span) bool {
	at := f.steps[k]
	return at.units+c.units > poolCapacity && (at.units > poolCapacity || at.time < part.From || at.time >= part.To)
}

// What a pool deduced of a claim, in the low bits of a reason's detail.
const (
	startsLater = iota
	endsSooner
	isAbsent
	deductionBits = 2
)

func (s *solver) propagatePool(index int32) bool {
	p, f := s.pools[index], &s.profile
	f.parts = f.parts[:0]
	for i := range p {
		var part calendar.Span
		if c := &p[i]; s.holds(c.holds) {
			part = calendar.Span{From: s.latestOf(c.start), To: s.earliest(c.end)}
		}
		f.parts = append(f.parts, part)
	}
	peak := f.sum(p)
	s.work += claimWork * (len(p) + len(f.steps))
	for i := range p {
		c := &p[i]
		if peak+c.units <= poolCapacity || c.reserved() || s.fails(c.holds) {
			continue
		}
		why := reason{byPool, index, int32(i) << deductionBits}
		fixed := f.parts[i].From == s.earliest(c.start) && f.parts[i].To == s.latestOf(c.end)
		if fixed && peak <= poolCapacity {
			continue
		}
		if !s.pushLater(c, f.parts[i], why) || !s.pushSooner(c, f.parts[i], why) {
			return false
		}
	}
	return true
}

func (s *solver) setByPool(l literal, why reason, deduction int32, full calendar.Span) bool {
	for len(s.profile.full) <= len(s.events) {
		s.profile.full = append(s.profile.full, full)
	}
	s.profile.full[len(s.events)] = full
	why.detail |= deduction
	return s.set(l, why)
}

// pushLater starts a claim after each full stretch that it cannot end before. If it is
// undecided, and cannot start after that either, it is absent.
func (s *solver) pushLater(c *claim, part calendar.Span, why reason) bool {
	f, from := &s.profile, s.earliest(c.start)
	present := s.holds(c.holds)
	if !present {
		from = s.latestOf(c.start)
	}
	for k := f.stepAt(from); k+1 < len(f.steps) && f.steps[k].time < s.earliest(c.end); k++ {
		for f.leavesNoRoom(k, c, part) {
			window, open := c.openWithin(max(from, f.steps[k].time), min(s.earliest(c.end), f.steps[k+1].time))
			if !open {
				break
			}
			full := calendar.Span{From: max(window.From, f.steps[k].time), To: min(window.To, f.steps[k+1].time)}
			if !present {
				return s.setByPool(c.holds.not(), why, isAbsent, full)
			}
			from = full.To
			if !s.setByPool(c.start.atLeast(from), why, startsLater, full) {
				return false
			}
		}
	}
	return true
}

// pushSooner ends a claim before each full stretch that it cannot start after.
func (s *solver) pushSooner(c *claim, part calendar.Span, why reason) bool {
	f := &s.profile
	if !s.holds(c.holds) {
		return true
	}
	for k := min(f.stepAt(s.latestOf(c.end)-1), len(f.steps)-2); k >= 0 && f.steps[k+1].time > s.latestOf(c.start); k-- {
		for f.leavesNoRoom(k, c, part) {
			window, open := c.openWithin(max(s.latestOf(c.start), f.steps[k].time), min(s.latestOf(c.end), f.steps[k+1].time))
			if !open {
				break
			}
			full := calendar.Span{From: max(window.From, f.steps[k].time), To: min(window.To, f.steps[k+1].time)}
			if !s.setByPool(c.end.atMost(full.From), why, endsSooner, full) {
				return false
			}
		}
	}
	return true
}

// explainPool names the shortest stretch that a claim would meet if the literal failed, and enough claims that fill it.
func (s *solver) explainPool(l literal, why reason, at int32) {
	p, own := s.pools[why.index], int(why.detail>>deductionBits)
	c, full := &p[own], s.profile.full[at]
	lastStart, firstEnd := -s.earliestAt(c.start.negated(), at), s.earliestAt(c.end, at)
	var from, to Ticks
	switch why.detail & (1<<deductionBits - 1) {
	case startsLater:
		start := l.value() + c.start.offset
		from = max(full.From, min(firstEnd, start)-1)
		to = max(start, from+1)
		s.premises = append(s.premises, c.holds, c.end.atLeast(from+1))
	case endsSooner:
		end := c.end.offset - l.value()
		to = min(full.To, max(lastStart, end)+1)
		from = min(end, to-1)
		s.premises = append(s.premises, c.holds, c.start.atMost(to-1))
	default:
		from = max(full.From, lastStart)
		to = from + 1
		s.premises = append(s.premises, c.start.atMost(from), c.end.atLeast(to))
	}
	covers := func(i int) bool {
		other := &p[i]
		if i == own || !s.heldAt(other.end.atLeast(to), at) || !s.heldAt(other.start.atMost(from), at) {
			return false
		}
		window := other.calendar.Window(from)
		return window.From <= from && window.To >= to && s.heldAt(other.holds, at)
	}
	excess := c.units - poolCapacity
	for i := range p {
		if covers(i) {
			excess += p[i].units
		}
	}
	s.work += 2 * len(p)
	for i := len(p) - 1; i >= 0; i-- {
		switch other := &p[i]; {
		case !covers(i):
		case other.units < excess:
			excess -= other.units
		default:
			s.premises = append(s.premises, other.holds, other.start.atMost(from), other.end.atLeast(to))
		}
	}
}

// repairPools gives a bound to branch on for the first moment at which the times overfill a pool, or always.
// It holds one claim there, the one that starts first in the guide or else the most urgent.
func (s *solver) repairPools() literal {
	f, first, decision := &s.profile, Ticks(-longAgo), always
	for _, p := range s.pools {
		f.parts = f.parts[:0]
		for i := range p {
			var part calendar.Span
			if c := &p[i]; s.holds(c.holds) {
				part = calendar.Span{From: s.timing.of(c.start), To: s.timing.of(c.end)}
			}
			f.parts = append(f.parts, part)
		}
		f.sum(p)
		s.work += claimWork * (len(p) + len(f.steps))
		for _, at := range f.steps {
			if at.units > poolCapacity && at.time < first {
				if l := s.holdAt(p, at.time); l != always {
					first, decision = at.time, l
				}
			}
		}
	}
	return decision
}

// holdAt gives a bound that keeps a claim running from a moment to its end, or always if all that run then are sure to.
func (s *solver) holdAt(p pool, moment Ticks) literal {
	decision, best := always, [2]Ticks{-longAgo}
	for i, part := range s.profile.parts {
		c := &p[i]
		if _, open := c.openWithin(moment, moment+1); !open || part.From > moment || part.To <= moment {
			continue
		}
		l := c.start.atMost(moment)
		if s.holds(l) {
			l = c.end.atLeast(part.To)
		}
		rank := [2]Ticks{s.guideTimes[c.start.view/2], s.latestOf(c.start)}
		if !s.holds(l) && slices.Compare(rank[:], best[:]) < 0 {
			decision, best = l, rank
		}
	}
	return decision
}
