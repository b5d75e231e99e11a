package backends

import (
	"math"

	"example.com/milp/model"
)

// maxSweeps limits the time that a long chain of rows can take. Each sweep follows a chain as far as it runs
// in one direction.
const maxSweeps = 50

// A box holds a lower and an upper bound for each variable.
type box struct{ lower, upper []float64 }

// impliedBounds tightens the bounds of the variables by what each unconditional row leaves them,
// for as long as that finds bounds which were missing.
func impliedBounds(m *model.Model) *box {
	a := m.Arrays()
	b := &box{make([]float64, m.NumVars()), make([]float64, m.NumVars())}
	for index := range b.lower {
		b.lower[index], b.upper[index] = m.Range(m.VarAt(index))
	}
	for sweep, found := 0, true; found && sweep < maxSweeps; sweep++ {
		found = false
		for row := range a.RowLower {
			if sweep%2 == 1 {
				row = m.NumRows() - 1 - row
			}
			if _, conditional := a.IndicatorOf(row); !conditional {
				below, above := b.tighten(&a, row, 1, a.RowUpper[row]), b.tighten(&a, row, -1, -a.RowLower[row])
				found = found || below || above
			}
		}
	}
	return b
}

// tighten applies sign · row ≤ limit, and reports whether that gave a missing bound.
// Bounds never cross: whether the model is infeasible is for the solver to say.
func (b *box) tighten(a *model.Arrays, row int, sign, limit float64) (found bool) {
	if math.IsInf(limit, 0) {
		return false
	}
	columns, values := a.Row(row)
	least := func(i int) float64 {
		return min(sign*values[i]*b.lower[columns[i]], sign*values[i]*b.upper[columns[i]])
	}
	// The other terms are summed from both ends, since taking one term from the total would lose digits.
	before, after := 0.0, make([]float64, len(columns)+1)
	for i := len(columns) - 1; i >= 0; i-- {
		after[i] = after[i+1] + least(i)
	}
	for i, column := range columns {
		coefficient := sign * values[i]
		bound := (limit - before - after[i+1]) / coefficient
		before += least(i)
		if !(math.Abs(bound) < model.InfiniteBound) {
			continue
		}
		if a.Kind[column].IsInteger() {
			direction := math.Copysign(1, coefficient)
			bound = direction * math.Floor(direction*bound+Tolerance)
		}
		if lower, upper := b.lower[column], b.upper[column]; coefficient > 0 {
			found, b.upper[column] = found || math.IsInf(upper, 0), min(upper, max(bound, lower))
		} else {
			found, b.lower[column] = found || math.IsInf(lower, 0), max(lower, min(bound, upper))
		}
	}
	return found
}
