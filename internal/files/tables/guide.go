package tables

import (
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// mostEmptyTables is how many tables without rows a template shows. Past it, only the guide tells of them, and of
// the columns that the example does without.
const mostEmptyTables = 5

func isMostlyEmpty(inst problems.Instance) bool {
	tables := schema.Of(inst).Tables
	return len(slices.DeleteFunc(tables, func(t schema.Table) bool { return t.Rows(inst).Len() > 0 })) > mostEmptyTables
}

// dropEmptyColumns leaves a table without rows as it is.
func dropEmptyColumns(g grid.Grid) {
	for column := len(g.Rows[0].Cells) - 1; column >= 0 && len(g.Rows) > 1; column-- {
		if !slices.ContainsFunc(g.Rows[1:], func(row grid.Row) bool { return !row.At(column).Empty() }) {
			for i, row := range g.Rows {
				g.Rows[i].Cells = slices.Delete(row.Cells, column, column+1)
			}
		}
	}
}

// instanceSheets lays an instance out as a workbook.
func instanceSheets(inst problems.Instance, template bool) []grid.Sheet {
	s := schema.Of(inst)
	settings := grid.Sheet{Grid: settingsGrid(inst, template), Choices: map[int][]string{}}
	for _, row := range settings.Rows[1:] {
		field, _ := schema.Find(s.Settings, row.Cells[0].Text)
		settings.Choices[row.Line] = field.Choices
	}
	sheets, short := []grid.Sheet{settings}, template && isMostlyEmpty(inst)
	for i, g := range tableGrids(inst) {
		if short {
			dropEmptyColumns(g)
		}
		sheet := grid.Sheet{Grid: g}
		for _, header := range g.Rows[0].Cells {
			if column, ok := schema.Find(s.Tables[i].Columns, header.Text); ok {
				sheet.Notes = append(sheet.Notes, column.Doc)
			}
		}
		if template && !short || len(g.Rows) > 1 {
			sheets = append(sheets, sheet)
		}
	}
	if template {
		sheets = append([]grid.Sheet{{Grid: guide(inst)}}, sheets...)
	}
	return sheets
}

// guide explains every setting, sheet and column.
func guide(inst problems.Instance) grid.Grid {
	s, g := schema.Of(inst), grid.Grid{Name: guideSheet}
	add := func(texts ...string) { g.Append(grid.Literals(texts...)...) }
	addTable := func(table schema.Table) {
		add()
		add(table.Name, "", ifLeftOut(schema.Field{Required: table.Required}), "", table.Doc)
		for _, column := range table.Columns {
			add(table.Name, column.Name, ifLeftOut(column), takes(column), column.Doc)
		}
	}
	own := "This sheet is not read, nor are columns that you add for notes."
	if slices.ContainsFunc(s.Tables, func(t schema.Table) bool { return t.Carries }) {
		own = "This sheet is not read. Add any of the columns below when you need it. " +
			"Columns of your own, such as a customer, go along to the plan's lists."
	}
	add("sheet", "column or setting", "if left out", "takes", "meaning")
	add(guideSheet, "", "", "",
		"Replace the example on the other sheets with your own shop, then run: milp solve FILE -o plan.html. "+own)
	add()
	for _, field := range s.Settings {
		add(settingsTable, field.Name, ifLeftOut(field), takes(field), field.Doc)
	}
	var absent []schema.Table
	for _, table := range s.Tables {
		if table.Rows(inst).Len() == 0 && isMostlyEmpty(inst) {
			absent = append(absent, table)
		} else {
			addTable(table)
		}
	}
	if len(absent) > 0 {
		add()
		add("MORE SHEETS", "", "", "",
			"The example does without the sheets below. To use one, add a sheet of that name, with its columns in row 1.")
	}
	for _, table := range absent {
		addTable(table)
	}
	if len(absent) > 0 {
		add()
		add(columnsTable, "", ifLeftOut(schema.Field{}), "", "For an export with headers of its own: a row for each, "+
			"with your header and then our column, such as Work Order and job.")
	}
	return g
}

func ifLeftOut(field schema.Field) string {
	switch {
	case field.Required:
		return "(required)"
	case field.Default != "":
		return field.Default
	}
	return "(optional)"
}

func takes(field schema.Field) string {
	if table, column, ok := strings.Cut(field.Ref, "."); ok {
		return "a " + column + " of the sheet " + table
	}
	switch {
	case field.Kind == schema.Text && len(field.Choices) == 0 && field.Unit == "":
		return "text"
	case field.Kind == schema.Boolean:
		return "yes or no"
	case isMoment(field) && field.DayEnd:
		return "a date and time, or a date for the end of that day"
	case isMoment(field):
		return "a date and time, or a date for the beginning of that day"
	}
	if field.Max != nil && *field.Max >= schema.MaxMagnitude {
		field.Max = nil
	}
	return strings.Replace(field.Expected(), " that is", ",", 1)
}
