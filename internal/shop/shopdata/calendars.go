package shopdata

import (
	"fmt"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/problems/shop"
)

// calendars makes each distinct calendar once.
type calendars struct {
	// shifts and closures hold the rows of each resource, and under "" those that name none.
	shifts, closures map[string][]int
	open             [][]calendar.Span
	closed           []calendar.Span
	extent           calendar.Span
	byRows           map[string]*calendar.Calendar
	byPair           map[[2]*calendar.Calendar]*calendar.Calendar
}

func (b *builder) newCalendars(inst *shop.Instance, t *timeline) *calendars {
	c := &calendars{
		shifts: map[string][]int{}, closures: map[string][]int{},
		// The horizon itself is within it, since an operation of no length may start there.
		extent: calendar.Span{From: b.Clock.Floor(t.origin), To: b.Clock.Ceil(t.calendarEnd) + 1},
		byRows: map[string]*calendar.Calendar{}, byPair: map[[2]*calendar.Calendar]*calendar.Calendar{},
	}
	for row, shift := range inst.Shifts {
		for _, name := range b.membersOf(shift.Resource) {
			c.shifts[name] = append(c.shifts[name], row)
		}
		var open []calendar.Span
		for _, stretch := range t.shifts[row] {
			open = append(open, calendar.Span{From: b.Clock.Floor(stretch[0]), To: b.Clock.Ceil(stretch[1])})
		}
		c.open = append(c.open, open)
	}
	for row, closure := range inst.Closed {
		for _, name := range b.membersOf(closure.Resource) {
			c.closures[name] = append(c.closures[name], row)
		}
		closed := calendar.Span{From: c.extent.To, To: c.extent.To}
		if closure.From <= t.calendarEnd {
			closed.From = b.Clock.Ceil(closure.From)
		}
		if closure.To <= t.calendarEnd {
			closed.To = b.Clock.Floor(closure.To)
		}
		c.closed = append(c.closed, closed)
	}
	return c
}

// of gives a machine's or a worker's calendar, and for "" that of work which needs neither.
func (c *calendars) of(name string) *calendar.Calendar {
	shifts, closures := c.shifts[name], slices.Concat(c.closures[""], c.closures[name])
	if shifts == nil {
		shifts = c.shifts[""]
	}
	if len(shifts)+len(closures) == 0 {
		return calendar.Always
	}
	key := fmt.Sprint(shifts, closures)
	if c.byRows[key] == nil {
		closed := c.between(shifts)
		for _, row := range closures {
			closed = append(closed, c.closed[row])
		}
		c.byRows[key] = calendar.New(closed)
	}
	return c.byRows[key]
}

// between lists the time that some rows of shifts leave closed.
func (c *calendars) between(shifts []int) (closed []calendar.Span) {
	if shifts == nil {
		return nil
	}
	var open []calendar.Span
	for _, row := range shifts {
		open = append(open, c.open[row]...)
	}
	from := c.extent.From
	for _, merged := range calendar.New(open).Closed() {
		closed = append(closed, calendar.Span{From: from, To: min(merged.From, c.extent.To)})
		from = merged.To
	}
	return append(closed, calendar.Span{From: from, To: c.extent.To})
}

// both is open while two calendars are.
func (c *calendars) both(a, b *calendar.Calendar) *calendar.Calendar {
	switch pair := [2]*calendar.Calendar{a, b}; {
	case a == b || b.IsAlwaysOpen():
		return a
	case a.IsAlwaysOpen():
		return b
	case c.byPair[pair] == nil:
		c.byPair[pair] = calendar.New(append(a.Closed(), b.Closed()...))
		fallthrough
	default:
		return c.byPair[pair]
	}
}
