// Package routesearch holds the heuristics for the multi-route job shop.
//
// The method search is tabu search on the disjunctive graph under a population
// with path relinking, with routes proposed by the loads that they cause. It
// proves bounds as it starts. The methods woa and pso are those of Orji and
// Nabovati (2024).
package routesearch

import (
	"context"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/multiroutesearch"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems/multiroute"
)

// Methods lists the methods that minimise the weighted sum, search first.
func Methods() []heuristics.Method {
	search := heuristics.NewMethod("search", "tabu search with path relinking and changes of route",
		func(ctx context.Context, inst *multiroute.Instance, run *heuristics.Run, _ struct{}) error {
			multiroutesearch.New(routedata.New(inst)).Search(ctx, run)
			return nil
		})
	return append([]heuristics.Method{search}, paperMethods()...)
}

// FrontMethods lists the methods that trade makespan against energy cost, search first.
func FrontMethods() []heuristics.Method {
	search := heuristics.NewMethod("search", "Pareto local search over routes, each sequenced by tabu search",
		func(_ context.Context, inst *multiroute.Instance, run *heuristics.Run, _ struct{}) error {
			multiroutesearch.New(routedata.New(inst)).SearchFront(run)
			return nil
		})
	return append([]heuristics.Method{search}, paperFrontMethods()...)
}
