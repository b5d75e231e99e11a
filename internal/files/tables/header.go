package tables

import (
	"slices"
	"strings"
	"unicode"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
)

// maxTitleRows bounds the rows that may stand above a header.
const maxTitleRows = 50

// longestHeader bounds what is searched for a unit.
const longestHeader = 100

// brackets open a label, such as a unit, after a name.
const brackets = "([（"

// fieldNamed finds the field that a header names, or gives -1. The label is what
// follows the name: anything in brackets, or a unit of what the field measures.
func fieldNamed(fields []schema.Field, header string) (field int, label string) {
	field = fieldCalled(fields, header)
	if field >= 0 || len(header) > longestHeader {
		return field, ""
	}
	name, label := cutLabel(header)
	if field := fieldCalled(fields, name); field >= 0 {
		return field, label
	}
	for i, r := range header {
		if !unicode.IsSpace(r) && !strings.ContainsRune("_,/:-", r) {
			continue
		}
		label = strings.TrimLeft(header[i:], " _,/:-")
		if u, ok := unit.Parse(label); ok {
			field = fieldCalled(fields, header[:i])
			if field >= 0 && fields[field].Measure() == u.Measure {
				return field, label
			}
		}
	}
	return -1, ""
}

func fieldCalled(fields []schema.Field, name string) int {
	key := grid.Key(name)
	return slices.IndexFunc(fields, func(f schema.Field) bool { return grid.Key(f.Name) == key })
}

// cutLabel parts a header into its name and the content of a bracket after it.
func cutLabel(header string) (name, label string) {
	bracket := strings.IndexAny(header, brackets)
	if bracket <= 0 {
		return header, ""
	}
	return header[:bracket], strings.Trim(header[bracket:], brackets+")]） \n")
}

// fieldOf is fieldNamed for a column of a spreadsheet, whose other columns settle two doubts.
func (l *layout) fieldOf(header string) (field int, label string) {
	has := func(name string) bool {
		return slices.ContainsFunc(l.header.Cells[:min(len(l.header.Cells), maxKeys)], func(cell grid.Cell) bool {
			return grid.Key(cell.Text) == grid.Key(name)
		})
	}
	field, label = fieldNamed(l.fields, header)
	if field < 0 {
		return field, label
	}
	// "min" is minutes, unless there is a "max" too.
	stem, endsInMin := strings.CutSuffix(grid.Key(header), "min")
	isMinimum := endsInMin && has(stem+"max")
	name, bracketed := cutLabel(header)
	switch inner := fieldCalled(l.fields, name); {
	case inner >= 0 && endsInMin && !isMinimum:
		return inner, bracketed
	case inner < 0 && label != "" && (isMinimum || has(l.fields[field].Name)):
		return -1, ""
	}
	return field, label
}

// findHeader gives the first of the top rows that names the most fields, or else that has the most cells.
func findHeader(rows []grid.Row, fields []schema.Field) (index, named int) {
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		seen := map[int]bool{}
		for _, cell := range row.Cells[:min(len(row.Cells), maxKeys)] {
			if field, _ := fieldNamed(fields, cell.Text); field >= 0 {
				seen[field] = true
			}
		}
		if len(seen) > named || named == 0 && row.Filled() > rows[index].Filled() {
			index, named = i, len(seen)
		}
	}
	return index, named
}
