package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Indicator makes a row conditional: the row must hold only where the variable in Column has the Value.
type Indicator struct {
	Row, Column int32
	Value       float64 // 0 or 1
}

// AddIndicator adds a row that must hold only when the condition is 1. The condition is a binary variable
// or its [Var.Not]. Unlike [Model.AddIf] it keeps the condition in the model, so that a solver that knows
// indicators needs no bounds, and for any other the big-M comes from the bounds at the time of the solve.
func (m *Model) AddIndicator(c Constraint, condition Linear) Row {
	row := m.Add(c)
	m.SetIndicator(row.Index(), condition)
	return row
}

// SetIndicator gives a row a condition, in place of any that it had. See [Model.AddIndicator].
func (m *Model) SetIndicator(row int, condition Linear) {
	if row < 0 || row >= m.NumRows() {
		m.failf("setting an indicator: there is no row %d", row)
		return
	}
	indicator, err := m.newIndicator(toExpr(condition))
	if err != nil {
		m.failRow(row, err)
		return
	}
	indicator.Row = int32(row)
	m.keepBinary(indicator.Column)
	// Only appending may be done in place, because clones share the array.
	switch at, found := m.data.findIndicator(row); {
	case found:
		m.data.Indicators = slices.Clone(m.data.Indicators)
		m.data.Indicators[at] = indicator
	case at < len(m.data.Indicators):
		m.data.Indicators = slices.Insert(slices.Clip(m.data.Indicators), at, indicator)
	default:
		m.data.Indicators = append(m.data.Indicators, indicator)
	}
}

func (m *Model) newIndicator(condition Expr) (Indicator, error) {
	if err := m.validateExpr(condition); err != nil {
		return Indicator{}, err
	}
	e := merged(condition)
	if len(e.terms) != 1 || e.constant != 0 && e.constant != 1 || e.terms[0].coefficient != 1-2*e.constant {
		return Indicator{}, errors.New("the condition of an indicator must be one binary variable or its Not")
	}
	v := e.terms[0].variable
	if !m.Domain(v).IsBinary() {
		return Indicator{}, fmt.Errorf("the condition on %s is not binary", m.VarName(v))
	}
	return Indicator{Column: v.index, Value: 1 - e.constant}, nil
}

// keepBinary makes it a mistake to widen a variable's bounds beyond 0 and 1.
func (m *Model) keepBinary(column int32) {
	m.assumed = extend(m.assumed, m.NumVars()-len(m.assumed), everything())
	assumed := &m.assumed[column]
	assumed.lower, assumed.upper = max(assumed.lower, 0), min(assumed.upper, 1)
}

// IndicatorOf returns the condition of a row, if it has one.
func (a *Arrays) IndicatorOf(row int) (Indicator, bool) {
	at, found := a.findIndicator(row)
	if !found {
		return Indicator{}, false
	}
	return a.Indicators[at], true
}

func (a *Arrays) findIndicator(row int) (at int, found bool) {
	return slices.BinarySearchFunc(a.Indicators, row, func(i Indicator, row int) int { return int(i.Row) - row })
}

// binds reports whether a row must hold at a point. An integer condition counts as its nearest whole value.
func (a *Arrays) binds(row int, point []float64) bool {
	indicator, conditional := a.IndicatorOf(row)
	if !conditional {
		return true
	}
	value := point[indicator.Column]
	if a.Kind[indicator.Column].IsInteger() {
		value = math.Round(value)
	}
	return value == indicator.Value
}

// adoptIndicators checks the indicators that came with the arrays.
func (m *Model) adoptIndicators() error {
	last := int32(noRow)
	for _, i := range m.data.Indicators {
		if i.Row <= last || int(i.Row) >= m.NumRows() {
			return errors.New("the array Indicators must name rows of the model in rising order")
		}
		if i.Column < 0 || int(i.Column) >= m.NumVars() || i.Value != 0 && i.Value != 1 {
			return fmt.Errorf("row %s: its indicator needs a variable of the model, and 0 or 1", m.RowName(int(i.Row)))
		}
		if hull := m.data.Domain(int(i.Column)).hull(); hull.lower < 0 || hull.upper > 1 {
			return fmt.Errorf("row %s: the condition on %s is not binary", m.RowName(int(i.Row)), m.varName(int(i.Column)))
		}
		m.keepBinary(i.Column)
		last = i.Row
	}
	return nil
}

// RelaxLogic removes all special ordered sets and indicators. A conditional row is switched off,
// unless its variable is fixed so that it must hold.
func (m *Model) RelaxLogic() {
	m.prepare()
	d := &m.data
	for _, i := range d.Indicators {
		if hull := d.Domain(int(i.Column)).hull(); hull != (interval{i.Value, i.Value}) {
			d.RowLower[i.Row], d.RowUpper[i.Row] = math.Inf(-1), math.Inf(1)
		}
	}
	d.Indicators, d.Sets, m.setNames = nil, nil, &nameTable{prefix: "set"}
}
