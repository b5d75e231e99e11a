package model

import "math"

// Sense is the direction of optimisation.
type Sense uint8

// The two senses.
const (
	Minimize Sense = iota
	Maximize
)

// String returns "minimize" or "maximize".
func (s Sense) String() string {
	if s == Maximize {
		return "maximize"
	}
	return "minimize"
}

// Minimize replaces the objective with one to make as small as possible. It may have a constant.
func (m *Model) Minimize(objective Linear) { m.SetObjective(Minimize, objective) }

// Maximize replaces the objective with one to make as large as possible. It may have a constant.
func (m *Model) Maximize(objective Linear) { m.SetObjective(Maximize, objective) }

// SetObjective replaces the objective and its sense.
func (m *Model) SetObjective(sense Sense, objective Linear) {
	e := toExpr(objective)
	if err := m.validateExpr(e); err != nil {
		m.failf("objective: %w", err)
		return
	}
	clear(m.data.Cost)
	for _, t := range e.terms {
		m.data.Cost[t.variable.index] += t.coefficient
	}
	m.data.Sense, m.data.Constant = sense, e.constant
	if err := m.validateObjective(); err != nil {
		m.failf("objective: %w", err)
	}
}

// Sense returns the direction of optimisation.
func (m *Model) Sense() Sense { return m.data.Sense }

// Objective returns the objective, with its constant.
func (m *Model) Objective() Expr {
	var b Builder
	for index, cost := range m.data.Cost {
		if cost != 0 {
			b.Add(cost, m.VarAt(index))
		}
	}
	b.AddConst(m.data.Constant)
	return b.Expr()
}

// ObjectiveValue returns the objective at a point, or NaN if the point is not of the model's size.
func (m *Model) ObjectiveValue(point []float64) float64 {
	if len(point) != m.NumVars() {
		return math.NaN()
	}
	value := m.data.Constant
	for index, cost := range m.data.Cost {
		value += cost * point[index]
	}
	return value
}
