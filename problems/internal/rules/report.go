package rules

import (
	"fmt"

	"example.com/milp/problems"
)

// Row is a task with its place in the schedule, counted from 1.
type Row struct {
	*problems.Task
	Number int
}

// Rows numbers a copy of a schedule, which a checker may complete.
func Rows(schedule problems.Schedule) []Row {
	rows, tasks := make([]Row, len(schedule)), append(problems.Schedule(nil), schedule...)
	for i := range tasks {
		rows[i] = Row{&tasks[i], i + 1}
	}
	return rows
}

// Report collects broken rules.
type Report struct {
	Clock
	Violations []problems.Violation
	// Unpriced says that the rows are too broken to have an objective.
	Unpriced bool
}

// Place is the rows that break a rule.
type Place struct {
	report     *Report
	row, other int
}

// At is the place of a rule that one row breaks.
func (r *Report) At(row Row) Place { return Place{r, row.Number, 0} }

// Between is the place of a rule that a row breaks by clashing with another.
func (r *Report) Between(row, other Row) Place { return Place{r, row.Number, other.Number} }

// Nowhere is the place of a rule that no one row breaks.
func (r *Report) Nowhere() Place { return Place{report: r} }

// Addf records a broken rule.
func (p Place) Addf(rule, format string, args ...any) {
	p.report.Violations = append(p.report.Violations, problems.Violation{
		Rule: rule, Message: fmt.Sprintf(format, args...), Row: p.row, OtherRow: p.other,
	})
}

// Rejectf records a broken rule that leaves the schedule without an objective.
func (p Place) Rejectf(rule, format string, args ...any) {
	p.Addf(rule, format, args...)
	p.report.Unpriced = true
}

// Describe names a row's work and its machine, if it has one.
func Describe(row Row) string {
	if row.Machine == "" {
		return Label(row)
	}
	return fmt.Sprintf("%s on machine %q", Label(row), row.Machine)
}

// Label names a row's work.
func Label(row Row) string {
	switch {
	case row.Step != 0:
		return fmt.Sprintf("job %q step %d", row.Job, row.Step)
	case row.Stage != 0:
		return fmt.Sprintf("job %q stage %d", row.Job, row.Stage)
	}
	return fmt.Sprintf("job %q", row.Job)
}
