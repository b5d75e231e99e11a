package conflict_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/conflict"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/model"
)

// feasibleWith tries every point of a binary model under some of its rows.
func feasibleWith(m *model.Model, rows []conflict.Row) bool {
	part := model.New("")
	part.Family("x", model.Binary(), m.NumVars())
	return slices.ContainsFunc(backendtest.Points(part), func(point []float64) bool {
		return !slices.ContainsFunc(m.Violations(point, 1e-9), func(v model.Violation) bool {
			return slices.ContainsFunc(rows, func(row conflict.Row) bool { return row.Index == v.Index })
		})
	})
}

func TestConflictsAreIrreducibleByEnumeration(t *testing.T) {
	for _, b := range []backends.Backend{highs.Backend{}, lpsolve.Backend{}} {
		backendtest.Require(t, b)
		for seed := range uint64(25) {
			rng := rand.New(rand.NewPCG(seed, 6))
			m := model.New("")
			x := m.Family("x", model.Binary(), 5).All()
			for range 9 {
				m.Add(model.SumOver(5,
					func(i int) model.Expr { return x[i].Times(float64(rng.IntN(7) - 3)) }).Le(float64(rng.IntN(4) - 1)))
			}
			c, err := conflict.Find(t.Context(), b, m, backends.Options{})
			if len(backendtest.Points(m)) > 0 {
				if !errors.Is(err, conflict.ErrFeasible) {
					t.Errorf("%s, seed %d: got %v and %v for a feasible model", b.Name(), seed, c, err)
				}
				continue
			}
			if err != nil || !c.Irreducible || feasibleWith(m, c.Rows) {
				t.Fatalf("%s, seed %d: got %v and %v", b.Name(), seed, c, err)
			}
			for i, row := range c.Rows {
				if !feasibleWith(m, slices.Delete(slices.Clone(c.Rows), i, i+1)) {
					t.Errorf("%s, seed %d: %s is not needed in %v", b.Name(), seed, row.Name, c)
				}
			}
		}
	}
}

func TestWhatAConflictSays(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for want, build := range map[string]func(m *model.Model, x, y model.Var){
		"in whole numbers; without any one of them, the rest can:\n  odd: 2 x - 2 y = 1": func(m *model.Model, x,
			y model.Var) {
			m.Add(x.Minus(y).Times(2).Eq(1)).Named("odd")
		},
		"can:\n  bound: y >= 3\n  bound: y <= 2": func(m *model.Model, _, y model.Var) { m.SetBounds(y, 3, 2) },
		"can:\n  empty: 0 >= 1": func(m *model.Model, x,
			_ model.Var) {
			m.Add(x.Minus(x).Ge(1)).Named("empty")
		},
		"can:\n  far: 7 <= x <= 8\n  bound: x <= 5": func(m *model.Model, x,
			_ model.Var) {
			m.Add(x.Between(7, 8)).Named("far")
		},
	} {
		m := model.New("")
		x, y := m.Var("x", model.Integer(0, 5)), m.Var("y", model.Integer(0, 5))
		m.Add(x.Plus(y).Le(20))
		build(m, x, y)
		if c, err := conflict.Find(t.Context(), highs.Backend{}, m, backends.Options{}); err != nil ||
			!strings.HasSuffix(c.String(), want) {
			t.Errorf("got %v and %v, want it to end in %q", c, err, want)
		}
	}
}

// counted is HiGHS, with a call before each solve.
type counted struct {
	highs.Backend
	before func()
}

func (c counted) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	c.before()
	return c.Backend.Solve(ctx, m, opts)
}

// haystack hides a conflict of two rows among a thousand.
func haystack() *model.Model {
	m := model.New("")
	x := m.Family("x", model.NonNegative(), 1000).All()
	for _, v := range x {
		m.Add(v.Le(5))
	}
	m.Add(x[333].Ge(6))
	return m
}

func TestFewSolvesFindANeedle(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	solves := 0
	c, err := conflict.Find(t.Context(), counted{before: func() { solves++ }}, haystack(), backends.Options{})
	if err != nil || len(c.Rows) != 2 || c.Rows[0].Index != 333 || len(c.Bounds) != 0 || solves > 70 {
		t.Errorf("got %v and %v after %d solves", c, err, solves)
	}
}

func TestAnInterruptedSearchStillGivesAConflict(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	solves := 0
	c, err := conflict.Find(ctx, counted{before: func() {
		solves++
		if solves == 2 {
			cancel()
		}
	}}, haystack(), backends.Options{})
	if err != nil || c.Irreducible || c.Stop != backends.Interrupted || !strings.Contains(c.String(), "r333:") ||
		!strings.Contains(c.String(), "r1000:") {
		t.Errorf("got %+v and %v", c, err)
	}
}
