package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Arrays is a model without its variables' and rows' names, in the plain form that
// solvers and file writers take. It can be sent with encoding/gob.
type Arrays struct {
	Name     string
	Sense    Sense
	Constant float64 // of the objective

	// One element for each variable.
	Cost, Lower, Upper []float64
	Kind               []Kind
	Start              []float64 // NaN where unset; nil if there are no start values

	// One element for each row.
	RowLower, RowUpper []float64

	// The matrix by rows: row i has the entries from RowStart[i] up to RowStart[i+1].
	// No entry is zero, and no column comes twice in a row.
	RowStart []int32
	Column   []int32
	Value    []float64

	// Indicators, in the order of their rows, name the rows above that hold only on a condition.
	Indicators []Indicator
	Sets       []SOS
}

// Row returns the entries of a row, which must exist.
func (a *Arrays) Row(row int) (columns []int32, values []float64) {
	start, end := a.RowStart[row], a.RowStart[row+1]
	return a.Column[start:end:end], a.Value[start:end:end]
}

// Domain returns the kind and bounds of the variable at index, which must exist.
func (a *Arrays) Domain(index int) Domain {
	return Domain{a.Kind[index], a.Lower[index], a.Upper[index]}
}

// Arrays returns the model's own arrays, at no cost. Do not write to them,
// and ask again after changing the model. Check [Model.Err] first.
func (m *Model) Arrays() Arrays {
	a := m.data
	a.clip()
	return a
}

// clip makes sure that appending to an array copies it.
func (a *Arrays) clip() {
	for _, values := range []*[]float64{&a.Cost, &a.Lower, &a.Upper, &a.Start, &a.RowLower, &a.RowUpper, &a.Value} {
		*values = slices.Clip(*values)
	}
	a.Kind, a.RowStart, a.Column = slices.Clip(a.Kind), slices.Clip(a.RowStart), slices.Clip(a.Column)
	a.Indicators, a.Sets = slices.Clip(a.Indicators), slices.Clip(a.Sets)
}

// FromArrays checks the arrays and returns the model they describe. The model takes them
// over without copying; to copy another model use [Model.Clone].
func FromArrays(a Arrays) (*Model, error) {
	a.clip()
	m := &Model{data: a}
	m.prepare()
	m.register()
	if err := m.data.validateShape(); err != nil {
		return nil, err
	}
	if err := m.validateObjective(); err != nil {
		return nil, fmt.Errorf("objective: %w", err)
	}
	if err := m.validateStart(a.Start); err != nil {
		return nil, err
	}
	for index := range a.Kind {
		if err := a.Domain(index).validate(); err != nil {
			return nil, fmt.Errorf("variable %s: %w", m.varName(index), err)
		}
	}
	lastRow := extend(nil, m.NumVars(), int32(noRow))
	for row := range a.RowLower {
		if err := m.validateRow(row, lastRow); err != nil {
			return nil, fmt.Errorf("row %s: %w", m.RowName(row), err)
		}
	}
	for index, set := range a.Sets {
		if err := m.validateSet(set); err != nil {
			return nil, fmt.Errorf("set %s: %w", m.SetAt(index).Name(), err)
		}
	}
	if err := m.adoptIndicators(); err != nil {
		return nil, err
	}
	return m, nil
}

func (a *Arrays) validateShape() error {
	vars, rows := len(a.Kind), len(a.RowLower)
	switch {
	case max(vars, rows, len(a.Value)) > maxSize:
		return errTooLarge
	case len(a.Cost) != vars || len(a.Lower) != vars || len(a.Upper) != vars:
		return errors.New("the arrays Cost, Lower, Upper and Kind differ in length")
	case len(a.RowUpper) != rows || len(a.RowStart) != rows+1:
		return errors.New("the arrays RowLower, RowUpper and RowStart disagree on the number of rows")
	case len(a.Column) != len(a.Value):
		return errors.New("the arrays Column and Value differ in length")
	case a.RowStart[0] != 0 || int(a.RowStart[rows]) != len(a.Value) || !slices.IsSorted(a.RowStart):
		return errors.New("the array RowStart must rise from 0 to the number of entries")
	}
	return nil
}

func (m *Model) validateObjective() error {
	if m.data.Sense > Maximize {
		return fmt.Errorf("unknown sense %d", uint8(m.data.Sense))
	}
	for index, cost := range m.data.Cost {
		if !isFinite(cost) {
			return m.coefficientError(index, cost)
		}
	}
	return m.validateExpr(Const(m.data.Constant))
}

func (m *Model) validateStart(point []float64) error {
	if point != nil && len(point) != m.NumVars() {
		return fmt.Errorf("the start has %d values for %d variables", len(point), m.NumVars())
	}
	for index, value := range point {
		if math.IsInf(value, 0) {
			return fmt.Errorf("variable %s: the start value is %v", m.varName(index), value)
		}
	}
	return nil
}

// validateRow checks one row. lastRow holds the last row in which each variable was seen.
func (m *Model) validateRow(row int, lastRow []int32) error {
	columns, values := m.data.Row(row)
	for i, column := range columns {
		switch {
		case column < 0 || int(column) >= len(lastRow):
			return fmt.Errorf("there is no variable %d", column)
		case int(lastRow[column]) == row:
			return fmt.Errorf("%s comes twice", m.varName(int(column)))
		case values[i] == 0 || !isFinite(values[i]):
			return m.coefficientError(int(column), values[i])
		}
		lastRow[column] = int32(row)
	}
	return interval{m.data.RowLower[row], m.data.RowUpper[row]}.validate()
}
