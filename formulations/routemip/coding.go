package routemip

import (
	"slices"

	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems"
)

// read gives a schedule in the model's units and without its waits.
func (f *formulation) read(schedule problems.Schedule) (plan routedata.Plan, makespan float64, err error) {
	plan, err = f.shop.Read(disjunctive.Scaled(schedule, 1/f.unit))
	if err != nil {
		return plan, 0, err
	}
	return plan, f.shop.Tighten(plan), nil
}

// Encode gives the point of a valid schedule.
func (f *formulation) Encode(schedule problems.Schedule) ([]float64, error) {
	plan, _, err := f.read(schedule)
	if err != nil {
		return nil, err
	}
	point := make([]float64, f.m.NumVars())
	for _, c := range f.chains {
		taken := plan.Routes[c.job]
		if !slices.Contains(c.routes, taken) {
			continue
		}
		point[f.takes[taken].Index()] = 1
		start, time := 0.0, 0.0
		for slot := c.first; slot < c.end; slot++ {
			start, time = start+time, 0
			if step := f.shop.Routes[taken].First + slot - c.first; step < f.shop.Routes[taken].End {
				start, time = plan.Starts[step], f.shop.Steps[step].Time
			}
			f.layout.Place(point, slot, start, time)
		}
	}
	f.layout.Complete(point)
	return f.layout.Verify(point)
}

// Decode reads the routes and the machines' orders, and starts every step as early as it can.
func (f *formulation) Decode(values []float64) (problems.Schedule, error) {
	if err := f.layout.Readable(values); err != nil {
		return nil, err
	}
	var plan routedata.Plan
	for j, job := range f.shop.Jobs {
		plan.Routes = append(plan.Routes, job.Routes[disjunctive.Likeliest(f.choices(j), values)])
	}
	for _, slot := range f.slotOf {
		plan.Starts = append(plan.Starts, f.layout.Slots[slot].Start.Value(values))
	}
	f.shop.Tighten(plan)
	return disjunctive.Scaled(f.shop.Schedule(plan), f.unit), nil
}
