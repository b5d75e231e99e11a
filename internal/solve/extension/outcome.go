package extension

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/model"
	"example.com/milp/problems"
)

const (
	// timeTolerance is the checker's.
	timeTolerance = 2e-6
	// rounding is the relative error of a sum.
	rounding = 1e-11
)

// Outcome is a schedule that keeps the instance's rules and the user's.
type Outcome struct {
	Schedule problems.Schedule
	// Evaluation is the checker's, with the Costs added to its objective and terms.
	problems.Evaluation
	Costs map[string]float64
	// Values are those of the user's variables.
	Values map[string]float64
	// Rows counts the user's rows.
	Rows int
}

// Judge reads the schedule of a point, and holds it to the checker and to the user's rows. There each handle
// has the value that the schedule gives it, whatever the point says.
func (x *Model) Judge(point []float64) (*Outcome, error) {
	if len(point) != x.m.NumVars() {
		return nil, fmt.Errorf("found %d values, expected %d", len(point), x.m.NumVars())
	}
	return x.judge(read(x.handles, point), point, true)
}

// judge checks the formulation's own rows and variables too if the point is whole.
func (x *Model) judge(schedule problems.Schedule, point []float64, whole bool) (*Outcome, error) {
	evaluation := x.inst.Check(schedule)
	if !evaluation.Valid() {
		return nil, errors.New(evaluation.Violations[0].Message)
	}
	point = slices.Clone(point)
	for _, h := range x.given {
		point[h.Index()] = h.value(schedule, evaluation)
	}
	for _, v := range x.m.Violations(point, backends.Tolerance) {
		if x.counts(v, whole) {
			return nil, errors.New(v.String())
		}
	}
	o := &Outcome{schedule, evaluation, map[string]float64{}, map[string]float64{}, len(x.ownRows)}
	for _, v := range x.ownVars() {
		point[v] = tidy(point[v], 1)
		name := x.m.VarName(x.m.VarAt(v))
		if _, taken := o.Values[name]; taken {
			name = fmt.Sprintf("%s~%d", name, v-x.baseVars)
		}
		o.Values[name] = point[v]
	}
	o.Terms = map[string]float64{}
	for _, c := range x.costs {
		o.Costs[c.name] = c.value.Value(point)
		o.Objective += o.Costs[c.name]
	}
	maps.Copy(o.Terms, o.Costs)
	maps.Copy(o.Terms, evaluation.Terms)
	return o, nil
}

// counts leaves out what only defines the handles.
func (x *Model) counts(v model.Violation, whole bool) bool {
	switch {
	case v.Amount <= rounding*math.Abs(v.Value) && !math.IsInf(v.Amount, 0):
		return false // the last digits of a large sum, in which the checker and the model differ
	case v.Rule == model.RuleSOS:
		return true
	case v.Rule == model.RuleRow:
		return !x.ourRows[v.Index] && (whole || v.Index >= x.baseRows)
	case x.ourVars[v.Index]:
		return slices.ContainsFunc(x.given, func(h handle) bool { return h.Index() == v.Index })
	}
	return whole || v.Index >= x.baseVars
}

// read gives the rows of the chosen ways, at the point's own times.
func read(handles formulations.Handles, point []float64) problems.Schedule {
	steps := slices.Clone(handles.Steps)
	slices.SortStableFunc(steps, func(a, b formulations.Step) int {
		return cmp.Compare(a.Rank.Value(point), b.Rank.Value(point))
	})
	var schedule problems.Schedule
	for _, step := range steps {
		for _, w := range step.Ways {
			if w.Chosen.Value(point) > 0.5 {
				time := func(e model.Expr) float64 { return tidy(e.Value(point), handles.Horizon) }
				w.Task.SetupStart, w.Task.Start, w.Task.End = time(step.SetupStart), time(step.Start), time(step.End)
				schedule = append(schedule, w.Task)
			}
		}
	}
	return schedule
}

// tidy removes a solver's noise from a number that is all but round, among numbers of a given size.
func tidy(value, size float64) float64 {
	const digits, noise = 1e4, 1e-7
	if round := math.Round(value*digits) / digits; math.Abs(round-value) <= noise*min(1, size) {
		return round + 0 // and never -0
	}
	return value
}
