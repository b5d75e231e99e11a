package experiment

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"strconv"
	"strings"

	"example.com/milp"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Variation makes the instance for each value of a [Sweep].
type Variation struct {
	// Name says what varies.
	Name string
	// Make must leave alone any instance that it starts from.
	Make func(value string) (problems.Instance, error)
}

// VarySetting sets one of an instance's settings, such as "window_weight".
func VarySetting(inst problems.Instance, name string) Variation {
	return edit(name, inst, func(changed problems.Instance, value string) error {
		settings := schema.Of(changed).Settings
		setting, ok := schema.Find(settings, name)
		if !ok {
			return schema.Unknown("setting", name, schema.Names(settings))
		}
		return setting.Set(reflect.ValueOf(changed).Elem(), value)
	})
}

// ScaleColumns multiplies columns, named as in "operations.time", by each value.
func ScaleColumns(inst problems.Instance, columns ...string) Variation {
	return editNumbers("factor on "+strings.Join(columns, ", "), inst, columns, func(cells []float64, factor float64) {
		for i := range cells {
			cells[i] *= factor
		}
	})
}

// SpreadColumns multiplies the distance between two columns of one table, about
// their middle: with "jobs.earliest" and "jobs.latest", the width of the windows.
// The lower one stops at 0.
func SpreadColumns(inst problems.Instance, lower, upper string) Variation {
	name := "factor on " + upper + " - " + lower
	return editNumbers(name, inst, []string{lower, upper}, func(cells []float64, factor float64) {
		if middle, half := (cells[0]+cells[1])/2, factor*(cells[1]-cells[0])/2; !math.IsNaN(middle) {
			cells[0], cells[1] = max(0, middle-half), middle+half
		}
	})
}

// VaryGenerator generates an instance for each value of one parameter, such as "jobs".
func VaryGenerator(problem string, params map[string]string, name string) Variation {
	return Variation{Name: name, Make: func(value string) (problems.Instance, error) {
		all := map[string]string{}
		maps.Copy(all, params)
		all[name] = value
		return milp.Generate(problem, all)
	}}
}

func edit(name string, inst problems.Instance, change func(problems.Instance, string) error) Variation {
	return Variation{Name: name, Make: func(value string) (problems.Instance, error) {
		changed := reflect.New(reflect.TypeOf(inst).Elem()).Interface().(problems.Instance)
		*problems.SourceOf(changed) = *problems.SourceOf(inst)
		data, err := json.Marshal(inst)
		if err == nil {
			err = json.Unmarshal(data, changed)
		}
		if err == nil {
			err = change(changed, value)
		}
		return changed, err
	}}
}

// editNumbers passes change each row's cells of some columns of one table. An absent cell is NaN, and stays absent.
func editNumbers(
	name string, inst problems.Instance, columns []string, change func(cells []float64, factor float64),
) Variation {
	return edit(name, inst, func(changed problems.Instance, value string) error {
		factor, err := strconv.ParseFloat(value, 64)
		if err != nil {
			return fmt.Errorf("found %q, expected a number", value)
		}
		table, fields, err := findColumns(changed, columns)
		if err != nil {
			return err
		}
		filled := false
		for _, row := range table.Rows(changed).Seq2() {
			cells := column(fields, func(field schema.Field) float64 { return numberIn(field, row) })
			change(cells, factor)
			for i, cell := range cells {
				if !math.IsNaN(cell) {
					// Twelve digits keep 1.1 × 3 from becoming a time that lies on no grid.
					filled, err = true, errors.Join(err, fields[i].Set(row, strconv.FormatFloat(cell, 'g', 12, 64)))
				}
			}
		}
		if !filled {
			return fmt.Errorf("the instance has no value in %s", strings.Join(columns, ", "))
		}
		return err
	})
}

// numberIn gives a cell, or its column's default, or NaN.
func numberIn(field schema.Field, row reflect.Value) float64 {
	value, _ := field.Value(row)
	if number, ok := value.(float64); ok {
		return number
	}
	if number, err := strconv.ParseFloat(field.Default, 64); err == nil {
		return number
	}
	return math.NaN()
}

func findColumns(inst problems.Instance, names []string) (table schema.Table, fields []schema.Field, err error) {
	var known []string
	owners, columns := map[string]schema.Table{}, map[string]schema.Field{}
	for _, candidate := range schema.Of(inst).Tables {
		for _, field := range candidate.Columns {
			if name := candidate.Name + "." + field.Name; field.Kind == schema.Number {
				known, owners[name], columns[name] = append(known, name), candidate, field
			}
		}
	}
	for _, name := range names {
		owner, ok := owners[name]
		if !ok {
			return table, nil, schema.Unknown("column", name, known)
		}
		if len(fields) > 0 && owner.Name != table.Name {
			return table, nil, fmt.Errorf("%s and %s are in different tables", names[0], name)
		}
		table, fields = owner, append(fields, columns[name])
	}
	if len(fields) == 0 {
		return table, nil, schema.Unknown("column", "", known)
	}
	return table, fields, nil
}
