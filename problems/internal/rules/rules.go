// Package rules holds what the checkers share. No search or formulation may import it.
package rules

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// Tolerance is what rounding explains at a time: two times written to six decimals, or the last digits of large ones.
func Tolerance(time float64) float64 { return 2e-6 + 1e-12*math.Abs(time) }

// Before reports whether a is earlier than b by more than rounding explains.
func Before(a, b float64) bool { return a < b-Tolerance(max(math.Abs(a), math.Abs(b))) }

// Same reports whether only rounding tells two finite times apart.
func Same(a, b float64) bool { return math.Abs(a-b) <= Tolerance(min(math.Abs(a), math.Abs(b))) }

// Finite checks that a row's times are finite, and so fit for further checks.
func (r *Report) Finite(row Row) bool {
	if sum := row.SetupStart + row.Start + row.End; math.IsNaN(sum) || math.IsInf(sum, 0) {
		r.At(row).Rejectf("time", "%s has a time that is not a finite number", Describe(row))
		return false
	}
	return true
}

// Times checks that a row's times are finite and not negative. It reports whether they are finite.
func (r *Report) Times(row Row) bool {
	if !r.Finite(row) {
		return false
	}
	if first := min(row.SetupStart, row.Start); Before(first, 0) {
		r.At(row).Addf("time", "%s starts at %s, before time 0", Describe(row), r.Moment(first))
	}
	return true
}

// Duration checks that a row lasts as long as it should.
func (r *Report) Duration(row Row, want float64) {
	if !Same(row.End, row.Start+want) {
		r.At(row).Addf("duration", "%s runs from %s to %s, which is %s; expected %s",
			Describe(row), r.Moment(row.Start), r.Moment(row.End), r.Length(row.End-row.Start), r.Length(want))
	}
}

// Precedence checks that first ends by the time at which second begins.
func (r *Report) Precedence(first, second Row, begins float64) {
	if Before(begins, first.End) {
		r.Between(second, first).Addf("precedence", "%s begins at %s, before %s ends at %s",
			Describe(second), r.Moment(begins), Describe(first), r.Moment(first.End))
	}
}

// Booking is a row's hold on a machine or a worker from From to the row's end.
type Booking struct {
	From float64
	Row  Row
}

// Overlaps checks that no resource holds two rows at once. It sorts each
// resource's bookings by time. kind is "machine" or "worker".
func (r *Report) Overlaps(kind string, byResource map[string][]Booking) {
	for _, resource := range slices.Sorted(maps.Keys(byResource)) {
		bookings := byResource[resource]
		// Midpoints keep a row of no length ahead of one that starts with it, rounding aside.
		slices.SortStableFunc(bookings, func(a, b Booking) int {
			return cmp.Compare(a.From+a.Row.End, b.From+b.Row.End)
		})
		longest := 0
		for i := 1; i < len(bookings); i++ {
			held, next := bookings[longest], bookings[i]
			if Before(next.From, held.Row.End) {
				r.Between(next.Row, held.Row).Addf("overlap", "on %s %q, %s (%s to %s) overlaps %s (%s to %s)", kind, resource,
					Label(next.Row), r.Moment(next.From), r.Moment(next.Row.End),
					Label(held.Row), r.Moment(held.From), r.Moment(held.Row.End))
			}
			if next.Row.End > held.Row.End {
				longest = i
			}
		}
	}
}
