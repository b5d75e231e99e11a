// Package calendar counts time on a resource that is sometimes closed. Its cost depends on the
// number of closures, and not on the length of the horizon.
package calendar

import (
	"cmp"
	"slices"
)

// Ticks is a time as a whole number.
type Ticks = int64

// Forever is later than any time, and its negative earlier. A few of them can be added without overflow.
const Forever Ticks = 1 << 60

// Span is the time from From up to, but without, To.
type Span struct{ From, To Ticks }

// Calendar is open but for some spans, so it is open before the first and after the last. It is never changed.
type Calendar struct {
	open  []window
	index Index
}

// window is a span in which a calendar is open, and the closed time before it.
type window struct {
	Span
	lost Ticks
}

// Always is never closed.
var Always = New(nil)

// New makes the calendar that is closed in some spans. They may overlap, and are sorted in place.
func New(closed []Span) *Calendar {
	slices.SortFunc(closed, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	open := []window{{Span: Span{-Forever, Forever}}}
	for _, span := range closed {
		switch last := &open[len(open)-1]; {
		case span.To <= max(span.From, last.From):
		case span.From <= last.From:
			last.From, last.lost = span.To, last.lost+span.To-last.From
		default:
			last.To = span.From
			open = append(open, window{Span{span.To, Forever}, last.lost + span.To - span.From})
		}
	}
	ends := make([]Ticks, len(open)-1)
	for k := range ends {
		ends[k] = open[k].To
	}
	return &Calendar{slices.Clip(open), NewIndex(ends)}
}

// Closed lists the spans in which it is closed, in order and apart.
func (c *Calendar) Closed() []Span {
	closed := make([]Span, len(c.open)-1)
	for k := range closed {
		closed[k] = Span{c.open[k].To, c.open[k+1].From}
	}
	return closed
}

// IsAlwaysOpen reports whether it is never closed.
func (c *Calendar) IsAlwaysOpen() bool { return len(c.open) == 1 }

// Window is the open span that holds t, or else the next one.
func (c *Calendar) Window(t Ticks) Span { return c.open[c.index.Find(t)].Span }

// Worked is the open time before t, from an origin of its own.
func (c *Calendar) Worked(t Ticks) Ticks {
	w := &c.open[c.index.Find(t)]
	return max(t, w.From) - w.lost
}

// After is the first moment at which some open time has passed since t.
func (c *Calendar) After(t, work Ticks) Ticks {
	if work == 0 {
		return t
	}
	_, end := c.Earliest(t, work, true)
	return end
}

// Before is the last moment from which some open time passes until t.
func (c *Calendar) Before(t, work Ticks) Ticks {
	if work == 0 {
		return t
	}
	k := c.index.Find(t)
	worked := max(t, c.open[k].From) - c.open[k].lost - work
	for k > 0 && worked+c.open[k].lost < c.open[k].From {
		k--
	}
	return worked + c.open[k].lost
}

// Earliest times some work as early as it can be from t on. It starts at an open moment, and
// runs in one piece unless it is pausable.
func (c *Calendar) Earliest(t, work Ticks, pausable bool) (start, end Ticks) {
	k := c.index.Find(t)
	start = max(t, c.open[k].From)
	for end = start + work; end > c.open[k].To && k+1 < len(c.open); k++ {
		if pausable {
			end += c.open[k+1].From - c.open[k].To
		} else {
			start = c.open[k+1].From
			end = start + work
		}
	}
	return start, end
}

// Latest is the last start that Earliest could give to some work that ends by t.
func (c *Calendar) Latest(t, work Ticks, pausable bool) Ticks {
	if work == 0 {
		return c.Before(t+1, 1)
	}
	if pausable {
		return c.Before(t, work)
	}
	k := c.index.Find(t)
	for k > 0 && min(t, c.open[k].To)-work < c.open[k].From {
		k--
	}
	return min(t, c.open[k].To) - work
}
