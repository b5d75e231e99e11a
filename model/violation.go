package model

import (
	"fmt"
	"math"
	"strings"
)

// Rule is the kind of requirement that a point can break.
type Rule uint8

// The rules of a model.
const (
	RuleRow         Rule = iota // a row lies within its bounds, if its condition holds or it has none
	RuleBounds                  // a variable has a value within its bounds
	RuleIntegrality             // an integer variable is whole
	RuleSOS                     // no more members of a special ordered set differ from 0 than it allows
)

// Violation is one requirement that a point breaks.
type Violation struct {
	Rule         Rule
	Index        int    // of the row, variable or set
	Name         string // of the row, variable or set
	Value        float64
	Lower, Upper float64
	Amount       float64 // the distance to the nearest allowed value; infinite if Value is not a finite number
}

// String describes the violation in one line.
func (v Violation) String() string {
	subject := "variable " + v.Name
	if v.Rule == RuleRow {
		subject = "row " + v.Name
	}
	switch {
	case v.Rule == RuleSOS:
		return fmt.Sprintf("set %s has a member at %v beyond those that may differ from 0", v.Name, v.Value)
	case math.IsNaN(v.Value):
		return subject + " has no value"
	case v.Rule == RuleIntegrality:
		return fmt.Sprintf("%s is %v, not a whole number", subject, v.Value)
	case v.Value < v.Lower:
		return fmt.Sprintf("%s is %v, below its lower bound %v", subject, v.Value, v.Lower)
	case v.Value > v.Upper:
		return fmt.Sprintf("%s is %v, above its upper bound %v", subject, v.Value, v.Upper)
	}
	return fmt.Sprintf("%s is %v", subject, v.Value)
}

// Violations lists every bound, integrality, row and set that a point breaks by more than tolerance:
// variables first, then rows, then sets. The tolerance is absolute; rows are also allowed the
// rounding error of their sum. A missing or NaN value is a violation.
func (m *Model) Violations(point []float64, tolerance float64) []Violation {
	if missing := m.NumVars() - len(point); missing > 0 {
		point = extend(point[:len(point):len(point)], missing, math.NaN())
	}
	var found []Violation
	for index := range m.NumVars() {
		domain, value := m.data.Domain(index), point[index]
		outside := interval{domain.Lower, domain.Upper}.distance(value)
		if domain.Kind.IsSemi() && math.Abs(value) < outside {
			outside = math.Abs(value)
		}
		if outside > tolerance {
			found = append(found, Violation{RuleBounds, index, m.varName(index), value, domain.Lower, domain.Upper, outside})
		}
		if fraction := math.Abs(value - math.Round(value)); domain.Kind.IsInteger() && fraction > tolerance {
			found = append(found, Violation{RuleIntegrality, index, m.varName(index), value, domain.Lower, domain.Upper,
				fraction})
		}
	}
	for row := range m.NumRows() {
		bounds := interval{m.data.RowLower[row], m.data.RowUpper[row]}
		value, rounding := m.activity(row, point)
		if outside := bounds.distance(value); outside > tolerance+rounding && m.data.binds(row, point) {
			found = append(found, Violation{RuleRow, row, m.RowName(row), value, bounds.lower, bounds.upper, outside})
		}
	}
	for index := range m.data.Sets {
		if violation := m.setViolation(index, point); violation.Amount > tolerance {
			violation.Name = m.SetAt(index).Name()
			found = append(found, violation)
		}
	}
	return found
}

// activity returns a row's value at a point, and the error that floating point may have put in it.
func (m *Model) activity(row int, point []float64) (value, rounding float64) {
	const relativeError = 1e-13
	columns, coefficients := m.data.Row(row)
	for i, column := range columns {
		product := coefficients[i] * point[column]
		value += product
		rounding += relativeError * math.Abs(product)
	}
	if !isFinite(value) {
		return value, 0
	}
	return value, rounding
}

func (i interval) distance(value float64) float64 {
	if !isFinite(value) {
		return math.Inf(1)
	}
	return max(i.lower-value, value-i.upper, 0)
}

// Check returns nil if the model has no mistake and the point is feasible to within tolerance.
// Otherwise its error names the first few [Model.Violations].
func (m *Model) Check(point []float64, tolerance float64) error {
	const shown = 5
	if err := m.Err(); err != nil {
		return err
	}
	if len(point) != m.NumVars() {
		return fmt.Errorf("the point has %d values for %d variables", len(point), m.NumVars())
	}
	violations := m.Violations(point, tolerance)
	if len(violations) == 0 {
		return nil
	}
	var lines []string
	for _, v := range violations[:min(shown, len(violations))] {
		lines = append(lines, v.String())
	}
	if hidden := len(violations) - shown; hidden > 0 {
		lines = append(lines, fmt.Sprintf("and %d more", hidden))
	}
	return fmt.Errorf("the point is infeasible: %s", strings.Join(lines, "; "))
}
