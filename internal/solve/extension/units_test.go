package extension_test

import (
	"testing"

	"example.com/milp"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/hybridflow"
)

// Models count very long or short times in a unit of their own, which no handle may show.
func TestTheOptimumScalesWithTheUnitOfTime(t *testing.T) {
	dual := func(unit float64) problems.Instance {
		return &dualresource.Instance{
			WorstCaseWeight: 1, DeviationWeight: 1,
			Machines:   []dualresource.Machine{{Machine: "M1", RepairTime: 2 * unit}},
			Jobs:       []dualresource.Job{{Job: "A", Earliest: 20 * unit}, {Job: "B", Latest: new(unit)}},
			Scenarios:  []dualresource.Scenario{{Scenario: "calm", Probability: 0.75}, {Scenario: "rough", Probability: 0.25}},
			Breakdowns: []dualresource.Breakdown{{Scenario: "rough", Machine: "M1", Rate: 0.5 / unit}},
			Operations: []dualresource.Operation{
				{Job: "A", Machine: "M1", Time: 3 * unit}, {Job: "B", Machine: "M2", Time: 2 * unit},
			},
		}
	}
	hybrid := func(unit float64) problems.Instance {
		return &hybridflow.Instance{
			Jobs:   []hybridflow.Job{{Job: "A", Due: 20 * unit}, {Job: "B", Due: unit}},
			Setups: []hybridflow.Setup{{Machine: "M1", To: "A", Time: unit}},
			Operations: []hybridflow.Operation{
				{Job: "A", Machine: "M1", Time: 3 * unit}, {Job: "B", Machine: "M2", Time: 2 * unit},
			},
		}
	}
	dualTerms, hybridTerms := []string{"expected", "worst", "deviation", "window"}, []string{"earliness", "tardiness"}
	for formulation, c := range map[string]struct {
		scaled func(unit float64) problems.Instance
		terms  []string
	}{
		"rssp-cuts": {dual, dualTerms}, "rssp": {dual, dualTerms},
		"precedence": {hybrid, hybridTerms}, "immediate": {hybrid, hybridTerms},
	} {
		var inUnits float64
		for _, unit := range []float64{1, 1.0 / 64, 86_400} {
			extend := func(x *milp.Extension) error {
				x.Model().Add(x.Job("B").Start().Ge(4 * unit))
				x.Model().Add(x.Job("A").End().Le(8 * unit))
				x.Limit("crew", model.Const(1), func(problems.Task) (float64, float64) { return 0, 1 })
				for _, term := range c.terms {
					x.AddCost("again", x.Term(term))
				}
				return nil
			}
			options := milp.Options{Method: "exact", Formulation: formulation, Extend: extend}
			result, err := milp.Solve(t.Context(), c.scaled(unit), options)
			if err != nil || result.Status != milp.Optimal {
				t.Fatalf("%s in units of %v: %+v, %v", formulation, unit, result, err)
			}
			if unit == 1 {
				inUnits = *result.Objective
			} else if !problemtest.Near(*result.Objective/unit, inUnits) {
				t.Errorf("%s in units of %v: found %v of them, want %v", formulation, unit, *result.Objective/unit, inUnits)
			}
		}
	}
}
