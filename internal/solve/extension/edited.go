package extension

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Editable gives out a copy of a formulation's model, and so can tell what was changed in it by hand.
type Editable struct {
	formulations.Built
	inst problems.Instance
	m    *model.Model
}

// editableTradeOff keeps the second objective of a model that has one.
type editableTradeOff struct{ *Editable }

func (e editableTradeOff) Objectives() (makespan, energy model.Expr) {
	return e.Built.(formulations.TradeOff).Objectives()
}

// NewEditable wraps a model so that Decode keeps what is added to it, or fails.
func NewEditable(inst problems.Instance, built formulations.Built) formulations.Built {
	e := &Editable{built, inst, built.Model().Clone()}
	if _, two := built.(formulations.TradeOff); two {
		return editableTradeOff{e}
	}
	return e
}

// Model is the copy.
func (e *Editable) Model() *model.Model { return e.m }

// Encode leaves the added variables NaN, for a solver to complete.
func (e *Editable) Encode(schedule problems.Schedule) ([]float64, error) {
	point, err := e.Built.Encode(schedule)
	if err != nil {
		return nil, err
	}
	return append(point, slices.Repeat([]float64{math.NaN()}, e.m.NumVars()-len(point))...), nil
}

// Decode times the schedule afresh if that keeps the changes, and else keeps the point's own times.
func (e *Editable) Decode(values []float64) (problems.Schedule, error) {
	plain := e.Built.Model()
	touched, changed := changes(plain, e.m)
	if !changed {
		return e.Built.Decode(values)
	}
	if err := e.m.Check(values, backends.Tolerance); err != nil {
		return nil, err
	}
	var handles formulations.Handles
	if extensible, ok := e.Built.(formulations.Extensible); ok {
		handles = extensible.Handles()
	}
	schedule, err := e.retimed(values, handles)
	if err == nil {
		return schedule, nil
	}
	// Any other variable, such as a makespan that only lies above the ends, need not mean what it says at the point.
	for _, step := range handles.Steps {
		stated := []model.Expr{step.SetupStart, step.Start, step.End}
		for _, w := range step.Ways {
			stated = append(stated, w.Chosen)
		}
		for v := range model.Sum(stated...).Terms() {
			delete(touched, v.Index())
		}
	}
	if schedule = read(handles, values); len(touched) == 0 && e.inst.Check(schedule).Valid() {
		return schedule, nil
	}
	return nil, fmt.Errorf("the model was changed, and its schedule would lose the change: %w; "+
		"add rules with Options.Extend instead", err)
}

// retimed is the formulation's own schedule, unless its point breaks the changed model or is worse in it.
func (e *Editable) retimed(values []float64, handles formulations.Handles) (problems.Schedule, error) {
	count := e.Built.Model().NumVars()
	schedule, err := e.Built.Decode(values[:count:count])
	if err != nil {
		return nil, err
	}
	point, err := e.Built.Encode(schedule)
	if err != nil {
		return nil, err
	}
	point = append(point, values[count:]...)
	if err := e.m.Check(point, backends.Tolerance); err != nil {
		return nil, fmt.Errorf("once it is timed afresh, %w", err)
	}
	before, after := e.m.ObjectiveValue(values), e.m.ObjectiveValue(point)
	if math.Abs(after-before) > backends.Tolerance*max(1, math.Abs(before)) &&
		after > before == (e.m.Sense() == model.Minimize) {
		return nil, fmt.Errorf("once it is timed afresh, its objective is %.10g and not %.10g", after, before)
	}
	if handles.Steps != nil { // Encode may have dropped a wait, and it is its point that was checked
		schedule = read(handles, point)
	}
	if evaluation := e.inst.Check(schedule); !evaluation.Valid() {
		return nil, errors.New(evaluation.Violations[0].Message)
	}
	return schedule, nil
}

// changes compares a model with a later state of it. It marks the first one's variables that are in any change.
func changes(before, after *model.Model) (touched map[int]bool, changed bool) {
	a, b := before.Arrays(), after.Arrays()
	touched = map[int]bool{}
	changed = len(b.Kind) > len(a.Kind) || after.Err() != nil
	touch := func(columns ...int32) {
		changed = true
		for _, v := range columns {
			if int(v) < len(a.Kind) {
				touched[int(v)] = true
			}
		}
	}
	for v := range a.Kind {
		if a.Domain(v) != b.Domain(v) || b.Cost[v] != 0 && (a.Cost[v] != b.Cost[v] || a.Sense != b.Sense) {
			touch(int32(v))
		}
	}
	for row := range b.RowLower {
		if row >= len(a.RowLower) || a.RowLower[row] != b.RowLower[row] || a.RowUpper[row] != b.RowUpper[row] {
			columns, _ := b.Row(row)
			touch(columns...)
		}
	}
	for _, indicator := range b.Indicators[len(a.Indicators):] {
		touch(indicator.Column)
	}
	for _, set := range b.Sets[len(a.Sets):] {
		touch(set.Columns...)
	}
	return touched, changed || !sameObjective(before, after)
}
