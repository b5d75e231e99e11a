package tables

import (
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// guideSheet explains a template, and is not read.
const guideSheet = "guide"

// isTableName reports whether any problem has a table of that name.
func isTableName(name string) bool {
	return namesTable(name, settingsTable) || namesTable(name, columnsTable) || problemsWithTable("", name) != ""
}

// openTable names the table that an export would be: the operations, or else the jobs for the routings, or none.
func openTable(sheets []grid.Grid) string {
	has := func(table string) bool {
		return slices.ContainsFunc(sheets, func(g grid.Grid) bool { return namesTable(g.Name, table) && len(g.Rows) > 1 })
	}
	switch {
	case has(operationsTable):
	case !has(routingsTable):
		return operationsTable
	case !has(jobsTable):
		return jobsTable
	}
	return ""
}

// isPlan recognises a schedule that was written beside its instance.
func isPlan(g grid.Grid) bool {
	fields := []schema.Field{{Name: "job"}, {Name: "setup_start"}, {Name: "start"}, {Name: "end"}}
	_, named := findHeader(g.Rows, fields)
	return named == len(fields)
}

func widthOf(g grid.Grid) (width int) {
	for _, row := range g.Rows[:min(len(g.Rows), maxTitleRows)] {
		width = max(width, row.Filled())
	}
	return width
}

// adoptExport gives the open table's name to the only sheet that has one of the user's own and may be a table.
func (r *reader) adoptExport(doc *document) (found bool) {
	table := openTable(doc.tables)
	var own []int
	for i, g := range doc.tables {
		if table != "" && !isTableName(g.Name) && len(g.Rows) > 0 {
			own = append(own, i)
		}
	}
	// A sheet of remarks or of a report's settings is less than half as wide.
	widest := 0
	for _, i := range own {
		widest = max(widest, widthOf(doc.tables[i]))
	}
	own = slices.DeleteFunc(own, func(i int) bool { return 2*widthOf(doc.tables[i]) < widest })
	if len(own) > 1 {
		r.note(doc.file, "%d sheets may be the table %s; keep only one, or give it that name", len(own), table)
	}
	if len(own) != 1 {
		return false
	}
	export := doc.tables[own[0]]
	if len(doc.tables) > 1 {
		r.note(export.File, "reading %.60q as the table %s", export.Name, table)
	}
	doc.tables[own[0]].Name = table
	// An emptied sheet of the template gives way.
	doc.tables = slices.DeleteFunc(doc.tables, func(g grid.Grid) bool {
		return namesTable(g.Name, table) && len(g.Rows) <= 1 && len(export.Rows) > 1
	})
	return true
}

// assemble makes a document of sheets. A lone sheet is the table of operations,
// whatever its name.
func (r *reader) assemble(path string, sheets []grid.Grid) (*document, error) {
	doc := &document{file: path}
	var faults problems.Faults
	for _, sheet := range sheets {
		switch {
		case namesTable(sheet.Name, settingsTable):
			faults = append(faults, r.addSettings(doc, sheet)...)
		case grid.Key(sheet.Name) != guideSheet:
			doc.tables = append(doc.tables, sheet)
		}
	}
	if !r.adoptExport(doc) && len(doc.tables) == 1 && sheets[0].File == path && sheets[0].Delimiter != 0 {
		doc.tables[0].Name = operationsTable
	}
	return doc, faults.Err()
}

// isUnit reports whether a text is a unit of time, power, energy or price.
func isUnit(text string) bool {
	_, known := unit.Parse(text)
	_, isPrice := tariff.PlacesOf(text)
	return known || isPrice && !strings.Contains(text, " ")
}

// addSettings reads a sheet with the columns name and value. Without that
// header, its first two columns serve.
func (r *reader) addSettings(doc *document, sheet grid.Grid) (faults problems.Faults) {
	fields := []schema.Field{{Name: "name"}, {Name: "value"}}
	if _, named := findHeader(sheet.Rows, fields); named < len(fields) {
		fields[0].Name = "setting"
	}
	if _, named := findHeader(sheet.Rows, fields); named < len(fields) {
		sheet.Rows = append([]grid.Row{{Cells: grid.Literals(schema.Names(fields)...)}}, sheet.Rows...)
	}
	l := newLayout(sheet, fields, false)
	for _, row := range l.body[:min(len(l.body), maxKeys)] {
		s := setting{
			file: sheet.File, name: l.cell(row, 0).String(), value: l.cell(row, 1), line: row.Line, delimiter: sheet.Delimiter,
		}
		if l.overflows(row) {
			faults = append(faults, s.fault("found more cells than the header has; put a value that holds %q in quotes",
				sheet.Delimiter))
		}
		// A line of prose below the settings is a note.
		if row.Filled() > 1 || !strings.Contains(s.name, " ") {
			doc.settings = append(doc.settings, s)
		} else if strings.ContainsAny(s.name, ":=") {
			r.warn(s.file, "settings: ignoring %.60q in row %d; a name and its value need a cell each", s.name, s.line)
		}
		for _, cell := range row.Cells[min(len(row.Cells), slices.Max(l.places[1])+1):] {
			if isUnit(cell.String()) && !s.value.Empty() {
				r.warn(s.file, "settings: ignoring the unit %s of %.60s, which is not converted", cell.Describe(), s.name)
			}
		}
	}
	return faults
}
