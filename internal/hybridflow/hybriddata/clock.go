package hybriddata

import (
	"iter"
	"math"

	"example.com/milp/internal/base/granularity"
	"example.com/milp/problems/hybridflow"
)

// Ticks is a time as a whole number, so that sums and ties are exact.
type Ticks = int64

// Never is later than any time of a schedule, and can still be added to one.
const Never Ticks = 1 << 62

// Clock converts between an instance's times and ticks. A tick is the largest
// power of ten, up to 1, of which all the times are multiples. Where 61 bits
// cannot hold the horizon in such ticks, times are rounded up to the finest tick that fits.
type Clock struct {
	// Rounded says that some time is not a whole number of ticks.
	Rounded bool
	// Step divides every time of the instance.
	Step Ticks
	// Granularity divides the least cost of any sequences, or is 0.
	Granularity float64

	perUnit float64
}

// Ticks converts one of the instance's times.
func (c Clock) Ticks(time float64) Ticks {
	if isWhole(time * c.perUnit) {
		return Ticks(math.Round(time * c.perUnit))
	}
	return Ticks(math.Ceil(time * c.perUnit))
}

// Units converts back.
func (c Clock) Units(time Ticks) float64 { return float64(time) / c.perUnit }

// PerUnit converts a weight per tick back.
func (c Clock) PerUnit(weight float64) float64 { return weight * c.perUnit }

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= 4e-16*x }

// ClockOf chooses the tick for a valid instance.
func ClockOf(inst *hybridflow.Instance) Clock {
	var lastDue, work, longestSetup float64
	var times, weights granularity.Divisor
	for _, job := range inst.Jobs {
		early, late := job.Weights()
		lastDue = max(lastDue, job.Due)
		weights.Add(early)
		weights.Add(late)
	}
	for _, setup := range inst.Setups {
		longestSetup = max(longestSetup, setup.Time)
	}
	for _, op := range inst.Operations {
		work += op.Time + longestSetup
	}
	finest := math.Pow10(int(math.Floor(math.Log10(float64(Never/2) / max(lastDue+work, 1e-9)))))
	c := Clock{perUnit: min(1, finest)}
	for time := range timesOf(inst) {
		times.Add(time)
		for !c.Rounded && !isWhole(time*c.perUnit) {
			if c.Rounded = 2*c.perUnit > finest; !c.Rounded {
				c.perUnit *= 10
			}
		}
	}
	if !c.Rounded {
		c.Step, c.Granularity = Ticks(math.Round(times.Value()*c.perUnit)), times.Value()*weights.Value()
	}
	c.Step = max(1, c.Step)
	return c
}

func timesOf(inst *hybridflow.Instance) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for _, job := range inst.Jobs {
			if !yield(job.Due) {
				return
			}
		}
		for _, op := range inst.Operations {
			if !yield(op.Time) {
				return
			}
		}
		for _, setup := range inst.Setups {
			if !yield(setup.Time) {
				return
			}
		}
	}
}
