package hybriddata

import (
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/problems/hybridflow"
)

// Ticks is a time as a whole number.
type Ticks = timegrid.Ticks

// Never is later than any time of a schedule, and can still be added to one.
const Never Ticks = 1 << 62

// Clock converts between an instance's times and ticks.
type Clock struct {
	timegrid.Clock
	// Granularity divides the least cost of any sequences, or is 0.
	Granularity float64
}

// Ticks converts one of the instance's times, rounding up.
func (c Clock) Ticks(time float64) Ticks { return c.Ceil(time) }

// Units converts back.
func (c Clock) Units(time Ticks) float64 { return c.Time(time) }

// ClockOf chooses the tick for a valid instance.
func ClockOf(inst *hybridflow.Instance) Clock {
	var weights []float64
	for _, job := range inst.Jobs {
		early, late := job.Weights()
		weights = append(weights, early, late)
	}
	times, horizon := Times(inst)
	c := Clock{Clock: timegrid.NewClock(times, horizon, Never/2)}
	if !c.Rounded {
		c.Granularity = timegrid.Of(times).Step() * timegrid.Of(weights).Step()
	}
	return c
}

// Times lists an instance's durations and due dates, and gives a time by which every schedule worth having has ended.
func Times(inst *hybridflow.Instance) (times []float64, horizon float64) {
	var longestSetup float64
	times = make([]float64, 0, len(inst.Jobs)+len(inst.Setups)+len(inst.Operations))
	for _, job := range inst.Jobs {
		times, horizon = append(times, job.Due), max(horizon, job.Due)
	}
	for _, setup := range inst.Setups {
		times, longestSetup = append(times, setup.Time), max(longestSetup, setup.Time)
	}
	for _, op := range inst.Operations {
		times, horizon = append(times, op.Time), horizon+op.Time+longestSetup
	}
	return times, horizon
}
