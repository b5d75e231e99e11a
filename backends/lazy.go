package backends

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/milp/model"
)

// LazyRows returns rows that a point breaks, out of a family that is too large to write down. One is enough.
// Rows that the point keeps, to within [Tolerance], are ignored.
//
// The point is feasible for the model so far. The function must not change the model. It is called as
// the callbacks of [Options] are.
type LazyRows func(point []float64) []model.Constraint

// A LazySolver is a [Backend] that can take in lazy rows while it searches. Programs use it through [Live].
type LazySolver interface {
	// SolveLazy is [Backend.Solve] for a mixed-integer model with further rows. It accepts a point only if separate,
	// which it calls for one point at a time, returns no cut that it has not yet taken in.
	SolveLazy(ctx context.Context, m *model.Model, separate func(values []float64) []Cut, opts Options) (*Solution, error)
}

// A Cut is a lazy row as a solver gets it.
type Cut struct {
	ID           int // the same whenever the row comes again
	Columns      []int32
	Values       []float64
	Lower, Upper float64
}

// SolveLazy solves the model together with its lazy rows. It solves, adds to the model the rows that the solver's
// points broke, and solves again, until the best point breaks none. A [LazySolver] mostly needs one such round.
// The time limit is for all of them.
//
// No point that breaks a lazy row is returned or reported, and the bound holds with all lazy rows. The added rows
// are named "lazy" and stay in the model. A model that is unbounded without them gets the status [Unknown].
func (l *Live) SolveLazy(ctx context.Context, rows LazyRows, opts Options) (*Solution, error) {
	if err := opts.Validate(l.model); err != nil {
		return nil, err
	}
	if rows == nil {
		return l.Solve(ctx, opts)
	}
	ctx, cancel := WithTimeLimit(ctx, opts.TimeLimit)
	defer cancel()
	z := &lazySolve{live: l, rows: rows, cancel: cancel, ids: map[string]int{},
		verifier: verifier{backend: l.backend, model: l.model, opts: opts, costUnit: CostUnit(l.model)}}
	for {
		proven := z.bound
		round, err := z.round(ctx, opts)
		if round == nil {
			return nil, err
		}
		if round.Values != nil {
			z.examine(round.Values, *round.Objective)
		}
		if z.err != nil {
			return nil, z.err
		}
		if round.Bound == nil { // what the round reported on its way was withdrawn
			z.bound = proven
		}
		if s := z.conclude(round, z.addFound()); s != nil {
			z.fillIn(s)
			return s, err
		}
		opts.Start = slices.Repeat([]float64{math.NaN()}, l.model.NumVars())
		if z.best != nil {
			opts.Start = z.best.values
		}
	}
}

// A lazySolve keeps, over all rounds, the best point that breaks no lazy row and the best bound.
type lazySolve struct {
	verifier
	live   *Live
	rows   LazyRows
	cancel func()

	latest   []float64 // the point that was examined last
	accepted bool      // it breaks no lazy row
	found    []model.Constraint
	ids      map[string]int // of the rows that were ever found, by their text
	err      error
}

// round solves once, with the solver's own callback for lazy rows if it has one.
func (z *lazySolve) round(ctx context.Context, opts Options) (*Solution, error) {
	var g guard // against a solver that was abandoned
	defer g.close()
	opts.OnIncumbent, opts.OnBound = z.examine, z.tighten
	separate := func(values []float64) (cuts []Cut) {
		g.pass(func() {
			if p, ok := z.checked(values[:z.model.NumVars()]); ok {
				cuts = z.cutsFor(p.values)
			}
		})
		return cuts
	}
	return z.live.solveBy(ctx, func(ctx context.Context, b Backend, m *model.Model, opts Options) (*Solution, error) {
		var badStart bool // it would hide every worse point
		g.pass(func() { badStart = len(z.found) > 0 })
		if badStart {
			return &Solution{Status: Unknown, Stop: Finished}, nil
		}
		if own, ok := b.(LazySolver); ok && m.IsMIP() {
			return own.SolveLazy(ctx, m, separate, opts)
		}
		return z.live.solveInSession(ctx, b, m, opts)
	}, g.wrap(opts))
}

// examine keeps a point, or else the rows that it breaks.
func (z *lazySolve) examine(values []float64, objective float64) {
	if z.latest != nil && slices.Equal(values, z.latest) {
		return
	}
	cuts := z.cutsFor(values)
	z.latest, z.accepted = values, len(cuts) == 0 && z.err == nil
	if z.accepted {
		z.keep(&point{values: values, objective: objective})
	}
}

// cutsFor returns the lazy rows that a point breaks, and notes them for the model. It measures them as a solver's
// points are measured, so that no point of a later round can break them: every round adds a row or is the last.
func (z *lazySolve) cutsFor(values []float64) (cuts []Cut) {
	rows := z.rows(slices.Clone(values))
	if len(rows) == 0 || z.err != nil {
		return nil
	}
	trial, first := z.model.Clone(), z.model.NumRows()
	for i, row := range rows {
		trial.Add(row).Named("lazy", first+i)
	}
	z.err = trial.Err()
	if z.err != nil {
		z.cancel()
		return nil
	}
	a := trial.Arrays()
	for _, broken := range trial.Violations(values, Tolerance) {
		if broken.Rule != model.RuleRow || broken.Index < first {
			continue
		}
		columns, coefficients := a.Row(broken.Index)
		text := fmt.Sprint(columns, coefficients, broken.Lower, broken.Upper)
		if _, known := z.ids[text]; !known {
			z.ids[text], z.found = len(z.ids), append(z.found, rows[broken.Index-first])
		}
		cuts = append(cuts, Cut{z.ids[text], columns, coefficients, broken.Lower, broken.Upper})
	}
	return cuts
}

// addFound reports whether there was a row to add.
func (z *lazySolve) addFound() bool {
	if len(z.found) == 0 {
		return false
	}
	for _, row := range z.found {
		z.model.Add(row).Named("lazy", z.model.NumRows()-1)
	}
	z.found = nil
	if z.best == nil {
		return true
	}
	if err := z.model.Check(z.best.values, Tolerance); err != nil {
		z.warn("the function for lazy rows passed a point that a row of its own forbids: %v", err)
		z.best, z.accepted = nil, false
	}
	return true
}

// conclude returns the answer after a round, or nil if another round is needed.
func (z *lazySolve) conclude(round *Solution, added bool) *Solution {
	for _, warning := range round.Warnings {
		if !slices.Contains(z.warnings, warning) {
			z.warnings = append(z.warnings, warning)
		}
	}
	s := &Solution{Status: Unknown, Stop: round.Stop}
	switch {
	case round.Status == Infeasible:
		s.Status, z.bound = Infeasible, nil
	case round.Status == Optimal && z.accepted && z.model.Check(round.Values, Tolerance) == nil:
		s.Status, s.ReducedCosts = Optimal, round.ReducedCosts
		z.best = &point{values: round.Values, objective: *round.Objective}
		if round.ReducedCosts != nil { // the rows that were added since have no price
			s.Duals = append(round.Duals, make([]float64, z.model.NumRows()-len(round.Duals))...)
		}
	case round.Stop == Finished && added:
		return nil
	case round.Status == Unbounded:
		z.warn("the model is unbounded without its lazy rows, and gives no point to find them by; bound its variables")
	}
	return s
}
