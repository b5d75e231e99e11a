package backends_test

import (
	"math"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

func TestASolutionKnowsItsVariables(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	build := func() (*model.Model, model.Var, model.Row) {
		m := model.New("")
		x := m.Var("x", model.NonNegative())
		m.Minimize(x.Times(3))
		return m, x, m.Add(x.Ge(2))
	}
	m, x, row := build()
	_, twin, twinRow := build()
	clone, sibling := m.Clone(), m.Clone()
	y := clone.Var("y", model.Continuous(5, 5))
	s, err := backends.Solve(t.Context(), highs.Backend{}, clone, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if s.Value(x.Plus(y).PlusConst(1)) != 8 || s.Dual(row) != 3 || s.ReducedCost(x) != 0 {
		t.Errorf("got %+v", s)
	}
	for want, v := range map[string]model.Var{
		"x belongs to another model":       twin,
		"sibling belongs to another model": sibling.Var("sibling", model.Free()),
		"parent was added after":           m.Var("parent", model.Free()),
		"late was added after":             clone.Var("late", model.Free()),
		"never created":                    {},
	} {
		_, err := s.Evaluate(x.Plus(v))
		if err == nil || !strings.Contains(err.Error(), want) || !math.IsNaN(s.Value(v)) || !math.IsNaN(s.ReducedCost(v)) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if !math.IsNaN(s.Dual(twinRow)) || !math.IsNaN(s.Dual(model.Row{})) || !math.IsNaN(new(backends.Solution).Value(x)) {
		t.Error("got a number where there is none")
	}
	if twin.Value(s.Values) != 2 {
		t.Error("a bare point must serve any model with the same order of variables")
	}
	for _, alive := range []*model.Model{m, sibling} {
		if alive.Err() != nil {
			t.Errorf("reading spoilt a model: %v", alive.Err())
		}
	}
}
