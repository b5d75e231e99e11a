package flowshop_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/flowshop/flowtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

func twoByTwo() (*flowshop.Instance, problems.Schedule) {
	return &flowshop.Instance{
			EnergyPrice: new(2.0), EnergyWeight: 0.5,
			Machines: []flowshop.Machine{{Machine: "saw", IdlePower: 1}, {Machine: "drill", IdlePower: 0.5}},
			Speeds: []flowshop.Speed{
				{Machine: "saw", Speed: "fast", Factor: 2, Power: 8}, {Machine: "saw", Speed: "normal", Factor: 1, Power: 3},
			},
			Operations: []flowshop.Operation{
				{Job: "A", Machine: "drill", Time: new(3.0)}, {Job: "A", Machine: "saw", Time: new(4.0)},
				{Job: "B", Machine: "drill", Time: new(1.0)}, {Job: "B", Machine: "saw", Time: new(5.0)},
			},
		}, problems.Schedule{
			{Job: "A", Machine: "saw", Speed: "fast", Start: 0, End: 2}, {Job: "A", Machine: "drill", Start: 2, End: 5},
			{Job: "B", Machine: "saw", Start: 2, End: 7}, {Job: "B", Machine: "drill", Speed: "normal", Start: 7, End: 8},
		}
}

func TestCheckByHand(t *testing.T) {
	inst, schedule := twoByTwo()
	// The saw works for 8×2 + 3×5 and waits for 1×1; the drill waits for 0.5×4. That is 34, at the price 2.
	want := problems.Evaluation{Objective: 8 + 0.5*68, Terms: map[string]float64{"makespan": 8, "energy_cost": 68}}
	if got := inst.Check(schedule); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	// Two units of needless waiting cost 2 × (1 + 0.5) × 2 more.
	schedule[3].Start, schedule[3].End = 9, 10
	if got := inst.Check(schedule); !got.Valid() || got.Terms["energy_cost"] != 74 {
		t.Errorf("with a delay: %+v", got)
	}
}

func TestCheckFindsPlantedFaults(t *testing.T) {
	inst, valid := twoByTwo()
	problemtest.PlantFaults(t, inst, valid, map[string]func(problems.Schedule){
		"unknown job":     func(s problems.Schedule) { s[0].Job = "C" },
		"unknown machine": func(s problems.Schedule) { s[0].Machine = "lathe" },
		"duplicate":       func(s problems.Schedule) { s[1] = s[0] },
		"missing":         func(s problems.Schedule) { s[1] = s[0] },
		"speed":           func(s problems.Schedule) { s[1].Speed = "fast" },
		"duration":        func(s problems.Schedule) { s[0].Speed = "normal" },
		"time NaN":        func(s problems.Schedule) { s[2].End = math.NaN() },
		"time negative":   func(s problems.Schedule) { s[0].Start, s[0].End = -1, 1 },
		"precedence":      func(s problems.Schedule) { s[3].Start, s[3].End = 6, 7 },
		"overlap":         func(s problems.Schedule) { s[2].Start, s[2].End = 1, 6 },
		"order":           func(s problems.Schedule) { s[1].Start, s[1].End = 8, 11 },
	})
}

func TestCheckAgreesWithEnumeration(t *testing.T) {
	casetest.Seeded(t, 60, func(t *rapid.T) {
		inst := flowtest.Instance(t, flowtest.Shape{Jobs: 3, Machines: 2, Speeds: 2, Scales: []float64{1, 1e6, 1e-3}})
		if err := inst.Validate(); err != nil {
			t.Fatal(err)
		}
		flowtest.Each(inst, func(outcome flowtest.Outcome) {
			if got := inst.Check(outcome.Schedule); !got.Valid() || !casetest.Near(got.Objective, outcome.Objective) {
				t.Fatalf("got %+v for %+v", got, outcome)
			}
		})
	})
}

func TestThePapersOwnSchedule(t *testing.T) {
	inst := casetest.Load[flowshop.Instance](t, casetest.Path(t, "cases", "flowshop-paper.json"))
	result := casetest.Load[struct{ Schedule problems.Schedule }](t,
		casetest.Path(t, "cases", "results", "flowshop-paper.json"))
	got := inst.Check(result.Schedule)
	if !got.Valid() || !casetest.Near(got.Terms["makespan"], 315.163) ||
		!casetest.Near(got.Terms["energy_cost"], 651.686) {
		t.Errorf("got %+v", got)
	}
}

// The makespan is 1 + max(X, Y) + 1 with X and Y uniform on [0, 6]. That maximum has
// the mean 4, the variance 2, and the 95th percentile 6√0.95.
func TestSimulationMatchesAClosedForm(t *testing.T) {
	inst := &flowshop.Instance{
		EnergyWeight: 1, Machines: []flowshop.Machine{{Machine: "M1", IdlePower: 2}, {Machine: "M2"}},
		Operations: []flowshop.Operation{
			{Job: "A", Machine: "M1", Time: new(1.0)}, {Job: "A", Machine: "M2", TimeMin: new(0.0), TimeMax: new(6.0)},
			{Job: "B", Machine: "M1", TimeMin: new(0.0), TimeMax: new(6.0)}, {Job: "B", Machine: "M2", Time: new(1.0)},
		},
	}
	schedule := problems.Schedule{
		{Job: "A", Machine: "M1", End: 1}, {Job: "A", Machine: "M2", Start: 1, End: 4},
		{Job: "B", Machine: "M1", Start: 1, End: 4}, {Job: "B", Machine: "M2", Start: 4, End: 5},
	}
	got := inst.Check(schedule)
	// M1 is busy for 4 on average, so it waits for 2, at the power 2.
	if !got.Valid() || math.Abs(got.Objective-(6+4)) > got.StandardError {
		t.Errorf("got %+v, want 10", got)
	}
	if want := 3 * math.Sqrt(2.0/20_000); math.Abs(got.StandardError/want-1) > 0.03 {
		t.Errorf("the standard error is %v, want %v", got.StandardError, want)
	}
	if want := 2 + 6*math.Sqrt(0.95); math.Abs(got.Terms["makespan_p95"]-want) > 0.02 {
		t.Errorf("the percentile is %v, want %v", got.Terms["makespan_p95"], want)
	}
	slices.Reverse(schedule)
	if again := inst.Check(schedule); !reflect.DeepEqual(again, got) {
		t.Errorf("a second check gives %+v after %+v", again, got)
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	problemtest.SpoilData(t, twoByTwo, map[string]func(*flowshop.Instance){
		`row 1 (job "A", machine "drill"), column time: found no value`: func(i *flowshop.Instance) {
			i.Operations[0].Time = nil
		},
		"and a range too": func(i *flowshop.Instance) { i.Operations[0].TimeMax = new(4.0) },
		"column time_min: found no": func(i *flowshop.Instance) {
			i.Operations[0].Time, i.Operations[0].TimeMax = nil, new(4.0)
		},
		"expected at least time_min": func(i *flowshop.Instance) {
			op := &i.Operations[0]
			op.Time, op.TimeMin, op.TimeMax = nil, new(2.0), new(1.0)
		},
		"column time: found -1":          func(i *flowshop.Instance) { i.Operations[0].Time = new(-1.0) },
		"NaN":                            func(i *flowshop.Instance) { i.Operations[0].Time = new(math.NaN()) },
		`job "B" on machine "saw"`:       func(i *flowshop.Instance) { i.Operations = i.Operations[:3] },
		"duplicate":                      func(i *flowshop.Instance) { i.Operations[2].Job = "A" },
		`unknown "dril"`:                 func(i *flowshop.Instance) { i.Operations[0].Machine = "dril" },
		`unknown "lathe"`:                func(i *flowshop.Instance) { i.Speeds[0].Machine = "lathe" },
		"column factor":                  func(i *flowshop.Instance) { i.Speeds[0].Factor = 0 },
		"setting energy_price":           func(i *flowshop.Instance) { i.EnergyPrice = new(-1.0) },
		"table operations: found no row": func(i *flowshop.Instance) { *i = flowshop.Instance{} },
		"more than 255 speeds":           func(i *flowshop.Instance) { i.Speeds = slices.Repeat(i.Speeds, 128)[:256] },
	})
}

func TestGenerate(t *testing.T) {
	good := []flowshop.Config{{}, {Jobs: 1, Machines: 1}, {Uncertainty: 1}, {Classic: true, TimeMin: 20, TimeMax: 25}}
	bad := []flowshop.Config{{Jobs: -1}, {Jobs: 1_000_000, Machines: 1000}, {TimeMin: 100}, {Uncertainty: 2}}
	for i, inst := range problemtest.TryGenerator(t, flowshop.Generate, good, bad) {
		shortest, longest := inst.Operations[0].Range()
		if shortest < longest != (good[i].Uncertainty > 0) || len(inst.Speeds) == 0 != good[i].Classic {
			t.Errorf("%+v gives times from %v to %v and %d speeds", good[i], shortest, longest, len(inst.Speeds))
		}
	}
}
