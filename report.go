package milp

import (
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
		content.Plans = append(content.Plans, planOf(result))
	}
	return content, nil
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
