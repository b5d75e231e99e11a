package jobgraph

import (
	"cmp"
	"math"

	"example.com/milp/internal/base/granularity"
)

// Ticks is a time as a whole number. Integer maxima need no branch, and equal
// path lengths compare equal.
type Ticks = int64

// mostTicks keeps every sum of a few path lengths exact as a float64.
const mostTicks = 1 << 50

// Clock converts between an instance's times and ticks.
type Clock struct {
	// Unit is the length of a tick.
	Unit float64
	// perUnit is the power of ten that makes every time whole, or 0 if none does.
	perUnit float64
}

// newClock finds the longest tick that divides all times. If they are not short
// decimals, it cuts the horizon into as many ticks as fit.
func newClock(times []float64, horizon float64) Clock {
	var divisor granularity.Divisor
	for _, time := range times {
		divisor.Add(time)
	}
	unit, perUnit := divisor.Value(), 1.0
	if unit == 0 || horizon/unit > mostTicks {
		return Clock{Unit: cmp.Or(horizon/mostTicks, 1)}
	}
	for math.Round(unit*perUnit)/perUnit != unit && perUnit < 1e9 {
		perUnit *= 10
	}
	return Clock{Unit: unit, perUnit: perUnit}
}

// Ticks converts one of the instance's times. It never rounds up, so that a
// bound in ticks is a bound.
func (c Clock) Ticks(time float64) Ticks {
	if c.perUnit > 0 {
		return Ticks(math.Round(time / c.Unit))
	}
	return Ticks(time / c.Unit)
}

// Time converts ticks back.
func (c Clock) Time(ticks Ticks) float64 { return c.tidy(float64(ticks) * c.Unit) }

// tidy removes the rounding error from a sum of the instance's times.
func (c Clock) tidy(time float64) float64 {
	if c.perUnit > 0 {
		return math.Round(time*c.perUnit) / c.perUnit
	}
	return time
}
