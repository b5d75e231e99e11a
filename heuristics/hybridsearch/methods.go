// Package hybridsearch holds the heuristics for the just-in-time hybrid flow shop.
//
// Numbers in parentheses are the equations of Gholami and Rajaee Abyaneh (2016).
package hybridsearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridflow/hybridflowsearch"
)

// Methods lists "search", which is the best, and the paper's "sa" (HSA) and "pso" (HPSO).
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "beam search and annealing over every machine's sequence, timed exactly",
			hybridflowsearch.Solve),
		heuristics.NewPacedMethod("sa", "the paper's simulated annealing (HSA) over the first stage's order", annealAsPaper),
		heuristics.NewPacedMethod("pso", "the paper's particle swarm (HPSO) over the first stage's order", swarmAsPaper),
	}
}
