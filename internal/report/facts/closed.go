package facts

import (
	"math"
	"sort"
)

// Span is the time from From up to To.
type Span struct{ From, To float64 }

// Length is negative for a span that ends before it begins.
func (s Span) Length() float64 { return s.To - s.From }

// Closed is a calendar: the spans in which it is closed, in order and apart.
type Closed []Span

// Rounding is the difference between two times that the checkers forgive.
const Rounding = 2e-6

// after leaves out the spans that have ended by t.
func (c Closed) after(t float64) Closed {
	return c[sort.Search(len(c), func(k int) bool { return c[k].To > t+Rounding }):]
}

// At reports whether it is closed at t, and until when that stays so.
func (c Closed) At(t float64) (closed bool, until float64) {
	switch c = c.after(t); {
	case len(c) == 0:
		return false, math.Inf(1)
	case c[0].From <= t+Rounding:
		return true, c[0].To
	}
	return false, c[0].From
}

// Within gives the closed parts of a span.
func (c Closed) Within(s Span) (parts Closed) {
	for _, closed := range c.after(s.From) {
		if max(closed.From, s.From) >= s.To-Rounding {
			break
		}
		parts = append(parts, Span{max(closed.From, s.From), min(closed.To, s.To)})
	}
	return parts
}

// Open gives the open parts of a span.
func (c Closed) Open(s Span) (parts []Span) {
	for _, closed := range append(c.Within(s), Span{s.To, s.To}) {
		if closed.From > s.From+Rounding {
			parts = append(parts, Span{s.From, closed.From})
		}
		s.From = closed.To
	}
	return parts
}

// OpenTime is the length of the open parts of a span.
func (c Closed) OpenTime(s Span) (sum float64) {
	for _, part := range c.Open(s) {
		sum += part.Length()
	}
	return sum
}

// End is when some work ends that starts as soon after t as it can.
func (c Closed) End(t, work float64, inOnePiece bool) float64 {
	for _, closed := range c.after(t) {
		room := max(0, closed.From-t)
		if room > Rounding && work <= room+Rounding {
			break
		}
		if !inOnePiece {
			work -= room
		}
		t = closed.To
	}
	return t + work
}
