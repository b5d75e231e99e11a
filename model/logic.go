package model

import (
	"cmp"
	"errors"
	"math"
)

// define adds a variable and lets build tie it to others. Rows added by build are named after it.
func (m *Model) define(name string, domain Domain, err error, build func(result Var)) Var {
	if err != nil {
		m.failf("variable %s: %w", name, err)
		return m.Var(name, Free())
	}
	result, first := m.Var(name, domain), m.NumRows()
	build(result)
	m.rowsSince(first).Named(name)
	return result
}

// reliedRange returns the range of e, which must be finite, and remembers the bounds that gave it.
func (m *Model) reliedRange(e Expr) (interval, error) {
	if err := m.validateExpr(e); err != nil {
		return interval{}, err
	}
	lower, lowerErr := m.relyOn(e, Minimize)
	upper, upperErr := m.relyOn(e, Maximize)
	return interval{lower, upper}, cmp.Or(lowerErr, upperErr)
}

// validateBinary accepts expressions that can only be 0 or 1.
func (m *Model) validateBinary(conditions ...Expr) error {
	for _, e := range conditions {
		if err := m.validateCondition(e); err != nil {
			return err
		}
		if lower, err := m.relyOn(e, Minimize); err != nil || lower < 0 {
			return errors.New("a condition is not binary: it can be negative")
		}
	}
	return nil
}

func toExprs[T Linear](items []T) []Expr {
	exprs := make([]Expr, len(items))
	for i, item := range items {
		exprs[i] = toExpr(item)
	}
	return exprs
}

// Max adds a variable that equals the greatest of the items, whatever the objective. The items need
// finite bounds, and each costs a binary variable. To minimise a maximum, such as a makespan, it is
// cheaper to add a variable that is at least each item.
func Max[T Linear](m *Model, name string, items ...T) Var {
	return m.extremum(name, 1, toExprs(items))
}

// Min adds a variable that equals the least of the items. See [Max].
func Min[T Linear](m *Model, name string, items ...T) Var {
	return m.extremum(name, -1, toExprs(items))
}

// Abs adds a variable that equals the absolute value of e, whatever the objective.
// It costs one binary variable, and e needs finite bounds.
func Abs(m *Model, name string, e Linear) Var {
	result := Max(m, name, toExpr(e), toExpr(e).Times(-1))
	if domain := m.Domain(result); domain.Lower < 0 {
		m.SetBounds(result, 0, domain.Upper)
	}
	return result
}

// extremum defines the item that is greatest when multiplied by sign.
func (m *Model) extremum(name string, sign float64, items []Expr) Var {
	var err error
	if len(items) == 0 {
		err = errors.New("there is no least or greatest of no items")
	}
	lower, upper := math.Inf(-1), math.Inf(-1)
	for _, item := range items {
		span, itemErr := m.reliedRange(item.Times(sign))
		lower, upper, err = max(lower, span.lower), max(upper, span.upper), cmp.Or(err, itemErr)
	}
	if sign < 0 {
		lower, upper = 0-upper, 0-lower
	}
	return m.define(name, Continuous(lower, upper), err, func(result Var) {
		for i, chosen := range m.chooseOne(name+"_is", len(items)) {
			excess := result.Minus(items[i]).Times(sign)
			m.Add(excess.Ge(0))
			m.AddIf(excess.Le(0), chosen)
		}
	})
}

// chooseOne returns count conditions of which exactly one holds.
func (m *Model) chooseOne(name string, count int) []Expr {
	switch count {
	case 1:
		return []Expr{Const(1)}
	case 2:
		second := m.Var(name, Binary(), 1)
		return []Expr{second.Not(), second.Expr()}
	}
	chosen := m.Family(name, Binary(), count).All()
	m.Add(Sum(chosen...).Eq(1))
	return toExprs(chosen)
}

// And adds a binary variable that is 1 exactly when all conditions are, as it is when there are none.
// A condition is a binary variable or its [Var.Not].
func And[T Linear](m *Model, name string, conditions ...T) Var {
	exprs := toExprs(conditions)
	return m.define(name, Binary(), m.validateBinary(exprs...), func(all Var) {
		for _, condition := range exprs {
			m.Add(all.LeExpr(condition))
		}
		m.Add(Sum(exprs...).Minus(all).Le(float64(len(exprs) - 1)))
	})
}

// Or adds a binary variable that is 1 exactly when at least one condition is. See [And].
func Or[T Linear](m *Model, name string, conditions ...T) Var {
	exprs := toExprs(conditions)
	return m.define(name, Binary(), m.validateBinary(exprs...), func(some Var) {
		for _, condition := range exprs {
			m.Add(some.GeExpr(condition))
		}
		m.Add(some.LeExpr(Sum(exprs...)))
	})
}

// Product adds a variable that equals binary times e: e where binary is 1, and otherwise 0.
// It costs no further binary variable, and e needs finite bounds.
func Product(m *Model, name string, binary, e Linear) Var {
	on, factor := toExpr(binary), toExpr(e)
	span, err := m.reliedRange(factor)
	domain := Continuous(min(span.lower, 0), max(span.upper, 0))
	return m.define(name, domain, cmp.Or(m.validateBinary(on), err), func(product Var) {
		off := Const(1).Minus(on)
		m.Add(product.GeExpr(on.Times(span.lower)))
		m.Add(product.LeExpr(on.Times(span.upper)))
		m.Add(factor.Minus(product).GeExpr(off.Times(span.lower)))
		m.Add(factor.Minus(product).LeExpr(off.Times(span.upper)))
	})
}
