package model_test

import (
	"math"
	"slices"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

// eachPoint visits every combination of whole values within the bounds of vars.
func eachPoint(m *model.Model, vars []model.Var, visit func(point []float64)) {
	point := make([]float64, m.NumVars())
	var assign func(rest []model.Var)
	assign = func(rest []model.Var) {
		if len(rest) == 0 {
			visit(point)
			return
		}
		for value := m.Domain(rest[0]).Lower; value <= m.Domain(rest[0]).Upper; value++ {
			point[rest[0].Index()] = value
			assign(rest[1:])
		}
	}
	assign(vars)
}

// inputs are the variables that helpers are applied to, and at their values at one point.
type (
	inputs struct {
		m          *model.Model
		x, y, a, b model.Var
	}
	at struct{ x, y, a, b float64 }
)

func newInputs() inputs {
	m := model.New("m")
	return inputs{m, m.Var("x", model.Integer(-2, 2)), m.Var("y", model.Integer(1, 2)), m.Var("a", model.Binary()),
		m.Var("b", model.Binary())}
}

func (in inputs) each(visit func(point []float64, v at)) {
	eachPoint(in.m, []model.Var{in.x, in.y, in.a, in.b}, func(p []float64) { visit(p, at{p[0], p[1], p[2], p[3]}) })
}

func TestIndicatorsAllowExactlyWhatTheySay(t *testing.T) {
	for name, c := range map[string]struct {
		add     func(inputs)
		allowed func(at) bool
	}{
		"if": {func(in inputs) { in.m.AddIf(in.x.LeExpr(in.y.PlusConst(-2)), in.a) },
			func(v at) bool { return v.a == 0 || v.x <= v.y-2 }},
		"if not": {func(in inputs) { in.m.AddIf(in.x.EqExpr(in.y), in.a.Not()) },
			func(v at) bool { return v.a == 1 || v.x == v.y }},
		"if both": {func(in inputs) { in.m.AddIf(in.x.Between(-1, 0), in.a, in.b.Not()) },
			func(v at) bool { return v.a <= v.b || v.x == -1 || v.x == 0 }},
		"never":  {func(in inputs) { in.m.AddIf(in.x.Ge(9), in.a) }, func(v at) bool { return v.a == 0 }},
		"always": {func(in inputs) { in.m.AddIf(in.x.Le(9), in.a) }, func(at) bool { return true }},
		"own term": {func(in inputs) { in.m.AddIf(in.x.PlusTimes(3, in.a).Le(2), in.a) },
			func(v at) bool { return v.a == 0 || v.x <= -1 }},
		"either": {
			func(in inputs) { in.m.AddEither(in.a, in.x.Le(-1), in.x.GeExpr(in.y), in.b) },
			func(v at) bool { return v.b == 0 || v.a == 1 && v.x <= -1 || v.a == 0 && v.x >= v.y },
		},
	} {
		in := newInputs()
		c.add(in)
		in.each(func(point []float64, v at) {
			if err := in.m.Check(point, 0); (err == nil) != c.allowed(v) {
				t.Errorf("%s at %+v: %v", name, v, err)
			}
		})
	}
}

func TestBigMIsTheSmallestThatTheBoundsAllow(t *testing.T) {
	in := newInputs()
	in.m.AddIf(in.x.Times(5).Minus(in.y).PlusTimes(-2, in.x).Le(1), in.a) // 3x − y is at most 5
	arrays := in.m.Arrays()
	if _, values := arrays.Row(0); !slices.Equal(values, []float64{3, -1, 4}) || arrays.RowUpper[0] != 5 {
		t.Errorf("got %v ≤ %v", values, arrays.RowUpper[0])
	}
	in.m.Fix(in.x, 1)
	in.m.SetBounds(in.x, -100, 2)
	if in.m.Err() != nil {
		t.Errorf("bounds that leave the big-M valid were refused: %v", in.m.Err())
	}
}

// reach returns the least and greatest value of result once the inputs are fixed, or NaN if there is none.
func reach(t *testing.T, in inputs, point []float64, result model.Var) (span [2]float64) {
	t.Helper()
	fixed := in.m.Clone()
	for _, v := range []model.Var{in.x, in.y, in.a, in.b} {
		fixed.Fix(v, v.Value(point))
	}
	for i, sense := range []model.Sense{model.Minimize, model.Maximize} {
		fixed.SetObjective(sense, result)
		solution, err := backends.Solve(t.Context(), highs.Backend{}, fixed, backends.Options{})
		if err != nil {
			t.Fatal(err)
		}
		span[i] = math.Round(result.Value(solution.Values)*1e4) / 1e4
	}
	return span
}

func TestHelpersEqualTheirFunctionsAtEveryPoint(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for name, c := range map[string]struct {
		define func(inputs) model.Var
		want   func(at) float64
	}{
		"abs": {func(in inputs) model.Var { return model.Abs(in.m, "r", in.x.Plus(in.y)) },
			func(v at) float64 { return math.Abs(v.x + v.y) }},
		"abs negative": {func(in inputs) model.Var { return model.Abs(in.m, "r", in.y.Times(-2)) },
			func(v at) float64 { return 2 * v.y }},
		"max": {func(in inputs) model.Var {
			return model.Max(in.m, "r", in.x.Expr(), in.y.Not(),
				in.a.Times(1.5))
		}, func(v at) float64 { return max(v.x, 1-v.y, 1.5*v.a) }},
		"max of one": {func(in inputs) model.Var { return model.Max(in.m, "r", in.x) }, func(v at) float64 { return v.x }},
		"min": {func(in inputs) model.Var { return model.Min(in.m, "r", in.x, in.y, in.a) },
			func(v at) float64 { return min(v.x, v.y, v.a) }},
		"and": {func(in inputs) model.Var { return model.And(in.m, "r", in.a.Expr(), in.b.Not()) },
			func(v at) float64 { return v.a * (1 - v.b) }},
		"and of none": {func(in inputs) model.Var { return model.And[model.Var](in.m, "r") }, func(at) float64 { return 1 }},
		"or": {func(in inputs) model.Var { return model.Or(in.m, "r", in.a, in.b) },
			func(v at) float64 { return max(v.a, v.b) }},
		"or of none": {func(in inputs) model.Var { return model.Or[model.Var](in.m, "r") }, func(at) float64 { return 0 }},
		"product": {func(in inputs) model.Var { return model.Product(in.m, "r", in.a, in.x.Minus(in.y)) },
			func(v at) float64 { return v.a * (v.x - v.y) }},
		"product away from 0": {
			func(in inputs) model.Var { return model.Product(in.m, "r", in.b.Not(), in.y) },
			func(v at) float64 { return (1 - v.b) * v.y },
		},
		"piecewise": {
			func(in inputs) model.Var {
				return model.PiecewiseLinear(in.m, "r", in.x.PlusTimes(0.5, in.a), []float64{-2, -1, 1, 3}, []float64{0, 4, -2, 0})
			},
			func(v at) float64 { x := v.x + 0.5*v.a; return min(4*(x+2), max(1-3*x, x-3)) },
		},
	} {
		in := newInputs()
		result := c.define(in)
		in.each(func(point []float64, v at) {
			if got, want := reach(t, in, point, result), c.want(v); got != [2]float64{want, want} {
				t.Errorf("%s at %+v spans %v, want %v", name, v, got, want)
			}
		})
	}
}

func TestPiecewiseLinearJumpsAndEnds(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	in := newInputs()
	cost := model.PiecewiseLinear(in.m, "cost", in.x, []float64{0, 0, 2}, []float64{0, 10, 14})
	if atJump, after := reach(t, in, []float64{0, 1, 0, 0}, cost), reach(t, in, []float64{1, 1, 0, 0},
		cost); atJump != [2]float64{0, 10} || after != [2]float64{12, 12} {
		t.Errorf("got %v and %v", atJump, after)
	}
	if outside := reach(t, in, []float64{-1, 1, 0, 0}, cost); !math.IsNaN(outside[0]) {
		t.Errorf("x left the range of the points: %v", outside)
	}
	in.m.Add(cost.Between(1, 9))
	if inside := reach(t, in, []float64{0, 1, 0, 0}, cost); !math.IsNaN(inside[0]) {
		t.Errorf("the value stopped inside the jump: %v", inside)
	}
}
