package tables

import (
	"slices"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/schema"
)

// In an outline a job is named once: beside its first operation, or on a row of
// its own above it. The job is the first field of every table of operations, and a shop's route the second.
const jobField, routeField = 0, 1

// omits reports whether a row leaves a field to the row above.
func (l *layout) omits(row grid.Row, field int) bool {
	cell := l.cell(row, field)
	return cell.Empty() || cell.Text == `"` || cell.Text == "〃"
}

// namedBy gives the first key after the job that a row has, or -1. A row
// without one, such as a subtotal, is no operation.
func (l *layout) namedBy(row grid.Row) int {
	for field := jobField + 1; field < len(l.fields); field++ {
		if l.fields[field].Key && !l.omits(row, field) {
			return field
		}
	}
	return -1
}

func (l *layout) continues(row grid.Row) bool { return l.omits(row, jobField) && l.namedBy(row) >= 0 }

// restarts reports whether a row's step is below that of the row above, as where a new job's name was forgotten.
func (l *layout) restarts(row, above grid.Row) bool {
	field := l.namedBy(row)
	step, isNumber := numeral.Plain(l.cell(row, field).String())
	before, _ := numeral.Plain(l.cell(above, field).String())
	return l.fields[field].Kind == schema.Integer && isNumber && step < before
}

// copyField gives a row the value that another has.
func (l *layout) copyField(to *grid.Row, from grid.Row, field int) {
	for _, column := range l.places[field] {
		for len(to.Cells) <= column {
			to.Cells = append(to.Cells, grid.Cell{})
		}
		to.Cells[column] = from.At(column)
	}
}

// joinHeadings moves each job that stands alone on its row into the row below.
func (l *layout) joinHeadings() {
	if slices.ContainsFunc(l.body, func(row grid.Row) bool {
		filled, repeated, _ := l.tally(row)
		return !l.omits(row, jobField) && l.namedBy(row) >= 0 && repeated < filled
	}) {
		return
	}
	var body []grid.Row
	for i, row := range l.body {
		filled, _, _ := l.tally(row)
		if filled == 1 && !l.omits(row, jobField) && i+1 < len(l.body) && l.continues(l.body[i+1]) {
			l.copyField(&l.body[i+1], row, jobField)
			l.outlined = true
		} else {
			body = append(body, row)
		}
	}
	l.body = body
}

// fillOutline gives each row without a job the job above, and likewise its route
// and its step. Where other rows repeat their job, a blank is a mistake, and stays.
func (l *layout) fillOutline() {
	if !slices.ContainsFunc(l.body, l.continues) {
		return
	}
	for i := 1; i < len(l.body); i++ {
		row := l.body[i]
		if !row.Merged && !l.omits(row, jobField) && l.cell(row, jobField) == l.cell(l.body[i-1], jobField) {
			return
		}
	}
	for i := 1; i < len(l.body); i++ {
		if l.continues(l.body[i]) && !l.restarts(l.body[i], l.body[i-1]) {
			l.outlined = true
			for field := jobField; l.omits(l.body[i], field); field++ {
				l.copyField(&l.body[i], l.body[i-1], field)
			}
		}
	}
}
