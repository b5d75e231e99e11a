package shop_test

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

// The rows of the schedule that workshop gives.
const (
	begun = iota
	sawA
	millA
	millB
	ovenC
	pinnedD
	outsideE
)

// workshop has every table, and a valid schedule. Time 0 is a Monday's midnight.
func workshop() (*shop.Instance, problems.Schedule) {
	inst := &shop.Instance{
		Start: "2026-03-02T00:00:00Z", Now: 8, PowerCap: new(25.0), SetupWeight: 2, FlowWeight: 0.5, EnergyWeight: new(3.0),
		Jobs: []shop.Job{
			{Job: "A", Product: "P", Quantity: new(2.0), Release: new(9.0), Due: new(30.0), TardinessWeight: new(2.0)},
			{Job: "B", Due: new(40.0), Deadline: new(37.0), EarlinessWeight: new(0.5)},
		},
		Routings: []shop.Routing{
			{Product: "P", Step: 1, Machine: "saw", Worker: "Ann", Time: new(1.0), UnitTime: new(1.0), WaitAfter: 1},
			{Product: "P", Step: 2, Machine: "mills", Time: new(4.0), SetupTime: 1, Power: 10},
			{Product: "P", Route: "bought", Time: new(1.0)},
		},
		Operations: []shop.Operation{
			{Job: "H", Machine: "saw", Time: new(1.0)},
			{Job: "B", Machine: "mills", Worker: "Ann", Time: new(2.0), SetupTime: 5, Power: 10},
			{Job: "C", Machine: "oven", Time: new(3.0), Power: 20, Pausable: new(false)},
			{Job: "D", Machine: "mills", Time: new(1.0)},
			{Job: "E", Time: new(0.0)},
		},
		Groups:      []shop.Group{{Group: "mills", Member: "mill 1"}, {Group: "mills", Member: "mill 2"}},
		Precedences: []shop.Precedence{{Before: "C", After: "E", Lag: 2}},
		Setups:      []shop.Setup{{Machine: "mills", From: "P", To: "B", Time: 2}, {From: "P", To: "B", Time: 9}},
		Shifts:      []shop.Shift{{Days: "Mon-Fri", From: "08:00", To: "16:00"}},
		Closed:      []shop.Closure{{Resource: "oven", From: 12, To: 13}},
		Pools:       []shop.Pool{{Pool: "jig", Capacity: 1}},
		Demands:     []shop.Demand{{Product: "P", Step: 1, Pool: "jig"}, {Job: "B", Pool: "jig"}, {Job: "C", Pool: "jig"}},
		Tariff:      []tou.Period{{Length: 24, Price: 0.1}, {Length: 36, Price: 0.2}},
		Fixed: []shop.Fixed{
			{Job: "H", Machine: "old saw", Worker: "Ann", Start: 5, End: new(10.0)}, {Job: "D", Start: 10},
		},
	}
	return inst, problems.Schedule{
		begun:    {Job: "H", Machine: "old saw", Worker: "Ann", Start: 5, End: 10},
		sawA:     {Job: "A", Step: 1, Machine: "saw", Worker: "Ann", Start: 10, End: 13},
		millA:    {Job: "A", Step: 2, Machine: "mill 1", SetupStart: 13, Start: 14, End: 34},
		millB:    {Job: "B", Machine: "mill 2", Worker: "Ann", Start: 33, End: 35},
		ovenC:    {Job: "C", Machine: "oven", Start: 36, End: 39},
		pinnedD:  {Job: "D", Machine: "mill 2", Start: 10, End: 11},
		outsideE: {Job: "E", Start: 56, End: 56},
	}
}

func TestTermsAreThoseWorkedOutByHand(t *testing.T) {
	inst, schedule := workshop()
	want := map[string]float64{
		"makespan": 56, "tardiness": 2 * 4, "earliness": 0.5 * 5, "late_jobs": 1, "setup_time": 1 + 5,
		"flow_time": 10 + 25 + 35 + 39 + 11 + 56, "energy_cost": 10*(2*0.1+2*0.2) + 10*2*0.2 + 20*3*0.2,
	}
	got := inst.Check(schedule)
	if !got.Valid() || !maps.EqualFunc(got.Terms, want, problemtest.Near) ||
		!problemtest.Near(got.Objective, 56+8+2.5+2*6+0.5*176+3*22) {
		t.Errorf("got %+v, want %v", got, want)
	}
}

func move(row int, start, end float64) func(problems.Schedule) {
	return func(s problems.Schedule) { s[row].SetupStart, s[row].Start, s[row].End = 0, start, end }
}

func TestCheckFindsABreachOfEachRule(t *testing.T) {
	inst, valid := workshop()
	problemtest.PlantFaults(t, inst, valid, map[string]func(problems.Schedule){
		"unknown job":                    func(s problems.Schedule) { s[ovenC].Job = "Z" },
		"unknown step":                   func(s problems.Schedule) { s[millA].Step = 3 },
		"missing step":                   func(s problems.Schedule) { s[millA].Step = 3 },
		"duplicate":                      func(s problems.Schedule) { s[outsideE] = s[ovenC] },
		"route mixed":                    func(s problems.Schedule) { s[millA].Route, s[millA].Step = "bought", 1 },
		"eligibility of a machine":       func(s problems.Schedule) { s[ovenC].Machine = "saw" },
		"eligibility of a group":         func(s problems.Schedule) { s[millA].Machine = "mills" },
		"eligibility without the worker": func(s problems.Schedule) { s[sawA].Worker = "" },
		"time not a number":              move(ovenC, math.NaN(), 39),
		"time out of reach":              move(ovenC, 1e300, 1e300),
		"release":                        move(sawA, 8, 11),
		"now":                            move(ovenC, 7, 11),
		"precedence of steps":            move(millA, 12, 16),
		"precedence within a wait":       move(millA, 13.5, 33.5),
		"precedence within a lag":        move(outsideE, 39.5, 39.5),
		"deadline":                       move(millB, 56, 58),
		"horizon":                        move(outsideE, 61, 61),
		"closed at night":                move(ovenC, 20, 35),
		"closed for maintenance":         move(ovenC, 12.5, 16),
		"closed at a shift's end":        move(outsideE, 40, 40),
		"pause":                          move(ovenC, 38, 57),
		"duration without the night":     move(millA, 14, 18),
		"duration too long":              move(ovenC, 36, 39.001),
		"overlap with history's worker":  move(sawA, 9, 12),
		"overlap during a pause":         func(s problems.Schedule) { s[millB].Machine = "mill 1" },
		"pool":                           move(ovenC, 34, 37),
		"power":                          move(ovenC, 13, 16),
		"setup in closed time":           move(millB, 15, 33),
		"setup of a machine's own row": func(s problems.Schedule) {
			s[millB].Machine, s[millB].Start, s[millB].End = "mill 1", 35, 37
		},
		"setup begun too late":     func(s problems.Schedule) { s[millA].SetupStart = 13.5 },
		"fixed pin moved":          move(pinnedD, 11, 12),
		"fixed history ends early": move(begun, 5, 9),
		"fixed history elsewhere":  func(s problems.Schedule) { s[begun].Machine = "saw" },
	})
}

func TestOnlyAPinMayBeSetUpBeforeNow(t *testing.T) {
	inst := &shop.Instance{Now: 2, Operations: []shop.Operation{{Job: "A", Machine: "M", Time: new(1.0), SetupTime: 2}}}
	schedule := problems.Schedule{{Job: "A", Machine: "M", Start: 3, End: 4}}
	if got := inst.Check(schedule).Violations; len(got) != 1 || got[0].Rule != "setup" {
		t.Errorf("free work gets %v", got)
	}
	inst.Fixed = []shop.Fixed{{Job: "A", Start: 3}}
	if err := inst.Check(schedule).Err(); err != nil {
		t.Error(err)
	}
}

func TestAViolationGivesClockTimesAndBothRows(t *testing.T) {
	inst, schedule := workshop()
	move(sawA, 9, 12)(schedule)
	got := inst.Check(schedule).Violations
	if len(got) != 1 || got[0].Row != sawA+1 || got[0].OtherRow != begun+1 ||
		!strings.Contains(got[0].Message, "Mon 2026-03-02 09:00") {
		t.Errorf("got %+v", got)
	}
}

func TestAWorkerIsAwayAndNotClosed(t *testing.T) {
	inst := &shop.Instance{
		Operations: []shop.Operation{{Job: "A", Worker: "Ann", Time: new(1.0)}},
		Closed:     []shop.Closure{{Resource: "Ann", To: 2}},
	}
	got := inst.Check(problems.Schedule{{Job: "A", Worker: "Ann", End: 1}}).Violations
	if len(got) != 1 || !strings.HasSuffix(got[0].Message, `when worker "Ann" is away`) {
		t.Errorf("got %+v", got)
	}
}

func TestShiftsFollowTheClocks(t *testing.T) {
	// The night of 29 March is an hour short.
	inst := &shop.Instance{
		Start: "2026-03-28T22:00:00+01:00", TimeZone: "Europe/Berlin",
		Shifts:     []shop.Shift{{Days: "Mon-Sun", From: "22:00", To: "06:00"}},
		Operations: []shop.Operation{{Job: "A", Machine: "M", Time: new(8.0)}},
	}
	if err := inst.Check(problems.Schedule{{Job: "A", Machine: "M", End: 24}}).Err(); err != nil {
		t.Error(err)
	}
}

func TestTimesWrittenToSixDecimalsStayValid(t *testing.T) {
	round := func(time float64) float64 { return math.Round(time*1e6) / 1e6 }
	for seed := range uint64(400) {
		inst := shoptest.Tiny(seed)
		schedule, optimum := shoptest.Optimum(inst)
		for i, task := range schedule {
			schedule[i].Start, schedule[i].End = round(task.Start), round(task.End)
		}
		if got := inst.Check(schedule); schedule != nil && (!got.Valid() || math.Abs(got.Objective-optimum) > 1e-3) {
			t.Fatalf("seed %d: got %+v, want %v", seed, got, optimum)
		}
	}
}

func TestNoSpoiltScheduleBeatsTheOptimumOrUpsetsTheChecker(t *testing.T) {
	for seed := range uint64(400) {
		inst, random := shoptest.Coarse(seed), rand.New(rand.NewPCG(seed, 0))
		best, optimum := shoptest.Optimum(inst)
		for trial := 0; best != nil && trial < 20; trial++ {
			s := slices.Clone(best)
			for range 1 + random.IntN(3) {
				a, b := &s[random.IntN(len(s))], s[random.IntN(len(s))]
				odd := []float64{math.NaN(), math.Inf(1), math.Inf(-1), -1e18, -1e5, 1e5, b.Start, b.End}[random.IntN(8)]
				[]func(){
					func() { a.Start, a.End = odd, odd+a.End-a.Start }, func() { a.Start, a.End = b.End, b.End+a.End-a.Start },
					func() { a.End = odd }, func() { a.SetupStart = odd }, func() { a.Machine, a.Worker = b.Machine, b.Worker },
					func() { a.Job = b.Job }, func() { a.Step, a.Route = b.Step-1, b.Route }, func() { s = append(s, b) },
				}[random.IntN(8)]()
			}
			if got := inst.Check(s); got.Valid() && !(got.Objective >= optimum-1e-6) {
				t.Fatalf("seed %d: %+v costs %v, and the optimum %v", seed, s, got.Objective, optimum)
			}
		}
	}
}

func TestTheReferenceSchedulesAreValidAndPricedAlike(t *testing.T) {
	for _, name := range []string{"shop-everything.json", "shop-replan.json"} {
		inst := casetest.Load[shop.Instance](t, casetest.Path(t, "cases", name))
		result := casetest.Load[struct {
			Objective float64
			Schedule  problems.Schedule
		}](t, casetest.Path(t, "cases", "results", name))
		if got := inst.Check(result.Schedule); !got.Valid() || !casetest.Near(got.Objective, result.Objective) {
			t.Errorf("%s: got %+v, want %v", name, got, result.Objective)
		}
	}
}
