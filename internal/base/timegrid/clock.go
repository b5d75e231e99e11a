package timegrid

import (
	"cmp"
	"math"
	"slices"
)

// Ticks is a time as a whole number, so that sums and ties are exact.
type Ticks = int64

// Clock converts between an instance's times and ticks. Unlike a Grid, it exists for any times.
type Clock struct {
	// Rounded says that some time is not a whole number of ticks.
	Rounded bool

	tick Grid
}

// NewClock takes the step of the times' grid as the tick. If they have no grid, or the horizon would
// be more than most such ticks, it takes the smallest power of ten that keeps the horizon within most.
func NewClock(times []float64, horizon float64, most Ticks) Clock {
	if grid := Of(times); grid.Step() > 0 && horizon/grid.Step() <= float64(most) {
		return Clock{tick: grid}
	}
	const finiteDigits = 300
	digits := min(math.Log10(float64(most)/cmp.Or(horizon, 1)), finiteDigits)
	c := Clock{tick: Grid{1, math.Pow10(int(math.Floor(digits)))}}
	c.Rounded = slices.ContainsFunc(times, func(time float64) bool { return !isWholeCount(c.count(time)) })
	return c
}

// Floor converts a time, rounding down if the clock is Rounded. A bound in such ticks holds for the true times.
func (c Clock) Floor(time float64) Ticks { return c.round(time, math.Floor) }

// Ceil converts a time, rounding up if the clock is Rounded. A schedule in such ticks has room for the true times.
func (c Clock) Ceil(time float64) Ticks { return c.round(time, math.Ceil) }

func (c Clock) round(time float64, direction func(float64) float64) Ticks {
	count := c.count(time)
	if c.Rounded && !isWholeCount(count) {
		return Ticks(direction(count))
	}
	return Ticks(math.Round(count))
}

func (c Clock) count(time float64) float64 { return time * c.tick.denominator / c.tick.numerator }

// isWholeCount is stricter than isWhole for counts so large that roundoff would cover any fraction. Were
// those rounded to the nearest tick, times that fit together exactly might no longer fit.
func isWholeCount(count float64) bool {
	const largestError = 0.01
	return isWhole(count) && math.Abs(count-math.Round(count)) <= largestError
}

// Time converts ticks back.
func (c Clock) Time(ticks Ticks) float64 { return c.PerTick(float64(ticks)) }

// PerTick converts a rate per unit of time.
func (c Clock) PerTick(rate float64) float64 { return rate * c.tick.numerator / c.tick.denominator }

// PerUnit converts a rate per tick back.
func (c Clock) PerUnit(rate float64) float64 { return c.count(rate) }

// Snap removes the rounding error from a sum of the instance's times.
func (c Clock) Snap(time float64) float64 {
	if c.Rounded {
		return time
	}
	return c.tick.Snap(time)
}
