package shop

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"sort"
	"time"

	"example.com/milp/internal/files/walltime"
	"example.com/milp/problems/internal/rules"
)

// span is the time from one moment up to, but without, another.
type span struct{ from, to float64 }

// merged sorts spans in place, and joins those that touch.
func merged(spans []span) (apart []span) {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	for _, next := range spans {
		switch last := len(apart) - 1; {
		case next.to <= next.from:
		case last >= 0 && !rules.Before(apart[last].to, next.from):
			apart[last].to = max(apart[last].to, next.to)
		default:
			apart = append(apart, next)
		}
	}
	return apart
}

// calendar is open wherever none of its lists is closed. Each list is in order and apart. They are never
// joined, since a shop has far more pairs of a machine and a worker than it has lists.
type calendar [][]span

// window is the open time that begins at t, or else next.
func (c calendar) window(t float64) span {
	open := span{t, math.Inf(1)}
	for i := 0; i < len(c); i++ {
		closed := c[i]
		switch k := sort.Search(len(closed), func(k int) bool { return closed[k].to > open.from }); {
		case k == len(closed):
		case closed[k].from > open.from:
			open.to = min(open.to, closed[k].from)
		default:
			open, i = span{closed[k].to, math.Inf(1)}, -1
		}
	}
	return open
}

// windows gives the open time within a span, piece by piece.
func (c calendar) windows(within span) iter.Seq[span] {
	return func(yield func(span) bool) {
		for from := within.from; from < within.to; {
			open := c.window(from)
			if open.from >= within.to || !yield(span{open.from, min(open.to, within.to)}) {
				return
			}
			from = open.to
		}
	}
}

// openTime is the length of the open time within a span.
func (c calendar) openTime(within span) (length float64) {
	for open := range c.windows(within) {
		length += open.to - open.from
	}
	return length
}

// finish is when some work that may pause has had its time. What only rounding puts
// past the end of a window counts as done in it.
func (c calendar) finish(start, work float64) float64 {
	if work == 0 {
		return start
	}
	open := c.window(start)
	for rules.Before(open.to, open.from+work) {
		work -= open.to - open.from
		open = c.window(open.to)
	}
	return open.from + work
}

// mayEndAt reports whether some work is over at a stated end. Where rounding decides whether a trace
// of it is left when a window closes, the next opening is right too. Whole numbers have not been rounded.
func (c calendar) mayEndAt(stated, start, work float64) bool {
	end, whole := c.finish(start, work), func(x float64) bool { return x == math.Trunc(x) }
	if rules.Same(stated, end) || work == 0 || whole(start) && whole(work) && whole(stated) {
		return rules.Same(stated, end)
	}
	closes := c.window(end - min(work, 2*rules.Tolerance(end))).to
	return rules.Same(end, closes) && rules.Same(stated, c.window(closes).from+max(0, end-closes))
}

// earliest times some work as early as it can be from a moment on.
func (c calendar) earliest(ready, work float64, pausable bool) span {
	open := c.window(ready)
	for !pausable && rules.Before(open.to, open.from+work) {
		open = c.window(open.to)
	}
	return span{open.from, c.finish(open.from, work)}
}

// calendars holds the tables shifts and closed by resource. Under "" are the rows that name none.
type calendars struct {
	clock rules.Clock
	// extent is the time for which shifts are written out. Outside it they close nothing.
	extent span
	// patterns names each resource's set of shifts, so that equal sets are written out once.
	patterns  map[string]string
	shifts    map[string][]walltime.Weekly // by pattern
	offShifts map[string][]span            // by pattern
	closures  map[string][]span
}

func (f *factory) newCalendars(extent span) *calendars {
	c := &calendars{
		clock: f.clock, extent: extent, patterns: map[string]string{}, shifts: map[string][]walltime.Weekly{},
		offShifts: map[string][]span{}, closures: map[string][]span{},
	}
	shifts := map[string][]walltime.Weekly{}
	for _, row := range f.Shifts {
		weekly, _ := walltime.ParseWeekly(row.Days, row.From, row.To)
		for _, name := range f.membersOf(row.Resource) {
			shifts[name] = append(shifts[name], weekly)
		}
	}
	for name, own := range shifts {
		c.patterns[name] = fmt.Sprint(own)
		c.shifts[c.patterns[name]] = own
	}
	for _, row := range f.Closed {
		for _, name := range f.membersOf(row.Resource) {
			c.closures[name] = append(c.closures[name], span{row.From, row.To})
		}
	}
	for name, closures := range c.closures {
		c.closures[name] = merged(closures)
	}
	return c
}

// of is the calendar of work on a machine with a worker. Either or both may be "".
func (c *calendars) of(machine, worker string) calendar {
	patterns := c.patternsOf(machine, worker)
	return calendar{
		c.offShift(patterns[0]), c.offShift(patterns[1]), c.closures[""], c.closures[machine], c.closures[worker],
	}
}

// patternsOf gives the two sets of shifts that work on a machine with a worker must keep. They may be the same.
func (c *calendars) patternsOf(machine, worker string) [2]string {
	of := func(name string) string { return cmp.Or(c.patterns[name], c.patterns[""]) }
	return [2]string{of(cmp.Or(machine, worker)), of(cmp.Or(worker, machine))}
}

// offShift lists the time that a set of shifts leaves closed.
func (c *calendars) offShift(pattern string) []span {
	closed, known := c.offShifts[pattern]
	if known || pattern == "" {
		return closed
	}
	var open []span
	for _, weekly := range c.shifts[pattern] {
		for from, to := range weekly.Between(c.clock.Time(c.extent.from), c.clock.Time(c.extent.to)) {
			open = append(open, span{momentOf(from, c.clock), momentOf(to, c.clock)})
		}
	}
	closed = slices.Collect(calendar{merged(open)}.windows(c.extent))
	c.offShifts[pattern] = closed
	return closed
}

func momentOf(at time.Time, clock rules.Clock) float64 {
	seconds := float64(at.Unix()-clock.Start.Unix()) + float64(at.Nanosecond()-clock.Start.Nanosecond())/1e9
	return seconds / clock.Unit.Seconds()
}
