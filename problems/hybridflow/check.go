package hybridflow

import (
	"maps"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

type placement struct{ job, machine string }

// checker holds an instance's tables by name, and the tasks that fit them.
type checker struct {
	rules.Report
	inst       *Instance
	operations map[placement]Operation
	// visits holds, for each job and each of its stages, the task there or nil.
	visits   map[string]map[int]*rules.Row
	bookings map[string][]rules.Booking
	makespan float64
}

// Check judges a schedule with one task for each job and stage that it visits.
// A task holds its machine from SetupStart to End, and may wait between its
// setup and its start. The terms are earliness and tardiness, both weighted, and makespan.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	c := newChecker(inst)
	for _, row := range rules.Rows(schedule) {
		c.admit(&row)
	}
	c.Overlaps("machine", c.bookings)
	c.checkSetups()
	var earliness, tardiness float64
	complete := true
	for _, job := range inst.Jobs {
		last := c.checkPassage(job.Job)
		if last == nil {
			complete = false
			continue
		}
		early, late := job.Weights()
		earliness += early * max(0, job.Due-last.End)
		tardiness += late * max(0, last.End-job.Due)
	}
	evaluation := problems.Evaluation{Violations: c.Violations}
	if complete {
		evaluation.Objective = earliness + tardiness
		evaluation.Terms = map[string]float64{"earliness": earliness, "tardiness": tardiness, "makespan": c.makespan}
	}
	return evaluation
}

func newChecker(inst *Instance) *checker {
	c := &checker{
		inst: inst, operations: make(map[placement]Operation, len(inst.Operations)),
		visits: map[string]map[int]*rules.Row{}, bookings: map[string][]rules.Booking{},
	}
	for _, op := range inst.Operations {
		c.operations[placement{op.Job, op.Machine}] = op
		if c.visits[op.Job] == nil {
			c.visits[op.Job] = map[int]*rules.Row{}
		}
		c.visits[op.Job][op.Stage] = nil
	}
	return c
}

// admit checks a task on its own, and keeps it for the checks between tasks.
func (c *checker) admit(task *rules.Row) {
	stages, known := c.visits[task.Job]
	earlier, visited := stages[task.Stage]
	switch {
	case !known:
		c.At(*task).Addf("unknown", "%s: the instance has no such job", rules.Describe(*task))
		return
	case !visited:
		c.At(*task).Addf("unknown", "%s: the job has no operation in stage %d", rules.Describe(*task), task.Stage)
		return
	case earlier != nil:
		c.Between(*task, *earlier).Addf("duplicate", "%s: the job already passes this stage on machine %q",
			rules.Describe(*task), earlier.Machine)
		return
	case !c.Times(*task):
		return
	}
	stages[task.Stage], c.makespan = task, max(c.makespan, task.End)
	c.bookings[task.Machine] = append(c.bookings[task.Machine], rules.Booking{
		From: min(task.SetupStart, task.Start), Row: *task,
	})
	if op, eligible := c.operations[placement{task.Job, task.Machine}]; eligible && op.Stage == task.Stage {
		c.Duration(*task, op.Time)
	} else {
		c.At(*task).Addf("eligibility", "%s: the machine cannot run the job in this stage", rules.Describe(*task))
	}
}

// checkPassage checks that a job passes all its stages in order, and gives its
// task in the last of them, or nil.
func (c *checker) checkPassage(job string) (last *rules.Row) {
	var previous *rules.Row
	for _, stage := range slices.Sorted(maps.Keys(c.visits[job])) {
		last = c.visits[job][stage]
		if last == nil {
			c.Nowhere().Addf("missing", "job %q has no task in stage %d", job, stage)
			continue
		}
		if previous != nil {
			c.Precedence(*previous, *last, min(last.SetupStart, last.Start))
		}
		previous = last
	}
	return last
}
