package toudata

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/problems"
)

// Visit is a job's stay on a machine.
type Visit struct {
	Job               int
	SetupStart, Start float64
}

// Plan lists each machine's visits in order.
type Plan [][]Visit

// Clone returns a plan that shares nothing with p.
func (p Plan) Clone() Plan {
	clone := make(Plan, len(p))
	for machine, visits := range p {
		clone[machine] = slices.Clone(visits)
	}
	return clone
}

// Load is the time for which visits hold a machine if it never waits.
func (s *Shop) Load(machine int, visits []Visit) float64 {
	load := 0.0
	for _, visit := range visits {
		load += s.Op(visit.Job, machine).Span()
	}
	return load
}

// MachineCost is the energy cost of one machine's timed visits.
func (s *Shop) MachineCost(machine int, visits []Visit) float64 {
	cost := 0.0
	for _, visit := range visits {
		op := s.Op(visit.Job, machine)
		cost += op.SetupPower*s.Tariff.Integral(visit.SetupStart, op.Setup) + op.Power*s.Tariff.Integral(visit.Start, op.Time)
	}
	return cost
}

// Cost is the energy cost of a timed plan.
func (s *Shop) Cost(plan Plan) float64 {
	cost := 0.0
	for machine, visits := range plan {
		cost += s.MachineCost(machine, visits)
	}
	return cost
}

// Schedule names the jobs and machines of a timed plan.
func (s *Shop) Schedule(plan Plan) problems.Schedule {
	schedule := make(problems.Schedule, 0, len(s.Jobs))
	for machine, visits := range plan {
		for _, visit := range visits {
			schedule = append(schedule, problems.Task{
				Job: s.Jobs[visit.Job], Machine: s.Machines[machine], SetupStart: s.Grid.Snap(visit.SetupStart),
				Start: s.Grid.Snap(visit.Start), End: s.Grid.Snap(visit.Start + s.Op(visit.Job, machine).Time),
			})
		}
	}
	return schedule
}

// Plan numbers the jobs and machines of a valid schedule.
func (s *Shop) Plan(schedule problems.Schedule) (Plan, error) {
	plan, placed := make(Plan, len(s.Machines)), make([]bool, len(s.Jobs))
	for _, task := range schedule {
		job, knownJob := s.jobs.Find(task.Job)
		machine, knownMachine := s.machines.Find(task.Machine)
		if !knownJob || !knownMachine || !s.CanRun(job, machine) || placed[job] {
			return nil, fmt.Errorf("job %q on machine %q is not part of a valid schedule", task.Job, task.Machine)
		}
		if s.Op(job, machine).Setup == 0 {
			task.SetupStart = task.Start
		}
		placed[job] = true
		plan[machine] = append(plan[machine], Visit{Job: job, SetupStart: task.SetupStart, Start: task.Start})
	}
	if job := slices.Index(placed, false); job >= 0 {
		return nil, fmt.Errorf("job %q is not scheduled", s.Jobs[job])
	}
	for _, visits := range plan {
		SortByStart(visits)
	}
	return plan, nil
}

// SortByStart puts one machine's visits in the order of their starts.
func SortByStart(visits []Visit) {
	slices.SortStableFunc(visits, func(a, b Visit) int { return cmp.Compare(a.Start, b.Start) })
}

// Spread times visits in their order, with equal waits between them. The load must fit.
func (s *Shop) Spread(machine int, visits []Visit) {
	wait := max(0, s.Horizon-s.Load(machine, visits)) / float64(len(visits)+1)
	busy := 0.0
	for i := range visits {
		op := s.Op(visits[i].Job, machine)
		visits[i].SetupStart = busy + s.Grid.Snap(wait*float64(i+1))
		visits[i].Start = visits[i].SetupStart + op.Setup
		busy += op.Span()
	}
}

// Mend removes the overlaps and gaps, within rounding, that the checker forgives.
func (s *Shop) Mend(machine int, visits []Visit) {
	free, left := 0.0, s.Load(machine, visits)
	for i := range visits {
		visit, op := &visits[i], s.Op(visits[i].Job, machine)
		visit.SetupStart = max(free, min(visit.SetupStart, s.Horizon-left))
		left -= op.Span()
		visit.Start = max(visit.SetupStart+op.Setup, min(visit.Start, s.Horizon-left-op.Time))
		if s.Attached {
			visit.Start = visit.SetupStart + op.Setup
		}
		free = visit.Start + op.Time
	}
}

// JobsOf lists the jobs of some visits, in order.
func JobsOf(visits []Visit) []int {
	jobs := make([]int, len(visits))
	for i, visit := range visits {
		jobs[i] = visit.Job
	}
	return jobs
}
