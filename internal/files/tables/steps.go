package tables

import (
	"regexp"
	"slices"

	"example.com/milp/internal/files/grid"
)

// readSteps looks at a spreadsheet of a shop's steps. One with headers of its own was not written with our defaults in
// mind, so those that would change its meaning are pointed out.
func (b *binder) readSteps(l *layout) {
	if l.shows(stepColumn) {
		b.numberSteps(l)
		b.warnOfBlankStep(l)
	}
	if !l.mapped && len(l.unknown) == 0 {
		return
	}
	if row, repeats := l.firstRepeatedRoute(); repeats && !l.shows(stepColumn) {
		b.warn(l.File, "table %s: without a column %s, the rows of %s %s are ways to do one step, and only one is "+
			"planned; if they follow each other, use %s with the header of their numbers or names",
			l.Name, stepColumn, l.fields[jobField].Name, l.cell(row, jobField).Describe(), mappingFlag("HEADER", stepColumn))
	}
	if l.shows(quantityColumn) && !l.shows(unitTimeColumn) {
		b.note(l.File, "table %s: %s counts once for the whole order, whatever its %s; the time of each piece is %s",
			l.Name, timeColumn, quantityColumn, unitTimeColumn)
	}
}

// warnOfBlankStep points out a row that the default puts before the steps above it.
func (b *binder) warnOfBlankStep(l *layout) {
	numbered, step := map[[2]string]bool{}, fieldCalled(l.fields, stepColumn)
	for _, row := range l.body {
		cell, route := l.cell(row, step), l.routeOf(row)
		if cell.Empty() && numbered[route] {
			b.warn(l.File, "table %s: row %d has no %s, so it is step 1, and runs before the rows above it",
				l.Name, row.Line, stepColumn)
			return
		}
		numbered[route] = numbered[route] || !cell.Empty() && cell.String() != "1"
	}
}

// routeOf gives a row's job or product, and its route.
func (l *layout) routeOf(row grid.Row) [2]string {
	return [2]string{l.cell(row, jobField).String(), l.cell(row, routeField).String()}
}

func (l *layout) firstRepeatedRoute() (row grid.Row, found bool) {
	seen := map[[2]string]bool{}
	for _, row := range l.body {
		if seen[l.routeOf(row)] {
			return row, true
		}
		seen[l.routeOf(row)] = true
	}
	return grid.Row{}, false
}

var numberedStep = regexp.MustCompile(`(?i)^op[ .-]*(\d+)$`)

// numberSteps reads OP10 as 10. Steps that all have names instead are numbered in the order of their rows, and the
// names are carried.
func (b *binder) numberSteps(l *layout) {
	field := fieldCalled(l.fields, stepColumn)
	names, numbers := l.places[field][0], len(l.header.Cells)
	for _, row := range l.body {
		if match := numberedStep.FindStringSubmatch(row.At(names).String()); match != nil {
			row.Cells[names] = grid.Cell{Text: match[1]}
		}
	}
	if len(l.body) == 0 || slices.ContainsFunc(l.body, func(row grid.Row) bool {
		cell := row.At(names)
		return cell.Empty() || cell.IsNumber() || cell.Kind == grid.Invalid || row.ReachesBeyond(l.header)
	}) {
		return
	}
	b.warn(l.File, "table %s: the steps have no numbers, so they are taken to run in the order of their rows", l.Name)
	type progress struct {
		name string
		step float64
	}
	reached := map[[2]string]progress{}
	for i, row := range l.body {
		route, name := l.routeOf(row), row.At(names).String()
		if reached[route].name != name {
			reached[route] = progress{name, reached[route].step + 1}
		}
		l.body[i].Cells = make([]grid.Cell, numbers+1)
		copy(l.body[i].Cells, row.Cells)
		l.body[i].Cells[numbers] = grid.Numeric(reached[route].step)
	}
	l.header.Cells = append(slices.Clone(l.header.Cells), grid.Literal(stepColumn))
	l.header.Cells[names] = grid.Literal("Operation")
	l.places[field], l.carried = []int{numbers}, append(l.carried, names)
}
