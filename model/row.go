package model

import (
	"errors"
	"fmt"
	"math"
	"strconv"
)

// Row is a constraint that has been added to a model. A helper such as
// [Model.AddIf] may need several consecutive rows, and returns them as one Row.
type Row struct {
	model        *Model
	first, count int
}

// Index returns the row's place among the model's rows, counted from 0, which is also the
// place of its dual value. It is that of the first if there are several, and -1 for the zero Row.
func (r Row) Index() int {
	if r.model == nil {
		return -1
	}
	return r.first
}

// Named names the row: Named("capacity", 2, 5) gives "capacity(2,5)". Several rows
// become "capacity_1(2,5)", "capacity_2(2,5)" and so on. Names need not be distinct.
func (r Row) Named(name string, subscripts ...int) Row {
	if r.count == 1 {
		r.model.rowNames.set(r.first, name, subscripts)
		return r
	}
	for part := range r.count {
		r.model.rowNames.set(r.first+part, name+"_"+strconv.Itoa(part+1), subscripts)
	}
	return r
}

// RowAt returns the row with the given [Row.Index], or the zero Row if there is none.
func (m *Model) RowAt(index int) Row {
	if index < 0 || index >= m.NumRows() {
		return Row{}
	}
	return Row{m, index, 1}
}

// rowsSince returns the rows added since the model had first rows.
func (m *Model) rowsSince(first int) Row { return Row{m, first, m.NumRows() - first} }

// Add adds a constraint as one row. Repeated variables are merged and the constant moves to
// the bounds. A row left with no variable is kept, since it may make the model infeasible.
func (m *Model) Add(c Constraint) Row {
	row, d := m.NumRows(), &m.data
	if row == maxSize || len(c.expr.terms) > maxSize-m.NumNonzeros() {
		m.failRow(noRow, errTooLarge)
		return Row{}
	}
	m.Grow(1, len(c.expr.terms))
	bounds := interval{c.bounds.lower - c.expr.constant, c.bounds.upper - c.expr.constant}
	err := m.validateExpr(c.expr)
	if err == nil {
		err = bounds.validate()
	}
	if err == nil {
		err = m.appendTerms(c.expr.terms)
	}
	if err != nil {
		m.failRow(row, err)
	}
	d.RowLower, d.RowUpper = append(d.RowLower, bounds.lower), append(d.RowUpper, bounds.upper)
	d.RowStart = append(d.RowStart, int32(len(d.Column)))
	return Row{m, row, 1}
}

// addFailed adds an empty row to carry err, so that the message gets the name the caller gives it.
func (m *Model) addFailed(err error) Row {
	row := m.Add(Constraint{})
	m.failRow(row.Index(), err)
	return row
}

func (m *Model) validateExpr(e Expr) error {
	for _, t := range e.terms {
		if t.variable.owner != m.id || int(t.variable.index) >= m.NumVars() {
			if err := m.owns(t.variable); err != nil {
				return err
			}
		}
		if !isFinite(t.coefficient) {
			return m.coefficientError(int(t.variable.index), t.coefficient)
		}
	}
	if math.IsNaN(e.constant) {
		return errors.New("the constant is NaN (which is also what Dot gives for slices of different lengths)")
	}
	if !isFinite(e.constant) {
		return fmt.Errorf("the constant is %v", e.constant)
	}
	return nil
}

func (m *Model) coefficientError(variable int, coefficient float64) error {
	return fmt.Errorf("the coefficient of %s is %v", m.varName(variable), coefficient)
}

// appendTerms appends one entry to the matrix for each variable whose coefficients do not cancel.
func (m *Model) appendTerms(terms []term) error {
	if len(m.position) < m.NumVars() {
		m.position = extend(m.position, m.NumVars()-len(m.position), 0)
	}
	columns, values := m.data.Column, m.data.Value
	start := len(columns)
	for _, t := range terms {
		column := t.variable.index
		if at := int(m.position[column]); at >= start && at < len(columns) && columns[at] == column {
			values[at] += t.coefficient
			continue
		}
		m.position[column] = int32(len(columns))
		columns, values = append(columns, column), append(values, t.coefficient)
	}
	kept := start
	for at := start; at < len(columns); at++ {
		if !isFinite(values[at]) {
			return m.coefficientError(int(columns[at]), values[at])
		}
		if values[at] != 0 {
			columns[kept], values[kept] = columns[at], values[at]
			kept++
		}
	}
	m.data.Column, m.data.Value = columns[:kept], values[:kept]
	return nil
}

// RowExpr returns the left-hand side of a row, or NaN if there is no such row.
func (m *Model) RowExpr(row int) Expr {
	if row < 0 || row >= m.NumRows() {
		return Const(math.NaN())
	}
	columns, values := m.data.Row(row)
	terms := make([]term, len(columns))
	for i, column := range columns {
		terms[i] = term{m.VarAt(int(column)), values[i]}
	}
	return Expr{terms: terms}
}

// RowBounds returns the bounds on [Model.RowExpr], or NaN if there is no such row.
func (m *Model) RowBounds(row int) (lower, upper float64) {
	if row < 0 || row >= m.NumRows() {
		return math.NaN(), math.NaN()
	}
	return m.data.RowLower[row], m.data.RowUpper[row]
}

// SetRowBounds changes the bounds on [Model.RowExpr]. Two infinite bounds switch the row off.
func (m *Model) SetRowBounds(row int, lower, upper float64) {
	if row < 0 || row >= m.NumRows() {
		m.failf("setting bounds: there is no row %d", row)
		return
	}
	if err := (interval{lower, upper}).validate(); err != nil {
		m.failRow(row, err)
		return
	}
	m.data.RowLower[row], m.data.RowUpper[row] = lower, upper
}
