// Package shopsearch holds the heuristics for a shop.
package shopsearch

import (
	"context"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/asjobshop"
	"example.com/milp/internal/shop/factorysearch"
	"example.com/milp/internal/shop/projectsearch"
	"example.com/milp/internal/shop/shopbound"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems/shop"
)

// Methods lists "search".
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "dispatching rules, then annealing on a list of the operations", search),
	}
}

// search hands a shop that is only a job shop or a project to the search that is made for that.
func search(_ context.Context, inst *shop.Instance, run *heuristics.Run, _ struct{}) error {
	d := shopdata.New(inst)
	shopbound.Prove(d, run)
	if run.Obstacle() == "" && !asjobshop.Solve(d, run) && !projectsearch.Solve(d, run) {
		factorysearch.Solve(d, run)
	}
	return nil
}
