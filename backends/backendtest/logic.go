package backendtest

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// RandomLogic returns a model as [Random] does, with special ordered sets and indicators besides.
func RandomLogic(rng *rand.Rand) *model.Model {
	m := model.New("random logic")
	var vars []model.Var
	for i := range 3 + rng.IntN(2) {
		domain := model.Integer(float64(rng.IntN(7)/2-2), float64(1+rng.IntN(3)))
		if rng.IntN(8) == 0 {
			domain = model.SemiInteger(2, 3)
		}
		vars = append(vars, m.Var("x", domain, i))
	}
	conditions := m.Family("y", model.Binary(), 2).All()
	vars = append(vars, conditions...)
	randomSum := func() model.Expr {
		return model.SumOver(len(vars), func(i int) model.Expr { return vars[i].Times(float64(rng.IntN(7) - 3)) })
	}
	for row := range 1 + rng.IntN(4) {
		sum, side, y := randomSum(), float64(rng.IntN(9)-4), conditions[rng.IntN(2)]
		c := []model.Constraint{sum.Le(side), sum.Ge(side), sum.Eq(side), sum.Between(side-2, side+2)}[rng.IntN(4)]
		if kind := rng.IntN(5); kind == 0 {
			m.Add(c).Named("row", row)
		} else {
			m.AddIndicator(c, []model.Expr{y.Expr(), y.Not()}[kind%2]).Named("row", row)
		}
	}
	for range rng.IntN(3) {
		var members []model.Var
		for _, i := range rng.Perm(len(vars))[:2+rng.IntN(len(vars)-1)] {
			members = append(members, vars[i])
		}
		[]func([]model.Var, ...float64) model.Set{m.AddSOS1, m.AddSOS2}[rng.IntN(2)](members)
	}
	if rng.IntN(5) == 0 {
		m.Fix(conditions[0], float64(rng.IntN(2)))
	}
	m.SetObjective(model.Sense(rng.IntN(2)), randomSum())
	return m
}

func (s suite) logic(t *testing.T) {
	t.Run("Enumeration", func(t *testing.T) { s.enumerate(t, RandomLogic) })
	t.Run("Interpolation", s.interpolation)
	t.Run("ImpliedBounds", s.impliedBounds)
	t.Run("LooseBounds", s.looseBounds)
	t.Run("MissingBounds", s.missingBounds)
	t.Run("Unbounded", s.unboundedLogic)
}

// interpolation has no integer variable. Without its set, the value at 1.5 could be 0.
func (s suite) interpolation(t *testing.T) {
	xs, ys := []float64{0, 1, 2, 3}, []float64{0, 4, 6, 0}
	m := model.New("interpolation")
	share := m.Family("share", model.NonNegative(), len(xs)).All()
	m.Add(model.Sum(share...).Eq(1))
	at := m.Add(model.Dot(xs, share).Eq(1.5))
	m.AddSOS2(share, xs...)
	m.Minimize(model.Dot(ys, share))
	solution := s.solve(t, m, backends.Options{})
	wantOptimum(t, solution, 5)

	fixed, err := backends.SolveFixed(t.Context(), s.backend, m, solution.Values, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantOptimum(t, fixed, 5)
	if backends.AbilitiesOf(s.backend).Duals && !near(fixed.Dual(at), 2) {
		t.Errorf("the dual is %v, want the segment's slope 2", fixed.Dual(at))
	}
}

// impliedBounds bounds the output only through two rows. Opening earns 2·7 − 5.
func (s suite) impliedBounds(t *testing.T) {
	m := model.New("implied")
	open, made, sold := m.Var("open", model.Binary()), m.Var("made", model.Free()), m.Var("sold", model.NonNegative())
	m.Add(made.EqExpr(sold))
	m.Add(sold.Times(3).Le(21))
	m.AddIndicator(made.Eq(0), open.Not())
	m.Maximize(made.Times(2).PlusTimes(-5, open))
	wantOptimum(t, s.solve(t, m, backends.Options{}), 9)
}

// looseBounds gives a big-M so large that a binary within the solver's tolerance of 0 switches its row off.
func (s suite) looseBounds(t *testing.T) {
	m := model.New("loose")
	open, x := m.Var("open", model.Binary()), m.Family("x", model.Continuous(0, 1e8), 3).All()
	m.AddIndicator(x[0].Le(0), open.Not())
	m.Add(x[0].Ge(1))
	m.AddSOS1(x[1:])
	short := m.Family("short", model.NonNegative(), 2).All()
	m.Add(x[1].Plus(short[0]).Ge(2))
	m.Add(x[2].Plus(short[1]).Ge(3))
	m.Minimize(open.Times(10).Plus(model.Sum(short...)))
	wantOptimum(t, s.solve(t, m, backends.Options{}), 12)
}

// missingBounds needs a solver that has the constraint itself; any other gives an error that names the variable.
func (s suite) missingBounds(t *testing.T) {
	native := backends.AbilitiesOf(s.backend)
	for kind, isNative := range map[string]bool{"row rule": native.Indicators, "set rule": native.SOS} {
		m := model.New("missing")
		open, flow := m.Var("open", model.Binary()), m.Var("flow", model.NonNegative())
		m.Add(flow.Plus(open).Ge(4))
		if kind == "row rule" {
			m.AddIndicator(flow.Le(0), open).Named("rule")
		} else {
			m.AddSOS1([]model.Var{open, flow}).Named("rule")
		}
		m.Minimize(flow)
		if isNative {
			wantOptimum(t, s.solve(t, m, backends.Options{}), 4)
			continue
		}
		solution, err := backends.Solve(t.Context(), s.backend, m, backends.Options{})
		want := fmt.Sprintf("%s: no big-M can be derived, because flow has no upper bound", kind)
		if solution != nil || !errors.Is(err, backends.ErrNoBound) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v and %v, want %q", solution, err, want)
		}
	}
}

func (s suite) unboundedLogic(t *testing.T) {
	m := model.New("unbounded")
	open, x := m.Var("open", model.Binary()), m.Var("x", model.Continuous(0, math.Inf(1)))
	m.AddIndicator(x.Ge(3), open)
	m.Maximize(x)
	wantNoPoint(t, s.solve(t, m, backends.Options{}), backends.Unbounded, backends.Finished)
}
