package milp

import (
	"fmt"
	"io"
	"slices"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/report"
	"example.com/milp/problems"
)

// drawResult adapts a writer of reports to one result.
func drawResult(draw func(io.Writer, report.Report) error) func(io.Writer, problems.Instance, *Result) error {
	return func(w io.Writer, inst problems.Instance, result *Result) error {
		content, err := newReport(inst, result)
		if err != nil {
			return err
		}
		content.Notes = slices.Concat(result.Notes, result.Conflicts)
		return draw(w, content)
	}
}

// newReport refuses a schedule that is not the instance's, since a page vouches for what it shows.
func newReport(inst problems.Instance, results ...*Result) (report.Report, error) {
	if inst == nil {
		return report.Report{}, badOption("only a schedule can be drawn, and that needs its instance")
	}
	entry, err := catalog.Find(inst.Problem())
	if err != nil {
		return report.Report{}, err
	}
	content := report.Report{Instance: inst, Columns: entry.Columns}
	for _, result := range results {
		if result.Schedule != nil {
			if result, err = recheck(inst, result); err != nil {
				return report.Report{}, err
			}
		}
		content.Plans = append(content.Plans, planOf(result))
	}
	return content, nil
}

// recheck gives a result the checker's figures. If they are not the result's
// own, the schedule or the instance was edited, and the proof no longer holds.
func recheck(inst problems.Instance, result *Result) (*Result, error) {
	evaluation := inst.Check(result.Schedule)
	if !evaluation.Valid() {
		return nil, fmt.Errorf("%w of this instance:\n%w", ErrInvalidSchedule, evaluation.Err())
	}
	checked := *result
	checked.Objective, checked.Terms, checked.StandardError = &evaluation.Objective, evaluation.Terms, evaluation.StandardError
	if drift := relativeGap(checked.Objective, result.Objective); drift == nil || *drift > DefaultGap {
		checked.Status, checked.Bound, checked.Trace = Feasible, nil, nil
	}
	if checked.Status != Optimal {
		checked.Status = Feasible
	}
	checked.Gap = relativeGap(checked.Objective, checked.Bound)
	return &checked, nil
}

func planOf(result *Result) report.Plan {
	plan := report.Plan{
		Status: string(result.Status), StopReason: string(result.StopReason), Method: result.Method,
		Seconds: result.Seconds, StandardError: result.StandardError,
		Objective: result.Objective, Bound: result.Bound, Gap: result.Gap, Terms: result.Terms, Schedule: result.Schedule,
	}
	for _, progress := range result.Trace {
		plan.Trace = append(plan.Trace, report.Moment(progress))
	}
	return plan
}
