package dualdata

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/problems"
)

// Plan is a schedule in numbers: for each step, an index into its Modes and its start.
type Plan struct {
	Modes  []int
	Starts []float64
}

// Task is the schedule row of a step that begins at start in one of its modes.
func (s *Shop) Task(step, mode int, start float64) problems.Task {
	op := s.Steps[step]
	way := op.Modes[mode]
	return problems.Task{
		Job: s.Jobs[op.Job].Name, Step: op.Number, Machine: s.Machines[way.Machine], Worker: s.workerName(way),
		Start: start, End: start + way.Time,
	}
}

func (s *Shop) workerName(mode Mode) string {
	if mode.Worker == NoWorker {
		return ""
	}
	return s.Workers[mode.Worker]
}

// Schedule names a plan's steps.
func (s *Shop) Schedule(plan Plan) problems.Schedule {
	schedule := make(problems.Schedule, len(s.Steps))
	for step := range schedule {
		schedule[step] = s.Task(step, plan.Modes[step], plan.Starts[step])
	}
	return schedule
}

// Read numbers a valid schedule.
func (s *Shop) Read(schedule problems.Schedule) (Plan, error) {
	plan := Plan{Modes: make([]int, len(s.Steps)), Starts: make([]float64, len(s.Steps))}
	for _, task := range schedule {
		j, known := s.jobs.Find(task.Job)
		job := s.Jobs[j]
		place, found := slices.BinarySearchFunc(s.Steps[job.First:job.End], task.Step,
			func(step Step, number int) int { return cmp.Compare(step.Number, number) })
		if !known || !found {
			return Plan{}, fmt.Errorf("job %q has no step %d", task.Job, task.Step)
		}
		step := job.First + place
		plan.Starts[step] = task.Start
		plan.Modes[step] = slices.IndexFunc(s.Steps[step].Modes, func(mode Mode) bool {
			return s.Machines[mode.Machine] == task.Machine && s.workerName(mode) == task.Worker
		})
		if plan.Modes[step] < 0 {
			return Plan{}, fmt.Errorf("job %q step %d cannot use machine %q with worker %q",
				task.Job, task.Step, task.Machine, task.Worker)
		}
	}
	return plan, nil
}
