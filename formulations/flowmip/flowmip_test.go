package flowmip_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/formulations"
	"example.com/milp/formulations/flowmip"
	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/flowshop"
)

func Example() {
	inst, err := flowshop.Generate(flowshop.Config{Jobs: 10, Machines: 3})
	if err != nil {
		log.Fatal(err)
	}
	for _, formulation := range flowmip.Formulations() {
		built, err := formulation.Build(context.Background(), inst, formulations.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(formulation.Name, built.Model().NumVars(), "variables")
	}
	// Output:
	// sequence 310 variables
	// position 930 variables
}

func TestOptimaMatchBruteForce(t *testing.T) {
	trials := problemtest.Trials(t, flowmip.Formulations())
	casetest.Seeded(t, 25, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 3, Machines: 3, Speeds: 2, Scales: []float64{1, 1e6, 1e-3}})
		optimum := flowtest.Optimum(inst)
		for _, trial := range trials {
			trial.Prove(t, inst, nil, optimum)
		}
	})
}

func TestEveryScheduleEncodesToAPointThatIsNoWorse(t *testing.T) {
	casetest.Seeded(t, 30, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 2, Machines: 2, Speeds: 3, Scales: []float64{1, 1e6}})
		options := formulations.Options{Front: rapid.Bool().Draw(t, "front")}
		for _, formulation := range flowmip.Formulations() {
			built := casetest.Must(formulation.Build(t.Context(), inst, options))
			makespan, energy := built.(formulations.TradeOff).Objectives()
			flowtest.Each(inst, func(outcome flowtest.Outcome) {
				point := casetest.Must(built.Encode(outcome.Schedule))
				if err := built.Model().Check(point, 1e-7); err != nil {
					t.Fatal(err)
				}
				cost, decoded := built.Model().ObjectiveValue(point), inst.Check(casetest.Must(built.Decode(point)))
				if !flowtest.AtMost(cost, outcome.Objective, 1e-9) || !casetest.Near(decoded.Objective, cost) {
					t.Fatalf("%s: %v encodes to %v and decodes to %v", formulation.Name, outcome.Objective, cost, decoded.Objective)
				}
				if options.Front && (!flowtest.AtMost(makespan.Value(point), outcome.Makespan, 1e-9) ||
					!flowtest.AtMost(energy.Value(point), outcome.Energy, 1e-9)) {
					t.Fatalf("%s loses the trade-off %+v", formulation.Name, outcome)
				}
			})
		}
	})
}

func TestBothModelsAgreeOnASampleWhichCostsMoreThanMeanTimes(t *testing.T) {
	backend := highs.Backend{}
	backendtest.Require(t, backend)
	config := flowshop.Config{Jobs: 3, Machines: 2, Uncertainty: 0.8, TimeMin: 20, TimeMax: 25}
	inst := casetest.Must(flowshop.Generate(config))
	var optima []float64
	for _, formulation := range flowmip.Formulations() {
		for _, scenarios := range []int{1, 12} {
			options := formulations.Options{Scenarios: scenarios, Seed: 3}
			if plan := casetest.Must(formulation.Plan(inst, options)); plan.Sampled != (scenarios > 1) {
				t.Errorf("%d scenarios: %+v", scenarios, plan)
			}
			built := casetest.Must(formulation.Build(t.Context(), inst, options))
			solution := casetest.Must(backends.Solve(t.Context(), backend, built.Model(), backends.Options{Threads: 1}))
			point := casetest.Must(built.Encode(casetest.Must(built.Decode(solution.Values))))
			err := built.Model().Check(point, 1e-7)
			if err != nil || !casetest.Near(built.Model().ObjectiveValue(point), *solution.Objective) {
				t.Errorf("%s does not get its own optimum back: %v", formulation.Name, err)
			}
			optima = append(optima, *solution.Objective)
		}
	}
	if optima[0] >= optima[1] || !slices.EqualFunc(optima[:2], optima[2:], casetest.Near) {
		t.Errorf("the optima at mean times and on a sample, for each model, are %v", optima)
	}
}

func TestPlanSizesTheModel(t *testing.T) {
	inst := casetest.Must(flowshop.Generate(flowshop.Config{Jobs: 12, Machines: 4, Uncertainty: 0.2}))
	for _, formulation := range flowmip.Formulations() {
		plan := casetest.Must(formulation.Plan(inst, formulations.Options{}))
		m := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{})).Model()
		ratio := plan.Nonzeros / float64(m.NumNonzeros())
		if plan.Variables != float64(m.NumVars()) || ratio < 0.9 || ratio > 2 {
			t.Errorf("%s plans %+v, and has %d variables and %d nonzeros", formulation.Name, plan, m.NumVars(), m.NumNonzeros())
		}
	}
}

func TestCancelledBuildAndBrokenPoints(t *testing.T) {
	inst := casetest.Must(flowshop.Generate(flowshop.Config{Jobs: 3}))
	for _, formulation := range flowmip.Formulations() {
		if _, err := formulation.Build(casetest.Ended(), inst, formulations.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", formulation.Name, err)
		}
		built := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{}))
		for _, values := range [][]float64{nil, make([]float64, built.Model().NumVars())} {
			if _, err := built.Decode(values); err == nil {
				t.Errorf("%s decodes %v", formulation.Name, values)
			}
		}
	}
}
