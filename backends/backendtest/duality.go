package backendtest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// strongDuality has the duals of random linear programmes prove their optima.
func (s suite) strongDuality(t *testing.T) {
	if !backends.AbilitiesOf(s.backend).Duals {
		return
	}
	for seed := range uint64(30) {
		m := randomLP(rand.New(rand.NewPCG(seed, 5)))
		solution := s.solve(t, m, backends.Options{})
		if solution.Status == backends.Unbounded {
			continue
		}
		if solution.Status != backends.Optimal || solution.ReducedCosts == nil {
			t.Fatalf("seed %d: got %+v, want an optimum with duals", seed, solution)
		}
		if proven := dualObjective(m, solution); !near(proven, *solution.Objective) {
			t.Errorf("seed %d: the duals of %+v prove %v, want %v", seed, solution, proven, *solution.Objective)
		}
	}
}

// randomLP is feasible at 0. Many of its rows have one variable or none, which solvers treat apart.
func randomLP(rng *rand.Rand) *model.Model {
	reach := func() float64 { return []float64{0, 1, 2.5, 7, math.Inf(1)}[rng.IntN(5)] }
	m := model.New("random LP")
	var vars []model.Var
	for i := range 1 + rng.IntN(5) {
		vars = append(vars, m.Var("x", model.Continuous(-reach(), reach()), i))
	}
	randomSum := func() model.Expr {
		return model.SumOver(len(vars), func(i int) model.Expr {
			return vars[i].Times(float64(rng.IntN(2) * (rng.IntN(13) - 6)))
		})
	}
	for range rng.IntN(7) {
		m.Add(randomSum().Between(-reach(), reach()))
	}
	m.SetObjective(model.Sense(rng.IntN(2)), randomSum().Plus(randomSum()).PlusConst(3))
	return m
}

// dualObjective returns the bound that the duals of s prove, or NaN if its reduced costs do not match them.
func dualObjective(m *model.Model, s *backends.Solution) float64 {
	a := m.Arrays()
	worth := func(price, lower, upper float64) float64 {
		switch {
		case near(price, 0):
			return 0
		case sense.Sign(m)*price > 0:
			return price * lower
		}
		return price * upper
	}
	total, reducedCosts := a.Constant, slices.Clone(a.Cost)
	for row, dual := range s.Duals {
		total += worth(dual, a.RowLower[row], a.RowUpper[row])
		columns, values := a.Row(row)
		for i, column := range columns {
			reducedCosts[column] -= dual * values[i]
		}
	}
	if !slices.EqualFunc(s.ReducedCosts, reducedCosts, near) {
		return math.NaN()
	}
	for index, cost := range reducedCosts {
		total += worth(cost, a.Lower[index], a.Upper[index])
	}
	return total
}
