package shopdata

import (
	"slices"

	"example.com/milp/internal/base/calendar"
)

// OnlyMakespan reports whether the cost is the makespan's alone, each job has one route, and nothing depends on the
// clock but releases: there is no calendar, setup, deadline, tariff, cap on power or fixed work.
func (d *Data) OnlyMakespan() bool {
	timedJob := func(job Job) bool {
		return len(job.Routes) > 1 || job.Deadline < calendar.Forever || job.TardinessWeight+job.EarlinessWeight > 0
	}
	timedMode := func(mode Mode) bool {
		return !mode.Calendar.IsAlwaysOpen() || mode.Machine != None && d.Machines[mode.Machine].HasSetups ||
			d.IsCapped(&mode)
	}
	timedOp := func(op Op) bool { return op.Pinned || slices.ContainsFunc(op.Modes, timedMode) }
	return d.MakespanWeight > 0 && d.FlowWeight == 0 && !d.hasHorizon && len(d.History) == 0 && len(d.Ops) > 0 &&
		!slices.ContainsFunc(d.Jobs, timedJob) && !slices.ContainsFunc(d.Ops, timedOp)
}
