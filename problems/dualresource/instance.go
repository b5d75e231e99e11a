// Package dualresource defines the flexible job shop with workers and machine
// breakdowns of Soofi, Yazdani, Amiri and Adibi (2023).
//
// Each step of a job takes one allowed pair of a machine and a worker. In each
// scenario, repairs lengthen the makespan. The objective weighs the expected
// length, the worst, the mean absolute deviation, and the time by which jobs
// miss their delivery windows. Without workers, windows and scenarios, this is
// the flexible job shop.
package dualresource

import (
	"cmp"
	"math"

	"example.com/milp/problems"
)

// Instance is a shop, as settings and tables.
type Instance struct {
	Name            string       `json:"name,omitempty" doc:"A name for the instance."`
	WorstCaseWeight float64      `json:"worst_case_weight,omitempty" default:"0" min:"0" doc:"Weight of the worst scenario's makespan, repairs included."`
	DeviationWeight float64      `json:"deviation_weight,omitempty" default:"0" min:"0" doc:"Weight of the mean absolute deviation of the scenarios' makespans."`
	WindowWeight    *float64     `json:"window_weight,omitempty" default:"1" min:"0" doc:"Weight of the time by which jobs end outside their windows."`
	Machines        []Machine    `json:"machines,omitempty" doc:"How long each machine takes to repair. A machine without a row takes no time."`
	Jobs            []Job        `json:"jobs,omitempty" doc:"Delivery windows. A job without a row may end at any time."`
	Precedences     []Precedence `json:"precedences,omitempty" doc:"Jobs that must wait for other jobs to end."`
	Operations      []Operation  `json:"operations" doc:"One row for each pair of a machine and a worker that can do a step."`
	Scenarios       []Scenario   `json:"scenarios,omitempty" doc:"What may happen. Without rows, nothing breaks down."`
	Breakdowns      []Breakdown  `json:"breakdowns,omitempty" doc:"How often machines fail in each scenario. No row means never."`

	problems.Source `json:"-"`
}

// Machine is a row of the table machines.
type Machine struct {
	Machine    string  `json:"machine" key:"true" doc:"The machine's name."`
	RepairTime float64 `json:"repair_time,omitempty" unit:"time" default:"0" min:"0" doc:"The time that one repair takes."`
}

// Job is a job's delivery window.
type Job struct {
	Job      string   `json:"job" key:"true" ref:"operations.job" doc:"The job's name."`
	Earliest float64  `json:"earliest,omitempty" unit:"time" default:"0" min:"0" doc:"The job should not end before this time."`
	Latest   *float64 `json:"latest,omitempty" unit:"time" min:"0" doc:"The job should not end after this time. Left empty, it is never late."`
}

// Precedence makes one job wait for another.
type Precedence struct {
	Before string `json:"before" key:"true" ref:"operations.job" doc:"The job that must end first."`
	After  string `json:"after" key:"true" ref:"operations.job" doc:"The job that waits."`
}

// Operation is one way to do a step.
type Operation struct {
	Job     string  `json:"job" key:"true" doc:"The job's name."`
	Step    int     `json:"step" key:"true" doc:"The place in the job: steps run in rising order."`
	Machine string  `json:"machine" key:"true" doc:"A machine that can do the step."`
	Worker  string  `json:"worker,omitempty" key:"true" doc:"A worker who can do it on that machine. Left empty, none is needed."`
	Time    float64 `json:"time" unit:"time" min:"0" doc:"Processing time with this machine and worker."`
}

// Scenario is one possible future.
type Scenario struct {
	Scenario    string  `json:"scenario" key:"true" doc:"The scenario's name."`
	Probability float64 `json:"probability" min:"0" max:"1" doc:"Its probability. The column sums to 1."`
}

// Breakdown is how often a machine fails in a scenario.
type Breakdown struct {
	Scenario string  `json:"scenario" key:"true" ref:"scenarios.scenario" doc:"The scenario's name."`
	Machine  string  `json:"machine" key:"true" doc:"The machine's name."`
	Rate     float64 `json:"rate" unit:"1/time" min:"0" doc:"Breakdowns per unit of busy time."`
}

// Problem is "dualresource".
func (*Instance) Problem() string { return "dualresource" }

// Title is the instance's name.
func (inst *Instance) Title() string { return inst.Name }

// Weights gives the weights of the worst case, the deviation and the windows, defaults applied.
func (inst *Instance) Weights() (worst, deviation, window float64) {
	return inst.WorstCaseWeight, inst.DeviationWeight, *cmp.Or(inst.WindowWeight, new(1.0))
}

// Windows lists the jobs that can be early or late.
func (inst *Instance) Windows() []problems.Window {
	var windows []problems.Window
	for _, job := range inst.Jobs {
		if job.Latest != nil || job.Earliest > 0 {
			latest := *cmp.Or(job.Latest, new(math.Inf(1)))
			windows = append(windows, problems.Window{Job: job.Job, Earliest: job.Earliest, Latest: latest})
		}
	}
	return windows
}
