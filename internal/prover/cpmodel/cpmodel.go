// Package cpmodel joins the prover to instances and their schedules.
package cpmodel

import (
	"math"

	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/prover"
	"example.com/milp/problems"
)

// Translation is an instance as a model for the prover. The model's least cost, with its offset, is the instance's.
// Where times have no common step it is lower by a few ticks' worth, and so still a bound.
type Translation struct {
	prover.Model
	// Read gives the options and the ends of a valid schedule.
	Read func(problems.Schedule) (*prover.Solution, error)
	// Write keeps a solution's decisions, and works the times out from the instance's own.
	Write func(*prover.Solution) problems.Schedule

	// Refusal, if set, says why the instance has no model.
	Refusal string
	// Estimate, if set, stands for the size of the model, which is left unfinished if that is above prover.MaxSize.
	Estimate int
	// Ceiling, if set, says that the model leaves out some schedules, none of which has a lower objective.
	Ceiling *float64
	// Caveat, if set, is a note for the user on what a proof covers.
	Caveat string
	// InParts, if set, begins to improve a valid schedule of an instance that is too large for one model.
	InParts func(problems.Schedule, prover.Settings) (Improver, error)
}

// Improver solves parts of a schedule again. It proves nothing.
type Improver interface {
	// Step solves one part, in some milliseconds.
	Step()
	// Schedule is the best so far.
	Schedule() problems.Schedule
}

// Size is about the number of clauses that the model needs, or more than any prover takes if there is none.
func (t *Translation) Size() int {
	switch {
	case t.Refusal != "":
		return math.MaxInt32
	case t.Estimate > 0:
		return t.Estimate
	}
	return t.Model.Size()
}

// Bound turns a bound on the model's cost into one on the objective.
func (t *Translation) Bound(cost float64) float64 {
	if t.Ceiling != nil {
		return min(cost+t.Offset, *t.Ceiling)
	}
	return cost + t.Offset
}

// Translator translates the valid instances of one problem.
type Translator func(problems.Instance) *Translation

// For makes a Translator of a function that takes the problem's own type.
func For[I problems.Instance](translate func(I) *Translation) Translator {
	return func(inst problems.Instance) *Translation { return translate(inst.(I)) }
}

// Clock turns times into ticks so that every schedule of the instance remains
// one of the model, and costs no more there: each end is rounded down.
type Clock struct{ timegrid.Clock }

// NewClock chooses the tick for the durations and the ends of windows, given a time by which all has ended.
func NewClock(times []float64, horizon float64) Clock {
	return Clock{timegrid.NewClock(times, horizon, prover.MaxHorizon)}
}

// SetWindow gives a task the times between which it should end, and the costs of a unit of time outside them.
func (c Clock) SetWindow(task *prover.Task, earliest, latest, earlinessWeight, tardinessWeight float64) {
	if earliest > 0 && earlinessWeight > 0 {
		task.Earliest, task.EarlinessWeight = c.Floor(earliest), c.PerTick(earlinessWeight)
		if c.Rounded {
			task.Earliest--
		}
	}
	if latest < c.Time(prover.MaxHorizon) && tardinessWeight > 0 {
		task.Latest, task.TardinessWeight = c.Ceil(latest), c.PerTick(tardinessWeight)
	}
}

// Granularity is a step that divides every sum of multiples of some costs, or 0.
func (c Clock) Granularity(costs ...float64) float64 {
	if c.Rounded {
		return 0
	}
	return timegrid.Of(costs).Step()
}
