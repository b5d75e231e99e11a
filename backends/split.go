package backends

import (
	"context"
	"math"

	"example.com/milp/model"
)

// maxSplits limits how often one solve is split, at up to three solves each.
const maxSplits = 10

// branchingVariable returns the variable that explains an optimum that no checked point reaches: the integer
// with the largest coefficient in a broken row, if that is large enough to hide the fault. With x ≤ 1e8·y,
// a solver takes y = 1e-8 for 0 and yet allows x = 1.
func (vf *verifier) branchingVariable(claim *Solution) (model.Var, bool) {
	if claim.Status != Optimal || *vf.splitsLeft == 0 || len(claim.Values) != vf.model.NumVars() ||
		vf.reaches(vf.model.ObjectiveValue(claim.Values)) {
		return model.Var{}, false
	}
	a := vf.model.Arrays()
	worst, largest := -1, 0.0
	for _, broken := range vf.model.Violations(tidied(vf.model, claim.Values), Tolerance) {
		if broken.Rule != model.RuleRow {
			return model.Var{}, false
		}
		columns, coefficients := a.Row(broken.Index)
		for i, column := range columns {
			size := math.Abs(coefficients[i])
			if a.Kind[column] == model.KindInteger && a.Lower[column] < a.Upper[column] && size > largest &&
				size*Tolerance >= broken.Amount {
				worst, largest = int(column), size
			}
		}
	}
	return vf.model.VarAt(worst), worst >= 0
}

// split does the branching that the solver thought needless: it solves the
// model with v at the nearest whole value, below it and above it.
func (vf *verifier) split(ctx context.Context, v model.Var, value float64) (Status, StopReason, error) {
	*vf.splitsLeft--
	whole, domain := math.Round(value), vf.model.Domain(v)
	proven, stop := true, Finished
	var weakest *float64 // of the parts' bounds
	for _, bounds := range [][2]float64{{whole, whole}, {domain.Lower, whole - 1}, {whole + 1, domain.Upper}} {
		if bounds[0] > bounds[1] {
			continue
		}
		part := &verifier{backend: vf.backend, model: vf.model.Clone(), opts: vf.quietOptions(),
			costUnit: vf.costUnit, splitsLeft: vf.splitsLeft}
		part.model.SetBounds(v, bounds[0], bounds[1])
		s, err := part.solve(ctx, afresh)
		if part.best != nil {
			vf.keep(part.best)
		}
		if err != nil {
			return Unknown, SolverFailed, err
		}
		if s.Stop != Finished {
			stop = s.Stop
		}
		proven = proven && (s.Status == Infeasible || s.Status == Optimal && s.Bound != nil)
		if s.Bound != nil && (weakest == nil || vf.lead(*s.Bound, *weakest) > 0) {
			weakest = s.Bound
		}
	}
	switch {
	case !proven:
		vf.warn("the optimum of %s holds only within its tolerances; smaller coefficients or tighter bounds would help",
			vf.backend.Name())
		return Unknown, stop, nil
	case vf.best == nil:
		vf.bound = nil
		return Infeasible, stop, nil
	case weakest == nil: // the parts are called infeasible, and yet one holds the start
		return Unknown, stop, nil
	}
	vf.tighten(*weakest)
	if vf.boundRefuted() {
		return Unknown, stop, nil
	}
	return Optimal, stop, nil
}
