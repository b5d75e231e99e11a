package routemip

import (
	"example.com/milp/formulations"
	"example.com/milp/model"
)

// Handles has a step for each slot.
func (f *formulation) Handles() formulations.Handles {
	_, energy := f.Objectives()
	horizon := f.layout.Horizon() * f.unit
	handles := formulations.Handles{
		Terms:   map[string]formulations.Term{"energy_cost": func(func() model.Expr) model.Expr { return energy }},
		Horizon: horizon, Enough: f.serial * f.unit,
		Orders: f.layout.Orders(), Beyond: f.shop.MakespanWeight*horizon + f.shop.EnergyWeight*f.leastEnergy,
	}
	for _, c := range f.chains {
		for slot := c.first; slot < c.end; slot++ {
			step := f.layout.Step(slot, f.unit)
			for _, r := range c.routes {
				if s := f.shop.Routes[r].First + slot - c.first; s < f.shop.Routes[r].End {
					task := f.shop.Task(s, 0)
					way := formulations.Way{Task: task, Chosen: f.takes[r].Expr(), Time: task.End * f.unit}
					way.Task.End = 0
					step.Ways = append(step.Ways, way)
				}
			}
			step.Optional = len(step.Ways) < len(f.shop.Jobs[c.job].Routes)
			handles.Steps = append(handles.Steps, step)
		}
	}
	return handles
}
