package experiment

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/textfile"
)

// readBestKnown reads a CSV table of published values. A row counts for the
// instance of its name, with or without the file's extension.
func readBestKnown(path string) (map[string]float64, error) {
	text, _, err := textfile.ReadText(path)
	if err != nil {
		return nil, err
	}
	table, err := grid.ParseCSV(text)
	if err != nil || len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s: expected a CSV table: %w", path, cmp.Or(err, io.EOF))
	}
	find := func(headings ...string) int {
		return slices.IndexFunc(table.Rows[0].Cells, func(cell grid.Cell) bool {
			return slices.Contains(headings, grid.Key(cell.Text))
		})
	}
	names, figures := find("instance", "file", "name"), find(grid.Key("best_known"), "optimum")
	if names < 0 || figures < 0 {
		return nil, fmt.Errorf("%s: expected a column named instance, file or name, and one named best_known or optimum",
			path)
	}
	var evidence numeral.Evidence
	var undecided numeral.Mark
	grid.Weigh(&evidence, table.Rows[1:], figures)
	notation := grid.NotationOf(undecided, &evidence, table.Delimiter)
	best := map[string]float64{}
	for _, row := range table.Rows[1:] {
		if row.At(figures).Empty() {
			continue
		}
		name := row.At(names).String()
		value, err := notation.Read(row.At(figures), func() string { return "a number" })
		if err != nil {
			return nil, fmt.Errorf("%s: the row of %s: %w", path, name, err)
		}
		best[name], best[stem(name)] = value, value
	}
	return best, nil
}
