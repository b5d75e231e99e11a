package schema

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// MaxMagnitude bounds every number of an instance. Beyond it, sums of times
// lose the digits that the checker needs.
const MaxMagnitude = 1e12

// Value reads the field from its struct as a string, an int, a float64 or a
// bool. It reports false for a nil pointer, and for the zero of an optional
// field that is no pointer.
func (f Field) Value(row reflect.Value) (value any, present bool) {
	cell := row.Field(f.index)
	present = f.Required || !cell.IsZero()
	if cell.Kind() == reflect.Pointer {
		if cell.IsNil() {
			return nil, false
		}
		cell = cell.Elem()
	}
	switch {
	case cell.CanInt():
		return int(cell.Int()), present
	case cell.CanUint():
		return int(cell.Uint()), present
	case f.Kind == Number:
		return cell.Float(), present
	case f.Kind == Boolean:
		return cell.Bool(), present
	}
	return cell.String(), present
}

// Set parses text, in Go's plain notation, into the field of an addressable struct.
func (f Field) Set(row reflect.Value, text string) error {
	cell := row.Field(f.index)
	if cell.Kind() == reflect.Pointer {
		cell.Set(reflect.New(cell.Type().Elem()))
		cell = cell.Elem()
	}
	switch f.Kind {
	case Text:
		cell.SetString(text)
	case Boolean:
		truth, err := strconv.ParseBool(text)
		if err != nil {
			return f.mismatch(text)
		}
		cell.SetBool(truth)
	default:
		number, err := strconv.ParseFloat(text, 64)
		if err != nil || !f.store(cell, number) {
			return f.mismatch(text)
		}
	}
	return nil
}

func (f Field) store(cell reflect.Value, number float64) bool {
	switch {
	case f.Kind == Number:
		cell.SetFloat(number)
	case number != math.Trunc(number) || math.Abs(number) > 1<<53, cell.CanUint() && number < 0:
		return false
	case cell.CanUint() && cell.OverflowUint(uint64(number)), cell.CanInt() && cell.OverflowInt(int64(number)):
		return false
	case cell.CanUint():
		cell.SetUint(uint64(number))
	default:
		cell.SetInt(int64(number))
	}
	return true
}

func (f Field) mismatch(text string) error {
	return fmt.Errorf("found %q, expected %s", text, f.Expected())
}

// Measure is what the field's numbers measure. Those of a moment are times.
func (f Field) Measure() string {
	if f.Unit == Moment {
		return "time"
	}
	return f.Unit
}

// Expected says in words which values the field takes.
func (f Field) Expected() string {
	switch {
	case len(f.Choices) > 0:
		return "one of " + strings.Join(f.Choices, ", ")
	case f.Unit == TimeOfDay:
		return "a time of day such as 06:00"
	case f.Kind == Text:
		return "a name"
	case f.Kind == Boolean:
		return "true or false"
	}
	expected := "a number"
	if f.Unit == Moment {
		expected = "a date and time such as 2026-03-02 06:00, or a number"
	}
	if f.Kind == Integer {
		expected = "a whole number"
	}
	var limits []string
	if f.Min != nil {
		limits = append(limits, fmt.Sprintf("at least %v", *f.Min))
	}
	if f.Above != nil {
		limits = append(limits, fmt.Sprintf("above %v", *f.Above))
	}
	if f.Max != nil {
		limits = append(limits, fmt.Sprintf("at most %v", *f.Max))
	}
	if len(limits) == 0 {
		return expected
	}
	return expected + " that is " + strings.Join(limits, " and ")
}

// Check holds a value against the field's limits.
func (f Field) Check(value any) error {
	switch value := value.(type) {
	case string:
		if f.Required && strings.TrimSpace(value) == "" || len(f.Choices) > 0 && !slices.Contains(f.Choices, value) {
			return f.mismatch(value)
		}
	case int:
		return f.checkNumber(float64(value))
	case float64:
		return f.checkNumber(value)
	}
	return nil
}

func (f Field) checkNumber(x float64) error {
	if math.IsNaN(x) || f.Min != nil && x < *f.Min || f.Above != nil && x <= *f.Above || f.Max != nil && x > *f.Max {
		return fmt.Errorf("found %v, expected %s", x, f.Expected())
	}
	if f.Kind == Number && math.Abs(x) > MaxMagnitude {
		return fmt.Errorf("found %v, expected a number no larger than %v; use a larger unit", x, MaxMagnitude)
	}
	return nil
}
