package prover

import (
	"math"
	"slices"
)

func (s *Slot) cost(start Ticks) float64 {
	return max(0, s.Cost+float64(s.Slope*float64(start-s.From)))
}

func (m Mode) pauses() bool {
	return slices.ContainsFunc(m.Slots, func(slot Slot) bool { return slot.Length != m.Duration })
}

// addSlots keeps each task between its first slot and its last, and gives it a span where there is more to say.
func (n *network) addSlots() {
	n.slotCosts[0] = view(len(n.initial))
	for t, task := range n.Tasks {
		if !slices.ContainsFunc(task.Modes, func(mode Mode) bool { return mode.Slots != nil }) {
			continue
		}
		iv := &n.intervals[t]
		sp := newSpan(iv.start, iv.end, iv.present)
		sp.exact = true
		var releases, deadlines []rise
		several, dearest, release := false, 0.0, n.horizon
		for _, mode := range task.Modes {
			option, slots := n.options[task.Choice][mode.Option], mode.Slots
			if slots == nil {
				slots = []Slot{{To: n.horizon - mode.Duration, Length: mode.Duration}}
			}
			last := slots[len(slots)-1]
			releases = append(releases, rise{option, slots[0].From})
			deadlines = append(deadlines, rise{option, iv.end.offset - last.To - last.Length})
			several, release = several || len(slots) > 1, min(release, slots[0].From)
			for _, slot := range slots {
				dearest = max(dearest, slot.Cost, slot.cost(slot.To))
			}
			sp.ways = append(sp.ways, spanWay{option, slots})
		}
		n.require(iv.start.atLeast(release))
		n.requireRise(iv.start.view, iv.present, releases)
		n.requireRise(iv.end.view^1, iv.present, deadlines)
		if dearest > 0 {
			cost := point{view: n.newVariable(0, costUnits)}
			sp.sides[costSide], sp.sides[costSide^1], sp.unit = cost, cost.negated(), dearest/costUnits
			n.branchOnTimes(iv)
		}
		if several || iv.pauses || sp.priced() {
			n.spans = append(n.spans, sp)
		}
	}
	n.slotCosts[1] = view(len(n.initial))
}

func (n *network) isSlotCost(v view) bool { return v >= n.slotCosts[0] && v < n.slotCosts[1] }

// slotIndex is the place of the first slot that has a start and an end no sooner than these.
func (w *spanWay) slotIndex(start, end Ticks) int {
	low, high := 0, len(w.slots)
	for low < high {
		if middle := (low + high) / 2; w.slots[middle].To < max(start, end-w.slots[middle].Length) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// slotFrom is the slot that holds a start, or else the next. There must be one.
func (w *spanWay) slotFrom(start Ticks) *Slot { return &w.slots[w.slotIndex(start, math.MinInt64/2)] }

// wayTaken is nil for a span that is absent or undecided.
func (s *solver) wayTaken(sp *span) *spanWay {
	for i := range sp.ways {
		if s.holds(sp.ways[i].literal) {
			return &sp.ways[i]
		}
	}
	return nil
}

// towardsSlot gives a bound that brings a span nearer to the one slot of some start, or always if it is there.
func (s *solver) towardsSlot(sp *span, way *spanWay, wanted Ticks) literal {
	start := sp.sides[startSide]
	slot := way.slotFrom(min(max(wanted, s.earliest(start)), s.latestOf(start)))
	switch {
	case s.latestOf(start) > slot.To:
		return start.atMost(slot.To)
	case s.earliest(start) < slot.From:
		return start.atLeast(slot.From)
	}
	return always
}

// nextPricedSlot gives a bound to branch on, or always once each task's cost is linear in its start.
func (s *solver) nextPricedSlot() literal {
	for i := 0; i < len(s.spans) && !s.regular; i++ {
		sp := &s.spans[i]
		if way := s.wayTaken(sp); way != nil && sp.priced() {
			if l := s.towardsSlot(sp, way, s.guideTimes[sp.sides[startSide].view/2]); l != always {
				return l
			}
		}
	}
	return always
}

// repairSpans gives a bound to branch on for a span whose times fit none of its slots, or always.
// The earliest times always fit, since propagation has put them in a slot.
func (s *solver) repairSpans() literal {
	for i := 0; i < len(s.spans) && !s.regular; i++ {
		sp := &s.spans[i]
		way := s.wayTaken(sp)
		if way == nil {
			continue
		}
		start, end := s.timing.of(sp.sides[startSide]), s.timing.of(sp.sides[endSide])
		slot := way.slotFrom(start)
		if spare := end - start - slot.Length; start < slot.From || spare < 0 || spare > 0 && sp.exact {
			return s.towardsSlot(sp, way, start)
		}
	}
	return always
}
