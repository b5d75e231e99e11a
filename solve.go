package milp

import (
	"context"

	"example.com/milp/formulations"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// ErrInvalidSchedule is wrapped by the error of a solve whose method found
// schedules, all of which the checker rejected.
var ErrInvalidSchedule = solve.ErrInvalidSchedule

// Solve schedules an instance. Running out of time, a cancelled context and a
// solver that dies are no errors: the result keeps the best schedule and says
// why the run stopped. An error wraps [problems.Faults] for a bad instance,
// [ErrBadOption], or [backends.ErrNotFound] for a method that needs a missing solver.
//
// Solvers run in this process unless the program has called solvers.Isolate. One
// that overruns the time limit is then left to finish in the background.
func Solve(ctx context.Context, inst problems.Instance, options Options) (*Result, error) {
	complete, err := options.completeWithRules()
	if err != nil {
		return nil, err
	}
	found, err := solve.Solve(ctx, inst, complete)
	if err != nil {
		return nil, err
	}
	return resultOf(inst, complete, found), nil
}

func resultOf(inst problems.Instance, options solve.Options, found *solve.Result) *Result {
	result := newResult(inst.Problem(), inst.Title(), options, found)
	result.Notes, result.Warnings = problems.SourceOf(inst).Before(result.Notes, nil)
	result.Start, result.TimeUnit = timelineOf(inst)
	return result
}

// Formulate builds an instance's mixed-integer model, to export or to solve by hand. Of the options it heeds
// Formulation, Scenarios, Seed and Extend. If the model is changed afterwards, Decode gives a schedule that keeps the
// change, or an error. But its variables may have a unit of their own, and its bounds suit only the instance's
// rules: [Options.Extend] is the way to add others.
func Formulate(ctx context.Context, inst problems.Instance, options Options) (formulations.Built, error) {
	complete, err := options.completeWithRules()
	if err != nil {
		return nil, err
	}
	return solve.Formulate(ctx, inst, complete)
}
