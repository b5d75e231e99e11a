package catalog

import (
	"example.com/milp/formulations/toumip"
	"example.com/milp/frh/toufrh"
	"example.com/milp/heuristics/tousearch"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func init() {
	register(Entry{
		Name:          "tou",
		Summary:       "unrelated parallel machines with setups under a time-of-use tariff",
		Columns:       []string{"job", "machine", "setup_start", "start", "end"},
		New:           func() problems.Instance { return new(tou.Instance) },
		Generator:     generator(tou.Generate),
		Formulations:  toumip.Formulations(),
		Methods:       tousearch.Methods(),
		SolverMethods: toufrh.Methods,
	})
}
