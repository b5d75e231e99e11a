// Package schema reads the one definition of an instance's settings and tables:
// the tags on its struct. Readers, writers, validation, templates, generator
// flags and method parameters all follow from it.
//
// A slice of structs is a table, and any other field is a setting. The tags are:
//
//	json:"name,omitempty"  the name; without omitempty the field or table is required
//	doc:"…"                a sentence for users
//	default:"1"            what an absent value means; use a pointer where zero is a value of its own
//	min:"0" above:"0"      an inclusive or a strict lower limit
//	max:"1"                an inclusive upper limit
//	choices:"a,b"          the allowed words
//	key:"true"             the column is one of those that tell rows apart
//	ref:"operations.job"   the value, unless empty, must occur in that column
//	unit:"time"            what a column measures, for converting units: time, 1/time, power or price
//	unit:"moment"          a number of time units after the start, which files may give as a clock time
//	day:"end"              for a moment: a date alone is the end of that day, not its beginning
//	unit:"time of day"     a text such as 06:00
//	carry:"true"           for a table: columns that it does not have are kept as text
//	levels:"1,2,3"         the values that tuning tries for a parameter
package schema

import (
	"cmp"
	"reflect"
	"strconv"
	"strings"
)

// Kind is the type of a field's values.
type Kind int

// The kinds of field.
const (
	Text Kind = iota
	Integer
	Number
	Boolean
)

// The units that are no amounts.
const (
	Moment    = "moment"
	TimeOfDay = "time of day"
)

// Field is a setting or a column.
type Field struct {
	Name, Doc, Default, Ref string
	Unit                    string
	Kind                    Kind
	Required, Key, DayEnd   bool
	Choices, Levels         []string
	Min, Above, Max         *float64

	index int
}

// Table is a list of rows with the same columns.
type Table struct {
	Name, Doc         string
	Required, Carries bool
	Columns           []Field

	index int
}

// Schema lists a struct's settings and tables in the order of their declaration.
type Schema struct {
	Settings []Field
	Tables   []Table
}

// Of describes the struct that v is or points to.
func Of(v any) Schema {
	t := reflect.TypeOf(v)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return describe(t)
}

func describe(t reflect.Type) Schema {
	var s Schema
	for member := range t.Fields() {
		name := tagName(member)
		if name == "" || name == "-" {
			continue
		}
		if f := settingOf(member, name); member.Type.Kind() == reflect.Slice {
			carries, columns := member.Tag.Get("carry") != "", describe(member.Type.Elem()).Settings
			s.Tables = append(s.Tables, Table{name, f.Doc, f.Required, carries, columns, f.index})
		} else {
			s.Settings = append(s.Settings, f)
		}
	}
	return s
}

func tagName(member reflect.StructField) string {
	name, _, _ := strings.Cut(member.Tag.Get("json"), ",")
	return name
}

func settingOf(member reflect.StructField, name string) Field {
	tag := member.Tag
	_, options, _ := strings.Cut(tag.Get("json"), ",")
	return Field{
		Name: name, Doc: tag.Get("doc"), Default: tag.Get("default"), Ref: tag.Get("ref"), Unit: tag.Get("unit"),
		Kind: kindOf(member.Type), Required: options == "", Key: tag.Get("key") != "", DayEnd: tag.Get("day") == "end",
		Choices: words(tag.Get("choices")), Levels: words(tag.Get("levels")),
		Min: limit(tag.Get("min")), Above: limit(tag.Get("above")), Max: limit(tag.Get("max")),
		index: member.Index[0],
	}
}

func kindOf(t reflect.Type) Kind {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	switch zero := reflect.Zero(t); {
	case zero.CanInt(), zero.CanUint():
		return Integer
	case zero.CanFloat():
		return Number
	case t.Kind() == reflect.Bool:
		return Boolean
	}
	return Text
}

func words(list string) []string {
	if list == "" {
		return nil
	}
	return strings.Split(list, ",")
}

func limit(text string) *float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return nil
	}
	return &value
}

// Table finds a table by name.
func (s Schema) Table(name string) (Table, bool) {
	for _, table := range s.Tables {
		if table.Name == name {
			return table, true
		}
	}
	return Table{}, false
}

// Rows is the table's slice in the struct that owner points to.
func (t Table) Rows(owner any) reflect.Value {
	return reflect.ValueOf(owner).Elem().Field(t.index)
}

// Find looks a field up by name.
func Find(fields []Field, name string) (Field, bool) {
	for _, field := range fields {
		if field.Name == name {
			return field, true
		}
	}
	return Field{}, false
}

// Names lists the fields' names.
func Names(fields []Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}

// NamesIn lists the names in every column of that name, in the struct that owner points to:
// each once, in the order of the rows. An empty cell stands for its column's default, if any.
func NamesIn(owner any, column string) []string {
	names, seen := []string{}, map[string]bool{"": true}
	for _, table := range Of(owner).Tables {
		field, ok := Find(table.Columns, column)
		if !ok {
			continue
		}
		for _, row := range table.Rows(owner).Seq2() {
			value, _ := field.Value(row)
			text, _ := value.(string)
			if name := cmp.Or(text, field.Default); !seen[name] {
				names, seen[name] = append(names, name), true
			}
		}
	}
	return names
}
