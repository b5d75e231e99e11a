package backendtest

import (
	"math/rand/v2"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// costScale multiplies all costs by a factor, which must multiply every figure and change nothing else.
func (s suite) costScale(t *testing.T) {
	for _, factor := range []float64{1e-12, 1e-6, 1e6, 1e12} {
		rng := rand.New(rand.NewPCG(3, 3))
		for range 8 {
			s.scaledOptimum(t, Random(rng), factor)
		}
		s.scaledOptimum(t, knapsack(), factor)
		s.scaledDuals(t, factor)
	}
}

func (s suite) scaledOptimum(t *testing.T, m *model.Model, factor float64) {
	t.Helper()
	points := Points(m)
	if len(points) == 0 {
		return
	}
	want := bestOf(m, points)
	m.SetObjective(m.Sense(), m.Objective().Times(factor))
	var lastBound float64
	got := s.solve(t, m, backends.Options{OnBound: func(bound float64) { lastBound = bound }})
	if got.Status != backends.Optimal || got.Bound == nil {
		t.Fatalf("costs times %g: %+v", factor, got)
	}
	for _, figure := range []float64{*got.Objective, *got.Bound, lastBound} {
		if !near(figure/factor, want) {
			t.Errorf("costs times %g: an objective or bound of %g, want %g", factor, figure, want*factor)
		}
	}
}

// scaledDuals meets a demand from the cheaper of two sources, whose cost is then the demand's dual.
func (s suite) scaledDuals(t *testing.T, factor float64) {
	t.Helper()
	if !backends.AbilitiesOf(s.backend).Duals {
		return
	}
	m := model.New("sources")
	bought := m.Family("bought", model.NonNegative(), 2).All()
	m.Add(model.Sum(bought...).Ge(4))
	m.Minimize(model.Dot([]float64{5, 3}, bought).Times(factor))
	got := s.solve(t, m, backends.Options{})
	if got.Duals == nil || !near(got.Duals[0]/factor, 3) || !near(got.ReducedCosts[0]/factor, 2) {
		t.Errorf("costs times %g: duals %v and reduced costs %v", factor, got.Duals, got.ReducedCosts)
	}
}

func (s suite) hugeBounds(t *testing.T) {
	m := model.New("huge")
	x := m.Var("x", model.Integer(-model.InfiniteBound, model.InfiniteBound))
	m.Add(x.Between(-3.5, 1e25))
	m.Minimize(x)
	if got := s.solve(t, m, backends.Options{}); got.Status != backends.Optimal || *got.Objective != -3 {
		t.Errorf("minimising: %+v", got)
	}
	m.Maximize(x)
	if got := s.solve(t, m, backends.Options{}); got.Status != backends.Unbounded {
		t.Errorf("maximising: %+v", got)
	}
}
