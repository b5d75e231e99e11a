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
// The point is feasible for the model so far. The function must not change the model, nor keep the point. It is
// called as the callbacks of [Options] are.
type LazyRows func(point []float64) []model.Constraint

// SolveLazy solves the model together with its lazy rows. It solves, adds to the model the rows that the solver's
// points broke, and solves again, until the best point breaks none. The time limit is for all of that.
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
	z := &lazySolve{rows: rows, cancel: cancel, known: map[string]bool{},
		verifier: verifier{backend: l.backend, model: l.model, opts: opts, costUnit: CostUnit(l.model)}}
	opts.OnIncumbent, opts.OnBound = z.examine, z.tighten
	for {
		proven := z.bound
		round, err := l.Solve(ctx, opts)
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
	rows   LazyRows
	cancel func()

	latest   []float64 // the point that was examined last
	accepted bool      // it breaks no lazy row
	found    []model.Constraint
	known    map[string]bool // the rows that were ever found, as text
	err      error
}

// examine keeps a point, or else the rows that it breaks.
func (z *lazySolve) examine(values []float64, objective float64) {
	if z.err != nil || z.latest != nil && slices.Equal(values, z.latest) {
		return
	}
	z.latest, z.accepted = values, true
	if rows := z.rows(slices.Clone(values)); len(rows) > 0 {
		z.takeBroken(rows, values)
	}
	if z.accepted {
		z.keep(&point{values: values, objective: objective})
	}
}

// takeBroken measures rows as a solver's points are measured, so that no later point can break a row that it takes.
// Every round therefore adds a new row or is the last.
func (z *lazySolve) takeBroken(rows []model.Constraint, values []float64) {
	trial, first := z.model.Clone(), z.model.NumRows()
	for i, row := range rows {
		trial.Add(row).Named("lazy", first+i)
	}
	if err := trial.Err(); err != nil {
		z.err, z.accepted = err, false
		z.cancel()
		return
	}
	a := trial.Arrays()
	for _, broken := range trial.Violations(values, Tolerance) {
		if row := broken.Index; broken.Rule == model.RuleRow && row >= first {
			columns, coefficients := a.Row(row)
			if text := fmt.Sprint(columns, coefficients, broken.Lower, broken.Upper); !z.known[text] {
				z.known[text], z.found = true, append(z.found, rows[row-first])
			}
			z.accepted = false
		}
	}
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
		s.Status, s.ReducedCosts, z.best = Optimal, round.ReducedCosts, &point{values: round.Values, objective: *round.Objective}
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
