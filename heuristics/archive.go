package heuristics

import (
	"slices"
	"sort"
)

// Point is a solution with its two objectives.
type Point[S any] struct {
	First, Second float64
	Solution      S
}

// Archive keeps the solutions that no other beats in both of two objectives to
// minimise. The zero value is empty. It is not safe for concurrent use.
type Archive[S any] struct {
	points []Point[S]
}

// Dominates reports whether a kept point is at least as good in both objectives.
func (a *Archive[S]) Dominates(first, second float64) bool {
	after := sort.Search(len(a.points), func(i int) bool { return a.points[i].First > first+noise(first) })
	return after > 0 && a.points[after-1].Second <= second+noise(second)
}

// Offer keeps a solution unless it is dominated, and drops those that it
// dominates. It calls build only to keep the solution, and reports whether it did.
func (a *Archive[S]) Offer(first, second float64, build func() S) bool {
	if a.Dominates(first, second) {
		return false
	}
	from := sort.Search(len(a.points), func(i int) bool { return a.points[i].First >= first-noise(first) })
	to := from
	for to < len(a.points) && a.points[to].Second >= second-noise(second) {
		to++
	}
	a.points = slices.Replace(a.points, from, to, Point[S]{first, second, build()})
	return true
}

// Points lists the front by rising first objective. The slice holds until the next Offer.
func (a *Archive[S]) Points() []Point[S] { return a.points }
