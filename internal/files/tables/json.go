package tables

import (
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
)

// maxKeys bounds the distinct keys of an object or of a table's rows.
const maxKeys = 256

// parseJSON reads an object of settings and tables.
func parseJSON(file, text string) (*document, error) {
	if strings.Count(text, "},") > grid.MaxRows {
		return nil, inFile(file, grid.ErrTooMany)
	}
	doc := &document{file: file, strict: true}
	s := &scanner{text: text}
	s.object(func(key string) {
		switch {
		case key == "$schema":
			s.cell()
		case len(doc.settings)+len(doc.tables) == maxKeys:
			s.fail("more keys than the limit of %d", maxKeys)
		case s.peek() == '[':
			doc.tables = append(doc.tables, s.table(file, key))
		default:
			doc.settings = append(doc.settings, setting{file: file, name: key, value: s.cell()})
		}
	})
	return doc, inFile(file, s.finish())
}

// table reads a list of row objects as a grid whose first row holds every key.
func (s *scanner) table(file, name string) grid.Grid {
	table := grid.Grid{File: file, Name: name, Rows: []grid.Row{{}}}
	var keys []string
	var seen []int // For each key, the last row that had it.
	cells := 0
	s.sequence('[', ']', func() {
		row := grid.Row{Line: len(table.Rows), Cells: make([]grid.Cell, len(keys))}
		if s.peek() != '{' {
			s.fail("row %d of table %.60s is %s, expected an object with a key for each column",
				row.Line, name, s.cell().Describe())
		}
		s.object(func(key string) {
			column := slices.Index(keys, key)
			if column < 0 {
				column = len(keys)
				keys, seen, row.Cells = append(keys, key), append(seen, 0), append(row.Cells, grid.Cell{})
			}
			if seen[column] == row.Line {
				s.fail("row %d of table %.60s has the key %.60q twice", row.Line, name, key)
			} else if column == maxKeys {
				s.fail("table %.60s has more columns than the limit of %d", name, maxKeys)
			}
			seen[column], row.Cells[column] = row.Line, s.cell()
		})
		if row.Filled() == 0 {
			s.fail("row %d of table %.60s is empty, expected a key for each column", row.Line, name)
		}
		cells += len(keys)
		if cells > grid.MaxCells || row.Line > grid.MaxRows {
			s.fail("%v", grid.ErrTooMany)
		}
		table.Rows = append(table.Rows, row)
	})
	table.Rows[0].Cells = grid.Literals(keys...)
	return table
}
