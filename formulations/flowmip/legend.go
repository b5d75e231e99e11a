package flowmip

import (
	"fmt"

	"example.com/milp/internal/base/legend"
)

const (
	sharedVariables = `
completion(scenario,position,machine) | c[i,k] | when the job in the position ends on the machine`
	sharedRows = `
first_start(scenario)                    | (3) | the first operation starts at 0 or later
after_machine(scenario,position,machine) | (4) | an operation follows its job's on the machine before
after_job(scenario,position,machine)     | (5) | and the operation in the position before`

	positionVariables = `
runs(machine,job,position,speed) | x[i,j,k,s] | 1 if the machine runs the job in the position at the speed`
	positionRows = `
one_position(machine,job)        | (6) | on each machine a job has one position and speed
one_job(machine,position)        | (7) | and a position has one job
same_order(machine,job,position) | (8) | a job has the same position as on the machine before`

	sequenceVariables = `
placed(position,job)                  | ours | 1 if the job has the position: the paper's x summed over speeds
speed(position,machine,speed)         | ours | 1 if the position runs at the speed: its x summed over jobs
work(scenario,position,machine,speed) | ours | the position's time at factor 1 if it runs at the speed, or else 0`
	sequenceRows = `
one_position(job)                           | (6)  | a job has one position
one_job(position)                           | (7)  | and a position has one job
one_speed(position,machine)                 | ours | a machine runs a position at one speed
most_work(scenario,position,machine,speed)  | ours | only the chosen speed takes work
least_work(scenario,position,machine,speed) | ours | and it takes at least the shortest job's
all_work(scenario,position,machine)         | ours | the speeds share the work of the job in the position`
)

// Legend describes the model for an export.
func (f *formulation) Legend(string) legend.Legend {
	jobs, machines := f.Names()
	l := legend.Legend{
		Paper: "Faraji Amiri and Behnamian (2020)", Unit: f.unit,
		Objective: fmt.Sprintf("%s * the makespan of (1), in the instance's unit of time, + %s * the energy cost of (2), "+
			"in the currency of its price. (9) to (11) are substituted into it.",
			legend.Number(f.Weights.Makespan), legend.Number(f.Weights.Energy)),
		Variables: sequenceVariables + sharedVariables, Rows: sharedRows + sequenceRows,
		Indices: map[string]legend.Index{
			"job": legend.List("job", jobs), "machine": legend.List("machine", machines),
			"position": legend.Ordinal("position", "the places in the order of jobs"),
			"scenario": legend.Ordinal("scenario", "the samples of the times; certain times have only one"),
			"speed": f.speedIndex("the machine's speeds that can pay, fastest first",
				func(all []int) int { return all[len(all)-2] }),
		},
	}
	if _, paper := f.decisions.(*position); paper {
		l.Variables, l.Rows = positionVariables+sharedVariables, sharedRows+positionRows
		l.Indices["speed"] = f.speedIndex("the machine's speeds, in the order of the instance",
			func(all []int) int { return all[0] })
	}
	if len(f.times) > 1 {
		l.Notes = []string{fmt.Sprintf("The objective is a mean over %d sampled scenarios, so its optimum is no bound "+
			"for the instance.", len(f.times))}
	} else if f.Uncertain {
		l.Notes = []string{"Every uncertain time is at its mean, so the optimum is a lower bound for the instance."}
	}
	return l
}

func (f *formulation) speedIndex(meaning string, machineOf func(subscripts []int) int) legend.Index {
	return legend.Index{
		Parts: "speed", Meaning: meaning,
		Labels: func(n int, all []int) []string { return []string{f.Options[machineOf(all)][n].Name} },
	}
}
