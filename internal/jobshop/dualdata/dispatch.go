package dualdata

import (
	"cmp"
	"slices"
)

// Dispatcher times steps in a given order, without allocating.
type Dispatcher struct {
	// Plan holds the modes to use, and receives the starts.
	Plan
	// Holds gives, by job, the time before which it is not let end.
	Holds []float64
	// Ends, by job, and Makespan are those of the last Dispatch.
	Ends     []float64
	Makespan float64

	shop                    *Shop
	machineFree, workerFree []float64 // workerFree[0] stands for NoWorker
	loads, delays           []float64
}

// NewDispatcher makes a dispatcher with every step in its first mode.
func (s *Shop) NewDispatcher() *Dispatcher {
	return &Dispatcher{
		Plan:  Plan{Modes: make([]int, len(s.Steps)), Starts: make([]float64, len(s.Steps))},
		Holds: make([]float64, len(s.Jobs)), Ends: make([]float64, len(s.Jobs)), shop: s,
		machineFree: make([]float64, len(s.Machines)), workerFree: make([]float64, len(s.Workers)+1),
		loads: make([]float64, len(s.Machines)), delays: make([]float64, len(s.Probabilities)),
	}
}

// Dispatch starts each step once its job, machine and worker are free and its
// hold allows. The order must list every step after all that it waits for.
func (d *Dispatcher) Dispatch(order []int) {
	clear(d.machineFree)
	clear(d.workerFree)
	clear(d.Ends)
	d.Makespan = 0
	for _, step := range order {
		j, mode := d.shop.Steps[step].Job, d.shop.Steps[step].Modes[d.Modes[step]]
		job := &d.shop.Jobs[j]
		start := max(d.Ends[j], d.machineFree[mode.Machine], d.workerFree[mode.Worker+1])
		if step == job.First {
			for _, before := range job.Before {
				start = max(start, d.Ends[before])
			}
		}
		if step == job.End-1 {
			start = max(start, d.Holds[j]-mode.Time)
		}
		end := start + mode.Time
		d.Starts[step], d.Ends[j], d.machineFree[mode.Machine], d.Makespan = start, end, end, max(d.Makespan, end)
		if mode.Worker != NoWorker {
			d.workerFree[mode.Worker+1] = end
		}
	}
}

// Cost is the objective after Dispatch.
func (d *Dispatcher) Cost() float64 {
	clear(d.loads)
	for step, m := range d.Modes {
		mode := d.shop.Steps[step].Modes[m]
		d.loads[mode.Machine] += mode.Time
	}
	d.shop.Delays(d.delays, d.loads)
	missed := 0.0
	for j, end := range d.Ends {
		missed += d.shop.Jobs[j].Miss(end)
	}
	return d.shop.MakespanWeight()*d.Makespan + d.shop.RepairCost(d.delays) + d.shop.WindowWeight*missed
}

// Tighten removes from a plan every wait that does not keep a job from being
// early. The plan's times may overlap slightly; snap may round the jobs' ends.
func (s *Shop) Tighten(plan Plan, snap func(end float64) float64) *Dispatcher {
	d := s.NewDispatcher()
	copy(d.Modes, plan.Modes)
	order, middles := make([]int, 0, len(s.Steps)), make([]float64, len(s.Steps))
	for _, j := range s.Order {
		job, middle := s.Jobs[j], 0.0
		for _, before := range job.Before {
			middle = max(middle, middles[s.Jobs[before].End-1])
		}
		for step := job.First; step < job.End; step++ {
			time := s.Steps[step].Modes[plan.Modes[step]].Time
			middle = max(middle, plan.Starts[step]+time/2)
			middles[step], order = middle, append(order, step)
			if step == job.End-1 && s.WindowWeight > 0 {
				d.Holds[j] = min(job.Earliest, snap(plan.Starts[step]+time))
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(middles[a], middles[b]) })
	d.Dispatch(order)
	return d
}
