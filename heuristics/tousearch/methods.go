// Package tousearch lists the heuristics for parallel machines under a time-of-use tariff that need no solver.
//
// Its one method, search, anneals the machines' job orders, each timed exactly, beside a branch and price that proves
// a bound. The paper's heuristic needs a solver, and is in frh/toufrh.
package tousearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/tou/timeofusesearch"
)

// Methods lists the heuristics for tou instances that need no solver.
func Methods() []heuristics.Method {
	const summary = "annealing with exact timing, guided by a branch and price that proves its bound"
	return []heuristics.Method{heuristics.NewMethod("search", summary, timeofusesearch.Solve)}
}
