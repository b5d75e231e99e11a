package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

var plainName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

// BasicColumns are those that every report draws.
var BasicColumns = []string{"job", "machine", "start", "end"}

// longestSheetName is Excel's limit.
const longestSheetName = 31

// check reports the first thing that would fail later, in a file or a solve.
func (e Entry) check() error {
	switch {
	case !plainName.MatchString(e.Name):
		return errors.New("expected a name of small letters, digits, _ and -, that begins with a letter")
	case e.Name == "model":
		return errors.New("the name is taken by the results of LP and MPS models")
	case e.New == nil:
		return errors.New("the function New is nil, expected one that gives an empty instance")
	case len(e.Methods)+len(e.Formulations) == 0:
		return errors.New("found no way to solve it, expected a method or a formulation")
	case e.Generator.Err != nil:
		return fmt.Errorf("the parameters of its generator: %w", e.Generator.Err)
	}
	return cmp.Or(e.checkInstance(), e.checkColumns(), e.checkFormulations(),
		checkMethods(e.AllMethods(nil)), checkMethods(e.FrontMethods))
}

func (e Entry) checkInstance() error {
	inst := e.New()
	value := reflect.ValueOf(inst)
	switch {
	case value.Kind() != reflect.Pointer || value.Elem().Kind() != reflect.Struct:
		return fmt.Errorf("the function New gives %#v, expected a pointer to a struct", inst)
	case inst.Problem() != e.Name:
		return fmt.Errorf("its instances call their problem %q", inst.Problem())
	case value.Elem().Type().Size() > 0 && inst == e.New():
		return errors.New("the function New gives the same instance twice, expected a new one each time")
	}
	if err := schema.CheckTables(value.Elem().Type()); err != nil {
		return fmt.Errorf("%T: %w", inst, err)
	}
	return checkNamesInFiles(schema.Of(inst))
}

// checkNamesInFiles refuses names that a file could not hold, or not tell apart.
func checkNamesInFiles(s schema.Schema) error {
	keys := append([]string{"format", "problem", "settings", "guide"}, schema.Names(s.Settings)...)
	for _, table := range s.Tables {
		if !plainName.MatchString(table.Name) || len(table.Name) > longestSheetName {
			return fmt.Errorf("table %q: expected a name of at most %d small letters, digits, _ and -",
				table.Name, longestSheetName)
		}
		if err := distinct("column", schema.Names(table.Columns)); err != nil {
			return fmt.Errorf("table %s: %w", table.Name, err)
		}
		keys = append(keys, table.Name)
	}
	return distinct("setting or table", keys)
}

func (e Entry) checkColumns() error {
	known := schema.Names(schema.Of(problems.Task{}).Settings)
	for _, name := range e.Columns {
		if !slices.Contains(known, name) {
			return schema.Unknown("schedule column", name, known)
		}
	}
	for _, name := range BasicColumns {
		if !slices.Contains(e.Columns, name) {
			return fmt.Errorf("the schedule's columns lack %q", name)
		}
	}
	return distinct("schedule column", e.Columns)
}

func (e Entry) checkFormulations() error {
	for _, formulation := range e.Formulations {
		if formulation.Plan == nil || formulation.Build == nil {
			return fmt.Errorf("formulation %q lacks a function, expected both Plan and Build", formulation.Name)
		}
	}
	return distinct("formulation", e.FormulationNames())
}

func checkMethods(methods []heuristics.Method) error {
	for _, method := range methods {
		if err := method.CheckParams(nil); err != nil {
			return err
		}
	}
	return distinct("method", Entry{}.MethodNames(methods))
}

func distinct(what string, names []string) error {
	seen := map[string]bool{}
	for _, name := range names {
		key := grid.Key(name)
		switch {
		case key == "":
			return fmt.Errorf("a %s has no name", what)
		case seen[key]:
			return fmt.Errorf("the %s name %q is reserved or used twice", what, name)
		}
		seen[key] = true
	}
	return nil
}
