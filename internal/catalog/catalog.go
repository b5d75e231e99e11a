// Package catalog holds the problems that milp.Register has listed, for the packages below the root to look up.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Entry is a problem as milp.Problem describes it.
type Entry struct {
	Name, Summary string
	Columns       []string
	New           func() problems.Instance
	Generator     Generator
	Formulations  []formulations.Formulation
	// Methods need no solver.
	Methods, FrontMethods []heuristics.Method
	SolverMethods         func(backends.Backend) []heuristics.Method
	// Translate, if set, states an instance for the prover, and TranslateFront its energy cost alone.
	Translate, TranslateFront cpmodel.Translator
	// Branch, if set, gives an instance's own branch and bound for fronts, or nil if the instance is beyond it.
	Branch func(problems.Instance) Efficient
	// Facts, if set, tells reports more of a schedule than the optional interfaces of package problems can.
	Facts facts.Source
	// BuiltIn problems check their own tags, and tests hold their methods to the checker.
	BuiltIn bool
}

// Efficient minimises makespan and then energy cost, or the other way round, each to a relative gap, among the
// schedules within a limit on energy cost. If ctx ends it gives the best so far, which may be nil.
type Efficient = func(ctx context.Context, energyFirst bool, energyLimit, gap float64) problems.Schedule

// AllMethods lists Methods, and then the heuristics that call the given solver.
func (e Entry) AllMethods(solver backends.Backend) []heuristics.Method {
	if e.SolverMethods == nil {
		return slices.Clone(e.Methods)
	}
	return slices.Concat(e.Methods, e.SolverMethods(solver))
}

// FormulationNames lists the formulations' names.
func (e Entry) FormulationNames() (names []string) {
	for _, formulation := range e.Formulations {
		names = append(names, formulation.Name)
	}
	return names
}

// MethodNames lists the problem's methods that are no heuristics, and then the given ones.
func (e Entry) MethodNames(methods []heuristics.Method) []string {
	names := []string{"auto", "exact"}
	if e.Translate != nil {
		names = append(names, "cp")
	}
	for _, method := range methods {
		names = append(names, method.Name)
	}
	return names
}

// Generator makes random instances.
type Generator struct {
	// Fields describe its parameters, and Err what is wrong with them.
	Fields   []schema.Field
	Err      error
	Generate func(params map[string]string) (problems.Instance, error)
}

var registry struct {
	sync.RWMutex
	entries []Entry
}

// Add lists a problem, unless it is badly defined or its name is taken.
func Add(entry Entry) error {
	if err := entry.check(); err != nil {
		return err
	}
	registry.Lock()
	defer registry.Unlock()
	if other, taken := match(registry.entries, entry.Name); taken {
		return fmt.Errorf("the name is taken by the problem %q", other.Name)
	}
	registry.entries = append(registry.entries, entry)
	return nil
}

// All lists the problems in the order of their registration. Callers must not change the list.
func All() []Entry {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Clip(registry.entries)
}

// Names lists the problems' names.
func Names() []string {
	var names []string
	for _, entry := range All() {
		names = append(names, entry.Name)
	}
	return names
}

// Find looks a problem up by name.
func Find(name string) (Entry, error) {
	for _, entry := range All() {
		if entry.Name == name {
			return entry, nil
		}
	}
	return Entry{}, schema.Unknown("problem", name, Names())
}

// Match is Find for a name as a person writes it in a file, in any case and with any punctuation.
func Match(name string) (Entry, bool) { return match(All(), name) }

func match(entries []Entry, name string) (Entry, bool) {
	for _, entry := range entries {
		if grid.Key(entry.Name) == grid.Key(name) {
			return entry, true
		}
	}
	return Entry{}, false
}

// Validate is inst.Validate, after the rules in the tags of a problem that a program has registered.
func Validate(inst problems.Instance) error {
	if inst == nil {
		return errors.New("the instance is nil")
	}
	if entry, err := Find(inst.Problem()); err == nil && !entry.BuiltIn {
		if registered := entry.New(); reflect.TypeOf(inst) != reflect.TypeOf(registered) {
			return fmt.Errorf("found a %T, but the problem %s is registered with %T", inst, entry.Name, registered)
		}
		if err := schema.Validate(inst).Err(); err != nil {
			return err
		}
	}
	return inst.Validate()
}
