package catalog

import (
	"example.com/milp/formulations/routemip"
	"example.com/milp/heuristics/routesearch"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

func init() {
	register(Entry{
		Name:         "multiroute",
		Summary:      "job shop with alternative routes: makespan and energy",
		Columns:      []string{"job", "route", "step", "machine", "start", "end"},
		New:          func() problems.Instance { return new(multiroute.Instance) },
		Generator:    generator(multiroute.Generate),
		Formulations: routemip.Formulations(),
		Methods:      routesearch.Methods(),
		FrontMethods: routesearch.FrontMethods(),
	})
}
