package calendar

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAgreesWithCountingTicks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spans := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Span {
			from := rapid.Int64Range(-5, 40).Draw(t, "from")
			return Span{from, from + rapid.Int64Range(0, 8).Draw(t, "length")}
		}), 0, 6).Draw(t, "closed")
		c := New(slices.Clone(spans))
		isOpen := func(at Ticks) bool {
			return !slices.ContainsFunc(spans, func(s Span) bool { return s.From <= at && at < s.To })
		}
		work, pausable := rapid.Int64Range(0, 9).Draw(t, "work"), rapid.Bool().Draw(t, "pausable")
		run := func(start Ticks) (end Ticks, ok bool) {
			end = start
			for left := work; left > 0; end++ {
				if isOpen(end) {
					left--
				}
			}
			return end, isOpen(start) && (pausable || end == start+work)
		}
		for at := Ticks(-10); at < 60; at++ {
			first := at
			for _, ok := run(first); !ok; _, ok = run(first) {
				first++
			}
			wantEnd, _ := run(first)
			if start, end := c.Earliest(at, work, pausable); start != first || end != wantEnd {
				t.Fatalf("Earliest(%d) = %d, %d, want %d, %d", at, start, end, first, wantEnd)
			}
			last := at
			for end, ok := run(last); !ok || end > at; end, ok = run(last) {
				last--
			}
			if got := c.Latest(at, work, pausable); got != last {
				t.Fatalf("Latest(%d) = %d, want %d", at, got, last)
			}
			if advanced := c.Worked(at+1) > c.Worked(at); advanced != isOpen(at) {
				t.Fatalf("Worked advances at %d: %v", at, advanced)
			}
		}
	})
}
