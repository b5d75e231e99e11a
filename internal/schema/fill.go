package schema

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// Fill sets the struct that v points to from NAME=VALUE pairs, after giving
// each zero field its default. It refuses unknown names and values out of range.
func Fill(v any, values map[string]string) error { return FillFields(v, Of(v).Settings, values) }

// FillFields is Fill for the given fields of the struct.
func FillFields(v any, fields []Field, values map[string]string) error {
	target := reflect.ValueOf(v).Elem()
	for _, field := range fields {
		if field.Default != "" && target.Field(field.index).IsZero() {
			if err := field.Set(target, field.Default); err != nil {
				return fmt.Errorf("default of %s: %w", field.Name, err)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		field, ok := Find(fields, strings.ReplaceAll(name, "-", "_"))
		if !ok {
			return Unknown("parameter", name, Names(fields))
		}
		err := field.Set(target, values[name])
		if err == nil {
			value, _ := field.Value(target)
			err = field.Check(value)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
