package flowmip

import (
	"fmt"
	"slices"

	"example.com/milp/model"
	"example.com/milp/problems"
)

// Encode gives the point of a schedule's order and speeds, with every operation as early as it can be.
func (f *formulation) Encode(schedule problems.Schedule) ([]float64, error) {
	plan, err := f.Read(schedule)
	if err != nil {
		return nil, err
	}
	values := make([]float64, f.m.NumVars())
	f.decisions.encode(plan, values)
	for scenario, times := range f.times {
		free := make([]float64, f.Machines)
		for position, job := range plan.Order {
			end := 0.0
			for machine, options := range f.Options {
				op := job*f.Machines + machine
				end = max(end, free[machine]) + times[op]*options[plan.Choice[op]].Pace
				free[machine], values[f.completion.At(scenario, position, machine).Index()] = end, end
			}
		}
	}
	return values, nil
}

// Decode reads the order and the speeds, and times them afresh.
func (f *formulation) Decode(values []float64) (problems.Schedule, error) {
	if len(values) != f.m.NumVars() {
		return nil, fmt.Errorf("found %d values, expected %d", len(values), f.m.NumVars())
	}
	plan, taken, choices := f.NewPlan(), make([]bool, f.Jobs), make([]uint8, f.Machines)
	for position := range plan.Order {
		job := f.decisions.decode(values, position, choices)
		if job < 0 || taken[job] {
			return nil, fmt.Errorf("position %d has no job of its own", position+1)
		}
		plan.Order[position], taken[job] = job, true
		copy(plan.Choice[job*f.Machines:], choices)
	}
	return f.Schedule(plan), nil
}

// chosen is the place of the binary that is 1, or -1.
func chosen(binaries []model.Var, values []float64) int {
	return slices.IndexFunc(binaries, func(binary model.Var) bool { return binary.Value(values) > 0.5 })
}
