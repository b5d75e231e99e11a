package tables

import (
	"slices"
	"strings"
	"unicode"

	"example.com/milp/internal/grid"
	"example.com/milp/internal/numeral"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

var matrixColumns = []string{"job", "machine", "time"}

// takesMatrix reports whether a job, a machine and a time make a whole row of the table.
func takesMatrix(table schema.Table) bool {
	return table.Name == operationsTable &&
		!slices.ContainsFunc(table.Columns, func(f schema.Field) bool { return f.Required && !slices.Contains(matrixColumns, f.Name) })
}

// isMatrix tells a matrix from a tidy table, whose header names two columns or more.
func isMatrix(g grid.Grid, table schema.Table) bool {
	_, named := findHeader(g.Rows, table.Columns)
	return takesMatrix(table) && named < 2 && len(g.Rows) > 0
}

// matrix is a grid of times with a row for each job and a column for each
// machine, or the other way round if its corner says "machine".
type matrix struct {
	header   grid.Row
	body     []grid.Row
	labels   int // The column of the rows' names, or -1.
	columns  []int
	byColumn bool
}

// unfold turns a matrix of times into the table of operations.
func (b *binder) unfold(g grid.Grid) grid.Grid {
	m := b.findMatrix(g)
	across, down := "machine", "job"
	if m.byColumn {
		across, down = down, across
	}
	b.warn(g.File, "read as a matrix of times with a row for each %s (%d) and a column for each %s (%d)", down, len(m.body), across, len(m.columns))
	if len(m.body)*len(m.columns) > grid.MaxRows {
		b.faults, m.body = append(b.faults, problems.Fault{File: g.File, Message: grid.ErrTooMany.Error()}), nil
	}
	g.Rows = []grid.Row{{Cells: grid.Literals(down, across, "time")}}
	for i, row := range m.body {
		label := row.At(m.labels)
		if m.labels < 0 {
			label = numbered("J", i+1)
		}
		if g.Delimiter != 0 && row.ReachesBeyond(m.header) {
			b.faults = append(b.faults, problems.Fault{File: g.File, Table: g.Name, Row: row.Line, Message: "found more cells than the first row of the matrix has"})
		}
		for _, column := range m.columns {
			g.Rows = append(g.Rows, grid.Row{Line: row.Line, Cells: []grid.Cell{label, m.header.Cells[column], row.At(column)}})
		}
	}
	return g
}

func (b *binder) findMatrix(g grid.Grid) matrix {
	rows := belowTitle(g.Rows)
	m := matrix{header: rows[0], body: rows[1:]}
	m.labels = len(m.header.Cells)
	for _, row := range rows[:min(len(rows), 2)] {
		m.labels = min(m.labels, slices.IndexFunc(row.Cells, func(c grid.Cell) bool { return !c.Empty() }))
	}
	corner := m.header.At(m.labels)
	m.byColumn = namesTable(corner.Text, "machine")
	if bare := !slices.ContainsFunc(rows, func(row grid.Row) bool { return !row.At(m.labels).IsNumber() }); bare {
		m.nameMachines(m.labels)
		m.labels = -1
	} else if isUnlabelled(m) {
		m.labels = -1
	} else if isTimes(m.header, m.labels) && !corner.Empty() && !m.byColumn && !namesTable(corner.Text, "job") {
		m.nameMachines(m.labels + 1)
	}
	m.body = slices.DeleteFunc(slices.Clone(m.body), func(row grid.Row) bool {
		aside := isTotal(row.At(m.labels).Text) || isNote(row) || slices.Equal(row.Cells, m.header.Cells)
		if aside {
			b.warn(g.File, "ignoring row %d, which holds no times of a job", row.Line)
		}
		return aside
	})
	hasTimes := map[int]bool{}
	for _, row := range m.body {
		for column, cell := range row.Cells {
			hasTimes[column] = hasTimes[column] || cell.IsNumber()
		}
	}
	for column := m.labels + 1; column < len(m.header.Cells); column++ {
		name := m.header.Cells[column]
		if (hasTimes[column] || strings.ContainsFunc(name.Text, unicode.IsDigit)) && !isTotal(name.Text) {
			m.columns = append(m.columns, column)
		} else if !name.Empty() {
			b.warn(g.File, "ignoring column %s, which holds no times of a machine", name.Describe())
		}
	}
	return m
}

// belowTitle drops the top rows that are neither times nor the header just above them.
func belowTitle(rows []grid.Row) []grid.Row {
	first := slices.IndexFunc(rows, func(row grid.Row) bool { return row.Filled() > 1 && slices.ContainsFunc(row.Cells, grid.Cell.IsNumber) })
	if first > 0 && rows[first-1].Filled() >= max(2, rows[first].Filled()-1) {
		first--
	}
	return rows[max(first, 0):]
}

// isUnlabelled recognises a header of machines alone, such as M1, M2, above bare times.
func isUnlabelled(m matrix) bool {
	stem := func(cell grid.Cell) string {
		letters := []rune(grid.Key(numeral.Digits(cell.Text)))
		return string(slices.DeleteFunc(letters, func(r rune) bool { return '0' <= r && r <= '9' }))
	}
	corner := stem(m.header.At(m.labels))
	return corner != "" && corner == stem(m.header.At(m.labels+1)) &&
		!slices.ContainsFunc(m.body, func(row grid.Row) bool { return !row.At(m.labels).IsNumber() })
}

// isTimes reports whether the cells after a row's label are numbers other than 1, 2, 3…
func isTimes(row grid.Row, labels int) bool {
	counting := true
	for i, cell := range row.Cells[labels+1:] {
		if !cell.IsNumber() {
			return false
		}
		counting = counting && numeral.Digits(cell.String()) == numeral.Format(float64(i+1))
	}
	return !counting
}

// nameMachines takes the first row for times, and supplies a header from a column on.
func (m *matrix) nameMachines(first int) {
	m.body = append([]grid.Row{m.header}, m.body...)
	m.header = grid.Row{Cells: make([]grid.Cell, len(m.header.Cells))}
	for column := first; column < len(m.header.Cells); column++ {
		if !m.body[0].Cells[column].Empty() || column < m.body[0].Filled() {
			m.header.Cells[column] = numbered("M", column-first+1)
		}
	}
}
