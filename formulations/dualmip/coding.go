package dualmip

import (
	"math"

	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/problems"
)

// read gives a schedule in the model's units and without its needless waits.
func (f *formulation) read(schedule problems.Schedule) (*dualdata.Dispatcher, error) {
	plan, err := f.shop.Read(disjunctive.Scaled(schedule, 1/f.unit))
	if err != nil {
		return nil, err
	}
	return f.shop.Tighten(plan, func(end float64) float64 { return end }), nil
}

// Encode gives the point of a valid schedule.
func (f *formulation) Encode(schedule problems.Schedule) ([]float64, error) {
	plan, err := f.read(schedule)
	if err != nil {
		return nil, err
	}
	point := make([]float64, f.m.NumVars())
	for step, mode := range plan.Modes {
		point[f.assigned[step][mode].Index()] = 1
		f.layout.Place(point, step, plan.Starts[step], f.shop.Steps[step].Modes[mode].Time)
	}
	for _, machine := range f.machines {
		load := f.layout.Load(machine.index).Value(point)
		point[machine.load.Index()] = load
		for rate, count := range machine.counts {
			point[count.Index()] = max(0, dualdata.Breakdowns(rate, load))
		}
	}
	f.layout.Complete(point)
	f.objective.Complete(point)
	return f.layout.Verify(point)
}

// Decode reads the pairs and the orders, and keeps only the waits that avoid earliness.
func (f *formulation) Decode(values []float64) (problems.Schedule, error) {
	if err := f.layout.Readable(values); err != nil {
		return nil, err
	}
	var plan dualdata.Plan
	for step, choices := range f.assigned {
		plan.Modes = append(plan.Modes, disjunctive.Likeliest(choices, values))
		plan.Starts = append(plan.Starts, f.layout.Slots[step].Start.Value(values))
	}
	return disjunctive.Scaled(f.shop.Schedule(f.shop.Tighten(plan, f.snap).Plan), f.unit), nil
}

// snap undoes the shift that a solver's tolerance on a binary, times big-M, can give a time.
func (f *formulation) snap(time float64) float64 {
	const tolerance = 1e-5
	if f.tick > 0 && math.Abs(math.Remainder(time, f.tick)) <= tolerance*f.limits.horizon {
		return math.Round(time/f.tick) * f.tick
	}
	return time
}
