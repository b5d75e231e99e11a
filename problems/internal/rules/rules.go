// Package rules holds what the five checkers share. No search or formulation may import it.
package rules

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"example.com/milp/problems"
)

// Before reports whether a is earlier than b by more than rounding explains:
// two times written to six decimals, or the last digits of large ones.
func Before(a, b float64) bool {
	return a < b-(2e-6+1e-12*max(math.Abs(a), math.Abs(b)))
}

// Report collects broken rules.
type Report struct {
	Violations []problems.Violation
	// Unpriced says that the rows are too broken to have an objective.
	Unpriced bool
}

// Addf records a broken rule.
func (r *Report) Addf(rule, format string, args ...any) {
	r.Violations = append(r.Violations, problems.Violation{Rule: rule, Message: fmt.Sprintf(format, args...)})
}

// Rejectf records a broken rule that leaves the schedule without an objective.
func (r *Report) Rejectf(rule, format string, args ...any) {
	r.Addf(rule, format, args...)
	r.Unpriced = true
}

// Times checks that a task's times are finite and not negative. It reports
// whether they are finite, and so fit for further checks.
func (r *Report) Times(task problems.Task) bool {
	if sum := task.SetupStart + task.Start + task.End; math.IsNaN(sum) || math.IsInf(sum, 0) {
		r.Rejectf("time", "%s has a time that is not a finite number", Describe(task))
		return false
	}
	if first := min(task.SetupStart, task.Start); Before(first, 0) {
		r.Addf("time", "%s starts at %.10g, before time 0", Describe(task), first)
	}
	return true
}

// Duration checks that a task lasts as long as it should.
func (r *Report) Duration(task problems.Task, want float64) {
	if Before(task.End, task.Start+want) || Before(task.Start+want, task.End) {
		r.Addf("duration", "%s runs from %.10g to %.10g, which is %.10g; expected %.10g",
			Describe(task), task.Start, task.End, task.End-task.Start, want)
	}
}

// Precedence checks that first ends by the time at which second begins.
func (r *Report) Precedence(first, second problems.Task, begins float64) {
	if Before(begins, first.End) {
		r.Addf("precedence", "%s begins at %.10g, before %s ends at %.10g",
			Describe(second), begins, Describe(first), first.End)
	}
}

// Booking is a task's hold on a machine or a worker from From to the task's end.
type Booking struct {
	From float64
	Task problems.Task
}

// Overlaps checks that no resource holds two tasks at once. It sorts each
// resource's bookings by time. kind is "machine" or "worker".
func (r *Report) Overlaps(kind string, byResource map[string][]Booking) {
	for _, resource := range slices.Sorted(maps.Keys(byResource)) {
		bookings := byResource[resource]
		// Midpoints keep a task of no length ahead of one that starts with it, rounding aside.
		slices.SortStableFunc(bookings, func(a, b Booking) int {
			return cmp.Compare(a.From+a.Task.End, b.From+b.Task.End)
		})
		longest := 0
		for i := 1; i < len(bookings); i++ {
			held, next := bookings[longest], bookings[i]
			if Before(next.From, held.Task.End) {
				r.Addf("overlap", "on %s %q, %s (%.10g to %.10g) overlaps %s (%.10g to %.10g)", kind, resource,
					label(next.Task), next.From, next.Task.End, label(held.Task), held.From, held.Task.End)
			}
			if next.Task.End > held.Task.End {
				longest = i
			}
		}
	}
}

// Describe names a task and its machine.
func Describe(task problems.Task) string {
	return fmt.Sprintf("%s on machine %q", label(task), task.Machine)
}

func label(task problems.Task) string {
	switch {
	case task.Step != 0:
		return fmt.Sprintf("job %q step %d", task.Job, task.Step)
	case task.Stage != 0:
		return fmt.Sprintf("job %q stage %d", task.Job, task.Stage)
	}
	return fmt.Sprintf("job %q", task.Job)
}
