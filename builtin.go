package milp

import (
	"example.com/milp/formulations/dualmip"
	"example.com/milp/formulations/flowmip"
	"example.com/milp/formulations/hybridmip"
	"example.com/milp/formulations/routemip"
	"example.com/milp/formulations/shopmip"
	"example.com/milp/formulations/toumip"
	"example.com/milp/frh/shopfrh"
	"example.com/milp/frh/toufrh"
	"example.com/milp/heuristics/dualsearch"
	"example.com/milp/heuristics/flowsearch"
	"example.com/milp/heuristics/hybridsearch"
	"example.com/milp/heuristics/routesearch"
	"example.com/milp/heuristics/shopsearch"
	"example.com/milp/heuristics/tousearch"
	"example.com/milp/internal/flowshop/flowfront"
	"example.com/milp/internal/hybridflow/hybridcp"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobcp"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/shop/shopcp"
	"example.com/milp/internal/shop/shopfacts"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/flowshop"
	"example.com/milp/problems/hybridflow"
	"example.com/milp/problems/multiroute"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

func init() {
	for _, problem := range builtIn() {
		problem.builtIn = true
		if err := Register(problem); err != nil {
			panic(err)
		}
	}
}

// builtIn lists the problems that come with the module.
func builtIn() []Problem {
	return []Problem{
		{
			Name:          "tou",
			Summary:       "unrelated parallel machines with setups under a time-of-use tariff",
			Columns:       []string{"job", "machine", "setup_start", "start", "end"},
			New:           func() problems.Instance { return new(tou.Instance) },
			Generator:     NewGenerator(tou.Generate),
			Formulations:  toumip.Formulations(),
			Methods:       tousearch.Methods(),
			SolverMethods: toufrh.Methods,
			facts:         facts.For(toudata.Facts),
		},
		{
			Name:           "multiroute",
			Summary:        "job shop with alternative routes: makespan and energy",
			Columns:        []string{"job", "route", "step", "machine", "start", "end"},
			New:            func() problems.Instance { return new(multiroute.Instance) },
			Generator:      NewGenerator(multiroute.Generate),
			Formulations:   routemip.Formulations(),
			Methods:        routesearch.Methods(),
			FrontMethods:   routesearch.FrontMethods(),
			translate:      cpmodel.For(jobcp.Routes),
			translateFront: cpmodel.For(jobcp.RouteEnergy),
		},
		{
			Name:         "dualresource",
			Summary:      "flexible job shop with workers, delivery windows and breakdowns",
			Columns:      []string{"job", "step", "machine", "worker", "start", "end"},
			New:          func() problems.Instance { return new(dualresource.Instance) },
			Generator:    NewGenerator(dualresource.Generate),
			Formulations: dualmip.Formulations(),
			Methods:      dualsearch.Methods(),
			translate:    cpmodel.For(jobcp.Dual),
			facts:        facts.For(dualdata.Facts),
		},
		{
			Name:         "flowshop",
			Summary:      "permutation flow shop with speeds and uncertain times: makespan against energy",
			Columns:      []string{"job", "machine", "speed", "start", "end"},
			New:          func() problems.Instance { return new(flowshop.Instance) },
			Generator:    NewGenerator(flowshop.Generate),
			Formulations: flowmip.Formulations(),
			Methods:      flowsearch.Methods(),
			FrontMethods: flowsearch.FrontMethods(),
			branch:       flowfront.For,
		},
		{
			Name:         "hybridflow",
			Summary:      "flexible flow shop with unrelated machines and setups; least earliness and tardiness",
			Columns:      []string{"job", "stage", "machine", "setup_start", "start", "end"},
			New:          func() problems.Instance { return new(hybridflow.Instance) },
			Generator:    NewGenerator(hybridflow.Generate),
			Formulations: hybridmip.Formulations(),
			Methods:      hybridsearch.Methods(),
			translate:    cpmodel.For(hybridcp.New),
		},
		{
			Name:          "shop",
			Summary:       "a factory: orders, shifts, changeovers, workers, pools, a tariff and work under way",
			Columns:       []string{"job", "route", "step", "machine", "worker", "setup_start", "start", "end"},
			New:           func() problems.Instance { return new(shop.Instance) },
			Generator:     NewGenerator(shop.Generate),
			Formulations:  shopmip.Formulations(),
			Methods:       shopsearch.Methods(),
			SolverMethods: shopfrh.Methods,
			translate:     cpmodel.For(shopcp.New),
			facts:         facts.For(shopfacts.Of),
		},
	}
}
