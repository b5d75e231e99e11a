package schema

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// CheckSettings reports what Fill would ignore or misread in a type: it must be a struct of tagged settings.
func CheckSettings(t reflect.Type) error {
	if t.Kind() != reflect.Struct {
		return fmt.Errorf("found the type %v, expected a struct", t)
	}
	return checkStruct(t, false)
}

// CheckTables is CheckSettings for a struct that may also have tables, and unexported fields for its own use.
func CheckTables(t reflect.Type) error {
	if err := checkStruct(t, true); err != nil {
		return err
	}
	s := describe(t)
	for _, table := range s.Tables {
		for _, column := range table.Columns {
			targetName, targetColumn, _ := strings.Cut(column.Ref, ".")
			target, _ := s.Table(targetName)
			if _, found := Find(target.Columns, targetColumn); column.Ref != "" && !found {
				return fmt.Errorf("table %s, column %s: found ref:%q, expected an existing TABLE.COLUMN",
					table.Name, column.Name, column.Ref)
			}
		}
	}
	return nil
}

func checkStruct(t reflect.Type, withTables bool) error {
	var names []string
	for member := range t.Fields() {
		name := tagName(member)
		err := cmp.Or(checkType(member), checkLimits(member))
		switch {
		case name == "-", name == "" && withTables && !member.IsExported() && !member.Anonymous:
			continue
		case member.Anonymous && err != nil, !member.IsExported():
		case name == "":
			err = errors.New(`found no name, expected a tag json:"NAME", or json:"-" to leave the field out`)
		case slices.Contains(names, name):
			err = fmt.Errorf("an earlier field has the name %q too", name)
		case withTables && member.Type.Kind() == reflect.Slice:
			err = CheckSettings(member.Type.Elem())
		}
		if err != nil {
			return fmt.Errorf("field %s: %w", member.Name, err)
		}
		names = append(names, name)
	}
	return nil
}

func checkType(member reflect.StructField) error {
	plain := member.Type
	if plain.Kind() == reflect.Pointer {
		plain = plain.Elem()
	}
	switch {
	case member.Anonymous && plain.Kind() == reflect.Struct:
		return errors.New("an embedded field is not read; list its fields instead")
	case !member.IsExported():
		return errors.New(`an unexported field cannot be set; export it, or tag it json:"-"`)
	case kindOf(member.Type) == Text && plain.Kind() != reflect.String:
		return fmt.Errorf("found the type %v, expected a string, a number, a bool or a pointer to one", member.Type)
	}
	return nil
}

func checkLimits(member reflect.StructField) error {
	for _, tag := range []string{"min", "above", "max"} {
		if text := member.Tag.Get(tag); text != "" && limit(text) == nil {
			return fmt.Errorf("found %s:%q, expected a number", tag, text)
		}
	}
	return nil
}
