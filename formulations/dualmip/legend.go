package dualmip

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/jobshop/dualdata"
)

const variableLegend = `
assigned(op,pair)            | Y[i,j,k,l]     | 1 if the step takes the machine and the worker
start(op)                    | ours           | when the step starts
end(op)                      | C[i,j]         | when it ends, without repairs
before(op,op2)               | 1 - X[i,j,r,s] | 1 if the first step comes before the second on a resource that both take
makespan                     | max C[i,j]     | when the last step ends, without repairs
load(machine)                | P[k]           | the machine's busy time
breakdowns(machine,scenario) | R[k,xi]        | how often it breaks down; later scenarios with the same rate share it
expected                     | EC - makespan  | the mean time of repairs
worst                        | WC - makespan  | their time in the worst scenario
shortfall(scenario)          | theta[xi]      | by how much the scenario's repairs are shorter than the mean
early(window)                | Delta-[i]      | by how much the job ends before its window
late(window)                 | Delta+[i]      | or after it`

const rowLegend = `
mean                             | (5)          | defines expected
below_mean(scenario)             | (6)          | Yu and Li's linear deviation
worst_case(scenario)             | (7)          | no scenario is worse than the worst
one_pair(op)                     | (8)          | a step takes one machine and worker
duration(op)                     | (9)          | and lasts that pair's time
after_previous(op)               | (9)          | it starts after the job's step before ends
after_job(job,job2)              | ours         | job starts after job2 ends
in_order(resource,op,op2)        | (10) to (13) | in this order on the resource, the two do not overlap; corrected
window_opens(window)             | (14)         | earliness
window_closes(window)            | (14)         | lateness
busy_time(machine)               | (15)         | the load, as an equation
rounded_up(machine,scenario)     | (16)         | breakdowns are rate * load, rounded up; LP has it as _lo and _up
breaks_once(machine,scenario,op) | ours         | a step too short for a solver's tolerance still causes a breakdown
busy_to_break(machine,scenario)  | ours         | an idle machine does not break down
ends_by_makespan(job)            | (17)         | a job ends by the makespan; the repairs are in expected and worst
window_cut(resource,due)         | ours         | a cut: the work due by some time fits before it, or jobs are late`

// Legend describes the model for an export.
func (f *formulation) Legend(string) legend.Legend {
	windows := make([]string, len(f.windowOf))
	for job, window := range f.windowOf {
		windows[window] = f.shop.Jobs[job].Name
	}
	window := legend.List("job", windows)
	window.Meaning = "the jobs that have one"
	return legend.Legend{
		Paper: "Soofi, Yazdani, Amiri and Adibi (2023)", Unit: f.unit,
		Objective: fmt.Sprintf("(5), in the instance's unit of time: the mean makespan with repairs + %s * the worst + "+
			"%s * its mean absolute deviation + %s * the time outside windows.", legend.Number(f.shop.WorstWeight),
			legend.Number(f.shop.DeviationWeight), legend.Number(f.shop.WindowWeight)),
		Variables: variableLegend + disjunctive.CutVariables, Rows: rowLegend + disjunctive.CutRows,
		Indices: map[string]legend.Index{
			"job":     legend.ListOf("job", f.shop.Jobs, func(j dualdata.Job) string { return j.Name }),
			"machine": legend.List("machine", f.shop.Machines), "window": window,
			"resource": legend.Resources(f.shop.Machines, f.shop.Workers),
			"scenario": legend.List("scenario", f.shop.Scenarios),
			"due":      legend.Ordinal("due", "the times at which steps on the resource are due, in rising order"),
			"op":       {Parts: "job,step", Meaning: "job/step", Count: len(f.shop.Steps), Labels: f.stepLabels},
			"pair": {
				Parts: "machine,worker", Meaning: "the step's pairs of machine and worker, in the order of its rows",
				Labels: func(mode int, all []int) []string { return f.pairLabels(all[0], mode) },
			},
			"claim": {
				Parts: "job,step,partner", Labels: f.claimLabels,
				Meaning: "the steps' pairs that take the resource, in the order of op and pair",
				Named:   "a step, and the worker or the machine with which the resource does it",
			},
		},
	}
}

func (f *formulation) stepLabels(step int, _ []int) []string {
	return []string{f.shop.Jobs[f.shop.Steps[step].Job].Name, strconv.Itoa(f.shop.Steps[step].Number)}
}

func (f *formulation) pairLabels(step, pair int) []string {
	mode := f.shop.Steps[step].Modes[pair]
	if mode.Worker == dualdata.NoWorker {
		return []string{f.shop.Machines[mode.Machine], ""}
	}
	return []string{f.shop.Machines[mode.Machine], f.shop.Workers[mode.Worker]}
}

func (f *formulation) claimLabels(n int, all []int) []string {
	claim := f.layout.Claims[all[0]][n]
	pair := f.pairLabels(claim.Slot, slices.Index(f.assigned[claim.Slot], claim.Chosen))
	partner := pair[0]
	if all[0] < len(f.shop.Machines) {
		partner = pair[1]
	}
	return append(f.stepLabels(claim.Slot, nil), partner)
}
