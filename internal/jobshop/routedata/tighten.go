package routedata

import (
	"cmp"
	"slices"
)

// Tighten starts every step of a plan as early as it can, in the plan's order
// on each machine, and returns the makespan. The old times may overlap slightly.
func (s *Shop) Tighten(plan Plan) (makespan float64) {
	var order []int
	middles := make([]float64, len(s.Steps))
	for _, route := range plan.Routes {
		middle := 0.0
		for step := s.Routes[route].First; step < s.Routes[route].End; step++ {
			middle = max(middle, plan.Starts[step]+s.Steps[step].Time/2)
			middles[step], order = middle, append(order, step)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(middles[a], middles[b]) })
	return s.Dispatch(order, plan.Starts, make([]float64, len(s.Jobs)+len(s.Machines)))
}

// Dispatch starts the steps in the given order, each once its job and its machine
// are free, and returns the makespan. It needs a scratch entry for each job and machine.
func (s *Shop) Dispatch(order []int, starts, scratch []float64) (makespan float64) {
	clear(scratch)
	jobFree, machineFree := scratch[:len(s.Jobs)], scratch[len(s.Jobs):]
	for _, index := range order {
		step := &s.Steps[index]
		starts[index] = max(jobFree[step.Job], machineFree[step.Machine])
		end := starts[index] + step.Time
		jobFree[step.Job], machineFree[step.Machine], makespan = end, end, max(makespan, end)
	}
	return makespan
}

// Energy is the energy cost of a choice of routes.
func (s *Shop) Energy(routes []int) float64 {
	energy := 0.0
	for _, route := range routes {
		energy += s.Routes[route].Energy
	}
	return energy
}
