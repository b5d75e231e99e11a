package dualresource_test

import (
	"fmt"
	"math"
	"reflect"
	"testing"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

func shop() (*dualresource.Instance, problems.Schedule) {
	return &dualresource.Instance{
			WorstCaseWeight: 0.5, DeviationWeight: 2,
			Machines:    []dualresource.Machine{{Machine: "Lathe", RepairTime: 4}},
			Jobs:        []dualresource.Job{{Job: "A", Latest: new(28.0)}, {Job: "B", Earliest: 40}},
			Precedences: []dualresource.Precedence{{Before: "A", After: "C"}},
			Operations: []dualresource.Operation{
				{Job: "A", Step: 2, Machine: "Oven", Time: 5},
				{Job: "A", Step: 1, Machine: "Lathe", Worker: "Ana", Time: 25},
				{Job: "B", Step: 1, Machine: "Mill", Worker: "Ana", Time: 10},
				{Job: "C", Step: 1, Machine: "Mill", Time: 1},
			},
			Scenarios:  []dualresource.Scenario{{Scenario: "calm", Probability: 0.75}, {Scenario: "bad", Probability: 0.25}},
			Breakdowns: []dualresource.Breakdown{{Scenario: "bad", Machine: "Lathe", Rate: 0.28}},
		}, problems.Schedule{
			{Job: "A", Step: 1, Machine: "Lathe", Worker: "Ana", Start: 0, End: 25},
			{Job: "A", Step: 2, Machine: "Oven", Start: 25, End: 30},
			{Job: "B", Step: 1, Machine: "Mill", Worker: "Ana", Start: 25, End: 35},
			{Job: "C", Step: 1, Machine: "Mill", Start: 35, End: 36},
		}
}

func Example() {
	inst := &dualresource.Instance{
		Machines:   []dualresource.Machine{{Machine: "Lathe", RepairTime: 4}},
		Operations: []dualresource.Operation{{Job: "Shaft", Step: 1, Machine: "Lathe", Worker: "Ana", Time: 30}},
		Scenarios:  []dualresource.Scenario{{Scenario: "calm", Probability: 0.75}, {Scenario: "worn", Probability: 0.25}},
		Breakdowns: []dualresource.Breakdown{{Scenario: "worn", Machine: "Lathe", Rate: 0.05}},
	}
	evaluation := inst.Check(problems.Schedule{{Job: "Shaft", Step: 1, Machine: "Lathe", Worker: "Ana", End: 30}})
	fmt.Println(evaluation.Valid(), evaluation.Terms)
	// Output: true map[deviation:3 expected:32 makespan:30 window:0 worst:38]
}

func TestObjectiveByHand(t *testing.T) {
	inst, schedule := shop()
	// 0.28 × 25 is a hair above 7 in floating point, and counts as 7 repairs, 28 in all.
	// The scenarios take 36 and 64. A is 2 late and B is 5 early.
	want := map[string]float64{"makespan": 36, "expected": 43, "worst": 64, "deviation": 0.75*7 + 0.25*21, "window": 7}
	got := inst.Check(schedule)
	if inst.Validate() != nil || !reflect.DeepEqual(got.Terms, want) || got.Objective != 43+32+21+7 {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func TestCheckerFindsPlantedFaults(t *testing.T) {
	inst, valid := shop()
	problemtest.PlantFaults(t, inst, valid, map[string]func(problems.Schedule){
		"overlap of a worker":     func(s problems.Schedule) { s[2].Start, s[2].End = 24, 34 },
		"overlap of a machine":    func(s problems.Schedule) { s[3].Start, s[3].End = 31, 32 },
		"precedence of steps":     func(s problems.Schedule) { s[1].Start, s[1].End = 24, 29 },
		"precedence of jobs":      func(s problems.Schedule) { s[3].Start, s[3].End = 0, 1 },
		"eligibility of a worker": func(s problems.Schedule) { s[0].Worker = "" },
		"eligibility of a mill":   func(s problems.Schedule) { s[0].Machine = "Mill" },
		"duration":                func(s problems.Schedule) { s[3].End = 37 },
		"unknown":                 func(s problems.Schedule) { s[3].Job = "D" },
		"duplicate":               func(s problems.Schedule) { s[3] = s[2] },
		"missing":                 func(s problems.Schedule) { s[1].Step = 3 },
		"time":                    func(s problems.Schedule) { s[0].Start = math.Inf(-1) },
	})
}

func TestValidateNamesTheFault(t *testing.T) {
	type instance = *dualresource.Instance
	problemtest.SpoilData(t, shop, map[string]func(instance){
		"found a sum of 0.95, expected 1":                  func(i instance) { i.Scenarios[0].Probability = 0.7 },
		`(job "A"), column latest: found 28`:               func(i instance) { i.Jobs[0].Earliest = 30 },
		`column after: found unknown "D"`:                  func(i instance) { i.Precedences[0].After = "D" },
		`column scenario: found unknown "x"`:               func(i instance) { i.Breakdowns[0].Scenario = "x" },
		`machine "Saw"), column machine: found unknown "S`: func(i instance) { i.Breakdowns[0].Machine = "Saw" },
		`found unknown "Lath"`:                             func(i instance) { i.Machines[0].Machine = "Lath" },
		"duplicate":                                        func(i instance) { i.Operations[0] = i.Operations[1] },
		"the cycle A → A":                                  func(i instance) { i.Precedences[0].After = "A" },
		"the cycle C → A → C": func(i instance) {
			i.Precedences = append(i.Precedences, []dualresource.Precedence{
				{Before: "C", After: "A"}, {Before: "C", After: "B"},
			}...)
		},
	})
}

func TestGenerate(t *testing.T) {
	problemtest.TryGenerator(t, dualresource.Generate, []dualresource.Config{
		{}, {Jobs: 1, Machines: 1, Steps: 1, Scenarios: 1}, {Jobs: 2, Machines: 30, Workers: new(0), Scenarios: 999},
	}, []dualresource.Config{{Workers: new(-1)}, {Jobs: 1_000_000}, {Machines: 9999, Scenarios: 9999}})
}

func TestCaseStudyHasThePapersSize(t *testing.T) {
	inst := casetest.Load[dualresource.Instance](t, "../../examples/dualresource-valves.json")
	if err := inst.Validate(); err != nil || len(inst.Jobs) != 10 || len(inst.Machines) != 6 ||
		len(inst.Scenarios) != 216 {
		t.Errorf("%d jobs, %d machines, %d scenarios, error %v", len(inst.Jobs), len(inst.Machines), len(inst.Scenarios), err)
	}
}

func TestReferenceCasesAreValid(t *testing.T) {
	for _, c := range casetest.Cases(t, "dualresource") {
		if err := casetest.Load[dualresource.Instance](t, c.Path).Validate(); err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}
