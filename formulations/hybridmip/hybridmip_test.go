package hybridmip_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/formulations"
	"example.com/milp/formulations/hybridmip"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

type (
	jobs       = []hybridflow.Job
	operations = []hybridflow.Operation
	setups     = []hybridflow.Setup
)

func op(job string, stage int, machine string, time float64) hybridflow.Operation {
	return hybridflow.Operation{Job: job, Stage: stage, Machine: machine, Time: time}
}

func TestCorrectionsOfThePrintedModel(t *testing.T) {
	for name, c := range map[string]struct {
		inst    hybridflow.Instance
		optimum float64
	}{
		// One of the two ends 5 late.
		"no overlap in the first stage": {hybridflow.Instance{
			Jobs: jobs{{Job: "A", Due: 5}, {Job: "B", Due: 5}}, Operations: operations{op("A", 1, "M", 5), op("B", 1, "M", 5)},
		}, 5},
		// The quick machine ends at 2.
		"no wait for the slowest machine": {hybridflow.Instance{
			Jobs: jobs{{Job: "A"}}, Operations: operations{op("A", 1, "quick", 2), op("A", 1, "slow", 50)},
		}, 2},
		// 3 + 1 + 4 + 1.
		"the first setups count": {hybridflow.Instance{
			Jobs: jobs{{Job: "A"}}, Operations: operations{op("A", 1, "M", 1), op("A", 2, "N", 1)},
			Setups: setups{{Machine: "M", To: "A", Time: 3}, {Machine: "N", To: "A", Time: 4}},
		}, 9},
		// Both wait, and one misses by the other's length.
		"room to wait for a far due date": {hybridflow.Instance{
			Jobs:       jobs{{Job: "A", Due: 5000}, {Job: "B", Due: 5000}},
			Operations: operations{op("A", 1, "M", 1), op("B", 1, "M", 1)},
		}, 1},
		// Whichever is first pays 7, and both end then.
		"jobs of no length form no ring": {hybridflow.Instance{
			Jobs: jobs{{Job: "A"}, {Job: "B"}}, Operations: operations{op("A", 1, "M", 0), op("B", 1, "M", 0)},
			Setups: setups{{Machine: "M", To: "A", Time: 7}, {Machine: "M", To: "B", Time: 7}},
		}, 14},
	} {
		t.Run(name, func(t *testing.T) {
			for _, trial := range problemtest.Trials(t, hybridmip.Formulations()) {
				trial.Prove(t, &c.inst, nil, c.optimum)
			}
		})
	}
}

func randomSchedule(t *rapid.T, inst *hybridflow.Instance) problems.Schedule {
	shop := hybriddata.New(inst)
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "schedule"), 0))
	sequences := shop.NewSequences()
	for _, stage := range shop.Stages {
		for _, job := range stage.Jobs {
			m := stage.Eligible[job][random.IntN(len(stage.Eligible[job]))]
			sequences[m] = slices.Insert(sequences[m], random.IntN(len(sequences[m])+1), job)
		}
	}
	return shop.NewTimer().Schedule(sequences)
}

func TestFormulationsEqualBruteForce(t *testing.T) {
	trials := problemtest.Trials(t, hybridmip.Formulations())
	casetest.Seeded(t, 25, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 3, 3)
		factor := rapid.SampledFrom([]float64{1, 1e-3, 1e6, 1.0 / 3}).Draw(t, "factor")
		optimum := factor * hybridtest.Optimum(inst)
		hybridtest.Scale(inst, factor)
		start := randomSchedule(t, inst)
		for _, trial := range trials {
			trial.Prove(t, inst, trial.Prove(t, inst, nil, optimum), optimum)
			trial.Prove(t, inst, start, optimum)
		}
	})
}

// With its integers fixed, the model is the timing LP.
func TestSchedulesEncodeWithTheirCheapestTiming(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	ctx := t.Context()
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 9, 4)
		for j := range inst.Jobs {
			inst.Jobs[j].Due += 40
		}
		schedule := randomSchedule(t, inst)
		cost := inst.Check(schedule).Objective
		options := formulations.Options{}
		if rapid.Bool().Draw(t, "incumbent") {
			options = formulations.Options{Incumbent: schedule, Cutoff: cost}
		}
		for _, formulation := range hybridmip.Formulations() {
			built := casetest.Must(formulation.Build(ctx, inst, options))
			point, err := built.Encode(schedule)
			if err := errors.Join(err, built.Model().Check(point, 1e-9)); err != nil {
				t.Fatal(err)
			}
			timed := casetest.Must(backends.SolveFixed(ctx, highs.Backend{}, built.Model(), point, backends.Options{Threads: 1}))
			encoded := built.Model().ObjectiveValue(point)
			if !problemtest.Near(encoded, cost) || !problemtest.Near(*timed.Objective, cost) {
				t.Fatalf("%s: the schedule costs %v, its point %v and the LP %v", formulation.Name, cost, encoded, *timed.Objective)
			}
		}
	})
}

// The root package proves the small cases with the default formulation.
func TestTinyReferenceCases(t *testing.T) {
	for _, c := range casetest.Cases(t, "hybridflow", "tiny") {
		for _, trial := range problemtest.Trials(t, hybridmip.Formulations()) {
			trial.Prove(t, casetest.Load[hybridflow.Instance](t, c.Path), nil, c.Optimum)
		}
	}
}

func TestRefusals(t *testing.T) {
	inst, _ := hybridflow.Generate(hybridflow.Config{Jobs: 3})
	for _, formulation := range hybridmip.Formulations() {
		if _, err := formulation.Build(casetest.Ended(), inst, formulations.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("building with an ended context gives %v", err)
		}
		built := casetest.Must(formulation.Build(t.Context(), inst, formulations.Options{}))
		if _, err := built.Decode(make([]float64, built.Model().NumVars())); err == nil {
			t.Error("a point of zeros decodes")
		}
		if _, err := built.Encode(nil); err == nil {
			t.Error("an empty schedule encodes")
		}
	}
}
