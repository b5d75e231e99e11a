package toumip

import (
	"example.com/milp/formulations"
	"example.com/milp/internal/tou/toumodel"
	"example.com/milp/model"
)

// Handles reads the times from the arcs.
func (f *flow) Handles() formulations.Handles {
	handles := toumodel.Handles(f.shop, f.m.Objective(), func(job, machine int) model.Var {
		return f.routes[job][machine].assigned
	})
	handles.Grid = f.shop.Grid.Step()
	for job := range handles.Steps {
		step := &handles.Steps[job]
		for _, machine := range f.shop.Eligible[job] {
			way, r := &step.Ways[machine], &f.routes[job][machine]
			way.Setups, way.Runs = f.placements(0, r.whole, r.setup), f.placements(way.SetupTime, r.whole, r.resume)
			step.SetupStart, step.Start = step.SetupStart.Plus(timeOf(way.Setups)), step.Start.Plus(timeOf(way.Runs))
			step.End = step.End.PlusTimes(way.Time, r.assigned)
		}
		step.End = step.End.Plus(step.Start)
	}
	return handles
}

// placements lists arcs by the time of their step, plus a delay.
func (f *flow) placements(delay float64, families ...[]model.Var) (placements []formulations.Placement) {
	for _, arcs := range families {
		for step, arc := range arcs {
			if exists(arc) {
				placements = append(placements, formulations.Placement{Chosen: arc, Start: f.shop.Grid.Time(step) + delay})
			}
		}
	}
	return placements
}

func timeOf(placements []formulations.Placement) model.Expr {
	var time model.Builder
	for _, p := range placements {
		time.Add(p.Start, p.Chosen)
	}
	return time.Expr()
}
