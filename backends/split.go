package backends

import (
	"context"
	"math"

	"example.com/milp/backends/internal/disjunction"
	"example.com/milp/model"
)

// maxSplits limits how often one solve is split, at up to three solves each.
const maxSplits = 10

// branches returns the parts of the model on which to settle an optimum that no checked point reaches, or nil.
// It branches on a broken set or indicator, or else on the integer with the largest coefficient in a broken row,
// if that is large enough to hide the fault. With x ≤ 1e8·y, a solver takes y = 1e-8 for 0 and yet allows x = 1.
func (vf *verifier) branches(claim *Solution) []*model.Model {
	if claim.Status != Optimal || *vf.splitsLeft == 0 || len(claim.Values) != vf.model.NumVars() ||
		vf.reaches(vf.model.ObjectiveValue(claim.Values)) {
		return nil
	}
	a, point := vf.model.Arrays(), tidied(vf.model, claim.Values)
	worst, largest := -1, 0.0
	for _, broken := range vf.model.Violations(point, Tolerance) {
		if parts := disjunction.Branches(vf.model, broken, point); parts != nil {
			return parts
		}
		if broken.Rule != model.RuleRow {
			return nil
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
	if worst < 0 {
		return nil
	}
	return partsAround(vf.model, vf.model.VarAt(worst), math.Round(claim.Values[worst]))
}

// partsAround returns the model with v at a whole value, below it and above it.
func partsAround(m *model.Model, v model.Var, whole float64) (parts []*model.Model) {
	domain := m.Domain(v)
	for _, bounds := range [][2]float64{{whole, whole}, {domain.Lower, whole - 1}, {whole + 1, domain.Upper}} {
		if bounds[0] <= bounds[1] {
			part := m.Clone()
			part.SetBounds(v, bounds[0], bounds[1])
			parts = append(parts, part)
		}
	}
	return parts
}

// split does the branching that the solver thought needless.
func (vf *verifier) split(ctx context.Context, parts []*model.Model) (Status, StopReason, error) {
	*vf.splitsLeft--
	proven, stop := true, Finished
	var weakest *float64 // of the parts' bounds
	for _, m := range parts {
		part := &verifier{backend: vf.backend, model: m, opts: vf.quietOptions(),
			costUnit: vf.costUnit, splitsLeft: vf.splitsLeft}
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
