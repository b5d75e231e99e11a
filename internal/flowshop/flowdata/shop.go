// Package flowdata is the dense view of a flow shop that its formulations and
// searches share.
package flowdata

import (
	"cmp"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/problems/flowshop"
)

// Shop is a valid instance with jobs and machines numbered. The operation of a
// job on a machine is number job × Machines + machine.
type Shop struct {
	Jobs, Machines int
	// An operation's time at factor 1 lies within Spread of its Mean.
	Mean, Spread []float64
	Uncertain    bool
	// Speeds are by machine, in the order of the instance.
	Speeds [][]Speed
	// IdleCost is the cost of all machines' waiting for one unit of time.
	IdleCost float64
	Weights  Weights

	jobs, machines numbering.Of[string]
}

// Speed is one way to run a machine. The energy cost of a schedule is IdleCost
// times the makespan, plus each operation's time times its Surcharge.
type Speed struct {
	Name string
	// Pace is the duration of one unit of work: the inverse of the factor.
	Pace float64
	// Surcharge is what one unit of work costs beyond waiting for as long.
	Surcharge float64
}

// Weights make one objective of the two.
type Weights struct{ Makespan, Energy float64 }

// Cost weighs a makespan and an energy cost.
func (w Weights) Cost(makespan, energy float64) float64 { return w.Makespan*makespan + w.Energy*energy }

// New numbers a valid instance.
func New(inst *flowshop.Instance) *Shop {
	s := &Shop{Weights: Weights{*cmp.Or(inst.MakespanWeight, new(1.0)), inst.EnergyWeight}}
	for _, row := range inst.Machines {
		s.machines.Add(row.Machine)
	}
	for _, op := range inst.Operations {
		s.jobs.Add(op.Job)
		s.machines.Add(op.Machine)
	}
	s.Jobs, s.Machines = len(s.jobs.Keys), len(s.machines.Keys)
	s.Mean, s.Spread = make([]float64, len(inst.Operations)), make([]float64, len(inst.Operations))
	for _, row := range inst.Operations {
		job, _ := s.jobs.Find(row.Job)
		machine, _ := s.machines.Find(row.Machine)
		op := job*s.Machines + machine
		shortest, longest := row.Range()
		s.Mean[op], s.Spread[op] = (shortest+longest)/2, (longest-shortest)/2
		s.Uncertain = s.Uncertain || shortest < longest
	}
	s.priceSpeeds(inst)
	return s
}

// Names lists the jobs and the machines by number.
func (s *Shop) Names() (jobs, machines []string) { return s.jobs.Keys, s.machines.Keys }

func (s *Shop) priceSpeeds(inst *flowshop.Instance) {
	price, idle := *cmp.Or(inst.EnergyPrice, new(1.0)), make([]float64, s.Machines)
	for machine, row := range inst.Machines {
		idle[machine] = row.IdlePower
		s.IdleCost += price * row.IdlePower
	}
	s.Speeds = make([][]Speed, s.Machines)
	for _, row := range inst.Speeds {
		machine, _ := s.machines.Find(row.Machine)
		surcharge := price * (row.Power - idle[machine]) / row.Factor
		s.Speeds[machine] = append(s.Speeds[machine], Speed{row.Speed, 1 / row.Factor, surcharge})
	}
	for machine, speeds := range s.Speeds {
		if speeds == nil {
			s.Speeds[machine] = []Speed{{flowshop.NormalSpeed, 1, -price * idle[machine]}}
		}
	}
}

// Times gives a job's mean times, by machine.
func (s *Shop) Times(job int) []float64 { return s.Mean[job*s.Machines : (job+1)*s.Machines] }
