package tou

import (
	"cmp"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// Check judges a schedule. Its terms are energy_cost, which is the objective,
// and makespan.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	report, rows := rules.Report{Clock: rules.ClockOf(inst)}, rules.Rows(schedule)
	operations, meter, horizon := inst.operationsByPair(), rules.NewMeter(inst.Prices(), report.Unit), inst.horizon()
	runs := inst.checkEachJobOnce(&report, rows)
	bookings := map[string][]rules.Booking{}
	cost, priced := 0.0, true
	for _, task := range rows {
		op, eligible := operations[pair{task.Job, task.Machine}]
		if _, known := runs[task.Job]; known && !eligible {
			report.At(task).Addf("eligibility", "machine %q cannot run job %q", task.Machine, task.Job)
		}
		if !report.Times(task) || !eligible {
			priced = false
			continue
		}
		if op.SetupTime == 0 && task.SetupStart == 0 {
			task.SetupStart = task.Start // a job without a setup may leave setup_start out
		}
		report.Duration(task, op.Time)
		inst.checkSetup(&report, task, op)
		if rules.Before(horizon, task.End) {
			report.At(task).Addf("horizon", "%s ends at %s, after the tariff ends at %s",
				rules.Describe(task), report.Moment(task.End), report.Moment(horizon))
		}
		booking := rules.Booking{From: min(task.SetupStart, task.Start), Row: task}
		bookings[task.Machine] = append(bookings[task.Machine], booking)
		cost += op.SetupPower*meter.Cost(task.SetupStart, op.SetupTime) + op.Power*meter.Cost(task.Start, op.Time)
	}
	report.Overlaps("machine", bookings)
	evaluation := problems.Evaluation{Objective: cost, Violations: report.Violations}
	if priced {
		evaluation.Terms = map[string]float64{"energy_cost": cost, "makespan": schedule.Makespan()}
	}
	return evaluation
}

// checkEachJobOnce returns the rows that run each job of the instance.
func (inst *Instance) checkEachJobOnce(report *rules.Report, rows []rules.Row) map[string][]rules.Row {
	jobs := inst.jobs()
	runs := make(map[string][]rules.Row, len(jobs))
	for _, job := range jobs {
		runs[job] = nil
	}
	for _, task := range rows {
		if earlier, known := runs[task.Job]; known {
			runs[task.Job] = append(earlier, task)
		} else {
			report.At(task).Addf("unknown", "job %q is not in the instance", task.Job)
		}
	}
	for _, job := range jobs {
		switch run := runs[job]; {
		case len(run) == 0:
			report.Nowhere().Addf("missing", "job %q is not scheduled", job)
		case len(run) > 1:
			report.Between(run[1], run[0]).Addf("duplicate", "job %q is scheduled %d times", job, len(run))
		}
	}
	return runs
}

func (inst *Instance) checkSetup(report *rules.Report, task rules.Row, op Operation) {
	switch ready := task.SetupStart + op.SetupTime; {
	case rules.Before(task.Start, ready):
		report.At(task).Addf("setup", "%s starts at %s, before its setup ends at %s",
			rules.Describe(task), report.Moment(task.Start), report.Moment(ready))
	case inst.SetupMode == Attached && rules.Before(ready, task.Start):
		report.At(task).Addf("setup", "%s starts at %s, but its attached setup ends at %s",
			rules.Describe(task), report.Moment(task.Start), report.Moment(ready))
	}
}

// Earliest gives a valid schedule's tasks, on the same machines and in the same
// order, with every wait removed.
func (inst *Instance) Earliest(schedule problems.Schedule) problems.Schedule {
	operations, free := inst.operationsByPair(), map[string]float64{}
	packed := slices.Clone(schedule)
	slices.SortStableFunc(packed, func(a, b problems.Task) int { return cmp.Compare(a.Start, b.Start) })
	for i := range packed {
		task := &packed[i]
		op := operations[pair{task.Job, task.Machine}]
		task.SetupStart = free[task.Machine]
		task.Start = task.SetupStart + op.SetupTime
		task.End = task.Start + op.Time
		free[task.Machine] = task.End
	}
	return packed
}
