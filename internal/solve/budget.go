package solve

import (
	"slices"

	"example.com/milp/heuristics"
)

// CheckBudget refuses a budget that the method would not use up. The heuristic
// is the one of that name, if there is one.
func CheckBudget(name string, heuristic *heuristics.Method, iterations, evaluations int, fullTime bool) error {
	paced := heuristic != nil && heuristic.Paced
	endsByProofOrTime := slices.Contains([]string{MethodAuto, methodExact, methodCP, methodSearch}, name)
	switch {
	case evaluations < 0:
		return BadOption("evaluations is %d, expected at least 1", evaluations)
	case evaluations > 0 && fullTime, iterations > 0 && (evaluations > 0 || fullTime):
		return BadOption("iterations, evaluations and the full time are each a whole budget; give only one")
	case evaluations > 0 && !paced:
		return BadOption("the method %s does not count evaluations, so it cannot be given a number of them; "+
			"compare it at equal time", name)
	case fullTime && !paced && !endsByProofOrTime:
		return BadOption("the method %s ends by itself and cannot use the full time; give it a plain time limit", name)
	}
	return nil
}

func (r *request) checkBudget() error {
	heuristic := r.Heuristic
	if heuristic == nil {
		heuristic = findMethod(r.entry.Methods, r.Method)
	}
	return CheckBudget(r.Method, heuristic, r.Iterations, r.Evaluations, r.FullTime)
}

// countEvaluations adds those of a run that has ended.
func (c *call) countEvaluations(run *heuristics.Run) {
	c.record(func() { c.evaluations += run.EvaluationCount() })
}
