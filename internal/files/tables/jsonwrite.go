package tables

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/problems"
)

// WriteJSON writes an instance with one row to a line.
func WriteJSON(w io.Writer, inst problems.Instance) error {
	out := &jsonWriter{Writer: bufio.NewWriter(w)}
	separator := "{\n "
	for _, row := range settingsGrid(inst, false).Rows[1:] {
		out.member(separator, row.Cells[0], row.Cells[1])
		separator = ",\n "
	}
	for _, table := range tableGrids(inst) {
		if len(table.Rows) > 1 {
			out.table(table)
		}
	}
	out.put("\n}\n")
	if out.err != nil {
		return out.err
	}
	return out.Flush()
}

// jsonWriter leaves errors of writing for Flush to report.
type jsonWriter struct {
	*bufio.Writer
	err error
}

func (w *jsonWriter) put(texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text)
	}
}

func (w *jsonWriter) table(table grid.Grid) {
	w.put(",\n \"", table.Name, "\": [")
	for i, row := range table.Rows[1:] {
		if i > 0 {
			w.put(",")
		}
		w.put("\n  {")
		separator := ""
		for column, cell := range row.Cells {
			if cell.Text != "" {
				w.member(separator, table.Rows[0].Cells[column], cell)
				separator = ", "
			}
		}
		w.put("}")
	}
	w.put("\n ]")
}

func (w *jsonWriter) member(separator string, key, value grid.Cell) {
	w.put(separator, `"`, key.Text, `": `)
	switch {
	case value.Kind == grid.Number:
		if _, finite := numeral.Plain(value.Text); !finite {
			w.err = fmt.Errorf("%s is %s, which JSON cannot hold", key.Text, value.Text)
		}
		w.put(value.Text)
	case strings.ContainsFunc(value.Text, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }):
		escaped, _ := json.Marshal(value.Text) // A string always has an encoding.
		w.put(string(escaped))
	default:
		w.put(`"`, value.Text, `"`)
	}
}
