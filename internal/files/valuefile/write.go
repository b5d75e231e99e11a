package valuefile

import (
	"io"
	"math"

	"example.com/milp/internal/files/grid"
	"example.com/milp/model"
)

// WriteCSV writes the table of the variables, in the model's order.
func WriteCSV(w io.Writer, m *model.Model, named Named) error {
	return grid.WriteCSV(w, valueGrid(m, named))
}

// WriteWorkbook writes a sheet like WriteCSV's table, one for the rows and one for the notes.
func WriteWorkbook(w io.Writer, m *model.Model, named Named, notes, warnings []string) error {
	sheets := []grid.Sheet{{Grid: valueGrid(m, named)}}
	if named.Duals != nil {
		sheets = append(sheets, grid.Sheet{Grid: namedGrid("duals", "row", rowKeys(m), named.RowColumns())})
	}
	return grid.WriteWorkbook(w, grid.WithNotes(sheets, notes, warnings))
}

func valueGrid(m *model.Model, named Named) grid.Grid {
	return namedGrid("values", "variable", variableKeys(m), named.VariableColumns())
}

// namedGrid has a row for each key that the first column has.
func namedGrid(name, subject string, keys []string, columns []Column) grid.Grid {
	table, header := grid.Grid{Name: name}, []string{subject}
	for _, column := range columns {
		header = append(header, column.Name)
	}
	table.Append(grid.Literals(header...)...)
	for _, key := range keys {
		if _, known := columns[0].Numbers[key]; !known {
			continue
		}
		cells := grid.Literals(key)
		for _, column := range columns {
			if number := column.Numbers[key]; math.IsInf(number, 0) {
				cells = append(cells, grid.Literal(Unlimited))
			} else {
				cells = append(cells, grid.Numeric(number))
			}
		}
		table.Append(cells...)
	}
	return table
}
