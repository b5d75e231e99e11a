package tables

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

const (
	// columnsTable maps the user's headers, as columnFlag does.
	columnsTable = "columns"
	columnFlag   = "--column"
	// textColumn stands for a column in a mapping, and says that a header is only to be carried.
	textColumn = "text"
)

// mapping says which column one of the user's headers is.
type mapping struct {
	header string
	// table is empty for every table that has the column, and label states a unit in place of the header's.
	table, column, label string
	place                problems.Fault
	used                 bool
}

// readMappings reads the flags, and takes the sheet of mappings out of the document. A flag overrules the sheet.
func (b *binder) readMappings() {
	for _, header := range slices.Sorted(maps.Keys(b.Columns)) {
		b.addMapping(header, b.Columns[header], problems.Fault{File: columnFlag})
	}
	i := slices.IndexFunc(b.doc.tables, func(g grid.Grid) bool { return namesTable(g.Name, columnsTable) })
	if _, isOwn := b.schema.Table(columnsTable); i < 0 || isOwn || b.doc.strict {
		return
	}
	sheet := b.doc.tables[i]
	b.doc.tables = slices.Delete(b.doc.tables, i, i+1)
	first := true
	for _, row := range sheet.Rows[:min(len(sheet.Rows), maxKeys)] {
		cells := slices.DeleteFunc(slices.Clone(row.Cells), grid.Cell.Empty)
		if len(cells) < 2 {
			continue // A title, or a header that the user has left unmapped.
		}
		// The first row is the sheet's own header, whatever its words, unless it names a column.
		if _, err := b.parseTarget(cells[1].String()); err == nil || !first {
			place := problems.Fault{File: sheet.File, Table: columnsTable, Row: row.Line}
			b.addMapping(cells[0].String(), cells[1].String(), place)
		}
		first = false
	}
}

func (b *binder) addMapping(header, target string, place problems.Fault) {
	m, err := b.parseTarget(target)
	if err != nil {
		b.refuse(place, fmt.Sprintf("%.60q: %v", header, err))
		return
	}
	m.header, m.place = header, place
	b.mappings = append(b.mappings, m)
}

// parseTarget reads "time", "routings.time", "time (min)" or "text".
func (b *binder) parseTarget(target string) (*mapping, error) {
	m := new(mapping)
	name, label := cutLabel(target)
	table, column, qualified := strings.Cut(name, ".")
	if !qualified {
		column = name
	}
	var known []string
	for _, t := range b.schema.Tables {
		if qualified && !namesTable(table, t.Name) {
			continue
		} else if qualified {
			m.table = t.Name
		}
		if field := fieldCalled(t.Columns, column); field >= 0 {
			m.column, m.label = t.Columns[field].Name, label
			return m, nil
		}
		known = append(known, schema.Names(t.Columns)...)
	}
	switch {
	case qualified && m.table == "":
		return nil, schema.Unknown("table", table, b.tableNames())
	case grid.Key(column) == textColumn:
		return m, nil
	}
	slices.Sort(known)
	return nil, schema.Unknown("column", strings.TrimSpace(column), append(slices.Compact(known), textColumn))
}

// applyMappings renames a sheet's headers, and reports whether any mapping fits them.
func (b *binder) applyMappings(g grid.Grid, table schema.Table) bool {
	if len(b.mappings) == 0 {
		return false
	}
	var own, renamed grid.Row
	var used []*mapping
	most := 0
	for _, row := range g.Rows[:min(len(g.Rows), maxTitleRows)] {
		header, matched := b.mapHeader(row, table)
		if _, named := findHeader([]grid.Row{header}, table.Columns); named+len(matched) > most {
			own, renamed, used, most = row, header, matched, named+len(matched)
		}
	}
	for _, m := range used {
		m.used = true
	}
	// A header comes again on each printed page, and in the second row of its merged cells.
	for i, row := range g.Rows {
		if slices.Equal(row.Cells, own.Cells) {
			g.Rows[i].Cells = slices.Clone(renamed.Cells)
		} else if row.Merged && row.Line == own.Line+1 {
			for column := range min(len(row.Cells), len(own.Cells)) {
				if row.Cells[column] == own.Cells[column] {
					row.Cells[column] = renamed.Cells[column]
				}
			}
		}
	}
	return len(used) > 0
}

// mapHeader gives a row as the mappings rename it, and those that match.
func (b *binder) mapHeader(row grid.Row, table schema.Table) (renamed grid.Row, matched []*mapping) {
	cells := row.Cells[:min(len(row.Cells), maxKeys)]
	renamed = grid.Row{Cells: slices.Clone(row.Cells)}
	mapped, taken := map[int]bool{}, map[string]bool{}
	for _, m := range b.mappings {
		field, fits := schema.Find(table.Columns, m.column)
		if !fits && m.column != "" || m.table != "" && m.table != table.Name {
			continue
		}
		columns := m.find(cells)
		if len(columns) > 0 {
			matched = append(matched, m)
		}
		// Flags come first, and the sheet's row for the same header or the same column gives way.
		overruled := m.place.File != columnFlag && taken[m.column]
		for _, column := range columns {
			if !mapped[column] && !overruled {
				renamed.Cells[column], mapped[column] = grid.Literal(m.rename(cells[column], field)), true
				taken[m.column] = taken[m.column] || m.place.File == columnFlag && m.column != ""
			}
		}
	}
	// A header that happens to have a mapped column's name gives way too.
	for column, cell := range cells {
		field, _ := fieldNamed(table.Columns, cell.Text)
		isTarget := func(m *mapping) bool { return m.column == table.Columns[field].Name }
		if field >= 0 && !mapped[column] && slices.ContainsFunc(matched, isTarget) {
			renamed.Cells[column] = grid.Literal(textMark + cell.String())
		}
	}
	return renamed, matched
}

// find gives the columns that have the mapping's header, or else those that have it but for a unit.
func (m *mapping) find(cells []grid.Cell) []int {
	var exact, near []int
	for column, cell := range cells {
		header, _ := ownHeader(cell)
		if sameHeader(header, m.header) {
			exact = append(exact, column)
		} else if addsUnit(header, m.header) || addsUnit(m.header, header) {
			near = append(near, column)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return near
}

func sameHeader(a, b string) bool {
	key := grid.Key(a)
	return key == grid.Key(b) && (key != "" || a != "" && a == b)
}

func addsUnit(header, name string) bool {
	for stem := range unitSplits(header) {
		if sameHeader(stem, name) {
			return true
		}
	}
	return false
}

// rename gives the header by which the table knows a column, with the unit that the user states for it.
func (m *mapping) rename(cell grid.Cell, field schema.Field) string {
	header, _ := ownHeader(cell)
	if m.column == "" {
		return textMark + header
	}
	label := cmp.Or(m.label, labelIn(header, field), labelIn(m.header, field))
	if label == "" {
		return m.column
	}
	return m.column + " (" + label + ")"
}

// labelIn gives what a header says of its unit, if the field has one.
func labelIn(header string, field schema.Field) string {
	if field.Kind != schema.Number || field.Unit == "" {
		return ""
	}
	for stem, label := range unitSplits(header) {
		// The 100 of "Run per 100 (min)" belongs to the unit.
		return label + perPieces.FindString(spaced(stem))
	}
	if _, found := unit.Within(spaced(header), field.Unit); found {
		return spaced(header)
	}
	return ""
}

// checkMappings refuses a flag that has matched nothing. A sheet may list headers that this week's export lacks.
func (b *binder) checkMappings() {
	for _, m := range b.mappings {
		if m.used {
			continue
		}
		message := fmt.Sprintf("no sheet has the header %.60q", m.header)
		if m.column != "" {
			message = fmt.Sprintf("no sheet of a table with the column %s has the header %.60q", m.column, m.header)
		}
		if nearest := schema.Nearest(m.header, b.unknownHeaders()); nearest != "" {
			message += fmt.Sprintf("; did you mean %q?", nearest)
		}
		if m.place.File == columnFlag {
			b.refuse(m.place, message)
		} else {
			b.warn(m.place.File, "table %s: ignoring row %d: %s", columnsTable, m.place.Row, message)
		}
	}
}

func (b *binder) unknownHeaders() (headers []string) {
	for _, name := range b.tableNames() {
		if l, ok := b.layouts[name]; ok {
			for _, column := range l.unknown[:min(len(l.unknown), maxKeys)] {
				headers = append(headers, l.headerOf(column))
			}
		}
	}
	return headers
}
