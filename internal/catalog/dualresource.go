package catalog

import (
	"example.com/milp/formulations/dualmip"
	"example.com/milp/heuristics/dualsearch"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

func init() {
	register(Entry{
		Name:         "dualresource",
		Summary:      "flexible job shop with workers, delivery windows and breakdowns",
		Columns:      []string{"job", "step", "machine", "worker", "start", "end"},
		New:          func() problems.Instance { return new(dualresource.Instance) },
		Generator:    generator(dualresource.Generate),
		Formulations: dualmip.Formulations(),
		Methods:      dualsearch.Methods(),
	})
}
