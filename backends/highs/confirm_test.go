package highs_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

// Each start is an optimum but for one needless payment, which presolve removes.
func TestAStartBetweenTwoStepsIsNotCalledOptimal(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 8))
		sense, sign := model.Sense(seed%2), 1-2*float64(seed%2)
		step, payment := []float64{1, 10, 0.5}[seed%3], []float64{0.3, 1, 0.1}[seed%3]
		m := model.New("")
		x := m.Family("x", model.Binary(), 12).All()
		random := func(i int) model.Expr { return x[i].Times(float64(1 + rng.IntN(20))) }
		for range 3 {
			m.Add(model.SumOver(len(x), random).Ge(55))
		}
		pay := m.Var("pay", model.Binary())
		m.SetObjective(sense, model.SumOver(len(x), random).Times(step).PlusTimes(payment, pay).PlusConst(7).Times(sign))
		best, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		for _, paid := range []float64{1, 0} {
			best.Values[pay.Index()] = paid
			s, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{Start: best.Values, Threads: 1, OnBound: func(bound float64) {
				if sign*(bound-*best.Objective) > 1e-6 {
					t.Errorf("seed %d: the bound %v cuts off %v", seed, bound, *best.Objective)
				}
			}})
			if err != nil || s.Status != backends.Optimal || math.Abs(*s.Objective-*best.Objective) > 1e-6 {
				t.Errorf("seed %d: got %+v and %v, want %v", seed, s, err, *best.Objective)
			}
		}
	}
}
