package backends

import (
	"context"
	"math"
	"slices"

	"example.com/milp/backends/internal/disjunction"
	"example.com/milp/model"
)

// settleUnbounded decides a model that the solver calls unbounded, or unbounded
// or infeasible. The proof is a feasible point and a ray that improves it for ever.
func (vf *verifier) settleUnbounded(ctx context.Context) (Status, StopReason, error) {
	feasible := vf.best
	if feasible == nil {
		feasibility := vf.model.Clone()
		feasibility.Minimize(model.Const(0))
		claim, err := call(ctx, vf.backend, feasibility, vf.quietOptions())
		// Without an objective, "unbounded or infeasible" can mean only one thing.
		if claim.Status == Infeasible || claim.Status == Unbounded {
			return Infeasible, Finished, nil
		}
		p, ok := vf.checked(claim.Values)
		if !ok {
			return Unknown, claim.Stop, err
		}
		feasible = p
	}
	rays, err := raysOf(disjunction.Chosen(vf.model, feasible.values))
	if err != nil {
		return Unknown, SolverFailed, err
	}
	ray, err := call(ctx, vf.backend, rays, vf.quietOptions())
	if rays.Check(ray.Values, exactTolerance) == nil && vf.lead(rays.ObjectiveValue(ray.Values), 0) > 0 {
		vf.best = nil
		return Unbounded, Finished, nil
	}
	if ray.Stop == Finished {
		vf.warn("%s calls the model unbounded or infeasible, but it seems to be neither; another back end or other "+
			"settings may do better", vf.backend.Name())
	}
	vf.keep(feasible)
	return Unknown, ray.Stop, err
}

// raysOf returns the linear programme over the directions, of at most unit
// length, in which a feasible point of m can move without end.
func raysOf(m *model.Model) (*model.Model, error) {
	a := m.Arrays()
	open := func(limits []float64, reach float64) []float64 {
		limits = slices.Clone(limits)
		for i, limit := range limits {
			limits[i] = 0
			if math.IsInf(limit, 0) {
				limits[i] = reach
			}
		}
		return limits
	}
	a.Lower, a.Upper = open(a.Lower, -1), open(a.Upper, 1)
	a.RowLower, a.RowUpper = open(a.RowLower, math.Inf(-1)), open(a.RowUpper, math.Inf(1))
	a.Kind, a.Start, a.Constant = make([]model.Kind, len(a.Kind)), nil, 0
	return model.FromArrays(a)
}
