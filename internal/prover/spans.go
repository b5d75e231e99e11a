package prover

// A span ties a start, an end and a cost to a slot of one of its ways. It is a task with
// its modes, or a changeover from one task's end to the next one's start.
type span struct {
	// sides holds the start, the end and the cost, each followed by its negation.
	sides   [sides]point
	present literal
	ways    []spanWay
	// exact says that it ends no later than its slot says. The cost is only ever a lower bound.
	exact bool
	// unit is the cost of one unit, or 0 if all slots are free.
	unit float64
}

type spanWay struct {
	literal literal
	slots   []Slot
}

const (
	startSide = 2 * iota
	endSide
	costSide
	sides
)

// A box holds a lower bound for each side of a span.
type box [sides]Ticks

// emptyBox holds no point.
var emptyBox = box{-longAgo, -longAgo, -longAgo, -longAgo, -longAgo, -longAgo}

func newSpan(start, end point, present literal) span {
	return span{sides: [sides]point{start, start.negated(), end, end.negated()}, present: present}
}

func (sp span) priced() bool { return sp.unit > 0 }

// reads reports whether the bound of a side can rule a start out. It can raise those whose negation it reads.
func (sp *span) reads(side int) bool {
	return side != costSide && (side != endSide || sp.exact) && (side != costSide^1 || sp.unit > 0)
}

func (sp *span) inputs() []view {
	views := []view{sp.present.view()}
	for side, p := range sp.sides {
		if sp.reads(side) {
			views = append(views, p.view)
		}
	}
	for _, way := range sp.ways {
		views = append(views, way.literal.not().view())
	}
	return views
}

func (s *solver) boxAt(sp *span, at int32) (b box) {
	for side, p := range sp.sides {
		b[side] = longAgo
		if sp.reads(side) {
			b[side] = s.earliestAt(p, at)
		}
	}
	return b
}

func (sp *span) units(slot *Slot, start Ticks) Ticks {
	return min(Ticks(slot.cost(start)/sp.unit), costUnits)
}

// widen makes a hull hold the points of a way that lie within a box, and reports whether there are any.
func (s *solver) widen(hull *box, sp *span, way *spanWay, b *box) (found bool) {
	k := way.slotIndex(b[startSide], b[endSide])
	for skipped := sp.unit > 0; k < len(way.slots); k++ {
		s.work += slotWork
		slot := &way.slots[k]
		first := max(slot.From, b[startSide], b[endSide]-slot.Length)
		last := min(slot.To, -b[startSide^1], -b[endSide^1]-slot.Length)
		if first > last {
			break
		}
		if sp.unit > 0 {
			var least Ticks
			first, last, least = sp.affordable(slot, first, last, -b[costSide^1])
			if first > last {
				continue
			}
			hull[costSide] = min(hull[costSide], least)
		}
		hull[startSide], hull[startSide^1] = min(hull[startSide], first), min(hull[startSide^1], -last)
		hull[endSide], hull[endSide^1] = min(hull[endSide], first+slot.Length), min(hull[endSide^1], -last-slot.Length)
		found = true
		// Without costs only the first and the last slot count. The last is at most two before one past either bound.
		if !skipped && last == slot.To {
			skipped = true
			k = max(k, min(way.slotIndex(-b[startSide^1], longAgo), way.slotIndex(longAgo, -b[endSide^1]))-2)
		}
	}
	return found
}

// affordable narrows a range of starts in a slot to those that cost at most some units, and gives their least cost.
func (sp *span) affordable(slot *Slot, first, last, most Ticks) (from, to, least Ticks) {
	cheap, dear := first, last
	if slot.Slope < 0 {
		cheap, dear = last, first
	}
	least = sp.units(slot, cheap)
	if least > most {
		return 1, 0, least
	}
	if sp.units(slot, dear) > most {
		within := cheap
		for middle := (within + dear) / 2; middle != within && middle != dear; middle = (within + dear) / 2 {
			if sp.units(slot, middle) > most {
				dear = middle
			} else {
				within = middle
			}
		}
		dear = within
	}
	return min(cheap, dear), max(cheap, dear), least
}

// propagateSpan drops the ways that have no slot within the bounds, and narrows the bounds to the others' slots.
// A reason's detail is the side that rose or, counting on, the way that was dropped.
func (s *solver) propagateSpan(index int32) bool {
	sp := &s.spans[index]
	present := s.holds(sp.present)
	// A changeover's edge drops it nearly as soon, for far less work.
	s.work += slotWork
	if !present && (!sp.exact || s.fails(sp.present)) {
		return true
	}
	b, hull := s.boxAt(sp, int32(len(s.events))), emptyBox
	for i := range sp.ways {
		way := &sp.ways[i]
		if !s.fails(way.literal) && !s.widen(&hull, sp, way, &b) &&
			!s.set(way.literal.not(), reason{bySpan, index, int32(sides + i)}) {
			return false
		}
	}
	if !present || hull == emptyBox {
		return true
	}
	for side, p := range sp.sides {
		if sp.reads(side^1) && !s.set(p.atLeast(hull[side]), reason{bySpan, index, int32(side)}) {
			return false
		}
	}
	return true
}

// explainSpan begins with the box in which the literal fails, which holds no slot of the ways in question.
// It moves each side out as far as that stays so.
func (s *solver) explainSpan(l literal, why reason, at int32) {
	sp := &s.spans[why.index]
	b, ways, raised, given := s.boxAt(sp, at), sp.ways, int(why.detail), -1
	if raised >= sides {
		ways = ways[raised-sides:][:1]
	} else {
		given = raised ^ 1
		b[given] = 1 - l.value() - sp.sides[raised].offset
	}
	// The side that most likely caused the rise comes last, so that the others are dropped.
	if raised >= costSide {
		raised = endSide
	}
	for _, side := range [...]int{costSide ^ 1, raised ^ 3, raised, raised ^ 2, raised ^ 1} {
		if side == given || !sp.reads(side) {
			continue
		}
		p, hull, narrow := sp.sides[side], emptyBox, b[side]
		b[side] = s.root[p.view] + p.offset
		if b[side] == narrow {
			continue
		}
		for i := range ways {
			if given < 0 || !s.heldAt(ways[i].literal.not(), at) {
				s.widen(&hull, sp, &ways[i], &b)
			}
		}
		if hull != emptyBox {
			b[side] = 1 - hull[side^1]
			s.premises = append(s.premises, p.atLeast(b[side]))
		}
	}
	if given >= 0 {
		s.explainWays(sp, &b, at)
	}
}

// explainWays says why a span takes none of the ways that have a slot within a box.
func (s *solver) explainWays(sp *span, b *box, at int32) {
	first, taken := len(s.premises), never
	for i := range sp.ways {
		way, hull := &sp.ways[i], emptyBox
		if s.heldAt(way.literal, at) {
			taken = way.literal
		} else if s.widen(&hull, sp, way, b) {
			s.premises = append(s.premises, way.literal.not())
		}
	}
	if taken != never && len(s.premises) > first+1 {
		s.premises = append(s.premises[:first], taken)
		return
	}
	s.premises = append(s.premises, sp.present)
}
