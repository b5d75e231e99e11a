package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// layout is a grid whose header has been matched with a table's columns.
type layout struct {
	grid.Grid
	fields []schema.Field
	// strict is as for a document.
	strict bool
	// titles are the rows above the header.
	titles []grid.Row
	header grid.Row
	body   []grid.Row
	// places gives, for each field, the grid's columns that hold it. There are
	// several only where rows of JSON spell a key differently.
	places [][]int
	// labels gives, for each field, what its header says after the name.
	labels []string
	// unitsRow is the second line of the header, if it has one.
	unitsRow grid.Row
	// unknown are the columns that have a name but no field, but for the carried, which are marked as text.
	unknown, carried []int
	// skipped are the lines below the header that hold something, but no data.
	skipped []int
	// outlined is set if rows have taken their job from a row above.
	outlined bool
	// mapped is set if the user has said what some of the headers are.
	mapped bool
	// stamps remembers what the cells of moments hold.
	stamps stampMemory
}

func newLayout(g grid.Grid, fields []schema.Field, strict bool) *layout {
	l := &layout{Grid: g, fields: fields, strict: strict, stamps: stampMemory{}}
	l.places, l.labels = make([][]int, len(fields)), make([]string, len(fields))
	if len(g.Rows) == 0 {
		return l
	}
	top := 0
	if !strict {
		top, _ = findHeader(g.Rows, fields)
	}
	l.titles, l.header, l.body = g.Rows[:top], g.Rows[top], g.Rows[top+1:]
	for column, cell := range l.header.Cells {
		field, label := fieldCalled(fields, cell.Text), ""
		if !strict {
			field, label = l.fieldOf(cell.Text)
		}
		if field >= 0 {
			l.places[field], l.labels[field] = append(l.places[field], column), label
		} else if strict || !cell.Empty() {
			l.unknown = append(l.unknown, column)
		}
	}
	switch {
	case strict:
	case g.Name == operationsTable, g.Name == routingsTable:
		l.joinHeadings()
		l.dropAnnotations()
		l.fillOutline()
	default:
		l.dropAnnotations()
	}
	return l
}

// belowHeader has the rows that the body leaves out too, which are all where no header is understood.
func (l *layout) belowHeader() []grid.Row { return l.Rows[len(l.titles)+1:] }

// headerOf gives a column's header on one line, without the mark of a carried one.
func (l *layout) headerOf(column int) string {
	header, _ := ownHeader(l.header.Cells[column])
	return header
}

// has reports whether the table has a column of that name, and shows whether the grid does too.
func (l *layout) has(name string) bool { return slices.Contains(schema.Names(l.fields), name) }

func (l *layout) shows(name string) bool {
	field := slices.Index(schema.Names(l.fields), name)
	return field >= 0 && len(l.places[field]) > 0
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

// headerFaults lists the unknown keys of JSON, or a spreadsheet's missing and repeated columns.
func (l *layout) headerFaults() (faults problems.Faults) {
	if l.strict || len(l.Rows) == 0 {
		return l.unknownKeyFaults()
	}
	var missing, found []string
	for i, field := range l.fields {
		if len(l.places[i]) > 1 {
			faults = append(faults, l.fault(l.header, field.Name, "found the column twice, expected it once"))
		} else if len(l.places[i]) == 0 && field.Required {
			missing = append(missing, field.Name)
		}
	}
	if l.has(unitTimeColumn) && !l.shows(unitTimeColumn) && !l.shows(timeColumn) {
		missing = append(missing, timeColumn+" or "+unitTimeColumn)
	}
	if len(missing) > 0 && (len(l.body) > 0 || len(l.Rows) > 1 || l.header.Filled() > 1) {
		for _, cell := range l.header.Cells[:min(len(l.header.Cells), mostListed)] {
			found = append(found, cell.Describe())
		}
		faults = append(faults, l.fault(l.header, "", "missing column %s: found the header %s, expected the columns %s",
			strings.Join(missing, ", "), strings.Join(found, ", "), strings.Join(schema.Names(l.fields), ", ")))
		if l.Name != scheduleTable {
			advice := cmp.Or(l.proposal(), "say which of your headers is which column, with "+columnFlag+" HEADER=COLUMN")
			faults = append(faults, problems.Fault{File: l.File, Table: l.Name, Message: advice})
		}
	}
	return faults
}

// unknownKeyFaults refuses each unknown key of JSON rows, in the first row that has it.
func (l *layout) unknownKeyFaults() (faults problems.Faults) {
	for _, column := range l.unknown {
		first := slices.IndexFunc(l.body, func(row grid.Row) bool { return column < len(row.Cells) })
		err := schema.Unknown("key", l.header.Cells[column].Text, schema.Names(l.fields))
		faults = append(faults, l.fault(l.body[first], "", "%v", err))
	}
	return faults
}
