package milp

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/model"
)

func modelResultWriters() map[string]func(io.Writer, *model.Model, *Result) error {
	return map[string]func(io.Writer, *model.Model, *Result) error{
		".json": func(w io.Writer, _ *model.Model, result *Result) error { return jsonout.Write(w, result) },
		".csv": func(w io.Writer, m *model.Model, result *Result) error {
			return grid.WriteCSV(w, valueGrid(m, result))
		},
		".xlsx": func(w io.Writer, m *model.Model, result *Result) error {
			sheets := []grid.Sheet{{Grid: valueGrid(m, result)}}
			if result.Duals != nil {
				sheets = append(sheets, grid.Sheet{Grid: namedGrid("duals", []string{"row", "dual"}, rowKeys(m), result.Duals)})
			}
			return grid.WriteWorkbook(w, sheets)
		},
	}
}

func valueGrid(m *model.Model, result *Result) grid.Grid {
	if result.ReducedCosts == nil {
		return namedGrid("values", []string{"variable", "value"}, variableKeys(m), result.Values)
	}
	return namedGrid("values", []string{"variable", "value", "reduced_cost"}, variableKeys(m), result.Values, result.ReducedCosts)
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

// SaveModelResult writes the result of [SolveModel], whole or not at all. A .json file has all of it;
// a .csv file has the values and reduced costs, in the model's order; an .xlsx file adds the duals.
func SaveModelResult(path string, m *model.Model, result *Result) error {
	write, err := writerFor(path, modelResultWriters())
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, m, result) })
}

// CheckModelResultPath reports, before a long solve, why [SaveModelResult] would refuse a path.
func CheckModelResultPath(path string) error {
	if _, err := writerFor(path, modelResultWriters()); err != nil {
		return err
	}
	return atomicfile.CheckWritable(path)
}

// LoadValues reads the values of a model's variables from a result in JSON, of which only
// "values" is needed, or from a CSV file or a workbook with the columns variable and value.
func LoadValues(path string) (map[string]float64, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	values, err := parseValues(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return values, nil
}

func parseValues(data []byte) (map[string]float64, error) {
	if grid.IsWorkbook(data) {
		sheets, err := grid.ParseWorkbook(data)
		if err != nil {
			return nil, err
		}
		return gridValues(sheets...)
	}
	text, _, err := textfile.Decode(data, "")
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		return jsonValues(text)
	}
	table, err := grid.ParseCSV(text)
	if err != nil {
		return nil, err
	}
	return gridValues(table)
}

func jsonValues(text string) (map[string]float64, error) {
	var file struct {
		Format int
		Values any
	}
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return nil, fmt.Errorf("not a result in JSON: %w", err)
	}
	given, ok := file.Values.(map[string]any)
	switch {
	case file.Format > resultFormat:
		return nil, fmt.Errorf("the result has format %d, and this release reads format %d", file.Format, resultFormat)
	case !ok:
		return nil, errors.New(`expected "values", an object with a number for each variable's name`)
	}
	values := make(map[string]float64, len(given))
	for name, value := range given {
		if values[name], ok = value.(float64); !ok {
			return nil, fmt.Errorf("values: expected a number for %q", name)
		}
	}
	return values, nil
}

// gridValues reads the first table that has the two columns.
func gridValues(tables ...grid.Grid) (map[string]float64, error) {
	for _, table := range tables {
		if len(table.Rows) == 0 {
			continue
		}
		column := func(name string) int {
			return slices.IndexFunc(table.Rows[0].Cells, func(cell grid.Cell) bool { return grid.Key(cell.String()) == name })
		}
		if names, numbers := column("variable"), column("value"); names >= 0 && numbers >= 0 {
			return columnValues(table, names, numbers)
		}
	}
	return nil, errors.New("expected a result in JSON, or a table with the columns variable and value")
}

func columnValues(table grid.Grid, names, numbers int) (map[string]float64, error) {
	rows := table.Rows[1:]
	var evidence numeral.Evidence
	grid.Weigh(&evidence, rows, numbers)
	notation := grid.NotationOf(numeral.Unknown, &evidence, table.Delimiter)
	values := make(map[string]float64, len(rows))
	for _, row := range rows {
		name := row.At(names).String()
		if _, repeated := values[name]; repeated {
			return nil, fmt.Errorf("row %d: a second value for %q", row.Line, name)
		}
		value, err := notation.Read(row.At(numbers), func() string { return "a number" })
		if err != nil {
			return nil, fmt.Errorf("row %d, the value of %q: %w", row.Line, name, err)
		}
		values[name] = value
	}
	return values, nil
}
