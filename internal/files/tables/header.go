package tables

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// maxTitleRows bounds the rows that may stand above a header.
const maxTitleRows = 50

// layout is a grid whose header has been matched with a table's columns.
type layout struct {
	grid.Grid
	fields []schema.Field
	header grid.Row
	body   []grid.Row
	// places gives, for each field, the grid's columns that hold it. There are
	// several only where rows of JSON spell a key differently.
	places [][]int
	// strangers are the columns that have a name but no field.
	strangers []int
	// skipped are the lines below the header that hold something, but no data.
	skipped []int
}

// fieldNamed finds the field that a header names, or gives -1. A unit in
// brackets may follow the name.
func fieldNamed(fields []schema.Field, header string) (field int, withUnit bool) {
	find := func(name string) int {
		key := grid.Key(name)
		return slices.IndexFunc(fields, func(f schema.Field) bool { return grid.Key(f.Name) == key })
	}
	if field = find(header); field >= 0 {
		return field, false
	}
	if bracket := strings.IndexAny(header, "(["); bracket > 0 {
		return find(header[:bracket]), true
	}
	return -1, false
}

// findHeader gives the first of the top rows that names the most fields.
func findHeader(rows []grid.Row, fields []schema.Field) (index, named int) {
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		seen := map[int]bool{}
		for _, cell := range row.Cells[:min(len(row.Cells), maxKeys)] {
			if field, _ := fieldNamed(fields, cell.Text); field >= 0 {
				seen[field] = true
			}
		}
		if len(seen) > named {
			index, named = i, len(seen)
		}
	}
	return index, named
}

func newLayout(g grid.Grid, fields []schema.Field, strict bool) *layout {
	l := &layout{Grid: g, fields: fields, places: make([][]int, len(fields))}
	if len(g.Rows) == 0 {
		return l
	}
	top := 0
	if !strict {
		top, _ = findHeader(g.Rows, fields)
	}
	l.header, l.body = g.Rows[top], g.Rows[top+1:]
	for column, cell := range l.header.Cells {
		if field, withUnit := fieldNamed(fields, cell.Text); field >= 0 && (!withUnit || !strict) {
			l.places[field] = append(l.places[field], column)
		} else if strict || !cell.Empty() {
			l.strangers = append(l.strangers, column)
		}
	}
	if !strict {
		l.dropAsides()
	}
	return l
}

// overflows reports whether a row of CSV reaches beyond the header, as it does
// when an unquoted 1,5 has shifted its cells.
func (l *layout) overflows(row grid.Row) bool {
	return l.Delimiter != 0 && row.ReachesBeyond(l.header)
}

func (l *layout) overflowFault(row grid.Row) problems.Fault {
	return l.fault(row, "", "found %d cells, expected the header's %d; put a number or a name that holds %q in quotes",
		len(row.Cells), len(l.header.Cells), l.Delimiter)
}

// cell is a row's value for a field.
func (l *layout) cell(row grid.Row, field int) grid.Cell {
	var found grid.Cell
	for _, column := range l.places[field] {
		if cell := row.At(column); found.Text == "" {
			found = cell
		} else if cell.Text != "" {
			return grid.Cell{Text: "two values", Kind: grid.Invalid}
		}
	}
	return found
}

func (l *layout) fault(row grid.Row, column, format string, args ...any) problems.Fault {
	var keys []string
	for i, field := range l.fields {
		if cell := l.cell(row, i); field.Key && !cell.Empty() && row.Line != l.header.Line {
			keys = append(keys, field.Name+" "+cell.Describe())
		}
	}
	return problems.Fault{
		File: l.File, Table: l.Name, Row: row.Line, Item: strings.Join(keys, ", "),
		Column: column, Message: fmt.Sprintf(format, args...),
	}
}

// headerFaults lists the columns that are missing or, in a spreadsheet, repeated.
func (l *layout) headerFaults(strict bool) (faults problems.Faults) {
	if strict || len(l.Rows) == 0 {
		return nil
	}
	var missing, found []string
	for i, field := range l.fields {
		if len(l.places[i]) > 1 {
			faults = append(faults, l.fault(l.header, field.Name, "found the column twice, expected it once"))
		} else if len(l.places[i]) == 0 && field.Required {
			missing = append(missing, field.Name)
		}
	}
	if len(missing) > 0 && (len(l.body) > 0 || len(l.Rows) > 1 || l.header.Filled() > 1) {
		for _, cell := range l.header.Cells[:min(len(l.header.Cells), 12)] {
			found = append(found, cell.Describe())
		}
		faults = append(faults, l.fault(l.header, "", "missing column %s: found the header %s, expected the columns %s",
			strings.Join(missing, ", "), strings.Join(found, ", "), strings.Join(schema.Names(l.fields), ", ")))
	}
	return faults
}

// strangerFaults refuses each unknown key of JSON rows, in the first row that has it.
func (l *layout) strangerFaults() (faults problems.Faults) {
	for _, column := range l.strangers {
		first := slices.IndexFunc(l.body, func(row grid.Row) bool { return column < len(row.Cells) })
		faults = append(faults, l.fault(l.body[first], "", "%v", schema.Unknown("key", l.header.Cells[column].Text, schema.Names(l.fields))))
	}
	return faults
}

// remarks tells what a spreadsheet holds that is not used.
func (l *layout) remarks() (remarks []string) {
	var ignored []string
	for _, column := range l.strangers[:min(len(l.strangers), 20)] {
		cell := l.header.Cells[column]
		ignored = append(ignored, cell.Describe())
		nearest := schema.Nearest(cell.String(), schema.Names(l.fields))
		if field, _ := fieldNamed(l.fields, nearest); field >= 0 && len(l.places[field]) == 0 {
			ignored[len(ignored)-1] += fmt.Sprintf(" (did you mean %q?)", nearest)
		}
	}
	if len(ignored) > 0 {
		remarks = append(remarks, "ignoring unknown column "+strings.Join(ignored, ", "))
	}
	if len(l.skipped) > 0 {
		remarks = append(remarks, fmt.Sprintf("ignoring the notes, totals or repeated headers in rows %v", l.skipped[:min(len(l.skipped), 20)]))
	}
	for _, cell := range l.header.Cells {
		if field, withUnit := fieldNamed(l.fields, cell.Text); field >= 0 && withUnit {
			remarks = append(remarks, fmt.Sprintf("reading %s as %s; its unit is not converted", cell.Describe(), l.fields[field].Name))
		}
	}
	return remarks
}
