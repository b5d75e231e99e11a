package toumodel

import (
	"slices"

	"example.com/milp/internal/base/legend"
)

// Paper is the source of the models.
const Paper = "Sanati, Moslehi and Reisi-Nafchi (2021)"

const variableLegend = `
assigned(machine,job)          | v[i,j]    | 1 if the job runs on the machine
setup_in(period,job)           | w'[k,j]   | 1 if the job's setup may use the period
processing_in(period,job)      | w[k,j]    | 1 if its processing may
before(job,job2)               | y[j,h]    | 1 if job runs at some time before job2 on their machine
next_on_#(machine,node,node2)  | y[i,j,h]  | 1 if the first job runs just before the second on the machine
position(job)                  | ours      | the job's place on its machine, from 0
setup(machine,job,period)      | x'[i,j,k] | the time that the job's setup takes on the machine in the period
processing(machine,job,period) | x[i,j,k]  | the time that its processing takes`

const rowLegend = `
one_machine(job)                | (2)  | a job has one machine
processing_length(machine,job)  | (3)  | its processing takes its full time there
setup_length(machine,job)       | (4)  | and so does its setup
capacity(machine,period)        | (5)  | a machine's work fits in each period
either_order(machine,job,job2)  | (6)  | of two jobs on one machine, one comes first
setup_first(job,period)         | (8)  | no processing precedes a period with setup
processing_only_in(job,period)  | (9)  | processing uses only the periods that it may; the converse (10) is left out
setup_only_in(job,period)       | (11) | and so does a setup; the converse (12) is left out
processing_fills(job,period)    | (13) | processing fills a period between two that it uses
processing_unbroken(job,period) | (14) | and does not resume after skipping this period
setup_fills(job,period)         | (15) | a setup fills a period between two that it uses
setup_unbroken(job,period)      | (16) | and does not resume after skipping this period
one_predecessor(machine,job)    | (20) | a job follows one job on its machine, or the dummy
one_successor(machine,job)      | (21) | and precedes one
one_first_job(machine)          | (22) | at most one job follows the dummy
no_subtour(job,job2)            | ours | positions rise along a machine, so that jobs form no cycle
job_fills(job,period)           | (27) | a job fills a period between its setup and its processing
no_wait(job,period)             | (28) | processing follows its setup at once; corrected for setups that cover a period`

// Legend describes the model for an export.
func (f *Model) Legend(string) legend.Legend {
	objective, precedence := "(1)", "(7)"
	if f.sequencing == Immediate {
		objective, precedence = "(19)", "(23)"
	}
	period := legend.Ordinal("period", "the tariff's periods in order of time")
	node := legend.List("job", append(slices.Clone(f.shop.Jobs), f.dummyName()))
	node.Meaning = "the jobs, then the dummy job that opens and closes each machine's sequence"
	node.Named = f.dummyName() + " is the paper's job 0, which opens and closes each machine's sequence"
	return legend.Legend{
		Paper: Paper, Objective: objective + ", the energy cost, in the currency of the tariff's prices.", Unit: 1,
		Variables: variableLegend,
		Rows: rowLegend + "\nprecedence(job,job2,period) | " + precedence +
			" | if job goes first and is processed in the period, job2 uses no earlier one",
		Indices: map[string]legend.Index{
			"machine": legend.List("machine", f.shop.Machines), "job": legend.List("job", f.shop.Jobs),
			"node": node, "period": period,
		},
	}
}

func (f *Model) dummyName() string {
	name := "dummy"
	for slices.Contains(f.shop.Jobs, name) {
		name += "_"
	}
	return name
}
