package model

import (
	"cmp"
	"fmt"
	"slices"
)

// PiecewiseLinear adds a variable that equals f(x), where f joins the points (xs[i], ys[i]) by straight
// lines, and confines x to the range of xs. The xs must not fall. Two equal xs make a jump, at
// which f may take either value. f need not be convex: each inner point costs a binary variable.
func PiecewiseLinear(m *Model, name string, x Linear, xs, ys []float64) Var {
	argument := toExpr(x)
	err := cmp.Or(validateBreakpoints(xs, ys), m.validateExpr(argument))
	var domain Domain
	if err == nil {
		domain = Continuous(slices.Min(ys), slices.Max(ys))
	}
	// This is the incremental form: a segment may be entered only when the one before it is full.
	return m.define(name, domain, err, func(result Var) {
		segments := len(xs) - 1
		fill := m.Family(name+"_fill", Continuous(0, 1), segments)
		full := m.Family(name+"_full", Binary(), segments-1)
		alongX, alongY := Const(xs[0]), Const(ys[0])
		for k := range segments {
			if xs[k] == xs[k+1] {
				m.SetDomain(fill.At(k), Binary())
			}
			if k > 0 {
				m.Add(full.At(k - 1).LeExpr(fill.At(k - 1)))
				m.Add(fill.At(k).LeExpr(full.At(k - 1)))
			}
			alongX = alongX.PlusTimes(xs[k+1]-xs[k], fill.At(k))
			alongY = alongY.PlusTimes(ys[k+1]-ys[k], fill.At(k))
		}
		m.Add(argument.EqExpr(alongX))
		m.Add(result.EqExpr(alongY))
	})
}

func validateBreakpoints(xs, ys []float64) error {
	if len(xs) != len(ys) || len(xs) < 2 {
		return fmt.Errorf("a piecewise-linear function needs two or more points, but got %d xs and %d ys", len(xs), len(ys))
	}
	for i := range xs {
		if !isFinite(xs[i]) || !isFinite(ys[i]) {
			return fmt.Errorf("point %d is (%v, %v)", i, xs[i], ys[i])
		}
		if i > 0 && xs[i] < xs[i-1] {
			return fmt.Errorf("the xs fall from %v to %v at point %d", xs[i-1], xs[i], i)
		}
	}
	return nil
}
