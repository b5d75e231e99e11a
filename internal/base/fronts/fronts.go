// Package fronts measures and thins sets of points with two objectives to minimise.
package fronts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Point is a makespan and an energy cost.
type Point = [2]float64

// Metrics are the measures of a front; the root package documents them.
type Metrics struct {
	MID, SNS    float64
	RAS         *float64
	Hypervolume float64
	Reference   Point
}

// Reference is 1.1 times the worst of each objective in any of the fronts.
// Hypervolumes can be compared only if they share one.
func Reference(fronts ...[]Point) Point {
	var worst Point
	for _, point := range slices.Concat(fronts...) {
		worst = Point{max(worst[0], point[0]), max(worst[1], point[1])}
	}
	return Point{1.1 * worst[0], 1.1 * worst[1]}
}

// Measure gives the metrics of a front that has at least one point. MID, SNS
// and RAS are equations (13) to (15) of Faraji Amiri and Behnamian.
func Measure(points []Point, reference Point) Metrics {
	metrics := Metrics{Hypervolume: Hypervolume(points, reference), Reference: reference}
	distances, imbalance := make([]float64, len(points)), 0.0
	for i, point := range points {
		distances[i] = math.Hypot(point[0], point[1])
		imbalance += math.Abs(point[0]-point[1]) / min(point[0], point[1])
	}
	metrics.MID = stat.Mean(distances, nil)
	if len(points) > 1 {
		metrics.SNS = stat.StdDev(distances, nil)
	}
	if !math.IsNaN(imbalance) && !math.IsInf(imbalance, 0) {
		metrics.RAS = new(imbalance / float64(len(points)))
	}
	return metrics
}

// Hypervolume is the area that the points dominate and the reference bounds.
// They may come in any order, and may dominate each other.
func Hypervolume(points []Point, reference Point) float64 {
	area, ceiling := 0.0, reference[1]
	byFirst := func(a, b Point) int { return cmp.Compare(a[0], b[0]) }
	for _, point := range slices.SortedFunc(slices.Values(points), byFirst) {
		if point[0] < reference[0] && point[1] < ceiling {
			area += (reference[0] - point[0]) * (ceiling - point[1])
			ceiling = point[1]
		}
	}
	return area
}

// Pick lists the indices of at most count points of a front that is sorted by
// its first objective: the two ends, then always the point that adds most area.
func Pick(points []Point, count int) []int {
	if len(points) == 0 {
		return nil
	}
	picked := slices.Compact([]int{0, len(points) - 1})
	gaps := []gap{newGap(points, 0, len(points)-1)}
	for len(picked) < min(count, len(points)) {
		widest := 0
		for i := range gaps {
			if gaps[i].area > gaps[widest].area {
				widest = i
			}
		}
		split := gaps[widest]
		picked = append(picked, split.best)
		gaps[widest] = newGap(points, split.left, split.best)
		gaps = append(gaps, newGap(points, split.best, split.right))
	}
	return picked[:min(count, len(picked))]
}

// gap lies between two picked points. best is the point in it that would add most area.
type gap struct {
	left, right, best int
	area              float64
}

func newGap(points []Point, left, right int) gap {
	g := gap{left: left, right: right, area: math.Inf(-1)}
	for i := left + 1; i < right; i++ {
		if area := (points[right][0] - points[i][0]) * (points[left][1] - points[i][1]); area > g.area {
			g.best, g.area = i, area
		}
	}
	return g
}
