package dualmip

import (
	"math"

	"example.com/milp/formulations"
	"example.com/milp/model"
)

// Handles has a step for each slot.
func (f *formulation) Handles() formulations.Handles {
	horizon := f.limits.horizon
	handles := formulations.Handles{
		Terms: f.terms(), Horizon: horizon * f.unit, Enough: (f.shop.LastOpening() + f.limits.serial) * f.unit,
		Orders: f.layout.Orders(), Beyond: (f.shop.MakespanWeight()*horizon + f.limits.leastRepairCost()) * f.unit,
	}
	for s, choices := range f.assigned {
		step := f.layout.Step(s, f.unit)
		for mode, chosen := range choices {
			task := f.shop.Task(s, mode, 0)
			way := formulations.Way{Task: task, Chosen: chosen.Expr(), Time: task.End * f.unit}
			way.Task.End = 0
			step.Ways = append(step.Ways, way)
		}
		handles.Steps = append(handles.Steps, step)
	}
	return handles
}

// terms cannot use the objective's variables, which are held from one side only.
func (f *formulation) terms() map[string]formulations.Term {
	mean := func() model.Expr { return model.Dot(f.shop.Probabilities, f.delays) }
	return map[string]formulations.Term{
		"expected": func(makespan func() model.Expr) model.Expr { return makespan().PlusTimes(f.unit, mean()) },
		"worst": func(makespan func() model.Expr) model.Expr {
			return makespan().PlusTimes(f.unit, model.Max(f.m, "longest_delay", f.delays...))
		},
		"deviation": func(func() model.Expr) model.Expr {
			mean := mean()
			return model.SumOver(len(f.delays), func(s int) model.Expr {
				distance := model.Abs(f.m, model.Name("from_mean", s), f.delays[s].Minus(mean))
				return distance.Times(f.shop.Probabilities[s] * f.unit)
			})
		},
		"window": func(func() model.Expr) model.Expr {
			return model.SumOver(len(f.shop.Jobs), f.outsideWindow).Times(f.unit)
		},
	}
}

func (f *formulation) outsideWindow(j int) model.Var {
	job, misses := f.shop.Jobs[j], []model.Expr{{}}
	if job.Earliest > 0 {
		misses = append(misses, model.Const(job.Earliest).Minus(f.end(j)))
	}
	if !math.IsInf(job.Latest, 1) {
		misses = append(misses, f.end(j).PlusConst(-job.Latest))
	}
	return model.Max(f.m, model.Name("outside_window", j), misses...)
}
