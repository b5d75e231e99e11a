package prover

import (
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/base/calendar"
)

// addClockRules gives a drawn model closures, costs of starts, pools and changeovers. The
// shop's model holds them against a brute force; here they are held against the naive rules.
func addClockRules(m *Model, rng *rand.Rand) {
	const lastStart = 40
	closure := func(from Ticks) calendar.Span { return calendar.Span{From: from, To: from + 1 + rng.Int64N(3)} }
	open := calendar.New([]calendar.Span{closure(rng.Int64N(8)), closure(8 + rng.Int64N(8)), closure(20)})
	calendars := []*calendar.Calendar{calendar.Always, open}
	// slots joins neighbouring starts at random, where they are as long.
	slots := func(c *calendar.Calendar, work Ticks, pausable bool, from, to Ticks) (all []Slot) {
		for ; from <= to; from++ {
			switch start, end := c.Earliest(from, work, pausable); {
			case start != from:
			case all != nil && all[len(all)-1].To == from-1 && all[len(all)-1].Length == end-start && rng.IntN(6) > 0:
				all[len(all)-1].To++
			default:
				all = append(all, Slot{From: from, To: from, Length: end - start})
			}
		}
		return all
	}
	from := rng.Int64N(10)
	m.Pools = []Pool{{Reserved: []Reservation{{from, from + rng.Int64N(8), float64(rng.IntN(4)) / 3, open}}}}
	for _, task := range m.Tasks {
		for i := range task.Modes {
			mode, c := &task.Modes[i], calendars[rng.IntN(2)]
			mode.Slots = slots(c, mode.Duration, rng.IntN(2) == 0, rng.Int64N(5), lastStart-rng.Int64N(15))
			mode.Family, mode.Wait = rng.IntN(2), rng.Int64N(2)
			for k := range mode.Slots {
				if slot := &mode.Slots[k]; mode.Duration%3 == 1 {
					slot.Slope = float64(rng.IntN(3) - 1)
					slot.Cost = float64(rng.IntN(9)) - min(0, slot.Slope*float64(slot.To-slot.From))
				}
			}
			if mode.Duration > 0 && rng.IntN(4) > 0 {
				mode.Demands = []Demand{{Share: float64(1+rng.IntN(2)) / 3, Calendar: calendars[rng.IntN(2)]}}
			}
		}
	}
	times := rng.Perm(6)
	time := func(from, to int) Ticks { return Ticks(times[2*(from+1)+to]) }
	m.ChangeoverWeight, m.Resources[0].Setup = float64(rng.IntN(2)), nil
	m.Resources[0].Changeovers = &Changeovers{
		Time: time, FirstStart: func(family int) Ticks { return time(NoFamily, family) },
		Slots: func(time Ticks) []Slot { return slots(open, time, true, 0, 2*lastStart) },
	}
}

// points lists the starts, ends and costs of a way that the bounds allow, each with its negation.
func (n naive) points(sp *span, way spanWay) (all []box) {
	for _, slot := range way.slots {
		for start := slot.From; start <= slot.To; start++ {
			end, cost := start+slot.Length, Ticks(0)
			if sp.priced() {
				cost = sp.units(&slot, start)
			}
			within := func(side int, value Ticks) bool { return n.earliest(sp.sides[side]) <= value }
			if within(startSide, start) && within(startSide^1, -start) && within(endSide^1, -end) &&
				(!sp.exact || within(endSide, end)) && within(costSide^1, -cost) {
				all = append(all, box{start, -start, end, -end, cost, -cost})
			}
		}
	}
	return all
}

func (n naive) violatesSpan(sp *span) bool {
	if taken := slices.IndexFunc(sp.ways, func(w spanWay) bool { return n.holds(w.literal) }); taken >= 0 {
		return n.points(sp, sp.ways[taken]) == nil
	}
	fits := func(w spanWay) bool { return !n.fails(w.literal) && n.points(sp, w) != nil }
	return n.holds(sp.present) && !slices.ContainsFunc(sp.ways, fits)
}

func (n naive) missedInSpan(sp *span) bool {
	present := n.holds(sp.present)
	var all []box
	for _, way := range sp.ways {
		if n.fails(way.literal) || !present && !sp.exact {
			continue
		}
		own := n.points(sp, way)
		if own == nil {
			return true
		}
		all = append(all, own...)
	}
	for side, p := range sp.sides {
		reached := slices.ContainsFunc(all, func(b box) bool { return b[side] <= n.earliest(p) })
		if present && sp.reads(side^1) && !reached {
			return true
		}
	}
	return false
}

// meetsFullPool reports whether a claim that ran from one time to another would overfill its pool at some tick.
func (n naive) meetsFullPool(p pool, own int, from, to Ticks) bool {
	for tick := from; tick < to; tick++ {
		isOpen := func(c claim) bool { return c.calendar.Window(tick).From <= tick }
		used := p[own].units
		for i, c := range p {
			if i != own && n.holds(c.holds) && n.latestOf(c.start) <= tick && tick < n.earliest(c.end) && isOpen(c) {
				used += c.units
			}
		}
		if used > poolCapacity && isOpen(p[own]) {
			return true
		}
	}
	return false
}

func (n naive) violatesPool(p pool, own int) bool {
	c := p[own]
	for start := n.earliest(c.start); start <= n.latestOf(c.start); start++ {
		if end := max(start+1, n.earliest(c.end)); end <= n.latestOf(c.end) && !n.meetsFullPool(p, own, start, end) {
			return false
		}
	}
	return n.holds(c.holds)
}

func (n naive) missedInPool(p pool) bool {
	for i, c := range p {
		first, last := n.earliest(c.start), n.latestOf(c.end)
		if !n.holds(c.holds) {
			first, last = n.latestOf(c.start), n.earliest(c.end)
		}
		if !c.reserved() && !n.fails(c.holds) &&
			(n.meetsFullPool(p, i, first, n.earliest(c.end)) || n.meetsFullPool(p, i, n.latestOf(c.start), last)) {
			return true
		}
	}
	return false
}
