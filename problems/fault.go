package problems

import (
	"fmt"
	"slices"
	"strings"
)

// Fault is one thing wrong with an instance, and its place. Parts that do not
// apply are zero.
type Fault struct {
	File string
	// Table is empty for a setting, whose name is in Column.
	Table string
	// Row counts a table's rows from 1. A reader of spreadsheets replaces it
	// with the number that the user sees.
	Row int
	// Item names the row by its keys, such as `job "J1", machine "M2"`.
	Item   string
	Column string
	// Message gives the value found and what was expected.
	Message string
}

// Error gives the place, then the message.
func (f Fault) Error() string {
	var place []string
	if f.Table != "" {
		place = append(place, "table "+f.Table)
	}
	if f.Row > 0 {
		row := fmt.Sprintf("row %d", f.Row)
		if f.Item != "" {
			row += " (" + f.Item + ")"
		}
		place = append(place, row)
	}
	switch {
	case f.Column != "" && f.Table == "":
		place = append(place, "setting "+f.Column)
	case f.Column != "":
		place = append(place, "column "+f.Column)
	}
	parts := []string{f.File, strings.Join(place, ", "), f.Message}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ": ")
}

// Faults is the error of an instance with bad data.
type Faults []Fault

// Error lists the first several faults, one to a line.
func (f Faults) Error() string { return listFirst(f, Fault.Error) }

// Err is f as an error, or nil when it is empty.
func (f Faults) Err() error {
	if len(f) == 0 {
		return nil
	}
	return f
}
