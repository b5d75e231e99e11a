// Package tables moves instances and schedules between files and memory.
//
// Every container is first read as a document of settings and grids. One binder
// then fills the instance from the document, by the problem's schema.
package tables

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/problems"
)

// The settings that every file may have and no instance holds.
const (
	formatSetting  = "format"
	problemSetting = "problem"
	formatVersion  = 1
)

const (
	settingsTable   = "settings"
	groupsTable     = "groups"
	jobsTable       = "jobs"
	operationsTable = "operations"
	routingsTable   = "routings"
)

// The columns of operations that readers know. Time is for the whole job, and unit time for each piece.
const (
	stepColumn     = "step"
	timeColumn     = "time"
	unitTimeColumn = "unit_time"
	quantityColumn = "quantity"
)

// document is a file's content before it has a meaning.
type document struct {
	file     string
	settings []setting
	tables   []grid.Grid
	// strict marks what a program wrote: the first row is the header, and an
	// unknown name is an error rather than somebody's note.
	strict      bool
	isBenchmark bool
}

type setting struct {
	file, name string
	value      grid.Cell
	// line and delimiter are zero outside a spreadsheet.
	line      int
	delimiter rune
	// replaced is the file's own value, where a flag overrides it.
	replaced grid.Cell
}

func (s setting) fault(format string, args ...any) problems.Fault {
	return problems.Fault{File: s.file, Row: s.line, Column: s.name, Message: fmt.Sprintf(format, args...)}
}

func (s setting) is(name string) bool { return grid.Key(s.name) == grid.Key(name) }

func (d *document) setting(name string) (setting, bool) {
	i := slices.IndexFunc(d.settings, func(s setting) bool { return s.is(name) && !s.value.Empty() })
	if i < 0 {
		return setting{}, false
	}
	return d.settings[i], true
}

// override replaces a setting with one given by a flag.
func (d *document) override(flag, name, value string) {
	own, _ := d.setting(name)
	d.settings = slices.DeleteFunc(d.settings, func(s setting) bool { return s.is(name) })
	d.settings = append(d.settings, setting{file: flag, name: name, value: grid.Cell{Text: value}, replaced: own.value})
}

// namesTable matches a sheet's name to a table's, in the singular too.
func namesTable(name, table string) bool {
	return strings.TrimSuffix(grid.Key(name), "s") == strings.TrimSuffix(grid.Key(table), "s")
}

// fileError is an error about a file as a whole. It counts as Faults, and
// keeps its cause for errors.Is.
type fileError struct {
	file  string
	cause error
}

func (e fileError) Error() string { return e.file + ": " + e.cause.Error() }

func (e fileError) Unwrap() []error {
	return []error{problems.Faults{{File: e.file, Message: e.cause.Error()}}, e.cause}
}

func inFile(file string, err error) error {
	if err == nil {
		return nil
	}
	return fileError{file, err}
}
