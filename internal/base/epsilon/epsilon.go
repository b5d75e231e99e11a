// Package epsilon chooses the limits of the ε-constraint method, which finds a front
// by minimising one cost under limits on the other.
package epsilon

import (
	"cmp"
	"math"
	"slices"
)

const (
	// AssumedPoints stands for the number of points left in a complete front, which is not known.
	AssumedPoints = 4
	// Costs within these shares of each other differ by the rounding of a sum, or by a solver's tolerances.
	rounding, noise = 1e-11, 1e-7
)

// Range is what the limited cost spans between the ends of a front.
type Range struct {
	Highest, Lowest float64
	// Resolution is the least difference that tells two points apart.
	Resolution float64
}

// Solve finds the efficient point that is best in the other cost within a limit, and gives its limited cost.
// About left solves remain, this one among them. It reports false to end the trace.
type Solve func(limit float64, left int) (cost float64, ok bool)

// Trace calls solve for the points between the ends: all of them if points is 0. Otherwise the limits are evenly
// spaced, and where some give the same point, more follow until the front has that many or is complete.
// It reports whether solve let it finish.
func (r Range) Trace(points int, solve Solve) bool {
	found := []point{{cost: r.Lowest, clearTo: r.Lowest}, {cost: r.Highest, clearTo: r.Highest}}
	for reached := r.Highest; reached > r.Lowest; {
		limit, left := reached-r.Resolution, AssumedPoints
		if points > 0 {
			spacing := (r.Highest - r.Lowest) / float64(points-1)
			steps := math.Floor((limit-r.Lowest)/spacing + 1e-9)
			limit, left = r.Lowest+steps*spacing, int(steps)
		}
		if !r.aboveLowest(limit) {
			break
		}
		cost, ok := solve(limit, left)
		if !ok {
			return false
		}
		reached, found = min(cost, limit), record(found, cost, limit)
	}
	for len(found) < points {
		limit, open := r.withinWidestGap(found)
		if !open {
			break
		}
		cost, ok := solve(limit, points-len(found))
		if !ok {
			return false
		}
		found = record(found, cost, limit)
	}
	return true
}

func (r Range) aboveLowest(limit float64) bool { return limit > r.Lowest+rounding*math.Abs(r.Lowest) }

// point is a point's limited cost. No other lies above it up to clearTo.
type point struct {
	cost, clearTo float64
	// repeated says that a second limit has given it.
	repeated bool
}

// record adds a solve's answer to points of rising cost.
func record(found []point, cost, limit float64) []point {
	cost = min(cost, limit)
	margin := noise * math.Abs(cost)
	at, _ := slices.BinarySearchFunc(found, cost-margin, func(p point, c float64) int { return cmp.Compare(p.cost, c) })
	if at < len(found) && found[at].cost <= cost+margin {
		found[at].repeated = true
	} else {
		found = slices.Insert(found, at, point{cost: cost, clearTo: cost})
	}
	// A solve that was cut short may skip known points. Their gaps count as tried, so that the trace ends.
	for i := at; i < len(found) && found[i].cost <= limit; i++ {
		found[i].clearTo = max(found[i].clearTo, limit)
	}
	return found
}

// withinWidestGap gives the middle of the widest range that may still hold a point. If a limit there has
// failed before, it gives the range's top, which finds a point or shows that there is none.
func (r Range) withinWidestGap(found []point) (limit float64, open bool) {
	widest := 0.0
	for i, below := range found[:len(found)-1] {
		top := found[i+1].cost - max(r.Resolution, 2*noise*math.Abs(found[i+1].cost))
		if width := top - below.clearTo; width > widest && r.aboveLowest(top) {
			widest, limit = width, top
			if !below.repeated {
				limit -= width / 2
			}
		}
	}
	return limit, widest > 0
}
