// Package dualsearch holds the heuristics for the flexible job shop with workers
// and breakdowns.
//
// The method search works on the disjunctive graph: by tabu search with path
// relinking where only the makespan counts, and by annealing where there are
// breakdowns or delivery windows. It proves bounds as it starts. The method ga
// is that of Soofi, Yazdani, Amiri and Adibi (2023).
package dualsearch

import (
	"context"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/dualresourcesearch"
	"example.com/milp/problems/dualresource"
)

// Methods lists the methods, search first.
func Methods() []heuristics.Method {
	search := heuristics.NewMethod("search", "tabu search with path relinking, or annealing with breakdowns or windows",
		func(ctx context.Context, inst *dualresource.Instance, run *heuristics.Run, _ struct{}) error {
			dualresourcesearch.New(dualdata.New(inst)).Search(ctx, run)
			return nil
		})
	return append([]heuristics.Method{search}, paperMethods()...)
}
