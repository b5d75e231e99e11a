package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

var matrixColumns = []string{"job", "machine", "time"}

// isMatrix tells a matrix from a tidy table, whose header names two columns or
// more. Only a table that needs a machine, and no more than a job and a time beside it, has one.
func isMatrix(g grid.Grid, table schema.Table) bool {
	needsMore := func(f schema.Field) bool { return f.Required && !slices.Contains(matrixColumns, f.Name) }
	machine, _ := schema.Find(table.Columns, "machine")
	if table.Name != operationsTable || len(g.Rows) == 0 || !machine.Required ||
		slices.ContainsFunc(table.Columns, needsMore) {
		return false
	}
	_, named := findHeader(g.Rows, table.Columns)
	return named < 2
}

// matrix is a grid of times with a row for each job and a column for each
// machine, or the other way round if its corner says "machine".
type matrix struct {
	header grid.Row
	body   []grid.Row
	// labels is the column of the rows' names, or -1.
	labels int
}

// unpivot turns a matrix of times into the table of operations.
func (b *binder) unpivot(g grid.Grid) grid.Grid {
	at := func(line int) problems.Fault { return problems.Fault{File: g.File, Table: g.Name, Row: line} }
	m, err := findMatrix(g.Rows)
	columns, ignored := m.timeColumns()
	if err == nil && len(m.body)*len(columns) > grid.MaxRows {
		err = grid.ErrTooMany
	}
	if err != nil {
		b.refuse(at(m.header.Line), err.Error())
		m.body = nil
	}
	down, across := "job", "machine"
	if corner, _, _ := strings.Cut(m.header.At(m.labels).Text, "("); namesTable(corner, "machine") {
		down, across = across, down
	}
	g.Rows = []grid.Row{{Cells: grid.Literals(down, across, "time", unitColumn)}}
	names, units := m.columnUnits(columns)
	if !slices.ContainsFunc(units, isFilled) {
		g.Rows[0].Cells, units = g.Rows[0].Cells[:3], nil
	}
	for _, name := range names {
		if isColumnName(name.Text) {
			b.warn(g.File, "the column %s is read as a %s; delete it if it is none", name.Describe(), across)
		}
	}
	count := 0
	for _, row := range m.body {
		if m.isAnnotation(row) {
			if row.Line != m.unitsRow().Line || units == nil {
				ignored = append(ignored, fmt.Sprint("row ", row.Line))
			}
			continue
		}
		label := row.At(m.labels)
		count++
		if m.labels < 0 {
			label = numbered("J", count)
		}
		if g.Delimiter != 0 && row.ReachesBeyond(m.header) {
			b.refuse(at(row.Line), "found more cells than the first row of the matrix has")
		}
		for i, column := range columns {
			cells := []grid.Cell{label, names[i], row.At(column), grid.Row{Cells: units}.At(i)}
			g.Rows = append(g.Rows, grid.Row{Line: row.Line, Cells: cells})
		}
	}
	reading := fmt.Sprintf("read as a matrix of times with a row for each %s (%d) and a column for each %s (%d)",
		down, count, across, len(columns))
	if err == nil && len(ignored) > 0 {
		b.warn(g.File, "%s; ignoring %s", reading, listed(ignored))
	} else if err == nil {
		b.note(g.File, "%s", reading)
	}
	return g
}

// columnUnits gives each column's name and its unit of time: that in brackets after the name,
// else that below it, else that in the corner. A capital alone, as in "Press (S)", is part of a name.
func (m matrix) columnUnits(columns []int) (names, units []grid.Cell) {
	isTimeUnit := func(text string) bool {
		u, _ := unit.Parse(text)
		return u.Measure == unit.Time
	}
	split := func(cell grid.Cell) (name grid.Cell, label string) {
		text := cell.String()
		if bracket := strings.LastIndexAny(text, brackets); bracket >= 0 && isTimeUnit(text[bracket:]) {
			label = grid.Key(text[bracket:])
			if len(label) > 1 || strings.Contains(text[bracket:], label) {
				return grid.Cell{Text: text[:bracket]}, text[bracket:]
			}
		}
		return cell, ""
	}
	_, corner := split(m.header.At(m.labels))
	for _, column := range columns {
		name, label := split(m.header.Cells[column])
		if below := m.unitsRow().At(column).Text; label == "" && isTimeUnit(below) {
			label = below
		}
		names, units = append(names, name), append(units, grid.Literal(cmp.Or(label, corner)))
	}
	return names, units
}

// unitsRow is the second line of the header, if it has one.
func (m matrix) unitsRow() grid.Row {
	if len(m.body) > 0 && m.isAnnotation(m.body[0]) && isUnits(m.body[0]) {
		return m.body[0]
	}
	return grid.Row{}
}

// isTime reports whether a cell is a number or a duration, such as 1:30.
func isTime(cell grid.Cell) bool {
	if !hasOwnUnit(cell) {
		return cell.IsNumber()
	}
	_, u, _ := unit.Read(cell.String(), unit.Unit{}, func(string) (float64, error) { return 1, nil })
	return u.Measure == unit.Time
}

func (m matrix) isAnnotation(row grid.Row) bool {
	label := row.At(m.labels)
	return isTotal(label) || isNote(row) || slices.Equal(row.Cells, m.header.Cells) && hasNoNumber(row) ||
		grid.Key(label.Text) == "" && isUnits(row)
}

func hasNoNumber(row grid.Row) bool { return !slices.ContainsFunc(row.Cells, grid.Cell.IsNumber) }

// timeColumns leaves out totals and columns of notes. An empty column that is
// named like M2 stays, to be refused.
func (m matrix) timeColumns() (columns []int, ignored []string) {
	hasTimes, hasDurations := map[int]bool{}, map[int]bool{}
	for _, row := range m.body {
		for column, cell := range row.Cells {
			switch {
			case column == m.labels:
			case cell.IsNumber():
				hasTimes[column] = true
			case isTime(cell):
				hasDurations[column] = true
			}
		}
	}
	// Among more columns of plain numbers, one of 14:00 and its like is a time of day.
	if len(hasDurations) >= len(hasTimes) {
		maps.Copy(hasTimes, hasDurations)
	}
	for column, name := range m.header.Cells {
		switch {
		case column == m.labels:
		case (hasTimes[column] || hasDigit(name)) && !isTotal(name):
			columns = append(columns, column)
		case !name.Empty():
			ignored = append(ignored, "column "+name.Describe())
		}
	}
	return columns, ignored
}

// findMatrix finds out whether the first row and the first column hold names or times.
func findMatrix(rows []grid.Row) (matrix, error) {
	rows = belowTitle(rows)
	m := matrix{header: rows[0], body: rows[1:]}
	m.labels = slices.IndexFunc(m.header.Cells, namesRows)
	if m.labels >= 0 {
		return m, nil
	}
	m.labels = slices.IndexFunc(m.header.Cells, isFilled)
	if len(m.body) > 0 && slices.IndexFunc(m.body[0].Cells, isFilled) < m.labels {
		m.labels-- // The corner is empty.
		return m, nil
	}
	var side []grid.Cell
	for _, row := range m.body {
		if !m.isAnnotation(row) {
			side = append(side, row.At(m.labels))
		}
	}
	corner, top := m.header.At(m.labels), slices.DeleteFunc(slices.Clone(m.header.Cells[m.labels+1:]), grid.Cell.Empty)
	switch {
	case counts(top) && counts(side), !allNumbers(top) && (counts(side) && !alike(corner, top[0]) || !allNumbers(side)):
	case allNumbers(top) && (!isTime(corner) || !allNumbers(side)):
		m.nameMachines(m.labels + 1)
	case allNumbers(top):
		m.nameMachines(m.labels)
		m.labels = -1
	case alike(corner, top[0]):
		m.labels = -1
	default:
		return m, fmt.Errorf("the numbers in column %s are ambiguous: head it \"job\" if they name the jobs, "+
			"or add such a column if they are times", corner.Describe())
	}
	return m, nil
}

// namesRows recognises the header of the column of names, also as "job\machine".
func namesRows(cell grid.Cell) bool {
	name, _, _ := strings.Cut(cell.Text, "(")
	const words = "job jobs jobmachine jobsmachines jobid jobno jobname order machine machines کار سفارش"
	return slices.Contains(strings.Fields(words), grid.Key(name))
}

// belowTitle drops the top rows that are neither times nor the header above them.
func belowTitle(rows []grid.Row) []grid.Row {
	first := slices.IndexFunc(rows, func(row grid.Row) bool {
		// A single duration may be the hour at which the sheet was printed.
		durations := len(slices.DeleteFunc(slices.Clone(row.Cells), func(cell grid.Cell) bool { return !isTime(cell) }))
		return row.Filled() > 1 && (!hasNoNumber(row) || durations > 1)
	})
	if first < 0 {
		return rows
	}
	fits := func(i int) bool { return i >= 0 && rows[i].Filled() >= max(2, rows[first].Filled()-1) }
	blank := func(c grid.Cell) bool { return grid.Key(c.Text) == "" }
	switch {
	case fits(first-2) && isUnits(rows[first-1]) && slices.ContainsFunc(rows[first-1].Cells, blank):
		return rows[first-2:]
	case fits(first - 1):
		return rows[first-1:]
	}
	return rows[first:]
}

func allNumbers(cells []grid.Cell) bool {
	return !slices.ContainsFunc(cells, func(c grid.Cell) bool { return !isTime(c) })
}

// counts reports whether the cells are 1, 2, 3…
func counts(cells []grid.Cell) bool {
	for i, cell := range cells {
		if numeral.Digits(cell.String()) != numeral.Format(float64(i+1)) {
			return false
		}
	}
	return len(cells) > 1
}

// alike reports whether two names differ in their digits alone, as M1 and M2 do.
func alike(a, b grid.Cell) bool {
	stem := func(cell grid.Cell) string { return strings.TrimFunc(grid.Key(cell.Text), unicode.IsDigit) }
	return stem(a) != "" && stem(a) == stem(b)
}

// nameMachines takes the first row for times, and supplies a header from a column on.
func (m *matrix) nameMachines(first int) {
	m.body = append([]grid.Row{m.header}, m.body...)
	m.header = grid.Row{}
	for column, cell := range m.body[0].Cells {
		var name grid.Cell
		if column >= first && !cell.Empty() {
			name = numbered("M", column-first+1)
		}
		m.header.Cells = append(m.header.Cells, name)
	}
}
