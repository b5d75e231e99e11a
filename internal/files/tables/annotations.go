package tables

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/unit"
)

// dropAnnotations leaves out the rows that people put among the data: notes, totals,
// repeats of the header and a line of units.
func (l *layout) dropAnnotations() {
	required, keys := 0, 0
	for _, field := range l.fields {
		if field.Required {
			required++
			if field.Key {
				keys++
			}
		}
	}
	// Where only the job is required, its steps still have a number or a machine.
	if keys == 1 && (l.shows(stepColumn) || l.shows("machine")) && l.has(stepColumn) {
		keys++
	}
	needsValues := required > 1 || l.has(unitTimeColumn)
	var body []grid.Row
	for i, row := range l.body {
		filled, repeated, names := l.tally(row)
		switch {
		case i == 0 && l.isUnitsRow(row, keys > 0):
			l.unitsRow = row
		case filled == 0:
		case i == len(l.body)-1 && l.isTotalsRow(row, body):
			l.skipped = append(l.skipped, row.Line)
		// A row with all its names is data, whatever those names are.
		case needsValues && (repeated == filled || isNote(row) || names < max(keys, 1) && l.hasTotal(row)):
			l.skipped = append(l.skipped, row.Line)
		default:
			body = append(body, row)
		}
	}
	l.body = body
}

// tally counts a row's fields that have a value, that equal their header, and
// that are keys with a name.
func (l *layout) tally(row grid.Row) (filled, repeated, names int) {
	for field, places := range l.places {
		cell := l.cell(row, field)
		if cell.Empty() {
			continue
		}
		filled++
		if cell.Text == l.header.At(places[0]).Text {
			repeated++
		}
		if l.fields[field].Key && cell.Text != "-" {
			names++
		}
	}
	return filled, repeated, names
}

// isUnitsRow recognises a second line of the header. It has no names, but a header cell
// that is merged over both lines stands in it again.
func (l *layout) isUnitsRow(row grid.Row, hasKeys bool) bool {
	var rest grid.Row
	known := false
	for column, cell := range row.Cells {
		_, parses := unit.Parse(cell.Text)
		field := slices.IndexFunc(l.places, func(places []int) bool { return slices.Contains(places, column) })
		isUnit := parses && field >= 0 && l.fields[field].Unit != ""
		if isUnit || cell.Text == l.header.At(column).Text {
			cell = grid.Cell{}
		}
		known, rest.Cells = known || isUnit, append(rest.Cells, cell)
	}
	_, _, names := l.tally(rest)
	return names == 0 && (known && rest.Filled() == 0 || (known || hasKeys) && isUnits(rest))
}

// isUnits recognises a second line of a header, such as "-", "min", "kW".
func isUnits(row grid.Row) bool {
	return row.Filled() > 0 && !slices.ContainsFunc(row.Cells, hasDigit)
}

func hasDigit(cell grid.Cell) bool { return strings.ContainsFunc(cell.Text, unicode.IsDigit) }

// isNote recognises a comment or a sentence that stands alone in its row. A
// shorter text may be a name whose other cells were forgotten.
func isNote(row grid.Row) bool {
	const mostWordsOfName = 4
	if row.Filled() != 1 {
		return false
	}
	text := row.Cells[slices.IndexFunc(row.Cells, isFilled)].String()
	return strings.HasPrefix(text, "# ") || strings.Contains(text, ": ") || len(strings.Fields(text)) > mostWordsOfName
}

func isFilled(cell grid.Cell) bool { return !cell.Empty() }

// hasTotal also knows a pivot table's "Pump Total" in place of a job.
func (l *layout) hasTotal(row grid.Row) bool {
	words := grid.Literals(strings.Fields(l.cell(row, jobField).Text)...)
	return isTotal(row.Cells[slices.IndexFunc(row.Cells, isFilled)]) || slices.ContainsFunc(words, isTotal)
}

// isTotalsRow recognises a last row that has numbers, a sum among them, and no text but a label such as Total. An
// export's may have no label.
func (l *layout) isTotalsRow(row grid.Row, above []grid.Row) bool {
	texts := slices.DeleteFunc(slices.Clone(row.Cells), func(cell grid.Cell) bool {
		return cell.Empty() || cell.IsNumber()
	})
	_, _, names := l.tally(row)
	return (len(texts) == 1 && isTotal(texts[0]) || names == 0 && l.has(unitTimeColumn)) && sumsUp(row, above)
}

// sumsUp reports whether a number in a row is the sum of several above it.
func sumsUp(row grid.Row, above []grid.Row) bool {
	const rounding = 0.005
	for column, cell := range row.Cells[:min(len(row.Cells), maxKeys)] {
		for _, mark := range []numeral.Mark{numeral.Point, numeral.Comma} {
			total, _ := numeral.Parse(cell.String(), mark)
			rest, terms := total, 0
			for _, other := range above {
				if number, _ := numeral.Parse(other.At(column).String(), mark); number != 0 {
					rest, terms = rest-number, terms+1
				}
			}
			if terms > 1 && math.Abs(rest) <= rounding*total {
				return true
			}
		}
	}
	return false
}

var totalWords = strings.Fields(
	"total totals grandtotal subtotal sum summe zwischensumme gesamt gesamtergebnis ergebnis جمع مجموع")

func isTotal(label grid.Cell) bool {
	return !label.IsNumber() && slices.Contains(totalWords, grid.Key(label.Text))
}
