package tables

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// cellOf reads a field of a struct. An absent value gives an empty cell.
func cellOf(field schema.Field, row reflect.Value) grid.Cell {
	value, present := field.Value(row)
	if !present {
		return grid.Cell{}
	}
	switch value := value.(type) {
	case float64:
		return grid.Numeric(value)
	case int:
		return grid.Cell{Text: strconv.Itoa(value), Kind: grid.Number}
	}
	return grid.Literal(fmt.Sprint(value))
}

// settingsGrid lists an instance's settings under the header name, value. With
// all it has a row for the absent ones too.
func settingsGrid(inst problems.Instance, all bool) grid.Grid {
	g := grid.Grid{Name: settingsTable}
	g.Append(grid.Literals("name", "value")...)
	g.Append(grid.Literal(formatSetting), grid.Numeric(formatVersion))
	g.Append(grid.Literals(problemSetting, inst.Problem())...)
	line, _ := timelineOf(inst)
	for _, field := range schema.Of(inst).Settings {
		if cell := cellOf(field, reflect.ValueOf(inst).Elem()); all || cell.Text != "" {
			if field.Name == startSetting && slices.ContainsFunc(schema.Of(inst).Tables, hasMoments) {
				cell = line.startCell(cell)
			}
			g.Append(grid.Literal(field.Name), cell)
			line.momentCells(field, g.Rows[len(g.Rows)-1:], 1)
		}
	}
	return g
}

// gridOf writes a slice of structs under a header.
func gridOf(name string, columns []schema.Field, rows reflect.Value) grid.Grid {
	g := grid.Grid{Name: name, Rows: make([]grid.Row, 0, rows.Len()+1)}
	g.Append(grid.Literals(schema.Names(columns)...)...)
	for i := range rows.Len() {
		cells := make([]grid.Cell, len(columns))
		for j, column := range columns {
			cells[j] = cellOf(column, rows.Index(i))
		}
		g.Append(cells...)
	}
	return g
}

// tableGrids gives every table of an instance, the empty ones too.
func tableGrids(inst problems.Instance) (grids []grid.Grid) {
	line, _ := timelineOf(inst)
	for _, table := range schema.Of(inst).Tables {
		g := gridOf(table.Name, table.Columns, table.Rows(inst))
		for column, field := range table.Columns {
			line.momentCells(field, g.Rows[1:], column)
		}
		addCarried(g, inst, table)
		grids = append(grids, g)
	}
	return grids
}
