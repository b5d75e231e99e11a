package robust_test

import (
	"math"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
	"example.com/milp/model/robust"
)

func TestSolverFindsTheTrueTerms(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := model.New("")
	x := m.Var("x", model.Continuous(0, 10))
	objective, err := robust.Add(m,
		[]robust.Scenario{{Probability: 0.75, Cost: x.PlusConst(-20)}, {Probability: 0.25, Cost: x.PlusConst(-12)}},
		[]robust.Window{{Value: x.Expr(), Earliest: 4, Latest: math.Inf(1)},
			{Value: model.Const(7), Earliest: math.Inf(-1), Latest: 6}},
		robust.Weights{Worst: 1, Deviation: 2, Window: 3})
	if err != nil {
		t.Fatal(err)
	}
	m.Minimize(objective.Total)
	solution, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{})
	// A unit of x costs 2 and saves 3 until the window opens at 4. The costs are then −16 and −8.
	const want = -14 - 8 + 2*3 + 3*1
	if err != nil || math.Abs(*solution.Objective-want) > 1e-6 {
		t.Fatalf("got %+v, %v; want %v", solution, err, want)
	}
	point := make([]float64, m.NumVars())
	point[x.Index()] = 4
	objective.Complete(point)
	if err := m.Check(point, 1e-9); err != nil || m.ObjectiveValue(point) != want {
		t.Errorf("the completed point costs %v: %v", m.ObjectiveValue(point), err)
	}
}

func TestMistakesAreRefused(t *testing.T) {
	certain := []robust.Scenario{{Probability: 1}}
	stranger := model.New("other").Var("x", model.Binary())
	for want, test := range map[string]struct {
		scenarios []robust.Scenario
		windows   []robust.Window
		weights   robust.Weights
	}{
		"sum to 0":         {},
		"probability NaN":  {scenarios: []robust.Scenario{{Probability: math.NaN()}}},
		"runs from 2 to 1": {scenarios: certain, windows: []robust.Window{{Earliest: 2, Latest: 1}}},
		"Deviation:-1":     {scenarios: certain, weights: robust.Weights{Deviation: -1}},
		"mean":             {scenarios: []robust.Scenario{{Probability: 1, Cost: stranger.Expr()}}},
	} {
		if _, err := robust.Add(model.New(""), test.scenarios, test.windows, test.weights); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
