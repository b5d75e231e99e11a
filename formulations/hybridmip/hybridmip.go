// Package hybridmip models the just-in-time hybrid flow shop as a mixed-integer program.
//
// Numbers in parentheses are the equations of Gholami and Rajaee Abyaneh (2016).
package hybridmip

import (
	"context"
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/problems/hybridflow"
)

// Formulations lists the models, best first: "precedence", which adds a variable
// for the order of every two jobs and load cuts, and "immediate", the paper's with its corrections.
func Formulations() []formulations.Formulation {
	return []formulations.Formulation{
		formulations.New("precedence", "the order of every two jobs on a machine, with load cuts",
			planner(1), builder(addPrecedence)),
		formulations.New("immediate", "the paper's model of immediate successors, corrected",
			planner(4), builder(addImmediate)),
	}
}

// planner sizes a model whose solving takes slowness times as long as that of the best.
func planner(slowness float64) func(*hybridflow.Instance, formulations.Options) (formulations.Plan, error) {
	return func(inst *hybridflow.Instance, _ formulations.Options) (formulations.Plan, error) {
		jobsOn, stages := map[string]float64{}, map[int]bool{}
		for _, op := range inst.Operations {
			jobsOn[op.Machine]++
			stages[op.Stage] = true
		}
		var arcs float64
		for _, jobs := range jobsOn {
			arcs += jobs * jobs
		}
		// A proof for baseJobs takes about baseSeconds × stages², and each job more multiplies that by growth.
		const baseJobs, baseSeconds, growth, mostCounted = 5, 0.4, 10, 100
		jobs := float64(min(len(inst.Jobs), mostCounted))
		return formulations.Plan{
			Variables: 2 * arcs, Nonzeros: 14 * arcs, Granularity: hybriddata.ClockOf(inst).Granularity,
			Effort: slowness * baseSeconds * math.Pow(growth, jobs-baseJobs) * math.Pow(float64(len(stages)), 2),
		}, nil
	}
}

func builder(
	addTiming func(*formulation),
) func(context.Context, *hybridflow.Instance, formulations.Options) (formulations.Built, error) {
	return func(ctx context.Context, inst *hybridflow.Instance, options formulations.Options) (formulations.Built, error) {
		f, err := newFormulation(ctx, inst, options)
		if err != nil {
			return nil, err
		}
		f.addSequencing()
		addTiming(f)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return f, f.m.Err()
	}
}
