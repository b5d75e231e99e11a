// Package hybridflow defines the just-in-time flexible flow shop of Gholami and
// Rajaee Abyaneh (2016).
//
// Jobs pass the stages in increasing order and use one machine of each, or skip
// the stage. Before a job a machine needs a setup that depends on the job before
// it, and that setup waits for both the machine and the job. The objective is
// the weighted sum of the jobs' earliness and tardiness.
package hybridflow

import (
	"cmp"
	"fmt"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Instance is a shop and its orders.
type Instance struct {
	Name       string      `json:"name,omitempty" doc:"A name for the instance."`
	Jobs       []Job       `json:"jobs" doc:"The jobs and their due dates."`
	Operations []Operation `json:"operations" doc:"The machines that can run each job. A job skips a stage in which it has no row."`
	Setups     []Setup     `json:"setups,omitempty" doc:"Changeover times. A missing row means no time."`

	problems.Source `json:"-"`
}

// Job is an order that should end at its due date.
type Job struct {
	Job             string   `json:"job" key:"true" ref:"operations.job" doc:"The job's name."`
	Due             float64  `json:"due" unit:"time" min:"0" doc:"When the job's last operation should end."`
	EarlinessWeight *float64 `json:"earliness_weight,omitempty" unit:"1/time" default:"1" min:"0" doc:"The cost of ending one unit of time early."`
	TardinessWeight *float64 `json:"tardiness_weight,omitempty" unit:"1/time" default:"1" min:"0" doc:"The cost of ending one unit of time late."`
}

// Weights gives the costs of a unit of earliness and of tardiness, with their defaults.
func (j Job) Weights() (earliness, tardiness float64) {
	return *cmp.Or(j.EarlinessWeight, new(1.0)), *cmp.Or(j.TardinessWeight, new(1.0))
}

// Operation says that a machine can run a job, and how long it takes.
type Operation struct {
	Job     string  `json:"job" key:"true" ref:"jobs.job" doc:"The job's name."`
	Stage   int     `json:"stage" doc:"The machine's stage. Jobs pass the stages in increasing order."`
	Machine string  `json:"machine" key:"true" doc:"A machine that can run the job. It belongs to one stage."`
	Time    float64 `json:"time" unit:"time" min:"0" doc:"The job's processing time on this machine."`
}

// Setup is the time that a machine needs between two jobs.
type Setup struct {
	Machine string  `json:"machine" key:"true" ref:"operations.machine" doc:"The machine that is set up."`
	From    string  `json:"from,omitempty" key:"true" ref:"jobs.job" doc:"The job before. Leave it empty for the machine's first job."`
	To      string  `json:"to" key:"true" ref:"jobs.job" doc:"The job that the machine is set up for."`
	Time    float64 `json:"time" unit:"time" min:"0" doc:"The length of the setup."`
}

// maxCells limits the dense tables of times and setups that methods build.
const maxCells = 25_000_000

// Problem is "hybridflow".
func (*Instance) Problem() string { return "hybridflow" }

// Title is the instance's name.
func (inst *Instance) Title() string { return inst.Name }

// Windows gives each job's due date.
func (inst *Instance) Windows() []problems.Window {
	windows := make([]problems.Window, len(inst.Jobs))
	for j, job := range inst.Jobs {
		windows[j] = problems.Window{Job: job.Job, Earliest: job.Due, Latest: job.Due}
	}
	return windows
}

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error {
	faults := schema.Validate(inst)
	stageOf := map[string]int{}
	for row, op := range inst.Operations {
		if stage, seen := stageOf[op.Machine]; !seen {
			stageOf[op.Machine] = op.Stage
		} else if stage != op.Stage {
			faults = append(faults, schema.FaultAt(inst, "operations", row, "stage",
				"found %d, expected %d as in an earlier row: a machine belongs to one stage", op.Stage, stage))
		}
	}
	return append(faults, inst.sizeFaults(len(stageOf))...).Err()
}

func (inst *Instance) sizeFaults(machines int) problems.Faults {
	withSetups := map[string]bool{}
	for _, setup := range inst.Setups {
		if setup.Time > 0 {
			withSetups[setup.Machine] = true
		}
	}
	jobs := len(inst.Jobs)
	if cells := float64(jobs) * (float64(machines) + float64(jobs)*float64(len(withSetups))); cells > maxCells {
		return problems.Faults{{Table: "jobs", Message: fmt.Sprintf(
			"found %d jobs on %d machines, %d of them with setups; "+
				"expected jobs × (machines + jobs × machines with setups) to be at most %d",
			jobs, machines, len(withSetups), maxCells)}}
	}
	return nil
}
