// Package dualsearch holds the heuristics for the flexible job shop with workers
// and breakdowns.
//
// The method search works on the disjunctive graph: by tabu search with path
// relinking where only the makespan counts, and by annealing where there are
// breakdowns or delivery windows. It proves bounds as it starts. The method ga
// is that of Soofi, Yazdani, Amiri and Adibi (2023).
package dualsearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/dualresourcesearch"
)

// Methods lists the methods, search first.
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "tabu search with path relinking, or annealing with breakdowns or windows",
			dualresourcesearch.Solve),
		heuristics.NewPacedMethod("ga", "the paper's genetic algorithm, with POX crossover and IPBM mutation", solveByGA),
	}
}
