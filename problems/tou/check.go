package tou

import (
	"cmp"
	"slices"
	"sort"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// Check judges a schedule. Its terms are energy_cost, which is the objective,
// and makespan.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	var report rules.Report
	operations, meter, horizon := inst.operationsByPair(), newMeter(inst), inst.horizon()
	runs := inst.checkEachJobOnce(&report, schedule)
	bookings := map[string][]rules.Booking{}
	cost, priced := 0.0, true
	for _, task := range schedule {
		op, eligible := operations[pair{task.Job, task.Machine}]
		if _, known := runs[task.Job]; known && !eligible {
			report.Addf("eligibility", "machine %q cannot run job %q", task.Machine, task.Job)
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
			report.Addf("horizon", "%s ends at %.10g, after the tariff ends at %.10g", rules.Describe(task), task.End, horizon)
		}
		booking := rules.Booking{From: min(task.SetupStart, task.Start), Task: task}
		bookings[task.Machine] = append(bookings[task.Machine], booking)
		cost += op.SetupPower*meter.cost(task.SetupStart, op.SetupTime) + op.Power*meter.cost(task.Start, op.Time)
	}
	report.Overlaps("machine", bookings)
	evaluation := problems.Evaluation{Objective: cost, Violations: report.Violations}
	if priced {
		evaluation.Terms = map[string]float64{"energy_cost": cost, "makespan": schedule.Makespan()}
	}
	return evaluation
}

// checkEachJobOnce returns how often the schedule runs each job of the instance.
func (inst *Instance) checkEachJobOnce(report *rules.Report, schedule problems.Schedule) map[string]int {
	jobs := inst.jobs()
	runs := make(map[string]int, len(jobs))
	for _, job := range jobs {
		runs[job] = 0
	}
	for _, task := range schedule {
		if _, known := runs[task.Job]; known {
			runs[task.Job]++
		} else {
			report.Addf("unknown", "job %q is not in the instance", task.Job)
		}
	}
	for _, job := range jobs {
		switch count := runs[job]; {
		case count == 0:
			report.Addf("missing", "job %q is not scheduled", job)
		case count > 1:
			report.Addf("duplicate", "job %q is scheduled %d times", job, count)
		}
	}
	return runs
}

func (inst *Instance) checkSetup(report *rules.Report, task problems.Task, op Operation) {
	switch ready := task.SetupStart + op.SetupTime; {
	case rules.Before(task.Start, ready):
		report.Addf("setup", "%s starts at %.10g, before its setup ends at %.10g", rules.Describe(task), task.Start, ready)
	case inst.SetupMode == Attached && rules.Before(ready, task.Start):
		report.Addf("setup", "%s starts at %.10g, but its attached setup ends at %.10g",
			rules.Describe(task), task.Start, ready)
	}
}

// meter prices the draw of one kW.
type meter struct {
	periods []problems.Price
	before  []float64 // the sum of price × length over the earlier periods
	hours   float64   // in one unit of time
}

func newMeter(inst *Instance) meter {
	_, unit := inst.Clock()
	m := meter{periods: inst.Prices(), before: make([]float64, len(inst.Tariff)+1), hours: unit.Hours()}
	for k, period := range inst.Tariff {
		m.before[k+1] = m.before[k] + period.Length*period.Price
	}
	return m
}

// cost prices time outside the horizon as the nearest period.
func (m meter) cost(start, length float64) float64 {
	first, last := m.periodAt(start), m.periodAt(start+length)
	if first == last {
		return length * m.periods[first].Price * m.hours
	}
	head := (m.periods[first].End - start) * m.periods[first].Price
	tail := (start - m.periods[last].Start + length) * m.periods[last].Price
	return (head + (m.before[last] - m.before[first+1]) + tail) * m.hours
}

func (m meter) periodAt(t float64) int {
	return sort.Search(len(m.periods)-1, func(k int) bool { return t < m.periods[k].End })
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
