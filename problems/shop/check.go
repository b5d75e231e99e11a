package shop

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// operation is a row of a schedule with what the instance says of it.
type operation struct {
	rules.Row
	job *job
	// way has a machine and a worker, not their groups.
	way      Way
	calendar calendar
	// fixed is nil for free work.
	fixed   *Fixed
	history bool
	// timed says that the row has one of the step's ways and usable times, and so can be held against others.
	timed bool
}

// progress is the route that a schedule gives a job, and its operations by step. Those that it lacks are nil.
type progress struct {
	route *route
	steps []*operation
}

type checker struct {
	rules.Report
	*factory
	calendars *calendars
	// reach is the farthest that a time may lie from 0.
	reach float64
	taken map[*job]progress
	timed []*operation
}

// Check judges a schedule. Its terms are makespan, tardiness and earliness (both weighted), setup_time,
// flow_time, energy_cost and late_jobs.
//
// A row may leave out its route where the job has only one or takes "1", and its SetupStart, which follows
// from the other times. A SetupStart that is given must leave the setup its time.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	c := newChecker(newFactory(inst), schedule)
	for _, row := range rules.Rows(schedule) {
		c.admit(row)
	}
	for j := range c.jobs {
		c.checkJob(&c.jobs[j])
	}
	c.checkPrecedences()
	setupTime := c.checkSetups(c.checkOverlaps())
	c.checkPools()
	c.checkPowerCap()
	var evaluation problems.Evaluation
	if !c.Unpriced {
		evaluation = c.price(schedule.Makespan(), setupTime)
	}
	evaluation.Violations = c.Violations
	return evaluation
}

func newChecker(f *factory, schedule problems.Schedule) *checker {
	c := &checker{
		Report: rules.Report{Clock: f.clock}, factory: f, reach: 1e3 * schema.MaxMagnitude,
		taken: make(map[*job]progress, len(f.jobs)),
	}
	if len(f.Shifts) > 0 {
		c.reach = f.inUnits(2 * mostYears * year)
	}
	last := f.Now
	for _, task := range schedule {
		if latest := max(task.Start, task.End); latest <= c.reach {
			last = max(last, latest)
		}
	}
	c.calendars = f.newCalendars(span{f.origin(), last + f.inUnits(week)})
	return c
}

// admit ties a row to its step, and checks what concerns it alone.
func (c *checker) admit(row rules.Row) {
	row.Step = cmp.Or(row.Step, 1)
	op, ways := c.enter(row)
	if op == nil {
		return
	}
	op.fixed = c.fixed[stepKey{row.Job, row.Step}]
	op.history = c.isHistory(op.fixed)
	eligible := op.history
	if op.history {
		op.way = c.pastWay(ways, op.fixed)
	} else {
		op.way, eligible = c.wayOf(ways, row.Machine, row.Worker)
	}
	if !eligible {
		c.At(row).Rejectf("eligibility", "%s is done %s, which is not one of its ways",
			rules.Label(row), describeWay(row.Machine, row.Worker))
	}
	if !c.Finite(row) || !c.withinReach(row) || !eligible {
		return
	}
	op.timed, op.calendar, c.timed = true, c.calendars.of(op.way.Machine, op.way.Worker), append(c.timed, op)
	if op.fixed != nil {
		c.checkFixed(op)
	}
	if !op.history {
		c.checkCalendar(op)
		c.checkBounds(op)
	}
}

// enter gives a row its place in its job, and the ways of that step. It gives nil if there is no such place.
func (c *checker) enter(row rules.Row) (*operation, []Way) {
	job := c.byName[row.Job]
	if job == nil {
		c.At(row).Rejectf("unknown", "job %q is not in the instance", row.Job)
		return nil, nil
	}
	name := cmp.Or(row.Route, job.defaultRoute())
	route, taken := job.route(name), c.taken[job]
	place, known := route.find(row.Step)
	switch {
	case !known:
		c.At(row).Rejectf("unknown", "job %q has no step %d in a route %q", row.Job, row.Step, name)
	case name != cmp.Or(job.fixedRoute, name):
		c.At(row).Rejectf("route", "%s is of route %q, but the job's fixed rows decide on route %q",
			rules.Label(row), name, job.fixedRoute)
	case taken.route != nil && taken.route != route:
		other := taken.steps[slices.IndexFunc(taken.steps, func(op *operation) bool { return op != nil })]
		c.Between(row, other.Row).Rejectf("route", "job %q has steps of the routes %q and %q; expected one route",
			row.Job, taken.route.name, name)
	case taken.route != nil && taken.steps[place] != nil:
		c.Between(row, taken.steps[place].Row).Rejectf("duplicate", "%s is scheduled more than once", rules.Label(row))
	default:
		if taken.route == nil {
			taken = progress{route, make([]*operation, len(route.steps))}
			c.taken[job] = taken
		}
		taken.steps[place] = &operation{Row: row, job: job}
		return taken.steps[place], route.steps[place]
	}
	return nil, nil
}

func (c *checker) withinReach(row rules.Row) bool {
	farthest := max(math.Abs(row.Start), math.Abs(row.End))
	if farthest > c.reach {
		c.At(row).Rejectf("time", "%s has a time that is %.10g from time 0; expected at most %.10g",
			rules.Describe(row), farthest, c.reach)
	}
	return farthest <= c.reach
}

// checkBounds holds work that is not history to its job's release, to now and to the tariff's end.
func (c *checker) checkBounds(op *operation) {
	switch {
	case rules.Before(op.Start, op.job.Release):
		c.At(op.Row).Addf("release", "%s starts at %s, before the job's release at %s",
			rules.Describe(op.Row), c.Moment(op.Start), c.Moment(op.job.Release))
	case rules.Before(op.Start, c.Now):
		c.At(op.Row).Addf("now", "%s starts at %s, before now, which is %s",
			rules.Describe(op.Row), c.Moment(op.Start), c.Moment(c.Now))
	}
	if rules.Before(c.horizon, op.End) {
		c.At(op.Row).Addf("horizon", "%s ends at %s, after the tariff ends at %s",
			rules.Describe(op.Row), c.Moment(op.End), c.Moment(c.horizon))
	}
}

// checkJob checks that a job has all its steps, in order, and meets its deadline.
func (c *checker) checkJob(j *job) {
	taken := c.taken[j]
	if taken.route == nil {
		c.Nowhere().Rejectf("missing", "job %q is not scheduled", j.Job)
	}
	// past is the history that ends last among the steps so far.
	var previous, past *operation
	for place, op := range taken.steps {
		switch {
		case op == nil:
			c.Nowhere().Rejectf("missing", "job %q step %d is not scheduled", j.Job, taken.route.steps[place][0].Step)
			continue
		case !op.timed:
			continue
		case op.history && (past == nil || op.End >= past.End):
			past = op
		case !op.history && previous != nil:
			if c.checkWait(previous, op, previous.way.WaitAfter) && past != nil {
				c.checkWait(past, op, 0)
			}
		}
		previous = op
	}
	if last := c.lastOf(j); last != nil && !last.history && rules.Before(j.Deadline, last.End) {
		c.At(last.Row).Addf("deadline", "job %q ends at %s, after its deadline at %s",
			j.Job, c.Moment(last.End), c.Moment(j.Deadline))
	}
}

// lastOf is the operation that ends a job, or nil.
func (c *checker) lastOf(j *job) *operation {
	if steps := c.taken[j].steps; len(steps) > 0 && steps[len(steps)-1] != nil && steps[len(steps)-1].timed {
		return steps[len(steps)-1]
	}
	return nil
}

func (c *checker) checkPrecedences() {
	for _, row := range c.Precedences {
		last, steps := c.lastOf(c.byName[row.Before]), c.taken[c.byName[row.After]].steps
		if last != nil && len(steps) > 0 && steps[0] != nil && steps[0].timed && !steps[0].history {
			c.checkWait(last, steps[0], row.Lag)
		}
	}
}

// checkWait reports whether an operation starts some time after another has ended.
func (c *checker) checkWait(first, second *operation, wait float64) bool {
	if !rules.Before(second.Start, first.End+wait) {
		return true
	}
	if wait == 0 {
		c.Precedence(first.Row, second.Row, second.Start)
	} else {
		c.Between(second.Row, first.Row).Addf("precedence", "%s begins at %s, but must wait %s after %s ends at %s",
			rules.Describe(second.Row), c.Moment(second.Start), c.Length(wait), rules.Describe(first.Row), c.Moment(first.End))
	}
	return false
}

// price needs a complete schedule.
func (c *checker) price(makespan, setupTime float64) problems.Evaluation {
	var tardiness, earliness, flowTime, lateJobs, energyCost float64
	for j := range c.jobs {
		job := &c.jobs[j]
		end := c.lastOf(job).End
		flowTime += end - job.Release
		if !math.IsInf(job.Due, 0) {
			tardiness += job.TardinessWeight * max(0, end-job.Due)
			earliness += job.EarlinessWeight * max(0, job.Due-end)
		}
		if rules.Before(job.Due, end) {
			lateJobs++
		}
	}
	if len(c.Tariff) > 0 {
		meter := rules.NewMeter(c.Prices(), c.Unit)
		for op, piece := range c.draws() {
			energyCost += op.way.Power * meter.Cost(piece.from, piece.to-piece.from)
		}
	}
	return problems.Evaluation{
		Objective: valueOr(c.MakespanWeight, 1)*makespan + tardiness + earliness + c.SetupWeight*setupTime +
			c.FlowWeight*flowTime + valueOr(c.EnergyWeight, 1)*energyCost,
		Terms: map[string]float64{
			"makespan": makespan, "tardiness": tardiness, "earliness": earliness, "setup_time": setupTime,
			"flow_time": flowTime, "energy_cost": energyCost, "late_jobs": lateJobs,
		},
	}
}
