package tables

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
)

// synonyms are planners' words for columns, by the columns' names.
var synonyms = map[string][]string{
	"due":              {"deadline", "delivery", "duedate", "liefertermin", "termin"},
	"latest":           {"due", "deadline", "delivery", "duedate", "liefertermin", "termin"},
	"setup_time":       {"setup", "changeover", "rüstzeit"},
	"worker":           {"operator", "employee"},
	"quantity":         {"qty", "menge"},
	"release":          {"releasedate"},
	"tardiness_weight": {"priority", "weight"},
	"power":            {"kw", "leistung"},
}

// warnOfIgnored tells what a spreadsheet holds that is not used.
func (b *binder) warnOfIgnored(l *layout) {
	unknown := l.unknown
	if table, _ := b.schema.Table(l.Name); table.Carries {
		b.tellOfCarried(l)
		unknown = nil
	}
	var ignored []string
	for i, column := range unknown {
		name := l.header.Cells[column]
		ignored = append(ignored, name.Describe())
		if i < mostListed {
			ignored[i] += b.columnHint(l, name.String())
		}
	}
	var above []int
	for _, row := range l.titles {
		if l.isData(row) {
			above = append(above, row.Line)
		}
	}
	tell := func(format, list string) {
		if list != "" {
			b.warn(l.File, "table %s: ignoring "+format, l.Name, list)
		}
	}
	tell("unknown column %s", listed(ignored))
	tell("the values under no header in column %s", listed(l.unnamedColumns()))
	tell("the notes, totals or repeated headers in rows %s", listed(l.skipped))
	tell("rows %s, which look like data but stand above the header", listed(above))
}

// isData reports whether a row has every required field, and numbers where they belong.
func (l *layout) isData(row grid.Row) bool {
	numbers := 0
	for i, field := range l.fields {
		switch cell := l.cell(row, i); {
		case cell.Empty() && field.Required, !cell.Empty() && field.Kind != schema.Text && !hasDigit(cell):
			return false
		case !cell.Empty() && field.Kind != schema.Text:
			numbers++
		}
	}
	return numbers > 0
}

// unnamedColumns numbers, from 1, the columns that have values but no header.
func (l *layout) unnamedColumns() []int {
	unnamed := map[int]bool{}
	for _, row := range l.body {
		for column, cell := range row.Cells {
			// A row of CSV that is longer than the header is refused instead.
			if l.header.At(column).Empty() && !cell.Empty() && (l.Delimiter == 0 || column < len(l.header.Cells)) {
				unnamed[column+1] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(unnamed))
}

// columnHint says, in brackets, where an unknown column would be heeded: under the nearest
// name that the table has left, in another of the problem's tables, or in another problem.
func (b *binder) columnHint(l *layout, header string) string {
	var unused, hints []string
	for field, places := range l.places {
		if len(places) == 0 {
			unused = append(unused, l.fields[field].Name)
		}
	}
	name, _ := cutLabel(header)
	table, column := homeOf(header, schema.Schema{Tables: []schema.Table{{Name: l.Name, Columns: l.fields}}})
	if table == "" {
		table, column = homeOf(header, b.schema)
	}
	others := problemsWith(b.inst.Problem(), func(s schema.Schema) string {
		if table, column := homeOf(header, s); table != "" {
			return table + "." + column
		}
		return ""
	})
	switch nearest := schema.Nearest(strings.TrimSpace(name), unused); {
	case table == l.Name && slices.Contains(unused, column):
		return fmt.Sprintf(" (did you mean %q?)", column)
	case table == l.Name:
		return ""
	case table != "":
		hints = append(hints, fmt.Sprintf("did you mean %q, in the table %s?", column, table))
	case nearest != "" && strings.HasPrefix(grid.Key(name), nearest[:1]): // Else "note" would be "route".
		hints = append(hints, fmt.Sprintf("did you mean %q?", nearest))
	}
	if others != "" && grid.Key(column) != grid.Key(name) {
		hints = slices.Insert(hints, 0, others)
	}
	if len(hints) == 0 {
		return ""
	}
	return " (" + strings.Join(hints, "; ") + ")"
}

// homeOf finds the column that a header names, else one whose name or synonym is among its words.
func homeOf(header string, s schema.Schema) (table, column string) {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) })
	absent := func(word string) bool { return !slices.Contains(words, word) }
	for _, t := range s.Tables {
		if field, _ := fieldNamed(t.Columns, header); field >= 0 {
			return t.Name, t.Columns[field].Name
		}
	}
	for _, t := range s.Tables {
		for _, c := range t.Columns {
			// Words such as job and time are in too many headers to tell anything.
			telling := !c.Key && c.Name != "time" && c.Name != "machine"
			if telling && !slices.ContainsFunc(strings.Split(c.Name, "_"), absent) ||
				slices.ContainsFunc(synonyms[c.Name], func(word string) bool { return !absent(word) }) {
				return t.Name, c.Name
			}
		}
	}
	return "", ""
}

// isColumnName reports whether a header has a word or a unit for other data than times, and so is an
// unlikely name for a machine.
func isColumnName(header string) bool {
	name, label := cutLabel(header)
	// One letter, as in "Press (W)", is part of a name.
	if _, isUnit := unit.Parse(label); isUnit && len(grid.Key(label)) > 1 {
		return true
	}
	key := grid.Key(name)
	for name, others := range synonyms {
		if key == grid.Key(name) || slices.Contains(others, key) {
			return true
		}
	}
	return false
}

// problemsWith names the other problems in whose schema find gives a place.
func problemsWith(own string, find func(schema.Schema) string) string {
	var found []string
	for _, entry := range catalog.All() {
		if place := find(schema.Of(entry.New())); place != "" && entry.Name != own {
			found = append(found, fmt.Sprintf("the problem %s has %s", entry.Name, place))
		}
	}
	return strings.Join(found, ", ")
}

func problemsWithTable(own, name string) string {
	return problemsWith(own, func(s schema.Schema) string {
		if slices.ContainsFunc(s.Tables, func(t schema.Table) bool { return namesTable(name, t.Name) }) {
			return "it"
		}
		return ""
	})
}

// warnOfTable tells of a sheet or a file that the problem has no table for.
func (b *binder) warnOfTable(g grid.Grid) {
	others := problemsWithTable(b.inst.Problem(), g.Name)
	if others != "" {
		others = "; " + others
	}
	b.warn(g.File, "ignoring %v%s", schema.Unknown("table", g.Name, b.tableNames()), others)
}
