package multiroute_test

import (
	"fmt"
	"math"
	"testing"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

func shop() (*multiroute.Instance, problems.Schedule) {
	return &multiroute.Instance{
			EnergyWeight: 0.5,
			Machines:     []multiroute.Machine{{Machine: "Lathe", EnergyRate: 2}},
			Operations: []multiroute.Operation{
				{Job: "Shaft", Route: "turned", Step: 20, Machine: "Mill", Time: 3, EnergyRate: new(1.0)},
				{Job: "Shaft", Route: "turned", Step: 10, Machine: "Lathe", Time: 4},
				{Job: "Shaft", Route: "milled", Step: 10, Machine: "Mill", Time: 9},
				{Job: "Pin", Step: 1, Machine: "Lathe", Time: 2},
			},
		}, problems.Schedule{
			{Job: "Shaft", Route: "turned", Step: 10, Machine: "Lathe", Start: 0, End: 4},
			{Job: "Shaft", Route: "turned", Step: 20, Machine: "Mill", Start: 4, End: 7},
			{Job: "Pin", Step: 1, Machine: "Lathe", Start: 4, End: 6},
		}
}

func Example() {
	inst := &multiroute.Instance{
		EnergyWeight: 0.5,
		Machines:     []multiroute.Machine{{Machine: "Lathe", EnergyRate: 2}, {Machine: "Mill", EnergyRate: 5}},
		Operations: []multiroute.Operation{
			{Job: "Shaft", Route: "turned", Step: 1, Machine: "Lathe", Time: 6},
			{Job: "Shaft", Route: "milled", Step: 1, Machine: "Mill", Time: 4},
		},
	}
	evaluation := inst.Check(problems.Schedule{{Job: "Shaft", Route: "turned", Step: 1, Machine: "Lathe", End: 6}})
	fmt.Println(evaluation.Valid(), evaluation.Objective, evaluation.Terms)
	// Output: true 12 map[energy_cost:12 makespan:6]
}

func TestEnergyTakesTheStepsRateOrElseTheMachines(t *testing.T) {
	inst, schedule := shop()
	// 6 on the lathe at 2, and 3 on the mill at the step's own 1.
	if got := inst.Check(schedule); inst.Validate() != nil || !got.Valid() || got.Objective != 7+0.5*15 {
		t.Errorf("got %+v", got)
	}
}

func TestCheckerFindsPlantedFaults(t *testing.T) {
	inst, valid := shop()
	problemtest.PlantFaults(t, inst, valid, map[string]func(problems.Schedule){
		"overlap":     func(s problems.Schedule) { s[2].Start, s[2].End = 3, 5 },
		"precedence":  func(s problems.Schedule) { s[1].Start, s[1].End = 3, 6 },
		"duration":    func(s problems.Schedule) { s[1].End = 6 },
		"eligibility": func(s problems.Schedule) { s[2].Machine = "Saw" },
		"route":       func(s problems.Schedule) { s[1].Route, s[1].Step, s[1].End = "milled", 10, 13 },
		"unknown":     func(s problems.Schedule) { s[2].Route = "cast" },
		"duplicate":   func(s problems.Schedule) { s[1] = s[0] },
		"missing":     func(s problems.Schedule) { s[1] = s[2] },
		"time":        func(s problems.Schedule) { s[0].End = math.NaN() },
	})
}

func TestValidateNamesTheFault(t *testing.T) {
	problemtest.SpoilData(t, shop, map[string]func(*multiroute.Instance){
		`row 4 (job "Pin", step 1), column time: found -2`: func(i *multiroute.Instance) { i.Operations[3].Time = -2 },
		`found unknown "lathe"`:                            func(i *multiroute.Instance) { i.Machines[0].Machine = "lathe" },
		"setting makespan_weight":                          func(i *multiroute.Instance) { i.MakespanWeight = new(-1.0) },
		"found no rows":                                    func(i *multiroute.Instance) { i.Operations = nil },
		"duplicate": func(i *multiroute.Instance) {
			i.Operations[0] = multiroute.Operation{Job: "Pin", Route: "1", Step: 1, Machine: "Mill"}
		},
	})
}

func TestGenerate(t *testing.T) {
	problemtest.TryGenerator(t, multiroute.Generate,
		[]multiroute.Config{{}, {Jobs: 1, Machines: 1, Routes: 1, Steps: 1}, {Jobs: 2, Machines: 40, Seed: 3}},
		[]multiroute.Config{{Jobs: -1}, {Jobs: 1_000_000}})
}

func TestReferenceCasesAreValid(t *testing.T) {
	for _, c := range casetest.Cases(t, "multiroute") {
		if err := casetest.Load[multiroute.Instance](t, c.Path).Validate(); err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}
