package calendar

import "math/bits"

// Index finds a time's place among rising breakpoints. Where they are spread evenly that takes constant time.
type Index struct {
	points []Ticks
	// buckets holds the number of points up to the start of each stretch of 2^shift ticks after the first point.
	buckets []int32
	shift   int
}

// NewIndex keeps the points, which must rise.
func NewIndex(points []Ticks) Index {
	x := Index{points: points}
	if len(points) == 0 {
		return x
	}
	width := points[len(points)-1] - points[0]
	x.shift = max(0, bits.Len64(uint64(width)/uint64(len(points)))-1)
	x.buckets = make([]int32, width>>x.shift+1)
	passed := 0
	for b := range x.buckets {
		for passed < len(points) && points[passed] <= points[0]+Ticks(b)<<x.shift {
			passed++
		}
		x.buckets[b] = int32(passed)
	}
	return x
}

// Find is the number of points that are not after t.
func (x *Index) Find(t Ticks) int {
	if len(x.points) == 0 || t < x.points[0] {
		return 0
	}
	passed := int(x.buckets[min((t-x.points[0])>>x.shift, Ticks(len(x.buckets)-1))])
	for passed < len(x.points) && x.points[passed] <= t {
		passed++
	}
	return passed
}
