// Package formulations says how an instance becomes a mixed-integer model, a
// schedule becomes a start, and a solver's values become a schedule. Each
// package below it holds one problem's formulations.
package formulations

import (
	"context"
	"fmt"

	"example.com/milp/model"
	"example.com/milp/problems"
)

// Formulation is a named way to model a problem. Make one with New.
type Formulation struct {
	Name, Summary string
	// Plan sizes the model of a valid instance without building it. Its error
	// says why the formulation does not apply to the instance.
	Plan func(problems.Instance, Options) (Plan, error)
	// Build makes the model of an instance that Plan accepts. It returns ctx's
	// error soon after ctx ends.
	Build func(context.Context, problems.Instance, Options) (Built, error)
}

// Options shape a model. The zero value gives the plain one.
type Options struct {
	// Incumbent is a valid schedule, or nil, and Cutoff is its objective. The
	// model may tighten its bounds and big-M and lose worse schedules, so long as
	// the incumbent still encodes and an optimum remains.
	Incumbent problems.Schedule
	Cutoff    float64
	// Front asks for a model that keeps every efficient trade-off, whatever the
	// instance's weights.
	Front bool
	// Scenarios is the sample size for uncertain times. 0 is the formulation's
	// choice, and 1 means mean times, whose optimum is a valid bound.
	Scenarios int
	// Seed draws the sample.
	Seed uint64
	// Extended asks for a model that takes a user's own rules; see [Extensible]. It comes with no Incumbent.
	// The model must drop no schedule as dominated or symmetric, and reach to Horizon at least, if schedules can.
	// Plan's error refuses it.
	Extended bool
	Horizon  float64
}

// Plan is what can be said of a model before it is built.
type Plan struct {
	// Variables and Nonzeros are estimates, as floats so that they cannot overflow.
	Variables, Nonzeros float64
	// Effort is a rough guess at the seconds HiGHS needs, on one core and from a
	// good start, to prove the optimum or to beat the search's own bound. The
	// method auto leaves the model out when that is far past its time limit.
	Effort float64
	// Granularity, when positive, divides the optimal objective, so that a bound
	// may be rounded up to a multiple of it.
	Granularity float64
	// Sampled says that the model sees a sample of the uncertain data, so that
	// its bound proves nothing about the instance.
	Sampled bool
	// Outdone says that a later formulation applies, fits and is far stronger on
	// this instance, so that this one is built only if it is named.
	Outdone bool
}

// Built is a model with the way to and from schedules. The model minimises.
type Built interface {
	Model() *model.Model
	// Encode gives a value for every variable: a feasible point that costs no
	// more than the valid schedule it is given.
	Encode(problems.Schedule) ([]float64, error)
	// Decode reads the decisions from a point and recomputes the times, so that
	// a solver's tolerances leave no overlap.
	Decode(values []float64) (problems.Schedule, error)
}

// TradeOff is a model with two objectives in conflict.
type TradeOff interface {
	Built
	// Objectives gives the checker's terms makespan and energy_cost, unweighted.
	Objectives() (makespan, energy model.Expr)
}

// New makes a Formulation from functions that take one problem's instances.
func New[I problems.Instance](name, summary string,
	plan func(I, Options) (Plan, error), build func(context.Context, I, Options) (Built, error),
) Formulation {
	if plan == nil || build == nil {
		return Formulation{Name: name, Summary: summary} // which milp.Register refuses
	}
	mismatch := func(inst problems.Instance) error {
		return fmt.Errorf("formulation %s does not model %s instances", name, inst.Problem())
	}
	return Formulation{
		Name: name, Summary: summary,
		Plan: func(inst problems.Instance, options Options) (Plan, error) {
			if typed, ok := inst.(I); ok {
				return plan(typed, options)
			}
			return Plan{}, mismatch(inst)
		},
		Build: func(ctx context.Context, inst problems.Instance, options Options) (Built, error) {
			if typed, ok := inst.(I); ok {
				return build(ctx, typed, options)
			}
			return nil, mismatch(inst)
		},
	}
}
