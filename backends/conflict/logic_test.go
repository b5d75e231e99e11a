package conflict_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/conflict"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

func TestConflictsNameSetsAndIndicatorsButNotTheBoundsOfTheirBigM(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for want, build := range map[string]func(m *model.Model, x, y, on model.Var){
		"can:\n  run: on = 1 -> x >= 5\n  bound: x <= 4\n  bound: on >= 1": func(m *model.Model, x, y, on model.Var) {
			m.AddIndicator(x.Ge(5), on).Named("run")
			m.AddSOS1([]model.Var{x, y})
			m.Fix(on, 1)
		},
		"can:\n  run: on = 1 -> x >= 5\n  rest: on = 0 -> x = 6\n  bound: x <= 4": func(m *model.Model, x, _, on model.Var) {
			m.AddIndicator(x.Ge(5), on).Named("run")
			m.AddIndicator(x.Eq(6), on.Not()).Named("rest")
		},
		"can:\n  both: x + y >= 6\n  one: SOS1(x, y)\n  bound: x <= 4\n  bound: y <= 4": func(m *model.Model, x, y,
			on model.Var) {
			m.AddIndicator(y.Le(1), on)
			m.Add(x.Plus(y).Ge(6)).Named("both")
			m.AddSOS1([]model.Var{x, y}).Named("one")
		},
	} {
		m := model.New("")
		build(m, m.Var("x", model.Continuous(0, 4)), m.Var("y", model.Continuous(0, 4)), m.Var("on", model.Binary()))
		c, err := conflict.Find(t.Context(), highs.Backend{}, m, backends.Options{})
		if err != nil || !strings.HasSuffix(c.String(), want) {
			t.Errorf("got %v and %v, want it to end in %q", c, err, want)
		}
	}
}

func TestConflictsAmongSetsAndIndicatorsAreIrreducibleByEnumeration(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	cube := model.New("")
	cube.Family("x", model.Binary(), 5)
	points := backendtest.Points(cube)
	for seed := range uint64(15) {
		rng := rand.New(rand.NewPCG(seed, 7))
		m := model.New("")
		x := m.Family("x", model.Binary(), 5).All()
		for len(backendtest.Points(m)) > 0 {
			first := rng.IntN(3)
			sum := model.SumOver(5, func(i int) model.Expr { return x[i].Times(float64(rng.IntN(5) - 1)) })
			m.AddIndicator(sum.Ge(3), []model.Expr{x[first].Expr(), x[first].Not()}[rng.IntN(2)])
			[]func([]model.Var, ...float64) model.Set{m.AddSOS1, m.AddSOS2}[rng.IntN(2)](x[first : first+3])
		}
		c, err := conflict.Find(t.Context(), highs.Backend{}, m, backends.Options{})
		if err != nil || !c.Irreducible {
			t.Fatalf("seed %d: got %v and %v", seed, c, err)
		}
		var names []string
		for _, member := range slices.Concat(c.Rows, c.Sets) {
			names = append(names, member.Name)
		}
		for _, dropped := range append(slices.Clone(names), "") {
			feasible := slices.ContainsFunc(points, func(point []float64) bool {
				return !slices.ContainsFunc(m.Violations(point, 1e-9),
					func(v model.Violation) bool { return v.Name != dropped && slices.Contains(names, v.Name) })
			})
			if feasible != (dropped != "") {
				t.Errorf("seed %d: without %q, feasible is %v in %v", seed, dropped, feasible, c)
			}
		}
	}
}
