package tables

import (
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// instanceSheets lays an instance out as a workbook.
func instanceSheets(inst problems.Instance, template bool) []grid.Sheet {
	s := schema.Of(inst)
	settings := grid.Sheet{Grid: settingsGrid(inst, template), Choices: map[int][]string{}}
	for _, row := range settings.Rows[1:] {
		field, _ := schema.Find(s.Settings, row.Cells[0].Text)
		settings.Choices[row.Line] = field.Choices
	}
	sheets := []grid.Sheet{settings}
	for i, g := range tableGrids(inst) {
		sheet := grid.Sheet{Grid: g}
		for _, column := range s.Tables[i].Columns {
			sheet.Notes = append(sheet.Notes, column.Doc)
		}
		if template || len(g.Rows) > 1 {
			sheets = append(sheets, sheet)
		}
	}
	if template {
		sheets = append([]grid.Sheet{{Grid: guide(s)}}, sheets...)
	}
	return sheets
}

// guide explains every setting, sheet and column.
func guide(s schema.Schema) grid.Grid {
	g := grid.Grid{Name: guideSheet}
	add := func(texts ...string) { g.Append(grid.Literals(texts...)...) }
	add("sheet", "column or setting", "if left out", "takes", "meaning")
	add(guideSheet, "", "", "",
		"Replace the example on the other sheets with your own shop, then run: milp solve FILE -o plan.html. "+
			"This sheet is not read, nor are columns that you add for notes.")
	add()
	for _, field := range s.Settings {
		add(settingsTable, field.Name, ifLeftOut(field), takes(field), field.Doc)
	}
	for _, table := range s.Tables {
		add()
		add(table.Name, "", ifLeftOut(schema.Field{Required: table.Required}), "", table.Doc)
		for _, column := range table.Columns {
			add(table.Name, column.Name, ifLeftOut(column), takes(column), column.Doc)
		}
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
	if field.Kind == schema.Text && len(field.Choices) == 0 {
		return "text"
	}
	if field.Max != nil && *field.Max >= schema.MaxMagnitude {
		field.Max = nil
	}
	return strings.Replace(field.Expected(), " that is", ",", 1)
}
