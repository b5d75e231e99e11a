package tou_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func shop() (*tou.Instance, problems.Schedule) {
	inst := &tou.Instance{
		Tariff: []tou.Period{{Length: 4, Price: 1}, {Length: 4, Price: 5}, {Length: 4, Price: -2}},
		Operations: []tou.Operation{
			{Job: "A", Machine: "mill", Time: 3, Power: 10, SetupTime: 1, SetupPower: 2},
			{Job: "B", Machine: "mill", Time: 2, Power: 1},
			{Job: "B", Machine: "lathe", Time: 2, Power: 3},
		},
	}
	return inst, problems.Schedule{
		{Job: "B", Machine: "mill", Start: 0, End: 2},
		{Job: "A", Machine: "mill", SetupStart: 2, Start: 7, End: 10},
	}
}

func Example() {
	inst := &tou.Instance{
		Tariff:     []tou.Period{{Length: 2, Price: 0.30}, {Length: 6, Price: 0.10}},
		Operations: []tou.Operation{{Job: "casing", Machine: "mill", Time: 3, Power: 40}},
	}
	verdict := inst.Check(problems.Schedule{{Job: "casing", Machine: "mill", Start: 1, End: 4}})
	fmt.Printf("valid: %v, cost: %.2f\n", verdict.Valid(), verdict.Objective)
	// Output: valid: true, cost: 20.00
}

func TestCostSpansTariffsAndIdleTimeIsFree(t *testing.T) {
	inst, schedule := shop()
	// B: 2×1×1. A's setup: 1×2×1. A waits for free, then runs 1 h at 5 and 2 h at −2: 10×(5−4).
	for unit, want := range map[string]float64{"": 14, "minute": 14.0 / 60, "second": 14.0 / 3600} {
		inst.TimeUnit = unit
		if got := inst.Check(schedule); !got.Valid() || math.Abs(got.Objective-want) > 1e-12 || got.Terms["makespan"] != 10 {
			t.Errorf("unit %q: got %+v, want cost %v", unit, got, want)
		}
	}
}

func TestCheckCatchesPlantedFaults(t *testing.T) {
	type rows = problems.Schedule
	for _, c := range []struct {
		rule  string
		plant func(*tou.Instance, rows) rows
	}{
		{"missing", func(_ *tou.Instance, s rows) rows { return s[:1] }},
		{"duplicate", func(_ *tou.Instance, s rows) rows {
			return append(s, problems.Task{Job: "B", Machine: "lathe", End: 2})
		}},
		{"unknown", func(_ *tou.Instance, s rows) rows { return append(s, problems.Task{Job: "C", Machine: "mill"}) }},
		{"eligibility", func(_ *tou.Instance, s rows) rows { s[1].Machine = "lathe"; return s }},
		{"duration", func(_ *tou.Instance, s rows) rows { s[1].End = 9.99; return s }},
		{"setup", func(_ *tou.Instance, s rows) rows { s[1].SetupStart = 6.5; return s }},
		{"setup", func(inst *tou.Instance, s rows) rows { inst.SetupMode = tou.Attached; return s }},
		{"horizon", func(_ *tou.Instance, s rows) rows { s[1].Start, s[1].End = 9.5, 12.5; return s }},
		{"time", func(_ *tou.Instance, s rows) rows { s[0].Start, s[0].End = -1, 1; return s }},
		{"time", func(_ *tou.Instance, s rows) rows { s[0].Start = math.NaN(); return s }},
		{"overlap", func(_ *tou.Instance, s rows) rows { s[1].SetupStart = 1.5; return s }},
		// Between A's setup and its processing.
		{"overlap", func(_ *tou.Instance, s rows) rows { s[0].Start, s[0].End = 4, 6; return s }},
	} {
		inst, schedule := shop()
		got := inst.Check(c.plant(inst, schedule)).Violations
		if len(got) != 1 || got[0].Rule != c.rule {
			t.Errorf("got %v, want one violation of %q", got, c.rule)
		}
	}
}

func TestValidateNamesThePlace(t *testing.T) {
	problemtest.SpoilData(t, shop, map[string]func(*tou.Instance){
		`row 1 (job "A", machine "mill"), column time`: func(i *tou.Instance) { i.Operations[0].Time = 0 },
		"column power":        func(i *tou.Instance) { i.Operations[1].Power = -1 },
		"duplicate":           func(i *tou.Instance) { i.Operations[2].Machine = "mill" },
		"row 2, column price": func(i *tou.Instance) { i.Tariff[1].Price = math.NaN() },
		"table tariff":        func(i *tou.Instance) { i.Tariff = nil },
		"table operations":    func(i *tou.Instance) { i.Operations = nil },
		"setting setup_mode":  func(i *tou.Instance) { i.SetupMode = "joined" },
		"setting start":       func(i *tou.Instance) { i.Start = "Monday" },
		"setting time_zone":   func(i *tou.Instance) { i.TimeZone = "Europe/Atlantis" },
		"in a horizon of":     func(i *tou.Instance) { i.Operations[0].Time = 1e-300 },
		"lengths that sum to": func(i *tou.Instance) { i.Tariff[0].Length, i.Tariff[1].Length = 1e12, 1e12 },
		"jobs × machines": func(i *tou.Instance) {
			for n := range 3200 {
				i.Operations = append(i.Operations, tou.Operation{Job: fmt.Sprint(n), Machine: fmt.Sprint(n), Time: 1})
			}
		},
	})
}

func TestObstacle(t *testing.T) {
	for want, times := range map[string][]float64{ // of A, B and C, in a horizon of 10
		`job "C" needs 11`:    {1, 1, 11},
		`only machine "mill"`: {6, 6, 1},
		"2 machines have":     {5, 5, 10, 1},
		"":                    {5, 5, 10},
	} {
		inst := &tou.Instance{Tariff: []tou.Period{{Length: 10}}}
		for job, length := range times {
			for _, machine := range []string{"mill", "lathe"}[:1+job/2] {
				inst.Operations = append(inst.Operations, tou.Operation{Job: "ABCD"[job : job+1], Machine: machine, Time: length})
			}
		}
		if got := inst.Obstacle(); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("times %v: got %q, want %q", times, got, want)
		}
	}
}

func TestEarliestRemovesEveryWait(t *testing.T) {
	inst, schedule := shop()
	slices.Reverse(schedule)
	want := problems.Schedule{
		{Job: "B", Machine: "mill", End: 2}, {Job: "A", Machine: "mill", SetupStart: 2, Start: 3, End: 6},
	}
	if got := inst.Earliest(schedule); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestClockFollowsSummerTime(t *testing.T) {
	inst := &tou.Instance{Start: "2026-03-29T00:00:00+01:00", TimeZone: "Europe/Berlin"}
	if start, unit := inst.Clock(); start.Add(3*unit).Format(time.TimeOnly) != "04:00:00" {
		t.Errorf("three hours after %v is %v, want 04:00", start, start.Add(3*unit))
	}
}

func TestGenerate(t *testing.T) {
	good := []tou.Config{
		{}, {Jobs: 1, Machines: 20}, {Tariff: "quarter", Alpha: 0.01}, {Tariff: "tou2", Setups: "long", SetupPower: new(0.0)},
	}
	bad := []tou.Config{{Jobs: -1}, {Jobs: 100000, Machines: 1000}, {Tariff: "flat"}}
	for i, inst := range problemtest.TryGenerator(t, tou.Generate, good, bad) {
		if obstacle := inst.Obstacle(); obstacle != "" {
			t.Errorf("%+v is infeasible: %s", good[i], obstacle)
		}
	}
}
