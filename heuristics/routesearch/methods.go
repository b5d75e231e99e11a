// Package routesearch holds the heuristics for the multi-route job shop.
//
// The method search is tabu search on the disjunctive graph under a population
// with path relinking, with routes proposed by the loads that they cause. It
// proves bounds as it starts. The methods woa and pso are those of Orji and
// Nabovati (2024).
package routesearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/multiroutesearch"
)

// Methods lists the methods that minimise the weighted sum, search first.
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "tabu search with path relinking and changes of route", multiroutesearch.Solve),
		heuristics.NewPacedMethod("woa", "the paper's whale optimisation, on random keys", solveByKeys[woaParams]),
		heuristics.NewPacedMethod("pso", "the paper's particle swarm, on random keys", solveByKeys[psoParams]),
	}
}

// FrontMethods lists the methods that trade makespan against energy cost, search first.
func FrontMethods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "Pareto local search over routes, each sequenced by tabu search",
			multiroutesearch.SolveFront),
		heuristics.NewPacedMethod("woa", "the paper's whale optimisation, a pod for each of 11 weights",
			frontByKeys[woaParams]),
		heuristics.NewPacedMethod("pso", "the paper's particle swarm, a swarm for each of 11 weights",
			frontByKeys[psoParams]),
	}
}
