package shop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

const (
	// mostYears limits the times of an instance with shifts, which are written out day by day.
	mostYears = 50
	// mostWrittenOut limits the ways of all jobs' steps, and the rows of each other table, once groups are written out.
	mostWrittenOut = 5_000_000
	// mostFaults lets a huge wrong file be refused as quickly as a small one.
	mostFaults = 1000
)

type validator struct {
	*factory
	faults problems.Faults
}

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error {
	v := &validator{newFactory(inst), append(schema.Validate(inst), rules.ClockFaults(inst.Start, inst.TimeZone)...)}
	// Each stage relies on those before it.
	for _, stage := range [][]func(){
		{v.checkTimesGiven, v.checkJobColumns, v.checkJobsHaveWays, v.checkGroups, v.checkCalendars, v.checkPrecedences,
			v.checkDemands},
		{v.checkSize},
		{v.checkRepeats, v.checkFixed, v.checkSpelling, v.checkYears, v.checkMagnitudes},
	} {
		for _, check := range stage {
			check()
		}
		if len(v.faults) > 0 {
			return v.faults
		}
	}
	return nil
}

// faultf takes a row that is counted from 0.
func (v *validator) faultf(table string, row int, column, format string, args ...any) {
	if len(v.faults) < mostFaults {
		v.faults = append(v.faults, schema.FaultAt(v.Instance, table, row, column, format, args...))
	}
}

func (v *validator) tableFaultf(table, column, format string, args ...any) {
	v.faults = append(v.faults, problems.Fault{Table: table, Column: column, Message: fmt.Sprintf(format, args...)})
}

// eachWay visits the rows of routings and of operations. In the latter the job stands for the product.
func (inst *Instance) eachWay(visit func(table string, row int, way Routing)) {
	for row, way := range inst.Routings {
		visit("routings", row, way)
	}
	for row, op := range inst.Operations {
		visit("operations", row, op.routing(op.Job))
	}
}

func (v *validator) checkTimesGiven() {
	v.eachWay(func(table string, row int, way Routing) {
		if way.Time == nil && way.UnitTime == nil {
			v.faultf(table, row, "time", "found neither a time nor a unit_time, expected at least one")
		}
	})
}

// checkJobColumns holds each row of operations against the first value given for its job.
func (v *validator) checkJobColumns() {
	for row, op := range v.Operations {
		job := v.byName[op.Job]
		if op.Product != "" && op.Product != job.Product {
			v.faultf("operations", row, "product", "found %q, expected %q as in the job's earlier row", op.Product, job.Product)
		}
		for _, column := range []struct {
			name  string
			given *float64
			first float64
		}{
			{"quantity", op.Quantity, job.Quantity}, {"release", op.Release, job.Release}, {"due", op.Due, job.Due},
			{"deadline", op.Deadline, job.Deadline}, {"tardiness_weight", op.TardinessWeight, job.TardinessWeight},
			{"earliness_weight", op.EarlinessWeight, job.EarlinessWeight},
		} {
			if column.given == nil || *column.given == column.first || math.IsNaN(*column.given+column.first) {
				continue
			}
			word := rules.Clock{}.Moment
			if slices.Contains([]string{"release", "due", "deadline"}, column.name) {
				word = v.clock.Moment
			}
			v.faultf("operations", row, column.name, "found %s, expected %s as in the job's earlier row",
				word(*column.given), word(column.first))
		}
	}
}

func (v *validator) checkJobsHaveWays() {
	if len(v.jobs) == 0 {
		v.tableFaultf("operations", "", "found no rows, expected at least one, or else rows in the tables jobs and routings")
	}
	for row, job := range v.Jobs {
		switch {
		case len(v.byName[job.Job].Ways) > 0:
		case job.Product == "":
			v.faultf("jobs", row, "job", "found unknown %q, expected a job of table operations, or a product for it", job.Job)
		default:
			v.faultf("jobs", row, "product", "found unknown %q, expected a product of table routings, "+
				"or rows for the job in table operations", job.Product)
		}
	}
}

// checkGroups lets a machine share its name with its work centre.
func (v *validator) checkGroups() {
	for row, group := range v.Groups {
		if !v.standsFor(group.Member, group.Member) {
			v.faultf("groups", row, "member",
				"found the group %q, expected a machine or a worker; list its members instead", group.Member)
		}
	}
}

func (v *validator) checkCalendars() {
	if len(v.Shifts) > 0 && v.Start == "" {
		v.tableFaultf("", "start", "found none, expected one such as 2026-03-02T00:00:00+01:00, since shifts need a date")
	}
	for row, shift := range v.Shifts {
		_, days := walltime.Weekdays(shift.Days)
		_, from := walltime.TimeOfDay(shift.From)
		_, to := walltime.TimeOfDay(shift.To)
		for i, err := range []error{days, from, to} {
			if err != nil {
				v.faultf("shifts", row, []string{"days", "from", "to"}[i], "%v", err)
			}
		}
	}
	for row, closure := range v.Closed {
		if closure.To < closure.From {
			v.faultf("closed", row, "to", "found %s, expected a moment after its from, %s",
				v.clock.Moment(closure.To), v.clock.Moment(closure.From))
		}
	}
}

// jobAt gives the job that a cell names, or nil.
func (v *validator) jobAt(table string, row int, column, name string) *job {
	if v.byName[name] == nil && name != "" {
		v.faultf(table, row, column, "found unknown %q, expected a job of table jobs or operations", name)
	}
	return v.byName[name]
}

func (v *validator) checkPrecedences() {
	for row, precedence := range v.Precedences {
		v.jobAt("precedences", row, "before", precedence.Before)
		v.jobAt("precedences", row, "after", precedence.After)
	}
	v.faults = append(v.faults, rules.CycleFaults(v.Instance, v.Precedences, func(p Precedence) rules.Link {
		return rules.Link{Before: p.Before, After: p.After}
	})...)
}

func (v *validator) checkDemands() {
	for row, demand := range v.Demands {
		step := cmp.Or(demand.Step, 1)
		hasStep := func(r route) bool { _, found := r.find(step); return found }
		switch job := v.jobAt("demands", row, "job", demand.Job); {
		case demand.Job == "" && demand.Product == "":
			v.faultf("demands", row, "job", "found neither a job nor a product, expected one of them")
		case demand.Job != "" && demand.Product != "":
			v.faultf("demands", row, "product", "found both a job and a product, expected one of them")
		case job != nil && !slices.ContainsFunc(job.routes, hasStep):
			v.faultf("demands", row, "step", "found %d, expected a step that job %q has", step, demand.Job)
		}
	}
}

func (v *validator) checkSize() {
	count := func(name string) int { return max(1, len(v.members[name])) }
	rows := map[string]int{}
	for _, job := range v.jobs {
		for i := 0; i < len(job.Ways) && rows["jobs"] <= mostWrittenOut; i++ {
			rows["jobs"] += count(job.Ways[i].Machine) * count(job.Ways[i].Worker)
		}
	}
	v.eachWay(func(table string, _ int, way Routing) { rows[table] += count(way.Machine) * count(way.Worker) })
	v.eachResource(func(table string, _ int, _, name string) { rows[table] += count(name) })
	for _, table := range []string{"operations", "routings", "jobs", "setups", "shifts", "closed"} {
		if rows[table] > mostWrittenOut {
			v.tableFaultf(table, "", "found more than %d rows once groups and routings are written out, expected at most that",
				mostWrittenOut)
			return
		}
	}
}

// checkRepeats finds the rows that are duplicates once groups are written out.
func (v *validator) checkRepeats() {
	if len(v.Groups) == 0 {
		return
	}
	type stepOf struct {
		table, owner, route string
		step                int
	}
	steps := map[stepOf][]Way{}
	v.eachWay(func(table string, row int, routing Routing) {
		way := routing.way()
		key := stepOf{table, routing.Product, way.Route, way.Step}
		for written := range v.writtenOut([]Way{way}) {
			if _, repeated := v.wayOf(steps[key], written.Machine, written.Worker); repeated {
				v.faultf(table, row, "", "duplicate of an earlier row once groups are written out: both do the step %s",
					describeWay(written.Machine, written.Worker))
				break
			}
		}
		steps[key] = append(steps[key], way)
	})
	seen := map[[3]string]bool{}
	for row, setup := range v.Setups {
		for _, machine := range v.membersOf(setup.Machine) {
			key := [3]string{machine, setup.From, setup.To}
			if seen[key] {
				v.faultf("setups", row, "", "duplicate of an earlier row once groups are written out: both are for machine %q",
					machine)
			}
			seen[key] = true
		}
	}
}

// checkFixed leaves it to Obstacle whether a pin can hold.
func (v *validator) checkFixed() {
	for row, fixed := range v.Fixed {
		if fixed.End != nil && *fixed.End < fixed.Start {
			v.faultf("fixed", row, "end", "found %s, expected a moment that is not before its start, %s",
				v.clock.Moment(*fixed.End), v.clock.Moment(fixed.Start))
		}
		for i, name := range []string{fixed.Machine, fixed.Worker} {
			if column := []string{"machine", "worker"}[i]; !v.standsFor(name, name) {
				v.faultf("fixed", row, column, "found the group %q, expected one %s, such as %q", name, column, v.members[name][0])
			}
		}
		job := v.jobAt("fixed", row, "job", fixed.Job)
		if job == nil {
			continue
		}
		route, step := job.route(job.fixedRoute), cmp.Or(fixed.Step, 1)
		switch place, found := route.find(step); {
		case cmp.Or(fixed.Route, job.fixedRoute) != job.fixedRoute:
			v.faultf("fixed", row, "route", "found %q, expected %q as in the job's earlier row", fixed.Route, job.fixedRoute)
		case route == nil:
			v.faultf("fixed", row, "route", "found %q, expected one of the job's routes, such as %q",
				fixed.Route, job.routes[0].name)
		case !found:
			v.faultf("fixed", row, "step", "found %d, expected a step of the job's route %q", step, route.name)
		case v.isHistory(&fixed) && fixed.Machine == "":
			v.checkMachineImplied(row, route.steps[place])
		}
	}
}

func (v *validator) checkMachineImplied(row int, ways []Way) {
	fixed := &v.Fixed[row]
	taken, fitting := v.pastWay(ways, fixed).Machine, v.waysWith(ways, "", fixed.Worker)
	if fitting == nil {
		fitting = v.waysWith(ways, "", "")
	}
	if i := slices.IndexFunc(fitting, func(way Way) bool { return way.Machine != taken }); i >= 0 && taken != "" {
		v.faultf("fixed", row, "machine", "found none, expected the machine on which it began, such as %q or %q",
			taken, fitting[i].Machine)
	}
}

// checkYears spares the dates that cannot make a plan longer, such as an export's due date in 2099.
func (v *validator) checkYears() {
	if len(v.Shifts) == 0 {
		return
	}
	most := v.inUnits(mostYears * year)
	limit := fmt.Sprintf("expected at most %d years from the start in a shop with shifts", mostYears)
	check := func(table string, row int, column string, time float64) {
		if math.Abs(time) > most {
			v.faultf(table, row, column, "found %s, %s", v.clock.Length(time), limit)
		}
	}
	if v.Now > most {
		v.tableFaultf("", "now", "found %s, %s", v.clock.Length(v.Now), limit)
	}
	if len(v.Tariff) > 0 && v.horizon > most {
		v.tableFaultf("tariff", "length", "found lengths that sum to %s, %s", v.clock.Length(v.horizon), limit)
	}
	for row, fixed := range v.Fixed {
		check("fixed", row, "start", fixed.Start)
		check("fixed", row, "end", valueOr(fixed.End, 0))
	}
	for row, setup := range v.Setups {
		check("setups", row, "time", setup.Time)
	}
	for row, precedence := range v.Precedences {
		check("precedences", row, "lag", precedence.Lag)
	}
	v.eachJob(func(table string, row int, job *job) {
		check(table, row, "release", max(0, job.Release))
		if job.EarlinessWeight > 0 && !math.IsInf(job.Due, 0) {
			check(table, row, "due", max(0, job.Due))
		}
		if longest := job.longestStep(); longest > most {
			v.faultf(table, row, "", "found a step of %s with its setup and wait, %s", v.clock.Length(longest), limit)
		}
	})
}

// eachJob visits each job at its first row.
func (f *factory) eachJob(visit func(table string, row int, job *job)) {
	for row := range f.Jobs {
		visit("jobs", row, &f.jobs[row])
	}
	next := len(f.Jobs)
	for row, op := range f.Operations {
		if next < len(f.jobs) && op.Job == f.jobs[next].Job {
			visit("operations", row, &f.jobs[next])
			next++
		}
	}
}

func (j *job) longestStep() (longest float64) {
	for _, way := range j.Ways {
		longest = max(longest, way.SetupTime+j.timeOf(way)+way.WaitAfter)
	}
	return longest
}

func (v *validator) checkMagnitudes() {
	const advice = "expected at most %v; use a larger unit"
	if len(v.Tariff) > 0 && v.horizon > schema.MaxMagnitude {
		v.tableFaultf("tariff", "length", "found lengths that sum to %v, "+advice, v.horizon, schema.MaxMagnitude)
	}
	total := 0.0
	v.eachJob(func(table string, row int, job *job) {
		before := total
		for _, route := range job.routes {
			total += float64(len(route.steps)) * job.longestStep()
		}
		if before <= schema.MaxMagnitude && total > schema.MaxMagnitude {
			v.faultf(table, row, "", "found times that may sum to %.3g with this job's, "+advice, total, schema.MaxMagnitude)
		}
	})
}
