package flowdata

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

// Plan holds the decisions from which a schedule follows.
type Plan struct {
	Order []int
	// Choice is each operation's place among its machine's options in a Menu.
	Choice []uint8
}

// NewPlan takes the jobs as they are numbered, each at its machine's first option.
func (s *Shop) NewPlan() Plan { return Plan{numbering.Below(s.Jobs), make([]uint8, len(s.Mean))} }

// Clone gives a plan that shares no memory with p.
func (p Plan) Clone() Plan { return Plan{slices.Clone(p.Order), slices.Clone(p.Choice)} }

// CopyFrom overwrites p with another plan of the same shop.
func (p Plan) CopyFrom(other Plan) {
	copy(p.Order, other.Order)
	copy(p.Choice, other.Choice)
}

// walk visits the operations by position and machine, each as early as it can run at mean times.
func (m *Menu) walk(plan Plan, visit func(job, machine int, option *Option, start, end float64)) {
	machineFree := make([]float64, m.Machines)
	for _, job := range plan.Order {
		end := 0.0
		for machine, time := range m.Times(job) {
			option := &m.Options[machine][plan.Choice[job*m.Machines+machine]]
			start := max(end, machineFree[machine])
			end = start + time*option.Pace
			machineFree[machine] = end
			visit(job, machine, option, start, end)
		}
	}
}

// Makespan is the plan's makespan at mean times.
func (m *Menu) Makespan(plan Plan) (makespan float64) {
	m.walk(plan, func(_, _ int, _ *Option, _, end float64) { makespan = end })
	return makespan
}

// Energy is the plan's expected energy cost, given its expected makespan.
func (m *Menu) Energy(plan Plan, makespan float64) float64 {
	energy := m.IdleCost * makespan
	for job := range m.Jobs {
		for machine, time := range m.Times(job) {
			energy += time * m.Options[machine][plan.Choice[job*m.Machines+machine]].Surcharge
		}
	}
	return energy
}

// TotalRates is what a plan costs apart from its makespan.
func (m *Menu) TotalRates(plan Plan) (sum float64) {
	for job := range m.Jobs {
		choices := plan.Choice[job*m.Machines:]
		for machine, time := range m.Times(job) {
			sum += time * m.Options[machine][choices[machine]].Rate
		}
	}
	return sum
}

// Schedule starts every operation as early as it can, at mean times.
func (m *Menu) Schedule(plan Plan) problems.Schedule {
	schedule := make(problems.Schedule, 0, len(m.Mean))
	m.walk(plan, func(job, machine int, option *Option, start, end float64) {
		schedule = append(schedule, problems.Task{
			Job: m.jobs.Keys[job], Machine: m.machines.Keys[machine], Speed: option.Name, Start: start, End: end,
		})
	})
	return schedule
}

// Read finds the plan of a valid schedule. A speed that is not on the menu gives
// way to one that is no worse.
func (m *Menu) Read(schedule problems.Schedule) (Plan, error) {
	if len(schedule) != len(m.Mean) {
		return Plan{}, fmt.Errorf("the schedule has %d tasks, expected %d", len(schedule), len(m.Mean))
	}
	plan := m.NewPlan()
	// Summing over the machines settles the ties that operations of no length leave on one.
	timeSums := make([]float64, m.Jobs)
	for _, task := range schedule {
		job, knownJob := m.jobs.Find(task.Job)
		machine, knownMachine := m.machines.Find(task.Machine)
		speed := m.speedNamed(machine, task.Speed)
		if !knownJob || !knownMachine || speed < 0 {
			return Plan{}, fmt.Errorf("the instance has no job %q on machine %q at speed %q", task.Job, task.Machine, task.Speed)
		}
		plan.Choice[job*m.Machines+machine] = m.substitute[machine][speed]
		timeSums[job] += task.Start + task.End
	}
	slices.SortStableFunc(plan.Order, func(a, b int) int { return cmp.Compare(timeSums[a], timeSums[b]) })
	return plan, nil
}

func (s *Shop) speedNamed(machine int, name string) int {
	if name == "" && len(s.Speeds[machine]) == 1 {
		return 0
	}
	return slices.IndexFunc(s.Speeds[machine], func(speed Speed) bool {
		return speed.Name == cmp.Or(name, flowshop.NormalSpeed)
	})
}
