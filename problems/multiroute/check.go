package multiroute

import (
	"cmp"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

type routeKey struct{ job, route string }

type stepKey struct {
	routeKey
	step int
}

func keyOf(job, route string, step int) stepKey {
	return stepKey{routeKey{job, cmp.Or(route, DefaultRoute)}, step}
}

// checker holds the tables, indexed, and what a schedule has shown so far.
type checker struct {
	rules.Report
	jobs       []string
	steps      map[routeKey][]int
	operations map[stepKey]Operation
	rates      map[string]float64

	taken    map[string][]string // the routes on which each job has tasks
	tasks    map[stepKey]rules.Row
	bookings map[string][]rules.Booking
	energy   float64
}

// Check judges a schedule. Its terms are makespan and energy_cost.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	c := newChecker(inst)
	for _, task := range rules.Rows(schedule) {
		c.checkTask(task)
	}
	for _, job := range c.jobs {
		c.checkJob(job)
	}
	c.Overlaps("machine", c.bookings)
	if c.Unpriced {
		return problems.Evaluation{Violations: c.Violations}
	}
	makespanWeight, energyWeight := inst.Weights()
	makespan := schedule.Makespan()
	return problems.Evaluation{
		Objective:  makespanWeight*makespan + energyWeight*c.energy,
		Terms:      map[string]float64{"makespan": makespan, "energy_cost": c.energy},
		Violations: c.Violations,
	}
}

func newChecker(inst *Instance) *checker {
	c := &checker{
		steps: map[routeKey][]int{}, operations: make(map[stepKey]Operation, len(inst.Operations)),
		rates: map[string]float64{},
		taken: map[string][]string{}, tasks: map[stepKey]rules.Row{}, bookings: map[string][]rules.Booking{},
	}
	for _, machine := range inst.Machines {
		c.rates[machine.Machine] = machine.EnergyRate
	}
	for _, op := range inst.Operations {
		key := keyOf(op.Job, op.Route, op.Step)
		c.operations[key] = op
		c.steps[key.routeKey] = append(c.steps[key.routeKey], op.Step)
		if _, known := c.taken[op.Job]; !known {
			c.taken[op.Job] = nil
			c.jobs = append(c.jobs, op.Job)
		}
	}
	return c
}

func (c *checker) checkTask(task rules.Row) {
	key := keyOf(task.Job, task.Route, task.Step)
	op, known := c.operations[key]
	if !known {
		c.At(task).Rejectf("unknown", "the instance has no job %q with a route %q and a step %d",
			key.job, key.route, key.step)
		return
	}
	if earlier, repeated := c.tasks[key]; repeated {
		c.Between(task, earlier).Rejectf("duplicate", "job %q step %d is scheduled more than once", key.job, key.step)
		return
	}
	c.tasks[key] = task
	if !slices.Contains(c.taken[key.job], key.route) {
		c.taken[key.job] = append(c.taken[key.job], key.route)
	}
	if task.Machine != op.Machine {
		c.At(task).Rejectf("eligibility", "%s belongs on machine %q in route %q",
			rules.Describe(task), op.Machine, key.route)
	}
	if !c.Times(task) {
		return
	}
	c.Duration(task, op.Time)
	c.bookings[task.Machine] = append(c.bookings[task.Machine], rules.Booking{From: task.Start, Row: task})
	c.energy += *cmp.Or(op.EnergyRate, new(c.rates[op.Machine])) * op.Time
}

func (c *checker) checkJob(job string) {
	switch routes := c.taken[job]; len(routes) {
	case 0:
		c.Nowhere().Rejectf("missing", "job %q is not scheduled", job)
	case 1:
		c.checkRoute(routeKey{job, routes[0]})
	default:
		c.Nowhere().Rejectf("route", "job %q has steps of the routes %q; expected one route", job, routes)
	}
}

func (c *checker) checkRoute(route routeKey) {
	var previous *rules.Row
	for _, step := range slices.Sorted(slices.Values(c.steps[route])) {
		task, scheduled := c.tasks[stepKey{route, step}]
		if !scheduled {
			c.Nowhere().Rejectf("missing", "job %q step %d of route %q is not scheduled", route.job, step, route.route)
			continue
		}
		if previous != nil {
			c.Precedence(*previous, task, task.Start)
		}
		previous = &task
	}
}
