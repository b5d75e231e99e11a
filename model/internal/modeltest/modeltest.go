// Package modeltest makes and compares models for the tests of the file formats.
package modeltest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"example.com/milp/model"
)

// Shape says what a random model may hold, besides what every format keeps as it is.
type Shape struct {
	RangedRows, FreeRows bool
	// AnyMagnitude draws coefficients from all finite numbers.
	AnyMagnitude bool
	// Logic adds special ordered sets and indicators.
	Logic bool
}

// Random returns a small model with every kind of variable and bound, and safe names.
func Random(seed uint64, shape Shape) *model.Model {
	g := generator{rand.New(rand.NewPCG(seed, 0)), shape}
	m := model.New("random")
	vars := make([]model.Var, 1+g.IntN(12))
	for i := range vars {
		vars[i] = m.Var("v", g.domain(), i, g.IntN(1000))
	}
	for row := range g.IntN(8) {
		m.Add(g.compare(g.sum(vars))).Named("c", row)
	}
	m.SetObjective(model.Sense(g.IntN(2)), g.sum(vars))
	if shape.Logic {
		g.addLogic(m, vars)
	}
	return m
}

func (g generator) addLogic(m *model.Model, vars []model.Var) {
	for row := range m.NumRows() {
		if v := vars[g.IntN(len(vars))]; m.Domain(v).IsBinary() {
			m.SetIndicator(row, []model.Expr{v.Expr(), v.Not()}[g.IntN(2)])
		}
	}
	for range g.IntN(4) {
		var members []model.Var
		var weights []float64
		for _, i := range g.Perm(len(vars))[:1+g.IntN(len(vars))] {
			members, weights = append(members, vars[i]), append(weights, g.NormFloat64())
		}
		[]func([]model.Var, ...float64) model.Set{m.AddSOS1, m.AddSOS2}[g.IntN(2)](members, weights...)
	}
}

type generator struct {
	*rand.Rand
	shape Shape
}

func (g generator) number() float64 {
	if g.IntN(2) == 0 {
		return float64(g.IntN(9) - 4)
	}
	return math.Copysign((1+g.Float64())*math.Pow10(g.IntN(14)-6), g.NormFloat64())
}

func (g generator) coefficient() float64 {
	value := math.Float64frombits(g.Uint64())
	if g.shape.AnyMagnitude && g.IntN(2) == 0 && math.Abs(value) <= math.MaxFloat64 {
		return value
	}
	return g.number()
}

func (g generator) sum(vars []model.Var) model.Expr {
	var sum model.Builder
	for _, i := range g.Perm(len(vars))[:g.IntN(len(vars)+1)] {
		sum.Add(g.coefficient(), vars[i])
	}
	return sum.Expr()
}

func (g generator) domain() model.Domain {
	a, b, inf := g.number(), g.number(), math.Inf(1)
	lower, upper := min(a, b), max(a, b)
	if g.IntN(5) == 0 {
		return model.Domain{Kind: model.KindSemiContinuous + model.Kind(g.IntN(2)), Lower: math.Abs(a),
			Upper: math.Abs(a) + math.Abs(b) + 1}
	}
	bounds := [][2]float64{{0, inf}, {-inf, inf}, {-inf, a}, {a, inf}, {lower, upper}, {a, a}, {0, 1}, {0, 0}, {1, 1},
		{0, math.Abs(a)}}
	chosen := bounds[g.IntN(len(bounds))]
	return model.Domain{Kind: model.Kind(g.IntN(2)), Lower: chosen[0], Upper: chosen[1]}
}

func (g generator) compare(e model.Expr) model.Constraint {
	a, b := g.number(), g.number()
	choices := []model.Constraint{e.Le(a), e.Ge(a), e.Eq(a)}
	if g.shape.RangedRows {
		choices = append(choices, e.Between(min(a, b), max(a, b)))
	}
	if g.shape.FreeRows {
		choices = append(choices, e.Le(math.Inf(1)))
	}
	return choices[g.IntN(len(choices))]
}

// Text describes all of a model but its own name, exactly, one line for each part. The exception
// is a ranged row, whose bounds are given to 14 digits since MPS may change the last.
func Text(m *model.Model) string {
	a := m.Arrays()
	var text strings.Builder
	fmt.Fprintf(&text, "%v %v\n", a.Sense, a.Constant+0)
	for i, cost := range a.Cost {
		fmt.Fprintf(&text, "%s %v [%v, %v] cost %v\n", m.VarName(m.VarAt(i)), a.Kind[i], a.Lower[i]+0, a.Upper[i]+0, cost+0)
	}
	for row, lower := range a.RowLower {
		format := "%s [%v, %v]"
		if width := a.RowUpper[row] - lower; width != 0 && !math.IsInf(width, 0) {
			format = "%s [%.14g, %.14g]"
		}
		fmt.Fprintf(&text, format, m.RowName(row), lower+0, a.RowUpper[row]+0)
		columns, values := a.Row(row)
		for _, column := range slices.Sorted(slices.Values(columns)) {
			fmt.Fprintf(&text, " %v*%s", values[slices.Index(columns, column)], m.VarName(m.VarAt(int(column))))
		}
		if indicator, conditional := a.IndicatorOf(row); conditional {
			fmt.Fprintf(&text, " if %s = %v", m.VarName(m.VarAt(int(indicator.Column))), indicator.Value+0)
		}
		text.WriteByte('\n')
	}
	for index, set := range a.Sets {
		fmt.Fprintln(&text, m.SetAt(index), set.Weights)
	}
	return text.String()
}
