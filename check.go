package milp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/solfile"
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
	if own := result.Extended; own != nil {
		if priced := own.priced(evaluation); agree(&priced.Objective, result.Objective) {
			evaluation = priced
		} else {
			checked.Extended = nil // and its costs with it, which another schedule need not have
		}
	}
	checked.Objective, checked.StandardError = &evaluation.Objective, evaluation.StandardError
	checked.Terms = evaluation.Terms
	checked.Notes, checked.Warnings = problems.SourceOf(inst).Before(result.Notes, result.Warnings)
	if own := result.Extended; own != nil {
		checked.Notes = slices.DeleteFunc(checked.Notes, func(note string) bool { return note == own.note() })
		if checked.Extended != nil {
			checked.Notes = append(checked.Notes, own.note())
		}
	}
	edited := !agree(checked.Objective, result.Objective) || checked.Extended != result.Extended
	if edited || result.Status != Optimal {
		checked.Status = Feasible
		if edited {
			checked.Bound, checked.Trace = nil, nil
		}
	}
	checked.Gap = solve.RelativeGap(checked.Objective, checked.Bound)
	return &checked, nil
}

func agree(objective, claimed *float64) bool {
	drift := solve.RelativeGap(objective, claimed)
	return drift != nil && *drift <= DefaultGap
}

// CheckSolution reads another solver's solution of a model that [Export] wrote with the same options, and gives
// its schedule with the checker's figures. It reads the files of HiGHS, SCIP, CBC, GLPK, Gurobi and CPLEX, and
// the values of [SaveModelResult]. Names may be left false, since the file shows which subscripts it has.
//
// The result claims no proof. Claimed is the file's own objective, or nil, and a note says if the checker's differs.
// For a file that is no solution of that model, the error is a [problems.Faults] that says why.
func CheckSolution(
	ctx context.Context, inst problems.Instance, path string, options ExportOptions,
) (result *Result, claimed *float64, err error) {
	complete, err := options.complete()
	if err != nil {
		return nil, nil, err
	}
	file, err := solfile.Load(path, model.Minimize, resultFormat)
	if err != nil {
		if _, other := errors.AsType[solfile.OtherContent](err); other {
			err = fmt.Errorf("%w; a schedule is checked without --formulation", solfile.ErrFormat)
		}
		return nil, nil, problems.Faults{{File: path, Message: err.Error()}}
	}
	found, err := solve.Import(ctx, inst, complete, options.Names, path, file)
	if err != nil {
		return nil, nil, err
	}
	complete.Method = "imported"
	result = resultOf(inst, complete, &found.Result)
	result.Warnings = append(result.Warnings, found.Warnings...)
	return result, file.Objective, nil
}

// refuseSolution is nil unless a file that was given as a schedule holds the values of a model.
func refuseSolution(path string, inst problems.Instance) error {
	entry, err := catalog.Find(inst.Problem())
	if err != nil || !solfile.Is(path, resultFormat) {
		return nil //nolint:nilerr // the caller has an error of its own
	}
	return problems.Faults{{File: path, Message: "a solver's solution of a model, and no schedule; " +
		"'milp check INSTANCE SOLUTION --formulation NAME -o plan.json' makes it one. NAME stands at the head of the " +
		"exported file, and is one of " + strings.Join(entry.FormulationNames(), ", ")}}
}

// LoadModelValues is [LoadValues] that also reads the solution files that [CheckSolution] does. Where such a
// file leaves out its zeros, it fills them in.
func LoadModelValues(path string, m *model.Model) (map[string]float64, error) {
	file, err := solfile.Load(path, m.Sense(), resultFormat)
	var values map[string]float64
	if err == nil {
		values, err = file.ValuesFor(m)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return values, nil
}

// CheckModel judges anyone's values for a model: it lists every row, set, bound and integrality that
// they break by more than [backends.Tolerance], and recomputes the objective. A missing value is a violation,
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
	rules := map[model.Rule]string{
		model.RuleRow: "row", model.RuleBounds: "bounds", model.RuleIntegrality: "integer", model.RuleSOS: "sos",
	}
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
