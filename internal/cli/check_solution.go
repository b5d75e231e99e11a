package cli

import (
	"context"
	"fmt"
	"strings"

	"example.com/milp"
	"example.com/milp/problems"
)

// solution judges another solver's solution of an exported model.
func (r *checkRequest) solution(ctx context.Context, a *app, instancePath, path string) (checkReport, error) {
	inst, err := r.load.instance(a, instancePath)
	if err != nil {
		return checkReport{}, err
	}
	result, claimed, err := milp.CheckSolution(ctx, inst, path, r.export)
	if err != nil {
		return checkReport{}, err
	}
	if r.load.options.Strict && len(result.Warnings) > 0 {
		return checkReport{}, badInput(fmt.Errorf("%s: refused by --strict: %s", path, strings.Join(result.Warnings, "\n")))
	}
	a.remarks(result)
	evaluation := problems.Evaluation{
		Objective: *result.Objective, StandardError: result.StandardError, Terms: result.Terms,
	}
	report := newCheckReport(evaluation)
	report.instance, report.schedule, report.result, report.Warnings = inst, result.Schedule, result, result.Warnings
	report.Change = changeFromClaim(evaluation, &milp.Result{Objective: claimed})
	if r.against != "" {
		report.Change, err = r.load.changeFrom(a, r.against, inst, result.Schedule, evaluation)
	}
	return report, err
}

// save writes the result of a schedule that has passed.
func (r *checkRequest) save(report checkReport) error {
	if len(r.outputs) == 0 || !report.Valid {
		return nil
	}
	result, err := milp.Recheck(report.instance, report.result)
	for _, path := range r.outputs {
		if err == nil {
			err = milp.SaveResult(path, report.instance, result)
		}
	}
	return err
}
