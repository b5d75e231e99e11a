package solfile

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/model"
)

const (
	// integerTolerance is ten times the loosest of the solvers' defaults.
	integerTolerance = 1e-4
	// printError is the relative error of six digits, which is all that some formats keep.
	printError = 1e-5
	// leastPrinted bounds that error from below, since a tiny value may be written as 0 and then meet a big-M.
	leastPrinted = 1e-2
)

// Verify says why a point is no solution of a model, allowing for solvers' tolerances and for the digits of files.
func Verify(m *model.Model, point []float64) error {
	if missing := slices.IndexFunc(point, math.IsNaN); missing >= 0 {
		count := len(point) - len(slices.DeleteFunc(slices.Clone(point), math.IsNaN))
		return &Misfit{count, fmt.Sprintf("it lacks %d of the model's %d variables, such as %s",
			count, len(point), m.VarName(m.VarAt(missing)))}
	}
	arrays := m.Arrays()
	var broken, fractional []model.Violation
	for _, v := range m.Violations(point, printError) {
		switch {
		case v.Rule == model.RuleIntegrality:
			if v.Amount > integerTolerance {
				fractional = append(fractional, v)
			}
		case v.Rule == model.RuleRow:
			if v.Amount > printError+slack(&arrays, v.Index, point) {
				broken = append(broken, v)
			}
		case v.Amount > printError*(1+math.Abs(v.Value)):
			broken = append(broken, v)
		}
	}
	switch {
	case len(broken) > 0:
		return fmt.Errorf("its values break %d of the model's rows and bounds: %v", len(broken), broken[0])
	case len(fractional) > 0:
		return fmt.Errorf("%w: %d integer variables are fractional: %v", ErrRelaxed, len(fractional), fractional[0])
	}
	return nil
}

// ErrRelaxed means that a point keeps every row and bound, but is not whole.
var ErrRelaxed = errors.New("it solves only the LP relaxation")

// slack is how far the digits of a file can move a row's value at a point.
func slack(arrays *model.Arrays, row int, point []float64) (sum float64) {
	columns, coefficients := arrays.Row(row)
	for i, column := range columns {
		sum += printError * math.Abs(coefficients[i]) * max(math.Abs(point[column]), leastPrinted)
	}
	return sum
}
