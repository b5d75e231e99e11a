// Package shopsearch holds the heuristics for a shop.
package shopsearch

import (
	"context"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/factorysearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems/shop"
)

// Methods lists "search".
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "dispatching rules, then annealing on a list of the operations", search),
	}
}

func search(_ context.Context, inst *shop.Instance, run *heuristics.Run, _ struct{}) error {
	factorysearch.Solve(shopdata.New(inst), run)
	return nil
}
