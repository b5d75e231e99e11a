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

// A judge follows one solve, and believes only what it has checked.
type judge struct {
	backend    Backend
	model      *model.Model
	opts       Options
	costUnit   float64
	splitsLeft *int // shared by the judges of all parts of the model

	best     *point
	doubtful []float64 // the solver's latest point, if it failed the check
	bound    *float64
	warnings []string
}

func (j *judge) warn(format string, args ...any) {
	j.warnings = append(j.warnings, fmt.Sprintf(format, args...))
}

// lead returns by how much objective a is better than b.
func (j *judge) lead(a, b float64) float64 { return sense.Sign(j.model) * (b - a) }

// clearlyBetter reports whether a beats b by more than tolerances explain.
func (j *judge) clearlyBetter(a, b float64) bool {
	return j.lead(a, b) > Tolerance*max(j.costUnit, math.Abs(a))
}

// checked returns the tidied values as a point, if that is feasible.
func (j *judge) checked(values []float64) (*point, bool) {
	if values == nil || len(values) != j.model.NumVars() {
		return nil, false
	}
	values = tidied(j.model, values)
	violations := j.model.Violations(values, exactTolerance)
	if slices.ContainsFunc(violations, func(v model.Violation) bool { return v.Amount > Tolerance }) {
		return nil, false
	}
	return &point{values, j.model.ObjectiveValue(values), len(violations) == 0}, true
}

// keep makes p the incumbent if it is better, or as good and more exact.
func (j *judge) keep(p *point) {
	if j.best != nil && j.lead(p.objective, j.best.objective) <= 0 {
		if p.exact && !j.best.exact && !j.clearlyBetter(j.best.objective, p.objective) {
			j.best = p
		}
		return
	}
	j.best = p
	if j.opts.OnIncumbent != nil {
		j.opts.OnIncumbent(slices.Clone(p.values), p.objective)
	}
}

// tighten records a bound, and passes it on unless the incumbent refutes it.
func (j *judge) tighten(bound float64) {
	if j.bound != nil && j.lead(*j.bound, bound) <= 0 {
		return
	}
	j.bound = &bound
	if j.opts.OnBound != nil && (j.best == nil || !j.clearlyBetter(j.best.objective, bound)) {
		j.opts.OnBound(bound)
	}
}

// quietOptions are for a solve on the side, of some other model.
func (j *judge) quietOptions() Options {
	return Options{Gap: j.opts.Gap, Threads: j.opts.Threads, Seed: j.opts.Seed, Params: j.opts.Params}
}

// watchedOptions are for the solve itself.
func (j *judge) watchedOptions() Options {
	opts := j.quietOptions()
	opts.Log, opts.OnBound = j.opts.Log, j.tighten
	opts.OnIncumbent = func(values []float64, _ float64) {
		if p, ok := j.checked(values); ok {
			j.doubtful = nil
			j.keep(p)
		} else {
			j.doubtful = values
		}
	}
	if j.best != nil {
		opts.Start = j.best.values
	}
	return opts
}

// verdict weighs the solver's claim against the points that were checked.
func (j *judge) verdict(ctx context.Context, claim *Solution, err error) (*Solution, error) {
	j.warnings = append(j.warnings, claim.Warnings...)
	s := &Solution{Status: Unknown, Stop: claim.Stop}
	switch {
	case err == nil && claim.Status == Unbounded:
		j.bound = nil
		s.Status, s.Stop, err = j.settleUnbounded(ctx)
	case err == nil && claim.Status == Infeasible && j.best == nil:
		s.Status, j.bound = Infeasible, nil
	case err == nil && claim.Status == Infeasible:
		j.warn("%s calls the model infeasible, but a checked point satisfies it; another back end or other settings "+
			"may do better", j.backend.Name())
		j.bound = nil
	default:
		pointErr := j.takeFinalPoint(ctx, claim)
		if v, ok := j.branchingVariable(claim); ok && err == nil {
			s.Status, s.Stop, err = j.split(ctx, v, v.Value(claim.Values))
			break
		}
		err = cmp.Or(err, pointErr)
		if err == nil && j.upholdsOptimum(claim) {
			s.Status, s.Duals, s.ReducedCosts = Optimal, claim.Duals, claim.ReducedCosts
		}
	}
	if err != nil {
		s.Stop = SolverFailed
	}
	j.fillIn(s)
	return s, err
}

// takeFinalPoint checks the solver's last point and takes its last bound.
func (j *judge) takeFinalPoint(ctx context.Context, claim *Solution) error {
	values := claim.Values
	if values == nil {
		values = j.doubtful
	}
	if values == nil && claim.Status == Optimal {
		return fmt.Errorf("%s: %w: it claims an optimum and gives no point", j.backend.Name(), ErrBadSolution)
	}
	if values != nil {
		if err := j.takeOrMend(ctx, values); err != nil {
			j.bound = nil
			return err
		}
	}
	if bound := claim.Bound; bound != nil && !math.IsNaN(*bound) && !math.IsInf(*bound, 0) {
		j.tighten(*bound)
	} else if claim.Status == Optimal && (j.opts.Gap == 0 || !j.model.IsMIP()) {
		j.tighten(j.model.ObjectiveValue(values))
	}
	return nil
}

// takeOrMend keeps a point, after solving for its continuous part again if it
// leans on the solver's tolerances: a large coefficient turns an integer that
// is a millionth off into a real violation.
func (j *judge) takeOrMend(ctx context.Context, values []float64) error {
	p, ok := j.checked(values)
	if ok {
		j.keep(p)
	}
	if ok && p.exact {
		return nil
	}
	fault := j.model.Check(values, Tolerance)
	if j.model.IsMIP() && (fault == nil || j.nearlyFeasible(values)) {
		// A failure only leaves the point as it was.
		mended, _ := call(ctx, j.backend, withIntegersFixed(j.model, values), j.quietOptions())
		if p, ok := j.checked(mended.Values); ok {
			j.keep(p)
			return nil
		}
		if !ok && mended.Stop != Finished {
			j.warn("the last point of %s holds only within its tolerances, and there was no time to mend it", j.backend.Name())
			return nil
		}
	}
	if ok {
		return nil
	}
	if fault == nil {
		fault = fmt.Errorf("once its integers are rounded, %w; smaller coefficients or tighter bounds would help",
			j.model.Check(tidied(j.model, values), Tolerance))
	}
	return fmt.Errorf("%s: %w: %w", j.backend.Name(), ErrBadSolution, fault)
}

// nearlyFeasible reports whether the faults of a point are small enough to come
// from a solver's scaling.
func (j *judge) nearlyFeasible(values []float64) bool {
	largest := 1.0
	for _, value := range values {
		largest = max(largest, math.Abs(value))
	}
	return j.model.Check(values, Tolerance*largest) == nil && !math.IsNaN(largest) && !math.IsInf(largest, 0)
}

// upholdsOptimum reports whether the solver claims an optimum that stands.
func (j *judge) upholdsOptimum(claim *Solution) bool {
	if claim.Status != Optimal || j.best == nil || j.boundRefuted() {
		return false
	}
	claimed := j.model.ObjectiveValue(claim.Values)
	if !j.reaches(claimed) {
		j.warn("the optimum %.10g of %s holds only within its tolerances; smaller coefficients or tighter bounds "+
			"would help", claimed, j.backend.Name())
	}
	return j.reaches(claimed)
}

// reaches reports whether the incumbent is as good as a claimed optimum, or is
// within the gap of the bound anyway.
func (j *judge) reaches(claimed float64) bool {
	return j.best != nil && (!j.clearlyBetter(claimed, j.best.objective) ||
		j.bound != nil && j.lead(*j.bound, j.best.objective) <= j.opts.Gap*math.Abs(j.best.objective))
}

func (j *judge) boundRefuted() bool {
	return j.best != nil && j.bound != nil && j.clearlyBetter(j.best.objective, *j.bound)
}

// fillIn gives s the best point, the bound if it stands, and the warnings.
func (j *judge) fillIn(s *Solution) {
	if j.boundRefuted() {
		j.warn("%s claims that nothing beats %.10g, but a checked point reaches %.10g; its proof was dropped",
			j.backend.Name(), *j.bound, j.best.objective)
		j.bound = nil
	}
	s.Bound, s.Warnings = j.bound, j.warnings
	if j.best == nil {
		return
	}
	s.Values, s.Objective = j.best.values, new(j.best.objective)
	if s.Status == Unknown {
		s.Status = Feasible
	}
	if s.Bound != nil && j.lead(j.best.objective, *s.Bound) > 0 {
		s.Bound = new(j.best.objective)
	}
}
