// Package hybridcp states the hybrid flow shop for the prover.
package hybridcp

import (
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

type translation struct {
	cpmodel.Translation
	shop  *hybriddata.Shop
	clock cpmodel.Clock
	// jobs holds each task's job, and tasks the task of each job's name in each stage's number.
	jobs  []int
	tasks map[visit]int
}

type visit struct {
	job   string
	stage int
}

// New has a task for each job in each of its stages, setup included, with a choice of machine.
func New(inst *hybridflow.Instance) *cpmodel.Translation {
	t := &translation{shop: hybriddata.New(inst), clock: cpmodel.NewClock(hybriddata.Times(inst)), tasks: map[visit]int{}}
	if !t.clock.Rounded {
		t.Granularity = t.shop.Granularity
	}
	for j, job := range inst.Jobs {
		t.addJob(j)
		early, late := job.Weights()
		t.clock.SetWindow(&t.Tasks[len(t.Tasks)-1], job.Due, job.Due, early, late)
	}
	for _, machine := range t.shop.Machines {
		t.Resources = append(t.Resources, t.resource(machine))
	}
	t.Read, t.Write = t.read, t.write
	return &t.Translation
}

// ticks converts from the shop's own ticks, which are rounded up, if at all.
func (t *translation) ticks(time hybriddata.Ticks) prover.Ticks {
	if t.shop.Rounded {
		time = max(0, time-1)
	}
	return t.clock.Floor(t.shop.Units(time))
}

func (t *translation) addJob(j int) {
	first := len(t.Tasks)
	for _, stage := range t.shop.Stages {
		if !stage.Visits(j) {
			continue
		}
		index := len(t.Tasks)
		task := prover.Task{Choice: index}
		for option, m := range stage.Eligible[j] {
			duration := t.ticks(t.shop.Machines[m].Time[j])
			task.Modes = append(task.Modes, prover.Mode{Option: option, Duration: duration, Resources: []int{m}})
		}
		if index > first {
			t.Precedences = append(t.Precedences, prover.Precedence{Before: index - 1, After: index})
		}
		t.Choices, t.Tasks = append(t.Choices, make([]float64, len(task.Modes))), append(t.Tasks, task)
		t.jobs, t.tasks[visit{t.shop.Jobs[j].Name, stage.Number}] = append(t.jobs, j), index
	}
}

func (t *translation) resource(machine hybriddata.Machine) prover.Resource {
	if !machine.HasSetups() {
		return prover.Resource{}
	}
	return prover.Resource{Setup: func(before, task int) prover.Ticks {
		jobBefore, job := hybriddata.NoJob, t.jobs[task]
		if before != prover.NoTask {
			jobBefore = t.jobs[before]
		}
		return t.ticks(machine.Busy(jobBefore, job) - machine.Time[job])
	}}
}

func (t *translation) read(schedule problems.Schedule) (*prover.Solution, error) {
	solution := &prover.Solution{Options: make([]int, len(t.Tasks)), Ends: make([]prover.Ticks, len(t.Tasks))}
	for _, row := range schedule {
		task := t.tasks[visit{row.Job, row.Stage}]
		solution.Ends[task] = t.clock.Floor(row.End)
		solution.Options[task] = slices.IndexFunc(t.Tasks[task].Modes, func(mode prover.Mode) bool {
			return t.shop.Machines[mode.Resources[0]].Name == row.Machine
		})
	}
	return solution, nil
}

func (t *translation) write(solution *prover.Solution) problems.Schedule {
	sequences := t.shop.NewSequences()
	for m, tasks := range solution.Sequences {
		for _, task := range tasks {
			sequences[m] = append(sequences[m], t.jobs[task])
		}
	}
	return t.shop.NewTimer().Schedule(sequences)
}
