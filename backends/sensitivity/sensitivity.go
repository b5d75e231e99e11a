// Package sensitivity says how far each cost and right-hand side of a linear programme may move before its
// optimal basis changes.
//
// It works from the values and duals alone, so that the ranges mean the same with every back end that gives duals.
package sensitivity

import (
	"context"
	"errors"
	"math"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// The tolerances apply once the matrix is scaled to entries near 1.
const (
	// roundingError is what a sum of doubles may be off by, relative to its terms.
	roundingError = 1e-12
	// zeroTolerance is the size below which an entry of the tableau, or a distance to a bound, is noise.
	zeroTolerance = 1e-9
	// solverTolerance is just above what solvers allow a price that they take for 0.
	solverTolerance = 1e-6
)

var errUnstable = errors.New("the basis is too close to singular")

// Ranges hold for one number at a time, with all others as they are.
//
// At a degenerate optimum several bases are optimal, and these are the ranges of one of them. What they promise
// still holds, but it may also hold beyond their ends.
type Ranges struct {
	// Costs has, for each variable, the costs for which the solution's values stay optimal.
	Costs []Range
	// RHS has, for each row, the right-hand sides for which the duals stay optimal, so that the objective changes
	// at the rate of the row's dual. The sides of an equation move together. Of a row with two sides the one
	// nearer to the row's value moves, and not past the other.
	RHS []Range
}

// Analyze returns the ranges for an optimal solution of m, with its duals. Its time grows with the number of rows
// times the number of nonzeros, and it returns the error of ctx if that ends first.
func Analyze(ctx context.Context, m *model.Model, s *backends.Solution) (*Ranges, error) {
	if err := validate(m, s); err != nil {
		return nil, err
	}
	p := newProgramme(m, s)
	b, err := findBasis(ctx, p)
	if err != nil {
		return nil, err
	}
	a := analysis{programme: p, basis: b, steps: make([]interval, len(p.columns)),
		sideSteps: make([]interval, m.NumRows())}
	for index, c := range p.columns {
		a.steps[index] = everything()
		if !b.has[index] {
			a.steps[index].limit(c.price, 1, c.optimalPrices())
		}
	}
	for row := range a.sideSteps {
		a.sideSteps[row] = everything()
	}
	inverseRow, tableauRow := make([]float64, m.NumRows()), make([]float64, len(p.columns))
	for position := range b.pivots {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		b.inverseRow(position, inverseRow)
		p.multiply(inverseRow, tableauRow)
		if !a.testRatios(b.pivots[position].column, tableauRow) {
			return nil, errUnstable
		}
	}
	return a.ranges(m), nil
}

func validate(m *model.Model, s *backends.Solution) error {
	switch err := (backends.Options{}).Validate(m); {
	case err != nil:
		return err
	case m.IsMIP():
		return errors.New("only a linear programme has ranges; fix or relax the integer variables first")
	case s == nil || s.Status != backends.Optimal:
		return errors.New("only an optimal solution has ranges")
	case len(s.Values) != m.NumVars() || s.Duals != nil && len(s.Duals) != m.NumRows():
		return errors.New("the solution is not of the model's size")
	case len(s.Duals) != m.NumRows() || len(s.ReducedCosts) != m.NumVars():
		return errors.New("the solution has no duals")
	}
	return nil
}

// An analysis narrows the steps that each number may take, one row of the tableau after another.
type analysis struct {
	*programme
	basis     *basis
	steps     []interval // of each column's cost
	sideSteps []interval // of each nonbasic row's value
}

// testRatios takes the row of the tableau for one basic column. It reports false if that row is inexact.
func (a *analysis) testRatios(basic int, tableauRow []float64) bool {
	own := &a.columns[basic]
	room := own.bounds
	if own.priced {
		room = interval{own.value, own.value}
	}
	for index, entry := range tableauRow {
		if index == basic {
			entry--
		}
		switch c := &a.columns[index]; {
		case math.Abs(entry) <= zeroTolerance:
		case a.basis.has[index]:
			if !(math.Abs(entry) <= solverTolerance) {
				return false
			}
		default:
			a.steps[basic].limit(c.price, -entry, c.optimalPrices())
			if row := index - a.vars; row >= 0 {
				a.sideSteps[row].limit(own.value, -entry, room)
			}
		}
	}
	return true
}

func (a *analysis) ranges(m *model.Model) *Ranges {
	arrays := m.Arrays()
	r := &Ranges{make([]Range, m.NumVars()), make([]Range, m.NumRows())}
	for index, cost := range arrays.Cost {
		r.Costs[index] = a.steps[index].around(cost, a.sign/a.columns[index].unit)
	}
	for row := range r.RHS {
		r.RHS[row] = a.sideRange(row)
	}
	return r
}

func (a *analysis) sideRange(row int) Range {
	c := &a.columns[a.vars+row]
	side, allowed := c.bounds.upper, interval{c.bounds.lower, math.Inf(1)}
	if c.value-c.bounds.lower < c.bounds.upper-c.value {
		side, allowed = c.bounds.lower, interval{math.Inf(-1), c.bounds.upper}
	}
	if math.IsInf(side, 0) {
		return Range{math.Inf(1), math.Inf(-1), math.Inf(1)}
	}
	steps, equation := a.sideSteps[row], c.bounds.lower == c.bounds.upper
	switch {
	case a.basis.has[a.vars+row] && c.priced:
		steps = interval{}
	case a.basis.has[a.vars+row] || c.inside(): // the row's value stays, and the side may come up to it
		steps = everything()
		if equation || side == c.bounds.upper {
			steps.lower = min(c.value-side, 0)
		}
		if equation || side == c.bounds.lower {
			steps.upper = max(c.value-side, 0)
		}
	case !equation:
		steps.limit(side, 1, allowed)
	}
	return steps.around(side*c.unit, c.unit)
}
