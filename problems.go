package milp

import (
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// Problem describes one of the scheduling problems.
type Problem struct {
	Name, Summary string
	// Formulations come best first.
	Formulations []formulations.Formulation
	// Methods are the heuristics that [Solve] knows by name, beside auto and
	// exact, and FrontMethods those of [Pareto]. They are here for their names
	// and parameters.
	Methods, FrontMethods []heuristics.Method
}

// Problems lists the problems.
func Problems() []Problem {
	var list []Problem
	for _, entry := range catalog.All() {
		list = append(list, Problem{
			Name: entry.Name, Summary: entry.Summary, Formulations: slices.Clone(entry.Formulations),
			Methods: entry.AllMethods(nil), FrontMethods: slices.Clone(entry.FrontMethods),
		})
	}
	return list
}

// Generate makes a random instance of a problem's paper from parameters such as
// "jobs" and "seed". Each problem's package has a typed Generate too.
func Generate(problem string, params map[string]string) (problems.Instance, error) {
	entry, err := catalog.Find(problem)
	if err != nil {
		return nil, solve.OptionError{Cause: err}
	}
	inst, err := entry.Generator.Generate(params)
	if err != nil {
		return nil, solve.OptionError{Cause: err}
	}
	return inst, nil
}
