package toumip

import (
	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/tou/toumodel"
)

const variableLegend = `
assigned(machine,job)    | v[i,j] | 1 if the job runs on the machine
idle(machine,time)       | ours   | 1 if the machine is free for one step from this time
run(machine,job,time)    | ours   | 1 if the job's setup starts at this time and its processing follows at once
setup(machine,job,time)  | ours   | 1 if its setup starts at this time and it then waits
wait(machine,job,time)   | ours   | 1 if, set up by this time plus its setup's length, it waits on
resume(machine,job,time) | ours   | 1 if after a wait its processing starts at this time plus its setup's length`

const rowLegend = `
one_machine(job)              | (2)  | a job has one machine
runs_if_assigned(machine,job) | ours | and is processed there once
set_up(machine,job,time)      | ours | a job that is set up waits on or resumes
flow(machine,time)            | ours | one unit of flow crosses the machine's time: what ends here, starts something`

// Legend describes the model for an export.
func (f *flow) Legend(string) legend.Legend {
	return legend.Legend{
		Paper: toumodel.Paper, Objective: "the energy cost of (1), in the currency of the tariff's prices.", Unit: 1,
		Variables: variableLegend, Rows: rowLegend,
		Indices: map[string]legend.Index{
			"machine": legend.List("machine", f.shop.Machines), "job": legend.List("job", f.shop.Jobs),
			"time": legend.Moments(f.shop.Grid.Time),
		},
	}
}
