package valuefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/textfile"
)

// Parse reads values from a workbook, a CSV file, or a result in JSON up to the given format.
func Parse(data []byte, format int) (map[string]float64, error) {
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
		return jsonValues(text, format)
	}
	table, err := grid.ParseCSV(text)
	if err != nil {
		return nil, err
	}
	return gridValues(table)
}

func jsonValues(text string, format int) (map[string]float64, error) {
	var file struct {
		Format int
		Values any
	}
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return nil, fmt.Errorf("not a result in JSON: %w", err)
	}
	given, ok := file.Values.(map[string]any)
	switch {
	case file.Format > format:
		return nil, fmt.Errorf("the result has format %d, and this release reads format %d", file.Format, format)
	case !ok:
		return nil, errors.New(`expected "values", an object with a number for each variable's name`)
	}
	values := make(map[string]float64, len(given))
	for name, value := range given {
		values[name], ok = value.(float64)
		if !ok {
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
			return slices.IndexFunc(table.Rows[0].Cells, func(c grid.Cell) bool { return grid.Key(c.String()) == name })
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
