package milp

import (
	"fmt"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/valuefile"
	"example.com/milp/internal/report/review"
	"example.com/milp/internal/solve"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Check judges anyone's schedule: it lists every broken rule and recomputes the
// objective. Its error is about the instance; a bad schedule is no error.
func Check(inst problems.Instance, schedule problems.Schedule) (problems.Evaluation, error) {
	if err := catalog.Validate(inst); err != nil {
		return problems.Evaluation{}, err
	}
	return inst.Check(schedule), nil
}

// Recheck holds a result that was read from a file against an instance, and
// gives a copy with the checker's figures and the instance's notes. If the figures
// are not the result's own, the schedule or the instance was edited, and the copy
// claims no proof. The error for a broken rule wraps [ErrInvalidSchedule].
func Recheck(inst problems.Instance, result *Result) (*Result, error) {
	evaluation, err := Check(result.Planned(inst), result.Schedule)
	if err != nil {
		return nil, err
	}
	if !evaluation.Valid() {
		for i, violation := range evaluation.Violations {
			evaluation.Violations[i].Message = review.Describe(review.InFile(violation, result.FileRows))
		}
		return nil, fmt.Errorf("%w of this instance:\n%w", ErrInvalidSchedule, evaluation.Err())
	}
	checked := *result
	checked.Objective, checked.StandardError = &evaluation.Objective, evaluation.StandardError
	checked.Terms = evaluation.Terms
	checked.Notes, checked.Warnings = problems.SourceOf(inst).Before(result.Notes, result.Warnings)
	drift := solve.RelativeGap(checked.Objective, result.Objective)
	if edited := drift == nil || *drift > DefaultGap; edited || result.Status != Optimal {
		checked.Status = Feasible
		if edited {
			checked.Bound, checked.Trace = nil, nil
		}
	}
	checked.Gap = solve.RelativeGap(checked.Objective, checked.Bound)
	return &checked, nil
}

// CheckModel judges anyone's values for a model: it lists every row, bound and integrality that they
// break by more than [backends.Tolerance], and recomputes the objective. A missing value is a violation,
// never 0, and Terms is then nil. The error is about the model.
func CheckModel(m *model.Model, values map[string]float64) (problems.Evaluation, error) {
	var evaluation problems.Evaluation
	if err := (backends.Options{}).Validate(m); err != nil {
		return evaluation, err
	}
	report := func(rule, message string) {
		evaluation.Violations = append(evaluation.Violations, problems.Violation{Rule: rule, Message: message})
	}
	point, unknown := valuefile.Point(m, values)
	for _, name := range unknown {
		report("unknown", fmt.Sprintf("%s is no variable of the model", name))
	}
	rules := map[model.Rule]string{model.RuleRow: "row", model.RuleBounds: "bounds", model.RuleIntegrality: "integer"}
	complete := !slices.ContainsFunc(point, math.IsNaN)
	for _, violation := range m.Violations(point, backends.Tolerance) {
		switch missing := math.IsNaN(violation.Value); {
		case missing && violation.Rule == model.RuleBounds:
			report("missing", violation.String())
		case !missing || complete:
			report(rules[violation.Rule], violation.String())
		}
	}
	if objective := m.ObjectiveValue(point); !math.IsNaN(objective) && !math.IsInf(objective, 0) {
		evaluation.Objective, evaluation.Terms = objective, map[string]float64{}
	}
	return evaluation, nil
}
