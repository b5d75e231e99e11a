package model

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

var (
	errZeroVar    = errors.New("a variable was never created, or its subscript is outside its family")
	errForeignVar = errors.New("a variable belongs to another model")
)

// Var is a variable: a small value that may be copied, compared and used as a map key.
// The zero Var belongs to no model, and using it is a mistake that [Model.Err] reports.
type Var struct {
	owner uint32
	index int32
}

// Index returns the variable's place in a point, counted from 0 in order of creation.
// It is -1 for the zero Var.
func (v Var) Index() int {
	if v.owner == 0 {
		return -1
	}
	return int(v.index)
}

// Value returns the variable's value at a point, or NaN if the point has none. A point is bare numbers
// and cannot tell which model it is of; the Value of a solution in package backends checks that too.
func (v Var) Value(point []float64) float64 {
	if v.owner == 0 || int(v.index) >= len(point) {
		return math.NaN()
	}
	return point[v.index]
}

// Var adds one variable. Subscripts become part of its name, as in "x(2,5)". For whole
// families see [Model.Family] and [Vars]. Names need not be distinct.
func (m *Model) Var(name string, domain Domain, subscripts ...int) Var {
	if m.NumVars() == maxSize {
		m.failRow(noRow, errTooLarge)
		return Var{}
	}
	m.prepare()
	m.varNames.set(m.NumVars(), name, subscripts)
	return m.addVars(1, domain)
}

// addVars adds count variables, already named, and returns the first.
func (m *Model) addVars(count int, domain Domain) Var {
	if !m.registered {
		m.register()
	}
	first, d := m.NumVars(), &m.data
	d.Kind, d.Cost = extend(d.Kind, count, domain.Kind), extend(d.Cost, count, 0)
	d.Lower, d.Upper = extend(d.Lower, count, domain.Lower), extend(d.Upper, count, domain.Upper)
	if d.Start != nil {
		d.Start = extend(d.Start, count, math.NaN())
	}
	if err := domain.validate(); err != nil && count > 0 {
		m.failf("variable %s: %w", m.varName(first), err)
	}
	return Var{m.id, int32(first)}
}

// VarAt returns the variable with the given [Var.Index], or the zero Var if there is none.
func (m *Model) VarAt(index int) Var {
	if index < 0 || index >= m.NumVars() {
		return Var{}
	}
	for _, a := range m.ancestors {
		if index < int(a.vars) {
			return Var{a.id, int32(index)}
		}
	}
	return Var{m.id, int32(index)}
}

// owns returns why v cannot be used in m, or nil.
func (m *Model) owns(v Var) error {
	switch {
	case v.owner == 0:
		return errZeroVar
	case m.VarAt(int(v.index)) != v:
		return errForeignVar
	}
	return nil
}

// accept reports whether v can be used in m, and records the mistake if not.
func (m *Model) accept(call string, v Var) bool {
	err := m.owns(v)
	if err != nil {
		m.failf("%s: %w", call, err)
	}
	return err == nil
}

// Domain returns the kind and bounds of v. The bounds are NaN if v is not of this model.
func (m *Model) Domain(v Var) Domain {
	if m.owns(v) != nil {
		return Continuous(math.NaN(), math.NaN())
	}
	return m.data.Domain(int(v.index))
}

// SetDomain changes the kind and bounds of v. It undoes [Model.Fix] and [Model.Relax].
// Widening bounds from which a helper has derived a big-M is a mistake, since its rows would be wrong.
func (m *Model) SetDomain(v Var, domain Domain) {
	if !m.accept("setting bounds", v) {
		return
	}
	if err := cmp.Or(domain.validate(), m.checkAssumed(v, domain.hull())); err != nil {
		m.failf("variable %s: %w", m.VarName(v), err)
		return
	}
	m.data.Kind[v.index], m.data.Lower[v.index], m.data.Upper[v.index] = domain.Kind, domain.Lower, domain.Upper
}

// SetBounds changes the bounds of v and keeps its kind.
func (m *Model) SetBounds(v Var, lower, upper float64) {
	m.SetDomain(v, Domain{m.Domain(v).Kind, lower, upper})
}

// Fix allows v one value only. An integer variable stays integer, so round a solver's value first.
func (m *Model) Fix(v Var, value float64) {
	if m.Domain(v).Kind.IsInteger() {
		m.SetDomain(v, Integer(value, value))
		return
	}
	m.SetDomain(v, Continuous(value, value))
}

// Relax makes v continuous, over the smallest interval that holds its domain.
// If v is the condition of an indicator, solvers get the big-M row with v relaxed.
func (m *Model) Relax(v Var) {
	hull := m.Domain(v).hull()
	m.SetDomain(v, Continuous(hull.lower, hull.upper))
}

// SetStart suggests a value of v for solvers to start from.
func (m *Model) SetStart(v Var, value float64) {
	if !m.accept("setting a start value", v) {
		return
	}
	if !isFinite(value) {
		m.failf("variable %s: the start value is %v", m.VarName(v), value)
		return
	}
	if m.data.Start == nil {
		m.data.Start = extend(nil, m.NumVars(), math.NaN())
	}
	m.data.Start[v.index] = value
}

// SetStartPoint replaces all start values with a copy of point, in which NaN means no value.
// A nil point removes them.
func (m *Model) SetStartPoint(point []float64) {
	if err := m.validateStart(point); err != nil {
		m.failRow(noRow, err)
		return
	}
	m.data.Start = slices.Clone(point)
}

// StartPoint returns a copy of the start values, with NaN where none is set, or nil if none was ever set.
func (m *Model) StartPoint() []float64 { return slices.Clone(m.data.Start) }
