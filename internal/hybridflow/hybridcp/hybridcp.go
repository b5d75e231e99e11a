// Package hybridcp states the hybrid flow shop for the prover.
package hybridcp

import (
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

// New has a task for each job in each of its stages, setup included, with a choice of machine.
func New(inst *hybridflow.Instance) *cpmodel.Translation {
	shop := hybriddata.New(inst)
	clock := cpmodel.NewClock(hybriddata.Times(inst))
	// The shop's own ticks are rounded up, if at all.
	ticks := func(time hybriddata.Ticks) prover.Ticks {
		if shop.Rounded {
			time = max(0, time-1)
		}
		return clock.Floor(shop.Units(time))
	}
	t, timer := &cpmodel.Translation{}, shop.NewTimer()
	if !clock.Rounded {
		t.Granularity = shop.Granularity
	}
	var jobOf, stageOf []int
	for j, job := range inst.Jobs {
		first := len(t.Tasks)
		for s, stage := range shop.Stages {
			if !stage.Visits(j) {
				continue
			}
			task := prover.Task{Choice: len(t.Tasks)}
			for option, m := range stage.Eligible[j] {
				task.Modes = append(task.Modes, prover.Mode{Option: option, Duration: ticks(shop.Machines[m].Time[j]), Resources: []int{m}})
			}
			if len(t.Tasks) > first {
				t.Precedences = append(t.Precedences, prover.Precedence{Before: len(t.Tasks) - 1, After: len(t.Tasks)})
			}
			t.Choices, t.Tasks = append(t.Choices, make([]float64, len(task.Modes))), append(t.Tasks, task)
			jobOf, stageOf = append(jobOf, j), append(stageOf, s)
		}
		early, late := job.Weights()
		clock.SetWindow(&t.Tasks[len(t.Tasks)-1], job.Due, job.Due, early, late)
	}
	t.Resources = make([]prover.Resource, len(shop.Machines))
	for m, machine := range shop.Machines {
		if machine.HasSetups() {
			t.Resources[m].Setup = func(before, task int) prover.Ticks {
				jobBefore := hybriddata.NoJob
				if before != prover.NoTask {
					jobBefore = jobOf[before]
				}
				return ticks(machine.Busy(jobBefore, jobOf[task]) - machine.Time[jobOf[task]])
			}
		}
	}
	t.Read = func(schedule problems.Schedule) (*prover.Solution, error) {
		type visit struct {
			job   string
			stage int
		}
		rows := map[visit]problems.Task{}
		for _, row := range schedule {
			rows[visit{row.Job, row.Stage}] = row
		}
		solution := &prover.Solution{Options: make([]int, len(t.Tasks))}
		for i, task := range t.Tasks {
			row := rows[visit{shop.Jobs[jobOf[i]].Name, shop.Stages[stageOf[i]].Number}]
			for _, mode := range task.Modes {
				if shop.Machines[mode.Resources[0]].Name == row.Machine {
					solution.Options[i] = mode.Option
				}
			}
			solution.Ends = append(solution.Ends, clock.Floor(row.End))
		}
		return solution, nil
	}
	t.Write = func(solution *prover.Solution) problems.Schedule {
		sequences := shop.NewSequences()
		for m, tasks := range solution.Sequences {
			for _, task := range tasks {
				sequences[m] = append(sequences[m], jobOf[task])
			}
		}
		return timer.Schedule(sequences)
	}
	return t
}
