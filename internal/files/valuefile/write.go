package valuefile

import (
	"io"

	"example.com/milp/internal/files/grid"
	"example.com/milp/model"
)

// WriteCSV writes the values and reduced costs, in the model's order.
func WriteCSV(w io.Writer, m *model.Model, named Named) error {
	return grid.WriteCSV(w, valueGrid(m, named))
}

// WriteWorkbook writes a sheet like WriteCSV's table, one for the duals and one for the notes.
func WriteWorkbook(w io.Writer, m *model.Model, named Named, notes, warnings []string) error {
	sheets := []grid.Sheet{{Grid: valueGrid(m, named)}}
	if named.Duals != nil {
		sheets = append(sheets, grid.Sheet{Grid: namedGrid("duals", []string{"row", "dual"}, rowKeys(m), named.Duals)})
	}
	return grid.WriteWorkbook(w, grid.WithNotes(sheets, notes, warnings))
}

func valueGrid(m *model.Model, named Named) grid.Grid {
	if named.ReducedCosts == nil {
		return namedGrid("values", []string{"variable", "value"}, variableKeys(m), named.Values)
	}
	header := []string{"variable", "value", "reduced_cost"}
	return namedGrid("values", header, variableKeys(m), named.Values, named.ReducedCosts)
}

// namedGrid has a row for each key that the first column has.
func namedGrid(name string, header, keys []string, columns ...map[string]float64) grid.Grid {
	table := grid.Grid{Name: name}
	table.Append(grid.Literals(header...)...)
	for _, key := range keys {
		if _, known := columns[0][key]; !known {
			continue
		}
		cells := grid.Literals(key)
		for _, column := range columns {
			cells = append(cells, grid.Numeric(column[key]))
		}
		table.Append(cells...)
	}
	return table
}
