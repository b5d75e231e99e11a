package toumodel

import (
	"example.com/milp/formulations"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Handles gives a step for each job, with a way for each machine and without times. The model's objective is cost.
func Handles(shop *toudata.Shop, cost model.Expr, assigned func(job, machine int) model.Var) formulations.Handles {
	handles := formulations.Handles{
		Setups: true, Horizon: shop.Horizon, Closed: true,
		Terms: map[string]formulations.Term{"energy_cost": func(func() model.Expr) model.Expr { return cost }},
	}
	for j, job := range shop.Jobs {
		var step formulations.Step
		for i, machine := range shop.Machines {
			way := formulations.Way{Task: problems.Task{Job: job, Machine: machine}}
			if op := shop.Op(j, i); shop.CanRun(j, i) {
				way.Chosen, way.SetupTime, way.Time = assigned(j, i).Expr(), op.Setup, op.Time
			}
			step.Ways = append(step.Ways, way)
		}
		handles.Steps = append(handles.Steps, step)
	}
	return handles
}

// Handles has no steps before AddStarts.
func (f *Model) Handles() formulations.Handles {
	if f.Processing.start == nil {
		return formulations.Handles{}
	}
	handles := Handles(f.shop, f.m.Objective(), func(j, i int) model.Var { return f.Assigned.At(i, j) })
	for j := range handles.Steps {
		step := &handles.Steps[j]
		step.SetupStart, step.Start, step.End = f.Setup.start[j].Expr(), f.Processing.start[j].Expr(), f.end(&f.Processing, j)
	}
	return handles
}

// AddStarts gives each activity a start. The paper's models know only how much of it lies in each period.
// Encode does not set them.
func (f *Model) AddStarts() {
	for _, a := range f.activities() {
		a.start = f.m.Family(a.name+"_start", model.Continuous(0, f.shop.Horizon), f.jobs).All()
	}
	for j := range f.jobs {
		for _, a := range f.activities() {
			f.withinItsTime(a, j)
		}
		f.afterItsSetup(j)
		f.m.Add(f.end(&f.Processing, j).Le(f.shop.Horizon)).Named("ends_in_time", j)
		for h := range f.jobs {
			if len(f.sharedMachines(j, h)) > 0 {
				excused := model.Const(1).Minus(f.first(j, h)).Times(f.shop.Horizon)
				f.m.Add(f.end(&f.Processing, j).LeExpr(f.Setup.start[h].Plus(excused))).Named("in_order", j, h)
			}
		}
	}
}

// afterItsSetup lets a job wait only after a detached setup.
func (f *Model) afterItsSetup(j int) {
	wait, longest := f.Processing.start[j].Minus(f.end(&f.Setup, j)), model.Expr{}
	for _, i := range f.shop.Eligible[j] {
		if !f.shop.Attached && f.shop.Op(j, i).Setup > 0 {
			longest = longest.PlusTimes(f.shop.Horizon, f.Assigned.At(i, j))
		}
	}
	f.m.Add(wait.Ge(0)).Named("after_setup", j)
	f.m.Add(wait.LeExpr(longest)).Named("waits", j)
}

func (f *Model) end(a *Activity, j int) model.Expr {
	end := a.start[j].Expr()
	for _, i := range f.shop.Eligible[j] {
		end = end.PlusTimes(a.length(f.shop.Op(j, i)), f.Assigned.At(i, j))
	}
	return end
}

// withinItsTime gives a period no more of an activity than lies in it. The parts sum to the whole, so none gets less.
func (f *Model) withinItsTime(a *Activity, j int) {
	for k, period := range f.shop.Periods {
		part, in := f.timeIn(a, j, k), a.In.At(k, j)
		f.m.Add(part.PlusTimes(period.Start, in).LeExpr(f.end(a, j))).Named(a.name+"_reaches", j, k)
		f.m.Add(part.Plus(a.start[j]).PlusTimes(f.shop.Horizon-period.End, in).Le(f.shop.Horizon)).
			Named(a.name+"_begun", j, k)
		for _, i := range f.shop.Eligible[j] { // so that the cost has bounds, for a big-M
			f.m.SetBounds(a.time[j][i][k], 0, min(f.periodLength(k), a.length(f.shop.Op(j, i))))
		}
	}
}
