package hybridmip

import (
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Handles has a way for each arc, since the job before decides the setup.
func (f *formulation) Handles() formulations.Handles {
	handles := formulations.Handles{
		Setups: true, Horizon: f.horizon, Enough: f.shop.Units(f.shop.Horizon), Beyond: math.Inf(1),
		Terms: map[string]formulations.Term{"earliness": f.offDue("earliness", -1), "tardiness": f.offDue("tardiness", 1)},
	}
	for _, job := range f.shop.Jobs {
		late := max(0, f.horizon-f.shop.Units(job.Due))
		handles.Beyond = min(handles.Beyond, f.shop.PerUnit(job.TardinessWeight)*late)
	}
	stepOf := map[*operation]int{}
	for _, stage := range f.operations {
		for _, op := range stage {
			if op != nil {
				stepOf[op], handles.Steps = len(handles.Steps), append(handles.Steps, f.step(op))
			}
		}
	}
	for pair, holds := range f.precedes {
		order := formulations.Order{First: stepOf[pair[0]], Second: stepOf[pair[1]], Holds: holds}
		handles.Orders = append(handles.Orders, order)
	}
	return handles
}

func (f *formulation) step(op *operation) formulations.Step {
	end := op.leaves.Times(f.unit)
	step := formulations.Step{SetupStart: end, Start: end, End: end}
	for c, a := range op.arcs() {
		machine := &f.shop.Machines[c.machine]
		task := problems.Task{Job: f.shop.Jobs[op.job].Name, Stage: f.shop.Stages[op.stage].Number, Machine: machine.Name}
		busy, time := machine.Busy(a.before, op.job), machine.Time[op.job]
		step.Ways = append(step.Ways, formulations.Way{
			Task: task, Chosen: a.follows.Expr(), SetupTime: f.shop.Units(busy - time), Time: f.shop.Units(time),
		})
		step.SetupStart = step.SetupStart.PlusTimes(-f.shop.Units(busy), a.follows)
	}
	for _, c := range op.choices {
		step.Start = step.Start.PlusTimes(-f.shop.Units(f.shop.Machines[c.machine].Time[op.job]), c.assigned)
	}
	if op.begins.Index() >= 0 {
		step.SetupStart = op.begins.Times(f.unit)
	}
	if op.place.Index() >= 0 {
		step.Rank = op.place.Expr()
	}
	return step
}

// offDue is the weighted time by which jobs end after their due dates, or with a sign of -1 before them.
// The objective's variables may both be too large.
func (f *formulation) offDue(name string, sign float64) formulations.Term {
	return func(func() model.Expr) model.Expr {
		return model.SumOver(len(f.shop.Jobs), func(j int) model.Expr {
			job := f.shop.Jobs[j]
			weight, off := job.TardinessWeight, f.operations[job.LastStage][j].leaves.PlusConst(-f.time(job.Due))
			if sign < 0 {
				weight = job.EarlinessWeight
			}
			return model.Max(f.m, model.Name(name, j), off.Times(sign), model.Expr{}).Times(f.shop.PerUnit(weight) * f.unit)
		})
	}
}

// addSetupStarts lets the paper's model, in which a setup ends as its job starts, wait between the two.
func (f *formulation) addSetupStarts() {
	for op := range f.all() {
		f.addBeginning(op)
	}
	for op := range f.all() {
		for c, a := range op.arcs() {
			if a.before != hybriddata.NoJob {
				f.m.AddIf(op.begins.GeExpr(f.operations[op.stage][a.before].leaves), a.follows).
					Named("setup_after_job", a.before, op.job, c.machine)
			}
		}
	}
}
