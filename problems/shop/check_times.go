package shop

import (
	"cmp"
	"fmt"

	"example.com/milp/problems/internal/rules"
)

// checkCalendar checks that an operation starts at an open moment, pauses only if it may, and ends when it is done.
func (c *checker) checkCalendar(op *operation) {
	open, work := op.calendar.window(op.Start), op.job.timeOf(op.way)
	switch {
	case rules.Before(op.Start, open.from):
		c.At(op.Row).Addf("closed", "%s starts at %s, when %s",
			rules.Describe(op.Row), c.Moment(op.Start), c.whatIsClosed(op, op.Start))
	case !op.way.Pausable && rules.Before(open.to, open.from+work):
		c.At(op.Row).Addf("pause", "%s must run its %s in one piece from %s, but at %s %s", rules.Describe(op.Row),
			c.Length(work), c.Moment(op.Start), c.Moment(open.to), c.whatIsClosed(op, open.to))
	default:
		c.checkEnd(op, "duration")
	}
}

func (c *checker) whatIsClosed(op *operation, at float64) string {
	switch machine, worker := op.way.Machine, op.way.Worker; {
	case machine != "" && c.calendars.of(machine, "").window(at).from > at:
		return "the machine is closed"
	case worker != "":
		return fmt.Sprintf("worker %q is away", worker)
	}
	return "the shop is closed"
}

// checkEnd checks that an operation ends as soon as it has had its time.
func (c *checker) checkEnd(op *operation, rule string) {
	work := op.job.timeOf(op.way)
	if op.calendar.mayEndAt(op.End, op.Start, work) {
		return
	}
	end := op.calendar.finish(op.Start, work)
	expected := "at " + c.Moment(end)
	if len(c.Shifts) > 0 && end > c.calendars.extent.to {
		expected = "more than a week later"
	}
	c.At(op.Row).Addf(rule, "%s runs from %s to %s, but its time of %s is over %s",
		rules.Describe(op.Row), c.Moment(op.Start), c.Moment(op.End), c.Length(work), expected)
}

// checkFixed checks that a fixed row is kept as given.
func (c *checker) checkFixed(op *operation) {
	fixed, at := op.fixed, c.At(op.Row)
	keeps := func(found, given, implied string) bool {
		return found == given || found == implied && given == ""
	}
	if !keeps(op.Machine, fixed.Machine, op.way.Machine) || !keeps(op.Worker, fixed.Worker, op.way.Worker) {
		at.Addf("fixed", "%s is done %s, but is fixed %s", rules.Label(op.Row), describeWay(op.Machine, op.Worker),
			describeWay(cmp.Or(fixed.Machine, op.way.Machine), cmp.Or(fixed.Worker, op.way.Worker)))
	}
	switch {
	case !rules.Same(op.Start, fixed.Start):
		at.Addf("fixed", "%s starts at %s, but is fixed to start at %s",
			rules.Describe(op.Row), c.Moment(op.Start), c.Moment(fixed.Start))
	case fixed.End != nil && !rules.Same(op.End, *fixed.End):
		at.Addf("fixed", "%s ends at %s, but is fixed to end at %s",
			rules.Describe(op.Row), c.Moment(op.End), c.Moment(*fixed.End))
	case fixed.End == nil && op.history:
		c.checkEnd(op, "fixed")
	}
}

func describeWay(machine, worker string) string {
	on := "on no machine"
	if machine != "" {
		on = fmt.Sprintf("on machine %q", machine)
	}
	if worker == "" {
		return on + " without a worker"
	}
	return fmt.Sprintf("%s by worker %q", on, worker)
}
