package catalog

import (
	"example.com/milp/formulations/flowmip"
	"example.com/milp/heuristics/flowsearch"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

func init() {
	register(Entry{
		Name:         "flowshop",
		Summary:      "permutation flow shop with speeds and uncertain times: makespan against energy",
		Columns:      []string{"job", "machine", "speed", "start", "end"},
		New:          func() problems.Instance { return new(flowshop.Instance) },
		Generator:    generator(flowshop.Generate),
		Formulations: flowmip.Formulations(),
		Methods:      flowsearch.Methods(),
		FrontMethods: flowsearch.FrontMethods(),
	})
}
