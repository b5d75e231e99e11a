package milp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/model"
	"example.com/milp/problems"
)

func variableKeys(m *model.Model) []string {
	return distinctKeys(m.NumVars(), func(index int) string { return m.VarName(m.VarAt(index)) })
}

func rowKeys(m *model.Model) []string { return distinctKeys(m.NumRows(), m.RowName) }

// distinctKeys makes names fit to be the keys of a JSON object.
func distinctKeys(count int, name func(int) string) []string {
	keys, first := make([]string, count), make(map[string]int, count)
	for index := count - 1; index >= 0; index-- {
		keys[index] = strings.ToValidUTF8(name(index), "?")
		first[keys[index]] = index
	}
	for index := range keys {
		for owner, taken := first[keys[index]]; taken && owner != index; owner, taken = first[keys[index]] {
			keys[index] += "~" + strconv.Itoa(index)
		}
	}
	return keys
}

func byName(keys []string, values []float64) map[string]float64 {
	if values == nil {
		return nil
	}
	named := make(map[string]float64, len(keys))
	for index, key := range keys {
		named[key] = values[index] + 0 // which turns -0 into 0
	}
	return named
}

// pointOf puts values in the model's order, with NaN where there is none, and lists the names left over.
func pointOf(m *model.Model, values map[string]float64) (point []float64, unknown []string) {
	point = slices.Repeat([]float64{math.NaN()}, m.NumVars())
	left := maps.Clone(values)
	for index, key := range variableKeys(m) {
		if value, given := left[key]; given {
			point[index] = value
			delete(left, key)
		}
	}
	return point, slices.Sorted(maps.Keys(left))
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
	point, unknown := pointOf(m, values)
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
