// Package routedata is the numbered view of a multiroute instance that its
// searches and formulations share.
package routedata

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// Shop is a valid instance with every default applied.
type Shop struct {
	MakespanWeight, EnergyWeight float64
	Machines                     []string
	Jobs                         []Job
	Routes                       []Route
	// Steps holds the steps of every route, each route's side by side and in order.
	Steps []Step

	routes numbering.Of[[2]string]
}

// Job is a job and its routes, as indices into Shop.Routes.
type Job struct {
	Name   string
	Routes []int
}

// Route is the chain Shop.Steps[First:End], with its total time and energy cost.
type Route struct {
	Name         string
	Job          int
	First, End   int
	Time, Energy float64
}

// Step is one operation. Number is the user's number for it.
type Step struct {
	Job, Route, Machine, Number int
	Time, Energy                float64
}

// New numbers a valid instance.
func New(inst *multiroute.Instance) *Shop {
	shop := &Shop{Steps: make([]Step, 0, len(inst.Operations))}
	shop.MakespanWeight, shop.EnergyWeight = inst.Weights()
	var jobs, machines numbering.Of[string]
	for _, machine := range inst.Machines {
		machines.Add(machine.Machine)
	}
	for _, op := range inst.Operations {
		job, added := jobs.Add(op.Job)
		if added {
			shop.Jobs = append(shop.Jobs, Job{Name: op.Job})
		}
		name := cmp.Or(op.Route, multiroute.DefaultRoute)
		route, added := shop.routes.Add([2]string{op.Job, name})
		if added {
			shop.Routes = append(shop.Routes, Route{Name: name, Job: job})
			shop.Jobs[job].Routes = append(shop.Jobs[job].Routes, route)
		}
		machine, _ := machines.Add(op.Machine)
		step := Step{Job: job, Route: route, Machine: machine, Number: op.Step, Time: op.Time}
		if op.EnergyRate != nil {
			step.Energy = *op.EnergyRate * op.Time
		} else if machine < len(inst.Machines) {
			step.Energy = inst.Machines[machine].EnergyRate * op.Time
		}
		shop.Steps = append(shop.Steps, step)
	}
	shop.Machines = machines.Keys
	shop.chainSteps()
	return shop
}

func (s *Shop) chainSteps() {
	slices.SortFunc(s.Steps, func(a, b Step) int { return cmp.Or(a.Route-b.Route, cmp.Compare(a.Number, b.Number)) })
	for i, step := range s.Steps {
		route := &s.Routes[step.Route]
		if route.End == 0 {
			route.First = i
		}
		route.End = i + 1
		route.Time += step.Time
		route.Energy += step.Energy
	}
}

// Task is the schedule row of a step that begins at start.
func (s *Shop) Task(step int, start float64) problems.Task {
	op := s.Steps[step]
	return problems.Task{
		Job: s.Jobs[op.Job].Name, Route: s.Routes[op.Route].Name, Step: op.Number,
		Machine: s.Machines[op.Machine], Start: start, End: start + op.Time,
	}
}

// Plan is a schedule in numbers.
type Plan struct {
	// Routes holds each job's route, and Starts the start of each step on those routes.
	Routes []int
	Starts []float64
}

// Schedule names a plan's steps.
func (s *Shop) Schedule(plan Plan) problems.Schedule {
	var schedule problems.Schedule
	for _, route := range plan.Routes {
		for step := s.Routes[route].First; step < s.Routes[route].End; step++ {
			schedule = append(schedule, s.Task(step, plan.Starts[step]))
		}
	}
	return schedule
}

// Read numbers a valid schedule.
func (s *Shop) Read(schedule problems.Schedule) (Plan, error) {
	plan := Plan{Routes: make([]int, len(s.Jobs)), Starts: make([]float64, len(s.Steps))}
	for _, task := range schedule {
		r, known := s.routes.Find([2]string{task.Job, cmp.Or(task.Route, multiroute.DefaultRoute)})
		route := s.Routes[r]
		place, found := slices.BinarySearchFunc(s.Steps[route.First:route.End], task.Step,
			func(step Step, number int) int { return cmp.Compare(step.Number, number) })
		if !known || !found {
			return Plan{}, fmt.Errorf("job %q has no step %d on route %q", task.Job, task.Step, task.Route)
		}
		plan.Routes[route.Job], plan.Starts[route.First+place] = r, task.Start
	}
	return plan, nil
}

// Times lists the steps' durations, and gives their sum.
func (s *Shop) Times() (times []float64, horizon float64) {
	for _, step := range s.Steps {
		times, horizon = append(times, step.Time), horizon+step.Time
	}
	return times, horizon
}
