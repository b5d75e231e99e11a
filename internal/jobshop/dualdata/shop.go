// Package dualdata is the numbered view of a dualresource instance that its
// searches and formulations share.
package dualdata

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/problems/dualresource"
)

// NoWorker is the worker of a mode that needs none.
const NoWorker = -1

// Shop is a valid instance with every default applied.
type Shop struct {
	WorstWeight, DeviationWeight, WindowWeight float64
	Machines, Workers                          []string
	Jobs                                       []Job
	// Order lists the jobs so that each follows those that it waits for.
	Order []int
	// Steps holds the steps of every job, each job's side by side and in order.
	Steps []Step
	// Probabilities has an entry for each scenario, at least one, and sums to 1.
	Probabilities []float64
	// Scenarios has their names.
	Scenarios []string
	// RepairTimes is by machine, and Rates by machine and then scenario.
	RepairTimes []float64
	Rates       [][]float64

	jobs numbering.Of[string]
}

// Job is the chain Shop.Steps[First:End]. Latest is infinite for an open window.
type Job struct {
	Name             string
	First, End       int
	Earliest, Latest float64
	// Before lists the jobs that it waits for, and After those that wait for it.
	Before, After []int
}

// Step is one operation. Number is the user's number for it.
type Step struct {
	Job, Number int
	Modes       []Mode
}

// Mode is one way to do a step.
type Mode struct {
	Machine, Worker int
	Time            float64
}

// New numbers a valid instance.
func New(inst *dualresource.Instance) *Shop {
	shop := &Shop{}
	shop.WorstWeight, shop.DeviationWeight, shop.WindowWeight = inst.Weights()
	var machines numbering.Of[string]
	for _, machine := range inst.Machines {
		machines.Add(machine.Machine)
	}
	shop.readSteps(inst, &machines)
	shop.readJobs(inst)
	shop.orderJobs()
	shop.readScenarios(inst, &machines)
	return shop
}

func (s *Shop) readSteps(inst *dualresource.Instance, machines *numbering.Of[string]) {
	var workers numbering.Of[string]
	var steps numbering.Of[[2]int]
	for _, op := range inst.Operations {
		job, _ := s.jobs.Add(op.Job)
		step, added := steps.Add([2]int{job, op.Step})
		if added {
			s.Steps = append(s.Steps, Step{Job: job, Number: op.Step})
		}
		mode := Mode{Worker: NoWorker, Time: op.Time}
		mode.Machine, _ = machines.Add(op.Machine)
		if op.Worker != "" {
			mode.Worker, _ = workers.Add(op.Worker)
		}
		s.Steps[step].Modes = append(s.Steps[step].Modes, mode)
	}
	slices.SortFunc(s.Steps, func(a, b Step) int { return cmp.Or(a.Job-b.Job, cmp.Compare(a.Number, b.Number)) })
	s.Machines, s.Workers = machines.Keys, workers.Keys
}

func (s *Shop) readJobs(inst *dualresource.Instance) {
	for i, step := range s.Steps {
		if step.Job == len(s.Jobs) {
			s.Jobs = append(s.Jobs, Job{Name: s.jobs.Keys[step.Job], First: i, Latest: math.Inf(1)})
		}
		s.Jobs[step.Job].End = i + 1
	}
	for _, window := range inst.Windows() {
		job, _ := s.jobs.Find(window.Job)
		s.Jobs[job].Earliest, s.Jobs[job].Latest = window.Earliest, window.Latest
	}
	for _, p := range inst.Precedences {
		before, _ := s.jobs.Find(p.Before)
		after, _ := s.jobs.Find(p.After)
		s.Jobs[before].After = append(s.Jobs[before].After, after)
		s.Jobs[after].Before = append(s.Jobs[after].Before, before)
	}
}

func (s *Shop) orderJobs() {
	waits := make([]int, len(s.Jobs))
	for j, job := range s.Jobs {
		waits[j] = len(job.Before)
		if waits[j] == 0 {
			s.Order = append(s.Order, j)
		}
	}
	for i := 0; i < len(s.Order); i++ {
		for _, after := range s.Jobs[s.Order[i]].After {
			waits[after]--
			if waits[after] == 0 {
				s.Order = append(s.Order, after)
			}
		}
	}
}

func (s *Shop) readScenarios(inst *dualresource.Instance, machines *numbering.Of[string]) {
	var scenarios numbering.Of[string]
	total := 0.0
	for _, scenario := range inst.Scenarios {
		scenarios.Add(scenario.Scenario)
		total += scenario.Probability
	}
	for _, scenario := range inst.Scenarios {
		s.Probabilities = append(s.Probabilities, scenario.Probability/total)
	}
	s.Scenarios = scenarios.Keys
	if len(s.Probabilities) == 0 {
		s.Probabilities, s.Scenarios = []float64{1}, []string{""}
	}
	s.RepairTimes = make([]float64, len(s.Machines))
	for m, machine := range inst.Machines {
		s.RepairTimes[m] = machine.RepairTime
	}
	for range s.Machines {
		s.Rates = append(s.Rates, make([]float64, len(s.Probabilities)))
	}
	for _, breakdown := range inst.Breakdowns {
		machine, _ := machines.Find(breakdown.Machine)
		scenario, _ := scenarios.Find(breakdown.Scenario)
		s.Rates[machine][scenario] = breakdown.Rate
	}
}

// Times lists the durations and the ends of windows that matter, and gives a time by which
// every schedule worth having has ended.
func (s *Shop) Times() (times []float64, horizon float64) {
	for _, step := range s.Steps {
		longest := 0.0
		for _, mode := range step.Modes {
			times = append(times, mode.Time)
			longest = max(longest, mode.Time)
		}
		horizon += longest
	}
	if s.WindowWeight > 0 {
		horizon += s.LastOpening()
		for _, job := range s.Jobs {
			times = append(times, job.Earliest)
			if job.Latest < horizon {
				times = append(times, job.Latest)
			}
		}
	}
	return times, horizon
}

// HeaviestLoads gives each machine's load if it ran every step that it can, with its slowest worker.
func (s *Shop) HeaviestLoads() []float64 {
	loads, slowest := make([]float64, len(s.Machines)), make([]float64, len(s.Machines))
	for _, step := range s.Steps {
		for _, mode := range step.Modes {
			slowest[mode.Machine] = max(slowest[mode.Machine], mode.Time)
		}
		for _, mode := range step.Modes {
			loads[mode.Machine], slowest[mode.Machine] = loads[mode.Machine]+slowest[mode.Machine], 0
		}
	}
	return loads
}
