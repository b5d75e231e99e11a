package backends_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/scip"
	"example.com/milp/model"
)

// hiddenRows returns a mixed-integer model with few rows and much symmetry, and many more rows that 0 keeps.
func hiddenRows(seed uint64) (*model.Model, []model.Constraint) {
	rng, m := rand.New(rand.NewPCG(seed, 5)), model.New("hidden")
	x := append(m.Family("whole", model.Integer(0, 3), 6).All(), m.Family("real", model.Continuous(-2, 5), 3).All()...)
	sum := func(most int) model.Expr {
		return model.SumOver(len(x), func(i int) model.Expr { return x[i].Times(float64(rng.IntN(most) - most/4)) })
	}
	m.Add(model.Sum(x...).Le(20))
	m.SetObjective(model.Sense(seed%2), sum(3).Times(math.Pow(1e5, float64(seed%3)-1)))
	var rows []model.Constraint
	for range 12 {
		rows = append(rows, sum(12).Between(-float64(rng.IntN(20)), float64(rng.IntN(40))))
	}
	return m, rows
}

func TestLazyRowsByCallbackAndBySolvingAgainReachTheOptimum(t *testing.T) {
	for _, b := range []backends.Backend{highs.Backend{}, scip.Backend{}} {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(b.Name(), "/", seed), func(t *testing.T) {
				backendtest.Require(t, b)
				m, rows := hiddenRows(seed)
				full := m.Clone()
				for _, row := range rows {
					full.Add(row)
				}
				want, err := backends.Solve(t.Context(), b, full, backends.Options{})
				if err != nil {
					t.Fatal(err)
				}
				live := backends.NewLive(b, m)
				defer live.Close()
				got, err := live.SolveLazy(t.Context(), func([]float64) []model.Constraint { return rows }, backends.Options{})
				if err != nil || got.Status != backends.Optimal || len(got.Warnings) > 0 ||
					full.Check(got.Values, backends.Tolerance) != nil ||
					math.Abs(*got.Objective-*want.Objective) > 1e-4*backends.CostUnit(m) {
					t.Errorf("got %+v and %v, want %v", got, err, *want.Objective)
				}
			})
		}
	}
}

// Solving again would need a round for each value of x.
func TestSCIPTakesLazyRowsWithinOneSearch(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	m := model.New("steps")
	x := m.Var("x", model.Integer(0, 20))
	m.Maximize(x)
	searches := 0
	live := backends.NewLive(backends.WithSettings(scip.Backend{}, func(*backends.Options) { searches++ }), m)
	defer live.Close()
	s, err := live.SolveLazy(t.Context(), func(point []float64) []model.Constraint {
		return []model.Constraint{x.Le(max(3, x.Value(point)-1))}
	}, backends.Options{})
	if err != nil || s.Status != backends.Optimal || *s.Objective != 3 || searches != 1 {
		t.Errorf("got %+v and %v after %d searches", s, err, searches)
	}
}
