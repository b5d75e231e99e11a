package model

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Column describes a variable together with its cost and its coefficients in rows that exist already.
type Column struct {
	Name       string
	Subscripts []int
	Domain     Domain
	Cost       float64
	Entries    []Entry
}

// Entry is a column's coefficient in one row. Entries for the same row add up.
type Entry struct {
	Row         Row
	Coefficient float64
}

// placedEntry is a coefficient on its way into the matrix.
type placedEntry struct {
	row, column int32
	value       float64
}

// AddColumn adds a variable that takes part in existing rows, as column generation does.
// Each call copies the matrix, which is stored by rows, so add many at once with [Model.AddColumns].
func (m *Model) AddColumn(column Column) Var { return m.AddColumns(column)[0] }

// AddColumns adds several columns for the price of one, and returns their variables.
func (m *Model) AddColumns(columns ...Column) []Var {
	vars := make([]Var, len(columns))
	var entries []placedEntry
	for i, column := range columns {
		v := m.Var(column.Name, column.Domain, column.Subscripts...)
		vars[i] = v
		m.SetCost(v, column.Cost)
		for _, entry := range column.Entries {
			if err := m.validateEntryRow(entry.Row); err != nil {
				m.failf("variable %s: %w", m.VarName(v), err)
				continue
			}
			entries = append(entries, placedEntry{int32(entry.Row.first), v.index, entry.Coefficient})
		}
	}
	if len(entries) > maxSize-m.NumNonzeros() {
		m.failRow(noRow, errTooLarge)
	}
	if len(entries) > 0 && m.fault == nil {
		m.insert(entries)
	}
	return vars
}

func (m *Model) validateEntryRow(row Row) error {
	switch {
	case row.model != m:
		return errors.New("an entry's row is missing or belongs to another model; in a clone, take it from RowAt")
	case row.count != 1:
		return fmt.Errorf("an entry's row stands for %d rows; take one of them from RowAt", row.count)
	}
	return nil
}

// insert puts entries, which are in order of their columns, at the ends of their rows.
// It builds new arrays, since clones share the old ones.
func (m *Model) insert(entries []placedEntry) {
	slices.SortStableFunc(entries, func(a, b placedEntry) int { return cmp.Compare(a.row, b.row) })
	d, size := &m.data, m.NumNonzeros()+len(entries)
	starts, columns, values := make([]int32, 1, len(d.RowStart)), make([]int32, 0, size), make([]float64, 0, size)
	for row := range m.NumRows() {
		oldColumns, oldValues := d.Row(row)
		columns, values = append(columns, oldColumns...), append(values, oldValues...)
		for len(entries) > 0 && int(entries[0].row) == row {
			column, sum := entries[0].column, 0.0
			for len(entries) > 0 && int(entries[0].row) == row && entries[0].column == column {
				sum, entries = sum+entries[0].value, entries[1:]
			}
			if !isFinite(sum) {
				m.failRow(row, m.coefficientError(int(column), sum))
			} else if sum != 0 {
				columns, values = append(columns, column), append(values, sum)
			}
		}
		starts = append(starts, int32(len(columns)))
	}
	d.RowStart, d.Column, d.Value = starts, columns, values
}

// SetCost changes the coefficient of v in the objective.
func (m *Model) SetCost(v Var, cost float64) {
	if !m.accept("setting a cost", v) {
		return
	}
	if !isFinite(cost) {
		m.failf("objective: %w", m.coefficientError(int(v.index), cost))
		return
	}
	m.data.Cost[v.index] = cost
}
