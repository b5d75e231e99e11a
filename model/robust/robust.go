// Package robust adds the objective of robust scenario-based stochastic
// programming to a model:
//
//	expected + worst weight × worst + deviation weight × deviation + window weight × window
//
// The terms are the mean of the scenarios' costs, the greatest of them, their
// mean absolute deviation, and the distance by which values lie outside soft
// windows. The form is that of Mulvey, Vanderbei and Zenios, with Yu and Li's
// linear deviation and the worst case of Soofi, Yazdani, Amiri and Adibi.
//
// With a deviation weight above 1/2, raising the cost of a good scenario can
// lower the objective. Each cost must then be fixed by the decisions from both
// sides, or the solver will invent costs and report less than is true. A part
// that all scenarios share, such as a makespan, needs a lower limit only.
package robust

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/model"
)

// Scenario is one possible future and what the decisions cost in it.
type Scenario struct {
	Probability float64
	Cost        model.Expr
}

// Window asks that Value lie from Earliest to Latest. Either may be infinite.
type Window struct {
	Value            model.Expr
	Earliest, Latest float64
}

// Weights weigh the other terms against the expected cost. None may be
// negative. The zero value is neutral to risk and ignores the windows.
type Weights struct {
	Worst, Deviation, Window float64
}

// Objective holds the terms. At an optimum, each term with a positive weight has
// its true value; elsewhere it may be too high until Complete is called.
type Objective struct {
	// Total is the weighted sum, to be minimised, perhaps with other costs.
	Total                              model.Expr
	Expected, Worst, Deviation, Window model.Expr
	// Early and Late say by how much each window's value misses it.
	Early, Late []model.Var

	scenarios       []Scenario
	windows         []Window
	expected, worst model.Var
	shortfalls      []model.Var
}

// Add adds the terms' variables and rows to m, and leaves its objective alone.
// The probabilities must sum to 1.
func Add(m *model.Model, scenarios []Scenario, windows []Window, weights Weights) (*Objective, error) {
	if err := errors.Join(checkScenarios(scenarios), checkWindows(windows), weights.check()); err != nil {
		return nil, fmt.Errorf("robust objective: %w", err)
	}
	o := &Objective{scenarios: slices.Clone(scenarios), windows: slices.Clone(windows)}
	o.addExpected(m)
	o.addWorst(m)
	o.addDeviation(m)
	o.addWindows(m)
	o.Total = o.Expected.PlusTimes(weights.Worst, o.Worst).PlusTimes(weights.Deviation, o.Deviation).
		PlusTimes(weights.Window, o.Window)
	if err := m.Err(); err != nil {
		return nil, fmt.Errorf("robust objective: %w", err)
	}
	return o, nil
}

func (o *Objective) addExpected(m *model.Model) {
	o.expected = m.Var("expected", model.Free())
	o.Expected = o.expected.Expr()
	var mean model.Builder
	for _, scenario := range o.scenarios {
		mean.Add(scenario.Probability, scenario.Cost)
	}
	m.Add(o.expected.EqExpr(&mean)).Named("mean")
}

func (o *Objective) addWorst(m *model.Model) {
	o.worst = m.Var("worst", model.Free())
	o.Worst = o.worst.Expr()
	for s, scenario := range o.scenarios {
		m.Add(o.worst.GeExpr(scenario.Cost)).Named("worst_case", s)
	}
}

// addDeviation counts the shortfalls twice, since the mean balances them with the excesses.
func (o *Objective) addDeviation(m *model.Model) {
	o.shortfalls = m.Family("shortfall", model.NonNegative(), len(o.scenarios)).All()
	for s, scenario := range o.scenarios {
		m.Add(o.shortfalls[s].GeExpr(o.expected.Minus(scenario.Cost))).Named("below_mean", s)
		o.Deviation = o.Deviation.PlusTimes(2*scenario.Probability, o.shortfalls[s])
	}
}

func (o *Objective) addWindows(m *model.Model) {
	for w, window := range o.windows {
		early, late := m.Var("early", model.NonNegative(), w), m.Var("late", model.NonNegative(), w)
		if !math.IsInf(window.Earliest, 0) {
			m.Add(window.Value.Plus(early).Ge(window.Earliest)).Named("window_opens", w)
		}
		if !math.IsInf(window.Latest, 0) {
			m.Add(window.Value.Minus(late).Le(window.Latest)).Named("window_closes", w)
		}
		o.Early, o.Late, o.Window = append(o.Early, early), append(o.Late, late), o.Window.Plus(early).Plus(late)
	}
}

// Complete gives the objective's own variables their true values at a point
// that holds the decisions. Use it to finish a warm start, or before reading a
// term. The point must have an entry for every variable of the model.
func (o *Objective) Complete(point []float64) {
	expected, worst := 0.0, math.Inf(-1)
	for _, scenario := range o.scenarios {
		cost := scenario.Cost.Value(point)
		expected += scenario.Probability * cost
		worst = max(worst, cost)
	}
	point[o.expected.Index()], point[o.worst.Index()] = expected, worst
	for s, scenario := range o.scenarios {
		point[o.shortfalls[s].Index()] = max(0, expected-scenario.Cost.Value(point))
	}
	for w, window := range o.windows {
		value := window.Value.Value(point)
		point[o.Early[w].Index()], point[o.Late[w].Index()] = max(0, window.Earliest-value), max(0, value-window.Latest)
	}
}
