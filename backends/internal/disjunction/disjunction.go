// Package disjunction makes the choices that special ordered sets and indicators leave open.
package disjunction

import (
	"math"

	"example.com/milp/model"
)

// Any reports whether m has a set or an indicator.
func Any(m *model.Model) bool { return m.NumSets()+len(m.Arrays().Indicators) > 0 }

// Chosen returns a copy of m without sets and indicators, in which they are decided as they are at a point.
func Chosen(m *model.Model, point []float64) *model.Model {
	a, chosen := m.Arrays(), m.Clone()
	for _, set := range a.Sets {
		first, end := set.Support(point)
		zero(chosen, set.Columns[:first])
		zero(chosen, set.Columns[end:])
	}
	for _, indicator := range a.Indicators {
		value := min(max(point[indicator.Column], 0), 1)
		if a.Kind[indicator.Column].IsInteger() {
			value = math.Round(value)
		}
		confine(chosen, indicator.Column, value)
	}
	chosen.RelaxLogic()
	return chosen
}

// Branches returns models that together have all the points of m, and of which none has this point,
// if the violation is of a set or of a row whose condition is open. Otherwise it returns nil.
func Branches(m *model.Model, broken model.Violation, point []float64) []*model.Model {
	a := m.Arrays()
	if broken.Rule == model.RuleSOS {
		set, left, right := a.Sets[broken.Index], m.Clone(), m.Clone()
		// The outermost large members are too far apart to share a run, and each side loses one of them.
		first, last := len(set.Columns), 0
		for at, column := range set.Columns {
			if math.Abs(point[column]) >= broken.Amount/2 {
				first, last = min(first, at), at
			}
		}
		cut := (first+last-set.Type)/2 + 1
		zero(left, set.Columns[cut+set.Type-1:])
		zero(right, set.Columns[:cut])
		return []*model.Model{left, right}
	}
	indicator, conditional := a.IndicatorOf(broken.Index)
	if broken.Rule != model.RuleRow || !conditional || a.Lower[indicator.Column] == a.Upper[indicator.Column] {
		return nil
	}
	off, on := m.Clone(), m.Clone()
	confine(off, indicator.Column, 1-indicator.Value)
	confine(on, indicator.Column, indicator.Value)
	return []*model.Model{off, on}
}

func zero(m *model.Model, columns []int32) {
	for _, column := range columns {
		confine(m, column, 0)
	}
}

// confine fixes a variable at a value, or crosses its bounds if they do not allow that value.
func confine(m *model.Model, column int32, value float64) {
	v := m.VarAt(int(column))
	lower, upper := m.Range(v)
	m.SetDomain(v, model.Continuous(max(lower, value), min(upper, value)))
}
