// Package catalog lists the problems. It is the only place that ties a
// problem's name to its packages.
package catalog

import (
	"slices"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Entry is everything that the front door knows of a problem.
type Entry struct {
	Name, Summary string
	// Columns are the fields of problems.Task that its schedules have, by JSON name.
	Columns []string
	// New gives an empty instance for a reader to fill.
	New       func() problems.Instance
	Generator Generator
	// Formulations come best first: the default is the first that applies and fits.
	Formulations []formulations.Formulation
	// Methods need no solver. One is named "search".
	Methods []heuristics.Method
	// FrontMethods fill Run.Front. Only a problem with two objectives has them.
	FrontMethods []heuristics.Method
	// SolverMethods, if set, gives the heuristics that call a solver.
	SolverMethods func(backends.Backend) []heuristics.Method
}

// AllMethods lists Methods, and then the heuristics that call the given solver.
func (e Entry) AllMethods(solver backends.Backend) []heuristics.Method {
	if e.SolverMethods == nil {
		return slices.Clone(e.Methods)
	}
	return slices.Concat(e.Methods, e.SolverMethods(solver))
}

// Generator makes random instances.
type Generator struct {
	// Fields describe its parameters; "jobs" and "seed" are among them.
	Fields   []schema.Field
	Generate func(params map[string]string) (problems.Instance, error)
}

// generator adapts a problem's Generate, whose configuration has schema tags.
func generator[C any, I problems.Instance](generate func(C) (I, error)) Generator {
	return Generator{
		Fields: schema.Of(new(C)).Settings,
		Generate: func(params map[string]string) (problems.Instance, error) {
			var config C
			if err := schema.Fill(&config, params); err != nil {
				return nil, err
			}
			inst, err := generate(config)
			if err != nil {
				return nil, err
			}
			return inst, nil
		},
	}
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
