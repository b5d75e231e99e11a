package backends_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

func TestAReformulationHasExactlyTheModelsPoints(t *testing.T) {
	for seed := range uint64(60) {
		m := backendtest.RandomLogic(rand.New(rand.NewPCG(seed, 1)))
		linear, err := backends.Reformulate(m)
		if err != nil || linear.NumSets()+linear.Stats().Indicators > 0 {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if linear.NumVars() > m.NumVars()+5 { // too many points to list quickly
			continue
		}
		points := backendtest.Points(linear)
		for i := range points {
			points[i] = points[i][:m.NumVars()]
		}
		want := backendtest.Points(m)
		if got := slices.CompactFunc(points, slices.Equal); !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("seed %d: got %d points, want %d", seed, len(got), len(want))
		}
	}
}

func TestABigMIsAsSmallAsTheRowsAllow(t *testing.T) {
	m := model.New("")
	x, on := m.Family("x", model.NonNegative(), 3).All(), m.Var("on", model.Binary())
	m.Add(x[0].LeExpr(x[1]))
	m.Add(x[1].LeExpr(x[2].Times(2)))
	m.Add(x[2].Le(3.5))
	m.AddIndicator(x[0].Eq(0), on.Not()).Named("idle")
	linear, err := backends.Reformulate(m)
	if err != nil {
		t.Fatal(err)
	}
	if row, _ := linear.RowNamed("idle_if"); row.String() != "idle_if: x(0) - 7 on <= 0" {
		t.Errorf("got %v", row)
	}
}

func TestARelaxedConditionGivesTheRelaxedBigMRow(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := model.New("")
	x, on := m.Var("x", model.Continuous(2, 8)), m.Var("on", model.Binary())
	m.AddIndicator(x.Le(0), on.Not())
	m.Minimize(on)
	m.Relax(on)
	if s, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{}); err != nil || s.Value(on) != 0.25 {
		t.Errorf("got %+v and %v", s, err)
	}
}

// careless says that it has sets and indicators, and then ignores them.
type careless struct{ highs.Backend }

func (careless) Abilities() backends.Abilities {
	return backends.Abilities{SOS: true, Indicators: true}
}

func (c careless) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	m.RelaxLogic()
	return c.Backend.Solve(ctx, m, opts)
}

func TestAPointThatBreaksASetOrAnIndicatorIsBranchedAway(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	proven := 0
	for seed := range uint64(30) {
		m := backendtest.RandomLogic(rand.New(rand.NewPCG(seed, 2)))
		got, _ := backends.Solve(t.Context(), careless{}, m, backends.Options{})
		want, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{})
		if err != nil || got.Values != nil && m.Check(got.Values, backends.Tolerance) != nil {
			t.Fatalf("seed %d: got %+v and %v", seed, got, err)
		}
		if got.Status != backends.Optimal && got.Status != backends.Infeasible {
			continue
		}
		proven++
		if got.Status != want.Status || got.Values != nil && *got.Objective != *want.Objective {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
	if proven < 25 {
		t.Errorf("only %d were settled", proven)
	}
}
