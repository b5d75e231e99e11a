// Package flowshop defines the permutation flow shop with speeds, energy and
// uncertain times, after Faraji Amiri and Behnamian (2020).
//
// Every job passes every machine, and all machines take the jobs in one order.
// An operation runs at one of its machine's speeds. The objective weighs the
// makespan against the cost of energy, which machines draw while they work and
// while they wait. With one speed and fixed times it is the classic flow shop.
package flowshop

import (
	"cmp"

	"example.com/milp/problems"
)

// NormalSpeed is the speed of a machine that has no rows in Instance.Speeds:
// its factor is 1 and its power 0. A task that names no speed runs at the speed
// of this name, or at its machine's only one.
const NormalSpeed = "normal"

// Instance is a flow shop.
type Instance struct {
	Name           string   `json:"name,omitempty" doc:"A name for reports."`
	EnergyPrice    *float64 `json:"energy_price,omitempty" default:"1" min:"0" max:"1e12" doc:"The price of one unit of power for one unit of time."`
	MakespanWeight *float64 `json:"makespan_weight,omitempty" default:"1" min:"0" max:"1e12" doc:"The weight of the makespan in the objective."`
	EnergyWeight   float64  `json:"energy_weight,omitempty" default:"0" min:"0" max:"1e12" doc:"The weight of the energy cost in the objective."`

	Machines   []Machine   `json:"machines,omitempty" doc:"The machines in the order in which jobs pass them. Without it, the order in which operations names them."`
	Speeds     []Speed     `json:"speeds,omitempty" doc:"The speeds of each machine. A machine without rows has one, normal, with factor 1 and power 0."`
	Operations []Operation `json:"operations" doc:"One row for each job on each machine, with either time or time_min and time_max."`

	problems.Source `json:"-"`
}

// Machine is one station of the line.
type Machine struct {
	Machine   string  `json:"machine" key:"true" ref:"operations.machine" doc:"The machine's name."`
	IdlePower float64 `json:"idle_power,omitempty" unit:"power" default:"0" min:"0" max:"1e12" doc:"The power it draws while it waits, from time 0 to the makespan."`
}

// Speed is one way to run a machine.
type Speed struct {
	Machine string  `json:"machine" key:"true" ref:"operations.machine" doc:"The machine's name."`
	Speed   string  `json:"speed" key:"true" doc:"The speed's name, such as fast."`
	Factor  float64 `json:"factor" min:"1e-6" max:"1e6" doc:"An operation takes its time divided by this."`
	Power   float64 `json:"power" unit:"power" min:"0" max:"1e12" doc:"The power that the machine draws at this speed."`
}

// Operation is a job's work on a machine at factor 1. It has either Time, or
// TimeMin and TimeMax, between which the time is uniformly distributed.
type Operation struct {
	Job     string   `json:"job" key:"true" doc:"The job's name."`
	Machine string   `json:"machine" key:"true" doc:"The machine's name."`
	Time    *float64 `json:"time,omitempty" unit:"time" min:"0" max:"1e12" doc:"The time at factor 1, when it is certain; 0 if the job only passes through."`
	TimeMin *float64 `json:"time_min,omitempty" unit:"time" min:"0" max:"1e12" doc:"The shortest time at factor 1, when it is uncertain."`
	TimeMax *float64 `json:"time_max,omitempty" unit:"time" min:"0" max:"1e12" doc:"The longest time at factor 1, when it is uncertain."`
}

// Problem is "flowshop".
func (*Instance) Problem() string { return "flowshop" }

// Title is the instance's name.
func (inst *Instance) Title() string { return inst.Name }

// Range gives the shortest and longest time of a valid operation, which are
// equal when the time is certain.
func (op Operation) Range() (shortest, longest float64) {
	if op.Time != nil {
		return *op.Time, *op.Time
	}
	return *op.TimeMin, *op.TimeMax
}

// orOne applies the default of the price and of the makespan's weight.
func orOne(setting *float64) float64 { return *cmp.Or(setting, new(1.0)) }

// names numbers names in the order in which they first appear.
type names struct {
	list  []string
	index map[string]int
}

func (n *names) add(name string) {
	if _, known := n.index[name]; known {
		return
	}
	if n.index == nil {
		n.index = map[string]int{}
	}
	n.index[name] = len(n.list)
	n.list = append(n.list, name)
}

// jobsAndMachines lists the jobs, and the machines in flow order.
func (inst *Instance) jobsAndMachines() (jobs, machines names) {
	for _, row := range inst.Machines {
		machines.add(row.Machine)
	}
	for _, op := range inst.Operations {
		jobs.add(op.Job)
		machines.add(op.Machine)
	}
	return jobs, machines
}
