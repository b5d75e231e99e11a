// Package jobcp states the two job shops for the prover.
package jobcp

import (
	"slices"

	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// Routes has a choice of routes for each job, and a task for each step of each route.
func Routes(inst *multiroute.Instance) *cpmodel.Translation { return routes(routedata.New(inst)) }

// RouteEnergy is Routes with the energy cost as the whole objective.
func RouteEnergy(inst *multiroute.Instance) *cpmodel.Translation {
	shop := routedata.New(inst)
	shop.MakespanWeight, shop.EnergyWeight = 0, 1
	return routes(shop)
}

func routes(shop *routedata.Shop) *cpmodel.Translation {
	clock := cpmodel.NewClock(shop.Times())
	t := &cpmodel.Translation{Model: prover.Model{
		MakespanWeight: clock.PerTick(shop.MakespanWeight), Resources: make([]prover.Resource, len(shop.Machines)),
	}}
	for _, job := range shop.Jobs {
		var costs []float64
		for _, route := range job.Routes {
			costs = append(costs, shop.EnergyWeight*shop.Routes[route].Energy)
		}
		t.Choices = append(t.Choices, costs)
	}
	t.Granularity = clock.Granularity(append(slices.Concat(t.Choices...), t.MakespanWeight)...)
	for i, step := range shop.Steps {
		option := slices.Index(shop.Jobs[step.Job].Routes, step.Route)
		mode := prover.Mode{Option: option, Duration: clock.Floor(step.Time), Resources: []int{step.Machine}}
		t.Tasks = append(t.Tasks, prover.Task{Choice: step.Job, Modes: []prover.Mode{mode}})
		if i > shop.Routes[step.Route].First {
			t.Precedences = append(t.Precedences, prover.Precedence{Before: i - 1, After: i})
		}
	}
	t.Read = func(schedule problems.Schedule) (*prover.Solution, error) {
		plan, err := shop.Read(schedule)
		solution := &prover.Solution{}
		for job, route := range plan.Routes {
			solution.Options = append(solution.Options, slices.Index(shop.Jobs[job].Routes, route))
		}
		for step, start := range plan.Starts {
			solution.Ends = append(solution.Ends, clock.Floor(start+shop.Steps[step].Time))
		}
		return solution, err
	}
	t.Write = func(solution *prover.Solution) problems.Schedule {
		var plan routedata.Plan
		for job, option := range solution.Options {
			plan.Routes = append(plan.Routes, shop.Jobs[job].Routes[option])
		}
		for step, end := range solution.Ends {
			plan.Starts = append(plan.Starts, clock.Time(end)-shop.Steps[step].Time)
		}
		shop.Tighten(plan)
		for step, start := range plan.Starts {
			plan.Starts[step] = clock.Snap(start)
		}
		return shop.Schedule(plan)
	}
	return t
}
