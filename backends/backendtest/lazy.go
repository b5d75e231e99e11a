package backendtest

import (
	"math/rand/v2"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// withLazyRows returns a copy of full in which the rows from first on are switched off, and a function that gives
// them one at a time.
func withLazyRows(full *model.Model, first int) (*model.Model, backends.LazyRows) {
	m := full.Clone()
	for row := first; row < m.NumRows(); row++ {
		m.SetRowBounds(row, -model.InfiniteBound, model.InfiniteBound)
	}
	return m, func(point []float64) []model.Constraint {
		if broken := full.Violations(point, backends.Tolerance); len(broken) > 0 {
			return []model.Constraint{full.RowExpr(broken[0].Index).Between(broken[0].Lower, broken[0].Upper)}
		}
		return nil
	}
}

// solveLazily fails the test if a point that is reported or returned breaks full.
func (s suite) solveLazily(t *testing.T, full *model.Model, first int, opts backends.Options) *backends.Solution {
	t.Helper()
	check := func(values []float64, _ float64) {
		if err := full.Check(values, backends.Tolerance); err != nil {
			t.Error(err)
		}
	}
	opts.OnIncumbent = check
	m, rows := withLazyRows(full, first)
	live := backends.NewLive(s.backend, m)
	defer live.Close()
	solution, err := live.SolveLazy(t.Context(), rows, opts)
	if err != nil || len(solution.Warnings) > 0 {
		t.Fatalf("got %+v and %v", solution, err)
	}
	if solution.Values != nil {
		check(solution.Values, 0)
	}
	return solution
}

// lazy compares with enumeration, also from a start that may break a lazy row, and then runs out of time.
func (s suite) lazy(t *testing.T) {
	for seed := range uint64(8) {
		rng := rand.New(rand.NewPCG(seed, 3))
		full := Random(rng)
		points := Points(full)
		opts := backends.Options{OnBound: func(bound float64) {
			if len(points) > 0 && sense.Sign(full)*(bound-bestOf(full, points)) > backends.Tolerance {
				t.Errorf("seed %d: the bound %v passes the optimum %v", seed, bound, bestOf(full, points))
			}
		}}
		if loose, _ := withLazyRows(full, 0); seed%2 == 0 {
			starts := Points(loose)
			opts.Start = starts[rng.IntN(len(starts))]
		}
		if got := s.solveLazily(t, full, 0, opts); len(points) == 0 {
			wantNoPoint(t, got, backends.Infeasible, backends.Finished)
		} else {
			wantOptimum(t, got, bestOf(full, points))
		}
	}
	hard := Hard()
	opts := backends.Options{TimeLimit: 150 * time.Millisecond, Start: hardStart(hard)}
	got := s.solveLazily(t, hard, hard.NumRows()-1, opts)
	if got.Status != backends.Feasible || got.Stop != backends.TimeLimit {
		t.Errorf("got %+v, want a point at the time limit", got)
	}
}
