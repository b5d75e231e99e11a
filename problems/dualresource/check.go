package dualresource

import (
	"fmt"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

type stepKey struct {
	job  string
	step int
}

type pairKey struct {
	stepKey
	machine, worker string
}

// checker holds the tables, indexed, and what a schedule has shown so far.
type checker struct {
	rules.Report
	jobs  []string
	steps map[string][]int // rising
	times map[pairKey]float64

	tasks             map[stepKey]rules.Row
	machines, workers map[string][]rules.Booking
	loads             map[string]float64
}

// Check judges a schedule. Its terms are makespan, expected, worst, deviation and window.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	c := newChecker(inst)
	for _, task := range rules.Rows(schedule) {
		c.checkTask(task)
	}
	for _, job := range c.jobs {
		c.checkJob(job)
	}
	for _, p := range inst.Precedences {
		last, ended := c.tasks[c.lastStep(p.Before)]
		first, begun := c.tasks[stepKey{p.After, c.steps[p.After][0]}]
		if ended && begun {
			c.Precedence(last, first, first.Start)
		}
	}
	c.Overlaps("machine", c.machines)
	c.Overlaps("worker", c.workers)
	var evaluation problems.Evaluation
	if !c.Unpriced {
		evaluation = inst.price(schedule.Makespan(), c.loads, func(job string) float64 {
			return c.tasks[c.lastStep(job)].End
		})
	}
	evaluation.Violations = c.Violations
	return evaluation
}

func newChecker(inst *Instance) *checker {
	c := &checker{
		steps: map[string][]int{}, times: make(map[pairKey]float64, len(inst.Operations)),
		tasks: map[stepKey]rules.Row{}, loads: map[string]float64{},
		machines: map[string][]rules.Booking{}, workers: map[string][]rules.Booking{},
	}
	for _, op := range inst.Operations {
		if c.steps[op.Job] == nil {
			c.jobs = append(c.jobs, op.Job)
		}
		c.steps[op.Job] = append(c.steps[op.Job], op.Step)
		c.times[pairKey{stepKey{op.Job, op.Step}, op.Machine, op.Worker}] = op.Time
	}
	for job, steps := range c.steps {
		slices.Sort(steps)
		c.steps[job] = slices.Compact(steps)
	}
	return c
}

func (c *checker) lastStep(job string) stepKey {
	return stepKey{job, c.steps[job][len(c.steps[job])-1]}
}

func (c *checker) checkTask(task rules.Row) {
	key := stepKey{task.Job, task.Step}
	if _, known := slices.BinarySearch(c.steps[task.Job], task.Step); !known {
		c.At(task).Rejectf("unknown", "the instance has no job %q with a step %d", task.Job, task.Step)
		return
	}
	if earlier, repeated := c.tasks[key]; repeated {
		c.Between(task, earlier).Rejectf("duplicate", "job %q step %d is scheduled more than once", task.Job, task.Step)
		return
	}
	c.tasks[key] = task
	time, allowed := c.times[pairKey{key, task.Machine, task.Worker}]
	if !allowed {
		c.At(task).Rejectf("eligibility", "%s is not allowed %s", rules.Describe(task), describeWorker(task.Worker))
	}
	if !c.Times(task) {
		return
	}
	if allowed {
		c.Duration(task, time)
	}
	c.loads[task.Machine] += time
	booking := rules.Booking{From: task.Start, Row: task}
	c.machines[task.Machine] = append(c.machines[task.Machine], booking)
	if task.Worker != "" {
		c.workers[task.Worker] = append(c.workers[task.Worker], booking)
	}
}

func describeWorker(worker string) string {
	if worker == "" {
		return "without a worker"
	}
	return fmt.Sprintf("with worker %q", worker)
}

func (c *checker) checkJob(job string) {
	var previous *rules.Row
	for _, step := range c.steps[job] {
		if task, scheduled := c.tasks[stepKey{job, step}]; scheduled {
			if previous != nil {
				c.Precedence(*previous, task, task.Start)
			}
			previous = &task
		} else {
			c.Nowhere().Rejectf("missing", "job %q step %d is not scheduled", job, step)
		}
	}
}
