package hybridflow_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/hybridflow"
)

// twoJobs has A pass both stages, and B only the first.
func twoJobs() (*hybridflow.Instance, problems.Schedule) {
	inst := &hybridflow.Instance{
		Jobs: []hybridflow.Job{{Job: "A", Due: 8, TardinessWeight: new(3.0)}, {Job: "B", Due: 12, EarlinessWeight: new(0.5)}},
		Operations: []hybridflow.Operation{
			{Job: "A", Stage: 1, Machine: "saw", Time: 3}, {Job: "B", Stage: 1, Machine: "saw", Time: 2},
			{Job: "B", Stage: 1, Machine: "laser", Time: 9}, {Job: "A", Stage: 2, Machine: "oven", Time: 4},
		},
		Setups: []hybridflow.Setup{
			{Machine: "saw", To: "A", Time: 1}, {Machine: "saw", From: "A", To: "B", Time: 2},
			{Machine: "oven", To: "A", Time: 2},
		},
	}
	return inst, problems.Schedule{
		{Job: "A", Stage: 1, Machine: "saw", SetupStart: 0, Start: 1, End: 4},
		{Job: "B", Stage: 1, Machine: "saw", SetupStart: 4, Start: 6, End: 8},
		{Job: "A", Stage: 2, Machine: "oven", SetupStart: 4, Start: 6, End: 10},
	}
}

func TestCheckPricesEachJobAtItsLastStage(t *testing.T) {
	inst, schedule := twoJobs()
	slices.Reverse(schedule)
	// A is 2 late at a weight of 3, and B is 4 early at a weight of 0.5.
	want := problems.Evaluation{Objective: 8, Terms: map[string]float64{"earliness": 2, "tardiness": 6, "makespan": 10}}
	if got := inst.Check(schedule); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestATaskMayWaitAfterItsSetup(t *testing.T) {
	inst, schedule := twoJobs()
	schedule[1].Start, schedule[1].End = 10, 12
	if got := inst.Check(schedule); !got.Valid() || got.Objective != 6 {
		t.Errorf("got %+v, want a valid schedule that costs 6", got)
	}
}

func TestCheckFindsPlantedFaults(t *testing.T) {
	inst, schedule := twoJobs()
	problemtest.PlantFaults(t, inst, schedule, map[string]func(problems.Schedule){
		"unknown job":                 func(s problems.Schedule) { s[0].Job = "C" },
		"unknown stage":               func(s problems.Schedule) { s[1].Stage = 2 },
		"missing task":                func(s problems.Schedule) { s[2].Stage = 7 },
		"duplicate task":              func(s problems.Schedule) { s[1] = s[0] },
		"eligibility of a machine":    func(s problems.Schedule) { s[0].Machine = "laser" },
		"eligibility in a stage":      func(s problems.Schedule) { s[2].Machine = "saw" },
		"duration":                    func(s problems.Schedule) { s[2].End = 9 },
		"time below zero":             func(s problems.Schedule) { s[0].SetupStart = -1 },
		"time not a number":           func(s problems.Schedule) { s[0].End = math.NaN() },
		"overlap of a setup":          func(s problems.Schedule) { s[1].SetupStart = 3 },
		"precedence of a setup":       func(s problems.Schedule) { s[2].SetupStart = 3 },
		"setup of the first job":      func(s problems.Schedule) { s[0].SetupStart = 0.5 },
		"setup between jobs":          func(s problems.Schedule) { s[1].SetupStart = 5 },
		"setup that follows its task": func(s problems.Schedule) { s[1].SetupStart = 7 },
	})
}

func TestSimultaneousTasksMayComeInAnyOrderThatFits(t *testing.T) {
	inst := &hybridflow.Instance{
		Jobs:       []hybridflow.Job{{Job: "A"}, {Job: "B"}},
		Operations: []hybridflow.Operation{{Job: "A", Stage: 1, Machine: "M"}, {Job: "B", Stage: 1, Machine: "M"}},
		Setups:     []hybridflow.Setup{{Machine: "M", From: "A", To: "B", Time: 5}},
	}
	schedule := problems.Schedule{{Job: "A", Stage: 1, Machine: "M"}, {Job: "B", Stage: 1, Machine: "M"}}
	if err := inst.Check(schedule).Err(); err != nil {
		t.Errorf("B and then A needs no setup: %v", err)
	}
	inst.Setups = append(inst.Setups, hybridflow.Setup{Machine: "M", To: "B", Time: 1})
	if inst.Check(schedule).Valid() {
		t.Error("both orders need a setup, and the schedule has none")
	}
}

func TestValidateNamesThePlaceAndTheCause(t *testing.T) {
	type instance = hybridflow.Instance
	problemtest.SpoilData(t, twoJobs, map[string]func(*instance){
		`row 3 (job "C"), column job`:    func(i *instance) { i.Jobs = append(i.Jobs, hybridflow.Job{Job: "C"}) },
		"a machine belongs to one stage": func(i *instance) { i.Operations[1].Stage = 2 },
		"duplicate":                      func(i *instance) { i.Setups[1] = i.Setups[0] },
		`column from: found unknown "Z"`: func(i *instance) { i.Setups[1].From = "Z" },
		`found unknown "drill"`:          func(i *instance) { i.Setups[1].Machine = "drill" },
		"column time: found -1":          func(i *instance) { i.Operations[0].Time = -1 },
		"column due: found NaN":          func(i *instance) { i.Jobs[0].Due = math.NaN() },
		"column earliness_weight":        func(i *instance) { i.Jobs[0].EarlinessWeight = new(-1.0) },
		"found 4002 jobs": func(i *instance) {
			for j := range 4000 {
				i.Jobs = append(i.Jobs, hybridflow.Job{Job: fmt.Sprint(j)})
				i.Operations = append(i.Operations, hybridflow.Operation{Job: fmt.Sprint(j), Stage: 1, Machine: "saw"})
			}
		},
	})
}

func TestGenerate(t *testing.T) {
	plain := problemtest.TryGenerator(t, hybridflow.Generate,
		[]hybridflow.Config{{Machines: 4, MaxSetup: new(0), Seed: 9}, {}, {Jobs: 1, Stages: 1}, {Skip: 1}},
		[]hybridflow.Config{{Jobs: -1}, {Jobs: 5000}, {Skip: 2}})[0]
	if len(plain.Setups) > 0 || len(plain.Operations) != 10*5*4 {
		t.Errorf("got %d setups and %d operations, want 0 and 200", len(plain.Setups), len(plain.Operations))
	}
}
