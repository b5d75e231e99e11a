// Package flowsearch holds the flow shop's heuristics, which need no solver.
//
// The method search is ours. Where only the order is to be chosen it alternates
// iterated greedy with a beam search that also proves optima; with a choice of
// speeds or uncertain times it anneals order and speeds together. The methods ga
// and spga are those of Faraji Amiri and Behnamian (2020).
package flowsearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowshopsearch"
)

const (
	searchSummary = "iterated greedy and beam search for the order, annealing for order and speeds"
	frontSummary  = "annealing under many weights and deadlines, with one archive"
	gaSummary     = "the paper's simulation-based genetic algorithm"
	spgaSummary   = "the paper's baseline, a two-phase sub-population genetic algorithm"
)

// Methods lists the heuristics that minimise an instance's weighted objective.
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", searchSummary, flowshopsearch.Solve),
		heuristics.NewPacedMethod("ga", gaSummary, solveByGA),
		heuristics.NewPacedMethod("spga", spgaSummary, solveBySPGA),
	}
}

// FrontMethods lists the heuristics that trade makespan against energy cost.
func FrontMethods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", frontSummary, flowshopsearch.SolveFront),
		heuristics.NewPacedMethod("ga", gaSummary+", once for each random weight", frontByGA),
		heuristics.NewPacedMethod("spga", spgaSummary, frontBySPGA),
	}
}
