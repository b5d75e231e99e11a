package toumip

import (
	"fmt"
	"math"
	"slices"

	"example.com/milp/internal/tou/toudata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Encode keeps a schedule's times where they lie on the grid, less the waits that
// save nothing. A machine with other times is timed afresh, which costs no more.
func (f *flow) Encode(schedule problems.Schedule) ([]float64, error) {
	plan, err := f.shop.Plan(schedule)
	if err != nil {
		return nil, err
	}
	point, grid, timer := make([]float64, f.m.NumVars()), f.shop.Grid, f.shop.NewTimer()
	set := func(arcs ...model.Var) {
		for _, arc := range arcs {
			point[arc.Index()] = 1
		}
	}
	for machine, visits := range plan {
		f.shop.Mend(machine, visits)
		if slices.ContainsFunc(visits, f.offGrid) {
			timer.Time(machine, visits, 0, f.shop.Horizon)
		}
		free := 0
		for _, visit := range visits {
			op, r := f.shop.Op(visit.Job, machine), &f.routes[visit.Job][machine]
			first, resumed, arcs := r.arcsFor(grid.Steps(visit.SetupStart), grid.Steps(visit.Start-op.Setup))
			set(arcs...)
			set(f.idle[machine][free:first]...)
			free = resumed + grid.Steps(op.Span())
		}
		set(f.idle[machine][free:]...)
	}
	return point, nil
}

func (f *flow) offGrid(visit toudata.Visit) bool {
	distance := func(time float64) float64 { return math.Abs(f.shop.Grid.Snap(time) - time) }
	return distance(visit.SetupStart)+distance(visit.Start) > f.shop.Tolerance
}

// Decode reads each machine's order and times it exactly.
func (f *flow) Decode(point []float64) (problems.Schedule, error) {
	if len(point) != f.m.NumVars() {
		return nil, fmt.Errorf("found %d values, expected one for each of %d variables", len(point), f.m.NumVars())
	}
	plan := make(toudata.Plan, len(f.shop.Machines))
	for job, routes := range f.routes {
		machine := slices.IndexFunc(routes, func(r route) bool { return r.start(point) >= 0 })
		if machine < 0 {
			return nil, fmt.Errorf("the point gives job %q no start", f.shop.Jobs[job])
		}
		step := routes[machine].start(point)
		plan[machine] = append(plan[machine], toudata.Visit{Job: job, Start: float64(step)})
	}
	for _, visits := range plan {
		toudata.SortByStart(visits)
	}
	f.shop.NewTimer().TimePlan(plan)
	return f.shop.Schedule(plan), nil
}
