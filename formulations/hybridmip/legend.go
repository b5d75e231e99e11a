package hybridmip

import (
	"strconv"

	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/hybridflow/hybriddata"
)

const (
	sharedVariables = `
leaves(stage,job)         | K[s,j]     | when the job leaves the stage
assigned(job,machine)     | X[s,j,m]   | 1 if the job runs on the machine
follows(job,job2,machine) | W[s,k,j,m] | 1 if job2 comes straight after job on the machine
first(job,machine)        | W[s,0,j,m] | 1 if the job comes first, after the paper's dummy job
early(job)                | E[j]       | the job's earliness
late(job)                 | T[j]       | its tardiness
place(stage,job)          | ours       | its place on its machine, where jobs of next to no length could form a cycle`
	sharedRows = `
due(job)                     | (2)        | earliness and tardiness; with (15) and (16) it implies (3) and (4)
one_machine(stage,job)       | (10)       | a job has one machine in each stage that it visits
one_predecessor(job,machine) | (11)       | it follows one job there, or the dummy job
one_successor(job,machine)   | (12)       | at most one job follows it
one_first(machine)           | (12), (14) | at most one job follows the dummy, and by (13) none precedes it
no_cycle(job,job2,machine)   | ours       | places rise along arcs of next to no time`

	immediateVariables = `
ends(job,machine) | C[s,j,m] | when the job ends on the machine, if it runs there`
	immediateRows = `
after_release(job,machine)  | (5) | in its first stage a job's setup starts at 0 or later; only on its own machine
after_job(job,job2,machine) | (6) | job2's setup starts after job ends, if it follows it; in the first stage too
after_stage(job,machine)    | (7) | a job's setup starts after it leaves the stage before
leaves_after(job,machine)   | (8) | a job leaves a stage no sooner than it ends
leaves_by(job,machine)      | (9) | and, on its own machine, no later`

	precedenceVariables = `
begins(stage,job)        | ours | when the job's setup starts in the stage
precedes(stage,job,job2) | ours | 1 if job comes at some time before job2 on one machine`
	precedenceRows = `
length(stage,job)                | ours | a job leaves after the setup and the processing of its chosen arc
after_stage(stage,job)           | (7)  | it begins after it leaves the stage before
after_job(stage,job,job2)        | (6)  | job2 begins after job leaves, if job precedes it; on precedes in place of W
one_order(stage,job,job2)        | ours | two jobs have at most one order
shared_machine(job,job2,machine) | ours | and have one if they share the machine
arc_order(stage,job,job2)        | ours | job2 follows job only if job precedes it
after_predecessor(stage,job)     | ours | a cut: a job begins no sooner than its predecessor can end
after_load(stage,job)            | ours | a cut: a job waits for the work of all that precede it`
)

// Legend describes the model for an export.
func (f *formulation) Legend(name string) legend.Legend {
	variables, rows := precedenceVariables, precedenceRows
	if name == "immediate" {
		variables, rows = immediateVariables, immediateRows
	}
	return legend.Legend{
		Paper: "Gholami and Rajaee Abyaneh (2016)", Unit: f.unit,
		Objective: "(1), the sum of earliness and tardiness with the jobs' weights, in the instance's unit of time.",
		Variables: sharedVariables + variables, Rows: sharedRows + rows,
		Indices: map[string]legend.Index{
			"job":     legend.ListOf("job", f.shop.Jobs, func(j hybriddata.Job) string { return j.Name }),
			"machine": legend.ListOf("machine", f.shop.Machines, func(m hybriddata.Machine) string { return m.Name }),
			"stage":   legend.ListOf("stage", f.shop.Stages, func(s hybriddata.Stage) string { return strconv.Itoa(s.Number) }),
		},
	}
}
