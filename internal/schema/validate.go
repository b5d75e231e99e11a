package schema

import (
	"fmt"
	"reflect"
	"strings"

	"example.com/milp/problems"
)

// mostFaults ends each check of a table early, so that a huge wrong file is refused as quickly as a small one.
const mostFaults = 1000

// Validate holds the struct that v points to against its tags: required tables
// and names, limits, choices, repeated keys and references.
func Validate(v any) problems.Faults {
	s := Of(v)
	var faults problems.Faults
	for _, setting := range s.Settings {
		if value, present := setting.Value(reflect.ValueOf(v).Elem()); present {
			if err := setting.Check(value); err != nil {
				faults = append(faults, problems.Fault{Column: setting.Name, Message: err.Error()})
			}
		}
	}
	for _, table := range s.Tables {
		if table.Required && table.Rows(v).Len() == 0 {
			faults = append(faults, problems.Fault{Table: table.Name, Message: "found no rows, expected at least one"})
		}
		faults = append(faults, table.checkCells(v)...)
		faults = append(faults, table.checkKeys(v)...)
		for _, column := range table.Columns {
			if column.Ref != "" {
				faults = append(faults, s.checkReferences(v, table, column)...)
			}
		}
	}
	return faults
}

// FaultAt makes a fault for a row, counted from 0, of a table of the struct
// that v points to, and names the row by its keys.
func FaultAt(v any, table string, row int, column, format string, args ...any) problems.Fault {
	t, _ := Of(v).Table(table)
	return t.fault(v, row, column, fmt.Sprintf(format, args...))
}

func (t Table) fault(owner any, row int, column, message string) problems.Fault {
	item := t.Item(t.Rows(owner).Index(row))
	return problems.Fault{Table: t.Name, Row: row + 1, Item: item, Column: column, Message: message}
}

// Item names a row by the keys that it has.
func (t Table) Item(row reflect.Value) string {
	var keys []string
	for _, column := range t.Columns {
		if value, present := column.Value(row); column.Key && present {
			keys = append(keys, fmt.Sprintf("%s %#v", column.Name, value))
		}
	}
	return strings.Join(keys, ", ")
}

func (t Table) checkCells(owner any) problems.Faults {
	var faults problems.Faults
	rows := t.Rows(owner)
	for i := 0; i < rows.Len() && len(faults) < mostFaults; i++ {
		for _, column := range t.Columns {
			if value, present := column.Value(rows.Index(i)); present {
				if err := column.Check(value); err != nil {
					faults = append(faults, t.fault(owner, i, column.Name, err.Error()))
				}
			}
		}
	}
	return faults
}

func (t Table) checkKeys(owner any) problems.Faults {
	var keys []Field
	for _, column := range t.Columns {
		if column.Key {
			keys = append(keys, column)
		}
	}
	if len(keys) == 0 {
		return nil
	}
	var faults problems.Faults
	var identity []byte
	rows := t.Rows(owner)
	seen := make(map[string]bool, rows.Len())
	for i := 0; i < rows.Len() && len(faults) < mostFaults; i++ {
		identity = identity[:0]
		for _, key := range keys {
			value, present := key.Value(rows.Index(i))
			if !present {
				value = key.Default
			}
			identity = append(fmt.Append(identity, value), 0)
		}
		if seen[string(identity)] {
			message := "duplicate of an earlier row, expected one row for each " + strings.Join(Names(keys), " and ")
			faults = append(faults, t.fault(owner, i, "", message))
		}
		seen[string(identity)] = true
	}
	return faults
}

func (s Schema) checkReferences(owner any, table Table, column Field) problems.Faults {
	targetName, targetColumn, _ := strings.Cut(column.Ref, ".")
	target, _ := s.Table(targetName)
	source, _ := Find(target.Columns, targetColumn)
	known := map[any]bool{}
	for _, row := range target.Rows(owner).Seq2() {
		value, _ := source.Value(row)
		known[value] = true
	}
	var faults problems.Faults
	rows := table.Rows(owner)
	for i := 0; i < rows.Len() && len(faults) < mostFaults; i++ {
		if value, present := column.Value(rows.Index(i)); present && value != "" && !known[value] {
			message := fmt.Sprintf("found unknown %#v, expected a %s of table %s", value, targetColumn, targetName)
			faults = append(faults, table.fault(owner, i, column.Name, message))
		}
	}
	return faults
}
