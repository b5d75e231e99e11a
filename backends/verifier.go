package backends

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// A verifier follows one solve, and keeps only what it has checked.
type verifier struct {
	backend    Backend
	model      *model.Model
	opts       Options
	costUnit   float64
	splitsLeft *int // shared by the verifiers of all parts of the model

	best     *point
	doubtful []float64 // the solver's latest point, if it failed the check
	bound    *float64
	warnings []string
}

func (vf *verifier) warn(format string, args ...any) {
	vf.warnings = append(vf.warnings, fmt.Sprintf(format, args...))
}

// lead returns by how much objective a is better than b.
func (vf *verifier) lead(a, b float64) float64 { return sense.Sign(vf.model) * (b - a) }

// clearlyBetter reports whether a beats b by more than tolerances explain.
func (vf *verifier) clearlyBetter(a, b float64) bool {
	return vf.lead(a, b) > Tolerance*max(vf.costUnit, math.Abs(a))
}

// checked returns the tidied values as a point, if that is feasible.
func (vf *verifier) checked(values []float64) (*point, bool) {
	if values == nil || len(values) != vf.model.NumVars() {
		return nil, false
	}
	values = tidied(vf.model, values)
	violations := vf.model.Violations(values, exactTolerance)
	if slices.ContainsFunc(violations, func(v model.Violation) bool { return v.Amount > Tolerance }) {
		return nil, false
	}
	return &point{values, vf.model.ObjectiveValue(values), len(violations) == 0}, true
}

// keep makes p the incumbent if it is better, or as good and more exact.
func (vf *verifier) keep(p *point) {
	if vf.best != nil && vf.lead(p.objective, vf.best.objective) <= 0 {
		if p.exact && !vf.best.exact && !vf.clearlyBetter(vf.best.objective, p.objective) {
			vf.best = p
		}
		return
	}
	vf.best = p
	if vf.opts.OnIncumbent != nil {
		vf.opts.OnIncumbent(slices.Clone(p.values), p.objective)
	}
}

// tighten records a bound, and passes it on unless the incumbent refutes it.
func (vf *verifier) tighten(bound float64) {
	if vf.bound != nil && vf.lead(*vf.bound, bound) <= 0 {
		return
	}
	vf.bound = &bound
	if vf.opts.OnBound != nil && (vf.best == nil || !vf.clearlyBetter(vf.best.objective, bound)) {
		vf.opts.OnBound(bound)
	}
}

// quietOptions are for a solve on the side, of some other model.
func (vf *verifier) quietOptions() Options {
	return Options{Gap: vf.opts.Gap, Threads: vf.opts.Threads, Seed: vf.opts.Seed, Params: vf.opts.Params}
}

// watchedOptions are for the solve itself.
func (vf *verifier) watchedOptions() Options {
	opts := vf.quietOptions()
	opts.Log, opts.OnBound = vf.opts.Log, vf.tighten
	opts.OnIncumbent = func(values []float64, _ float64) {
		if p, ok := vf.checked(values); ok {
			vf.doubtful = nil
			vf.keep(p)
		} else {
			vf.doubtful = values
		}
	}
	if vf.best != nil {
		opts.Start = vf.best.values
	}
	return opts
}

// verdict compares the solver's claim with the points that were checked.
func (vf *verifier) verdict(ctx context.Context, claim *Solution, err error) (*Solution, error) {
	vf.warnings = append(vf.warnings, claim.Warnings...)
	s := &Solution{Status: Unknown, Stop: claim.Stop}
	switch {
	case err == nil && claim.Status == Unbounded:
		vf.bound = nil
		s.Status, s.Stop, err = vf.settleUnbounded(ctx)
	case err == nil && claim.Status == Infeasible && vf.best == nil:
		s.Status, vf.bound = Infeasible, nil
	case err == nil && claim.Status == Infeasible:
		vf.warn("%s calls the model infeasible, but a checked point satisfies it; another back end or other settings "+
			"may do better", vf.backend.Name())
		vf.bound = nil
	default:
		pointErr := vf.takeFinalPoint(ctx, claim)
		if parts := vf.branches(claim); parts != nil && err == nil {
			s.Status, s.Stop, err = vf.split(ctx, parts)
			break
		}
		err = cmp.Or(err, pointErr)
		if err == nil && vf.upholdsOptimum(claim) {
			s.Status, s.Duals, s.ReducedCosts = Optimal, claim.Duals, claim.ReducedCosts
		}
	}
	if err != nil {
		s.Stop = SolverFailed
	}
	vf.fillIn(s)
	return s, err
}

// takeFinalPoint checks the solver's last point and takes its last bound.
func (vf *verifier) takeFinalPoint(ctx context.Context, claim *Solution) error {
	values := claim.Values
	if values == nil {
		values = vf.doubtful
	}
	if values == nil && claim.Status == Optimal {
		return fmt.Errorf("%s: %w: it claims an optimum and gives no point", vf.backend.Name(), ErrBadSolution)
	}
	if values != nil {
		if err := vf.takeOrMend(ctx, values); err != nil {
			vf.bound = nil
			return err
		}
	}
	if bound := claim.Bound; bound != nil && !math.IsNaN(*bound) && !math.IsInf(*bound, 0) {
		vf.tighten(*bound)
	} else if claim.Status == Optimal && (vf.opts.Gap == 0 || !vf.model.IsMIP()) {
		vf.tighten(vf.model.ObjectiveValue(values))
	}
	return nil
}

// takeOrMend keeps a point, after solving for its continuous part again if it
// leans on the solver's tolerances: a large coefficient turns an integer that
// is a millionth off into a real violation.
func (vf *verifier) takeOrMend(ctx context.Context, values []float64) error {
	p, ok := vf.checked(values)
	if ok {
		vf.keep(p)
	}
	if ok && p.exact {
		return nil
	}
	fault := vf.model.Check(values, Tolerance)
	if vf.model.IsMIP() && (fault == nil || vf.nearlyFeasible(values) || vf.breaksOnlyLogic(values)) {
		// A failure only leaves the point as it was.
		mended, _ := call(ctx, vf.backend, withIntegersFixed(vf.model, values), vf.quietOptions())
		if p, ok := vf.checked(mended.Values); ok {
			vf.keep(p)
			return nil
		}
		if !ok && mended.Stop != Finished {
			vf.warn("the last point of %s holds only within its tolerances, and there was no time to mend it", vf.backend.Name())
			return nil
		}
	}
	if ok {
		return nil
	}
	if fault == nil {
		fault = fmt.Errorf("once its integers are rounded, %w; smaller coefficients or tighter bounds would help",
			vf.model.Check(tidied(vf.model, values), Tolerance))
	}
	return fmt.Errorf("%s: %w: %w", vf.backend.Name(), ErrBadSolution, fault)
}

// nearlyFeasible reports whether the faults of a point are small enough to come
// from a solver's scaling.
func (vf *verifier) nearlyFeasible(values []float64) bool {
	largest := 1.0
	for _, value := range values {
		largest = max(largest, math.Abs(value))
	}
	return vf.model.Check(values, Tolerance*largest) == nil && !math.IsNaN(largest) && !math.IsInf(largest, 0)
}

// breaksOnlyLogic reports whether a point is feasible but for sets and indicators, whose big-M the model does not show.
func (vf *verifier) breaksOnlyLogic(values []float64) bool {
	loose := vf.model.Clone()
	loose.RelaxLogic()
	return loose.Check(values, Tolerance) == nil
}

// upholdsOptimum reports whether the solver claims an optimum that stands.
func (vf *verifier) upholdsOptimum(claim *Solution) bool {
	if claim.Status != Optimal || vf.best == nil || vf.boundRefuted() {
		return false
	}
	claimed := vf.model.ObjectiveValue(claim.Values)
	if !vf.reaches(claimed) {
		vf.warn("the optimum %.10g of %s holds only within its tolerances; smaller coefficients or tighter bounds "+
			"would help", claimed, vf.backend.Name())
	}
	return vf.reaches(claimed)
}

// reaches reports whether the incumbent is as good as a claimed optimum, or is
// within the gap of the bound anyway.
func (vf *verifier) reaches(claimed float64) bool {
	return vf.best != nil && (!vf.clearlyBetter(claimed, vf.best.objective) ||
		vf.bound != nil && vf.lead(*vf.bound, vf.best.objective) <= vf.opts.Gap*math.Abs(vf.best.objective))
}

func (vf *verifier) boundRefuted() bool {
	return vf.best != nil && vf.bound != nil && vf.clearlyBetter(vf.best.objective, *vf.bound)
}

// fillIn gives s the best point, the bound if it stands, and the warnings.
func (vf *verifier) fillIn(s *Solution) {
	if vf.boundRefuted() {
		vf.warn("%s claims that nothing beats %.10g, but a checked point reaches %.10g; its proof was dropped",
			vf.backend.Name(), *vf.bound, vf.best.objective)
		vf.bound = nil
	}
	s.Bound, s.Warnings = vf.bound, vf.warnings
	s.Bind(vf.model)
	if vf.best == nil {
		return
	}
	s.Values, s.Objective = vf.best.values, new(vf.best.objective)
	if s.Status == Unknown {
		s.Status = Feasible
	}
	if s.Bound != nil && vf.lead(vf.best.objective, *s.Bound) > 0 {
		s.Bound = new(vf.best.objective)
	}
}
