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

// findExport finds the only sheet with a name of the user's own, if the others leave the operations open, or else
// the jobs for their routings. It gives -1 if there is none.
func findExport(names []string) (index int, table string) {
	isOwn := func(name string) bool { return !isTableName(name) && grid.Key(name) != guideSheet }
	has := func(table string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return namesTable(name, table) })
	}
	index = slices.IndexFunc(names, isOwn)
	switch {
	case index < 0 || slices.ContainsFunc(names[index+1:], isOwn) || has(operationsTable):
		return -1, ""
	case !has(routingsTable):
		return index, operationsTable
	case !has(jobsTable):
		return index, jobsTable
	}
	return -1, ""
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
	var names []string
	for _, table := range doc.tables {
		names = append(names, table.Name)
	}
	if export, table := findExport(names); export >= 0 {
		if len(names) > 1 {
			r.note(doc.tables[export].File, "reading %.60q as the table %s", names[export], table)
		}
		doc.tables[export].Name = table
	} else if len(names) == 1 && sheets[0].File == path && sheets[0].Delimiter != 0 {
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
