package jobcp

import (
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

// Dual has a task for each step, with a choice of machine and worker.
func Dual(inst *dualresource.Instance) *cpmodel.Translation {
	shop := dualdata.New(inst)
	clock := cpmodel.NewClock(shop.Times())
	t := &cpmodel.Translation{Model: prover.Model{
		MakespanWeight: clock.PerTick(shop.MakespanWeight()), LoadCost: repairs(shop, clock),
		Resources: make([]prover.Resource, len(shop.Machines)+len(shop.Workers)),
	}}
	weights := []float64{t.MakespanWeight}
	for i, step := range shop.Steps {
		task := prover.Task{Choice: i}
		for option, way := range step.Modes {
			mode := prover.Mode{Option: option, Duration: clock.Floor(way.Time), Resources: []int{way.Machine}}
			if way.Worker != dualdata.NoWorker {
				mode.Resources = append(mode.Resources, len(shop.Machines)+way.Worker)
			}
			task.Modes = append(task.Modes, mode)
		}
		t.Choices, t.Tasks = append(t.Choices, make([]float64, len(step.Modes))), append(t.Tasks, task)
	}
	for _, j := range shop.Order {
		job := shop.Jobs[j]
		last := &t.Tasks[job.End-1]
		clock.SetWindow(last, job.Earliest, job.Latest, shop.WindowWeight, shop.WindowWeight)
		weights = append(weights, last.EarlinessWeight, last.TardinessWeight)
		for step := job.First + 1; step < job.End; step++ {
			t.Precedences = append(t.Precedences, prover.Precedence{Before: step - 1, After: step})
		}
		for _, after := range job.After {
			t.Precedences = append(t.Precedences, prover.Precedence{Before: job.End - 1, After: shop.Jobs[after].First})
		}
	}
	if t.LoadCost == nil {
		t.Granularity = clock.Granularity(weights...)
	}
	t.Read = func(schedule problems.Schedule) (*prover.Solution, error) {
		plan, err := shop.Read(schedule)
		solution := &prover.Solution{Options: plan.Modes}
		for step, start := range plan.Starts {
			solution.Ends = append(solution.Ends, clock.Floor(start+shop.Steps[step].Modes[plan.Modes[step]].Time))
		}
		return solution, err
	}
	t.Write = func(solution *prover.Solution) problems.Schedule {
		plan := dualdata.Plan{Modes: solution.Options}
		for step, end := range solution.Ends {
			plan.Starts = append(plan.Starts, clock.Time(end)-shop.Steps[step].Modes[plan.Modes[step]].Time)
		}
		plan = shop.Tighten(plan, clock.Snap).Plan
		for step, start := range plan.Starts {
			plan.Starts[step] = clock.Snap(start)
		}
		return shop.Schedule(plan)
	}
	return t
}
