// Package multiroute defines the job shop with alternative routes and energy
// of Orji and Nabovati (2024).
//
// Each job takes exactly one of its routes, a chain of steps on given machines.
// The objective is a weighted sum of the makespan and the energy cost. With one
// route a job, this is the classic job shop.
package multiroute

import (
	"cmp"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// DefaultRoute is the route of an operation or a task that names none.
const DefaultRoute = "1"

// Instance is a shop, as settings and tables.
type Instance struct {
	Name           string      `json:"name,omitempty" doc:"A name for the instance."`
	MakespanWeight *float64    `json:"makespan_weight,omitempty" default:"1" min:"0" doc:"Weight of the makespan in the objective."`
	EnergyWeight   float64     `json:"energy_weight,omitempty" default:"0" min:"0" doc:"Weight of the energy cost in the objective."`
	Machines       []Machine   `json:"machines,omitempty" doc:"What each machine's energy costs. A machine without a row costs nothing."`
	Operations     []Operation `json:"operations" doc:"One row for each step of each route. A job takes exactly one of its routes."`

	problems.Source `json:"-"`
}

// Machine is a row of the table machines.
type Machine struct {
	Machine    string  `json:"machine" key:"true" doc:"The machine's name."`
	EnergyRate float64 `json:"energy_rate,omitempty" unit:"1/time" default:"0" min:"0" doc:"Energy cost per unit of processing time."`
}

// Operation is one step of one route of a job.
type Operation struct {
	Job        string   `json:"job" key:"true" doc:"The job's name."`
	Route      string   `json:"route,omitempty" key:"true" default:"1" doc:"The name of one of the job's alternative routes."`
	Step       int      `json:"step" key:"true" doc:"The place in the route: steps run in rising order."`
	Machine    string   `json:"machine" doc:"The machine that does the step."`
	Time       float64  `json:"time" unit:"time" min:"0" doc:"Processing time."`
	EnergyRate *float64 `json:"energy_rate,omitempty" unit:"1/time" min:"0" doc:"Energy cost per unit of time of this step. Left empty, it is the machine's."`
}

// Problem is "multiroute".
func (*Instance) Problem() string { return "multiroute" }

// Title is the instance's name.
func (inst *Instance) Title() string { return inst.Name }

// Weights gives the weights of the makespan and of the energy cost, defaults applied.
func (inst *Instance) Weights() (makespan, energy float64) {
	return *cmp.Or(inst.MakespanWeight, new(1.0)), inst.EnergyWeight
}

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error {
	faults := schema.Validate(inst)
	return append(faults, rules.MisspeltMachines(inst,
		inst.Machines, func(m Machine) string { return m.Machine },
		inst.Operations, func(op Operation) string { return op.Machine })...).Err()
}
