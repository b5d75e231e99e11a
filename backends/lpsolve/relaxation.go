package lpsolve

import (
	"context"
	"math"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// relaxedOptimum returns the best value of objective when integrality is ignored, if there is one.
func relaxedOptimum(ctx context.Context, m *model.Model, sense model.Sense, objective model.Linear) (float64, bool) {
	relaxed := m.Clone()
	for index := range relaxed.NumVars() {
		relaxed.Relax(relaxed.VarAt(index))
	}
	relaxed.SetObjective(sense, objective)
	s, err := Backend{}.Solve(ctx, relaxed, backends.Options{})
	if err != nil || s.Status != backends.Optimal {
		return 0, false // the search itself will say why
	}
	return relaxed.ObjectiveValue(s.Values), true
}

// boundByRelaxation solves the linear relaxation apart, since lp_solve does not
// give out the value that it finds for it.
func (r *run) boundByRelaxation() {
	bound, ok := relaxedOptimum(r.ctx, r.model, r.model.Sense(), r.model.Objective())
	if !ok {
		return
	}
	r.rootBound = &bound
	if r.opts.OnBound != nil {
		r.opts.OnBound(bound)
	}
}

// withImpliedBounds gives each free integer variable a bound where the rows
// imply one, so that it need not be split.
func withImpliedBounds(ctx context.Context, m *model.Model) *model.Model {
	bounded := m.Clone()
	for index := range m.NumVars() {
		v := m.VarAt(index)
		if m.Domain(v) != model.Integer(math.Inf(-1), math.Inf(1)) {
			continue
		}
		if lower, ok := relaxedOptimum(ctx, m, model.Minimize, v); ok {
			bounded.SetBounds(v, math.Floor(lower), math.Inf(1))
		} else if upper, ok := relaxedOptimum(ctx, m, model.Maximize, v); ok {
			bounded.SetBounds(v, math.Inf(-1), math.Ceil(upper))
		}
	}
	return bounded
}
