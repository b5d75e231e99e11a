package catalog

import (
	"example.com/milp/formulations/hybridmip"
	"example.com/milp/heuristics/hybridsearch"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

func init() {
	register(Entry{
		Name:         "hybridflow",
		Summary:      "flexible flow shop with unrelated machines and setups; least earliness and tardiness",
		Columns:      []string{"job", "stage", "machine", "setup_start", "start", "end"},
		New:          func() problems.Instance { return new(hybridflow.Instance) },
		Generator:    generator(hybridflow.Generate),
		Formulations: hybridmip.Formulations(),
		Methods:      hybridsearch.Methods(),
	})
}
