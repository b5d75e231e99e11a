package solve

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
)

func (r *request) checkBudget() error {
	heuristic := r.Heuristic
	if heuristic == nil {
		heuristic = findMethod(r.entry.Methods, r.Method)
	}
	paced := heuristic != nil && heuristic.Paced
	if err := catalog.CheckBudget(r.Method, paced, r.Iterations, r.Evaluations, r.FullTime); err != nil {
		return OptionError{err}
	}
	return nil
}

// countEvaluations adds those of a run that has ended.
func (c *call) countEvaluations(run *heuristics.Run) {
	c.record(func() { c.evaluations += run.EvaluationCount() })
}
