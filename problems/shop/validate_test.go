package shop_test

import (
	"math"
	"strings"
	"testing"

	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/shop"
)

func TestValidateNamesThePlaceAndTheCause(t *testing.T) {
	type I = *shop.Instance
	problemtest.SpoilData(t, workshop, map[string]func(I){
		"found no rows":                               func(i I) { *i = shop.Instance{} },
		"shifts need a date":                          func(i I) { i.Start = "" },
		"the name of a time zone":                     func(i I) { i.TimeZone = "Mars" },
		"table operations, row 2":                     func(i I) { i.Operations[1].Time = new(math.NaN()) },
		"column time: found neither":                  func(i I) { i.Routings[1].Time = nil },
		"expected Tue 2026-03-03 16:00 as in the job": func(i I) { i.Operations[1].Due = new(1.0) },
		`column product: found unknown "Q"`:           func(i I) { i.Jobs[0].Product = "Q" },
		`column job: found unknown "Z"`:               func(i I) { i.Jobs[1].Job = "Z" },
		`column member: found the group "mills"`:      func(i I) { i.Groups[0].Group, i.Groups[0].Member = "all", "mills" },
		"column days":                                 func(i I) { i.Shifts[0].Days = "Mon-Fry" },
		"column from":                                 func(i I) { i.Shifts[0].From = "25:00" },
		"expected a moment after its from":            func(i I) { i.Closed[0].To = 1 },
		`expected "oven", from which it differs`:      func(i I) { i.Closed[0].Resource = "Oven" },
		`column before: found unknown "Z"`:            func(i I) { i.Precedences[0].Before = "Z" },
		"found the cycle":                             func(i I) { i.Precedences[0].Before = "E" },
		"neither a job nor a product":                 func(i I) { i.Demands[0].Product = "" },
		"both a job and a product":                    func(i I) { i.Demands[0].Job = "A" },
		`expected a step that job "B" has`:            func(i I) { i.Demands[1].Step = 2 },
		"column pool":                                 func(i I) { i.Demands[0].Pool = "crane" },
		`both are for machine "mill 1"`:               func(i I) { i.Setups[1].Machine = "mill 1" },
		`both do the step on machine "mill 2"`: func(i I) {
			i.Operations[4].Job, i.Operations[4].Machine, i.Precedences = "D", "mill 2", nil
		},
		"not before its start":                   func(i I) { i.Fixed[0].End = new(4.0) },
		`found the group "mills", expected one`:  func(i I) { i.Fixed[1].Machine = "mills" },
		`column machine: found unknown "lathe"`:  func(i I) { i.Fixed[1].Machine = "lathe" },
		"expected one of the job's routes":       func(i I) { i.Fixed[1].Route = "2" },
		"expected a step of the job's route":     func(i I) { i.Fixed[1].Step = 2 },
		"expected the machine on which it began": func(i I) { i.Now = 11 },
		"expected at most 50 years":              func(i I) { i.Jobs[0].Release = new(1e6) },
	})
}

func TestObstacleNamesEachPlainContradiction(t *testing.T) {
	type I = *shop.Instance
	for want, spoil := range map[string]func(I){
		`job "A" cannot meet its deadline at Mon 2026-03-02 09:30`:  func(i I) { i.Jobs[0].Deadline = new(9.5) },
		`since it waits for job "C"`:                                func(i I) { i.Operations[4].Deadline = new(12.0) },
		`job "C" step 1 fits no shift`:                              func(i I) { i.Operations[2].Time = new(9.0) },
		`needs 2 of pool "jig", whose capacity is 1`:                func(i I) { i.Demands[1].Amount = new(2.0) },
		`job "C" step 1 draws 20 kW, above the power cap`:           func(i I) { i.PowerCap = new(15.0) },
		`job "B" cannot end within the tariff`:                      func(i I) { i.Jobs[1].Release = new(59.0) },
		`job "D" step 1 is pinned to start at Mon 2026-03-02 17:00`: func(i I) { i.Fixed[1].Start = 17 },
		"which is not one of its ways":                              func(i I) { i.Fixed[1].Machine = "saw" },
		"the fixed rows clash": func(i I) {
			i.Fixed = append(i.Fixed, shop.Fixed{Job: "B", Start: 33}, shop.Fixed{Job: "C", Start: 34})
		},
		`need at least 21 h on "oven"`: func(i I) {
			i.Operations[0] = shop.Operation{Job: "F", Machine: "oven", Time: new(18.0)}
			i.Fixed = nil
		},
		`"Ann" share none`: func(i I) {
			i.Shifts = append(i.Shifts, shop.Shift{Resource: "Ann", Days: "Sun", From: "08:00", To: "12:00"})
			i.Routings = i.Routings[:2]
		},
	} {
		inst, _ := workshop()
		if obstacle := inst.Obstacle(); obstacle != "" {
			t.Fatal(obstacle)
		}
		spoil(inst)
		if err := inst.Validate(); err != nil || !strings.Contains(inst.Obstacle(), want) {
			t.Errorf("got %v and %q, want %q", err, inst.Obstacle(), want)
		}
	}
}

func TestDoubtsNameWhatRefersToNothing(t *testing.T) {
	inst, _ := workshop()
	inst.Closed[0].Resource, inst.Demands[0].Product = "owen", "Q"
	got := strings.Join(inst.Doubts(), "\n")
	if !strings.Contains(got, `"owen" (did you mean "oven"?)`) || !strings.Contains(got, `the product "Q"`) {
		t.Errorf("got %s", got)
	}
}
