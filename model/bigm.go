package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Range returns the least and greatest values that the bounds of its variables allow e.
// Either may be infinite. Both are NaN if e is not valid in this model.
func (m *Model) Range(e Linear) (lower, upper float64) {
	expr := toExpr(e)
	if m.validateExpr(expr) != nil {
		return math.NaN(), math.NaN()
	}
	expr = merged(expr)
	lower, _ = m.extreme(expr, Minimize)
	upper, _ = m.extreme(expr, Maximize)
	return lower, upper
}

// merged returns e with one term for each variable whose coefficients do not cancel.
func merged(e Expr) Expr {
	terms := slices.Clone(e.terms)
	slices.SortStableFunc(terms, func(a, b term) int { return cmp.Compare(a.variable.index, b.variable.index) })
	kept := terms[:0]
	for _, t := range terms {
		if last := len(kept) - 1; last >= 0 && kept[last].variable == t.variable {
			kept[last].coefficient += t.coefficient
		} else {
			kept = append(kept, t)
		}
	}
	return Expr{terms: slices.DeleteFunc(kept, func(t term) bool { return t.coefficient == 0 }), constant: e.constant}
}

// usesUpper reports whether the term reaches its extreme at its variable's upper bound.
func (t term) usesUpper(sense Sense) bool { return (t.coefficient > 0) == (sense == Maximize) }

// extreme returns the least or greatest value of a merged expression, and why it is infinite if it is.
func (m *Model) extreme(e Expr, sense Sense) (value float64, unbounded error) {
	value = e.constant
	for _, t := range e.terms {
		hull := m.data.Domain(int(t.variable.index)).hull()
		bound, side := hull.lower, "lower"
		if t.usesUpper(sense) {
			bound, side = hull.upper, "upper"
		}
		value += t.coefficient * bound
		if !isFinite(bound) {
			return value, fmt.Errorf("no big-M can be derived, because %s has no %s bound", m.VarName(t.variable), side)
		}
	}
	return value, nil
}

// relyOn returns the extreme of a valid expression, and remembers the bounds that gave it.
func (m *Model) relyOn(e Expr, sense Sense) (float64, error) {
	e = merged(e)
	value, err := m.extreme(e, sense)
	if err != nil {
		return 0, err
	}
	m.assumed = extend(m.assumed, m.NumVars()-len(m.assumed), everything())
	for _, t := range e.terms {
		hull, assumed := m.data.Domain(int(t.variable.index)).hull(), &m.assumed[t.variable.index]
		if t.usesUpper(sense) {
			assumed.upper = min(assumed.upper, hull.upper)
		} else {
			assumed.lower = max(assumed.lower, hull.lower)
		}
	}
	return value, nil
}

// checkAssumed refuses bounds wider than those on which a big-M relies.
func (m *Model) checkAssumed(v Var, bounds interval) error {
	if int(v.index) >= len(m.assumed) {
		return nil
	}
	// Fixing a variable at a solver's value may overstep a bound by the solver's tolerance.
	slack := func(bound float64) float64 { return 1e-6 * max(1, math.Abs(bound)) }
	assumed := m.assumed[v.index]
	if bounds.lower < assumed.lower-slack(assumed.lower) || bounds.upper > assumed.upper+slack(assumed.upper) {
		return fmt.Errorf("its bounds cannot widen to [%v, %v], because a big-M relies on [%v, %v]",
			bounds.lower, bounds.upper, assumed.lower, assumed.upper)
	}
	return nil
}

// validateCondition accepts an expression that is whole and at most 1.
func (m *Model) validateCondition(condition Expr) error {
	if err := m.validateExpr(condition); err != nil {
		return err
	}
	whole := condition.constant == math.Trunc(condition.constant)
	for _, t := range condition.terms {
		if !m.data.Kind[t.variable.index].IsInteger() {
			return fmt.Errorf("the condition on %s is not binary", m.VarName(t.variable))
		}
		whole = whole && t.coefficient == math.Trunc(t.coefficient)
	}
	if upper, err := m.relyOn(condition, Maximize); err != nil || upper > 1 || !whole {
		return errors.New("a condition is not binary: it can be fractional or above 1")
	}
	return nil
}

// AddIf adds a constraint that must hold only when every condition is 1. A condition is a
// binary variable or its [Var.Not]. The big-M is the smallest that the present bounds allow,
// so set them first; a missing bound is a mistake. A two-sided constraint takes two rows.
func (m *Model) AddIf(c Constraint, conditions ...Linear) Row {
	if len(conditions) == 0 {
		return m.Add(c)
	}
	var unmet Expr
	err := cmp.Or(m.validateExpr(c.expr), c.bounds.validate())
	for _, condition := range conditions {
		err = cmp.Or(err, m.validateCondition(toExpr(condition)))
		unmet = unmet.Minus(condition).PlusConst(1)
	}
	if err != nil {
		return m.addFailed(err)
	}
	first := m.NumRows()
	if lower := c.bounds.lower; isFinite(lower) {
		least, err := m.relyOn(c.expr, Minimize)
		m.addUnless(err, c.expr.PlusTimes(max(lower-least, 0), unmet).Ge(lower))
	}
	if upper := c.bounds.upper; isFinite(upper) {
		greatest, err := m.relyOn(c.expr, Maximize)
		m.addUnless(err, c.expr.PlusTimes(-max(greatest-upper, 0), unmet).Le(upper))
	}
	if m.NumRows() == first {
		return m.Add(c)
	}
	return m.rowsSince(first)
}

func (m *Model) addUnless(err error, c Constraint) {
	if err != nil {
		m.addFailed(err)
		return
	}
	m.Add(c)
}

// AddEither adds ifOne for when the binary choice is 1 and ifZero for when it is 0, so that at least
// one of them holds. Like [Model.AddIf], it takes further conditions without which neither need hold.
func (m *Model) AddEither(choice Var, ifOne, ifZero Constraint, conditions ...Linear) Row {
	first := m.NumRows()
	m.AddIf(ifOne, append([]Linear{choice}, conditions...)...)
	m.AddIf(ifZero, append([]Linear{choice.Not()}, conditions...)...)
	return m.rowsSince(first)
}
