package review_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	_ "example.com/milp" // registers the problems
	"example.com/milp/internal/report/review"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
	"example.com/milp/problems/shop"
)

// reviewed reads a shop's tables, which start on a Monday at 00:00, and a valid schedule.
func reviewed(t *testing.T, tables, rows string) (*review.Review, map[string]float64) {
	t.Helper()
	inst := &shop.Instance{Start: "2026-03-02T00:00:00Z"}
	return reviewedAs(t, inst, tables, rows)
}

func reviewedAs(t *testing.T, inst problems.Instance, tables, rows string) (*review.Review, map[string]float64) {
	t.Helper()
	var schedule problems.Schedule
	for text, target := range map[string]any{"{" + tables + "}": inst, "[" + rows + "]": &schedule} {
		if err := json.Unmarshal([]byte(text), target); err != nil {
			t.Fatal(err)
		}
	}
	if err := inst.Validate(); err != nil {
		t.Fatal(err)
	}
	evaluation := inst.Check(schedule)
	v, err := review.New(inst, schedule, false)
	if err != nil || !evaluation.Valid() {
		t.Fatal(err, evaluation.Err())
	}
	return v, evaluation.Terms
}

const (
	bIsDue = `"jobs": [{"job": "B", "due": 4}], `
	aThenB = `{"job": "A", "machine": "Saw", "start": 0, "end": 5},
		{"job": "B", "machine": "Mill", "start": 5, "end": 7}`
	parallel = `"operations": [{"job": "A", "machine": "Saw", "time": 5, "power": 30},
		{"job": "B", "machine": "Mill", "time": 2, "power": 30}]`
)

func TestEachCauseOfADelayIsNamed(t *testing.T) {
	for name, c := range map[string]struct{ tables, rows, reason, story string }{
		"machine and setup": {
			bIsDue + `"operations": [{"job": "A", "machine": "Saw", "time": 5},
				{"job": "B", "machine": "Saw", "time": 2, "setup_time": 1}]`,
			`{"job": "A", "machine": "Saw", "start": 0, "end": 5}, {"job": "B", "machine": "Saw", "start": 6, "end": 8}`,
			"waits 5 h for Saw", "waits 5 h for Saw (busy with A), 1 h for its setup on Saw; takes 2 h",
		},
		"a gap too short": {
			bIsDue + `"operations": [{"job": "A", "machine": "Saw", "time": 5}, {"job": "B", "machine": "Saw", "time": 2}]`,
			`{"job": "A", "machine": "Saw", "start": 1, "end": 6}, {"job": "B", "machine": "Saw", "start": 6, "end": 8}`,
			"waits 6 h for Saw", "waits 6 h for Saw (busy with A); takes 2 h",
		},
		"a gap not used": {
			bIsDue + `"operations": [{"job": "A", "machine": "Saw", "time": 1}, {"job": "B", "machine": "Saw", "time": 2}]`,
			`{"job": "A", "machine": "Saw", "start": 3, "end": 4}, {"job": "B", "machine": "Saw", "start": 4, "end": 6}`,
			"waits 3 h though free to start", "waits 3 h though free to start, 1 h for Saw (busy with A); takes 2 h",
		},
		"worker": {
			bIsDue + `"operations": [{"job": "A", "worker": "Ann", "time": 5}, {"job": "B", "worker": "Ann", "time": 2}]`,
			`{"job": "A", "worker": "Ann", "start": 0, "end": 5}, {"job": "B", "worker": "Ann", "start": 5, "end": 7}`,
			"waits 5 h for Ann", "waits 5 h for Ann (busy with A); takes 2 h",
		},
		"pool": {
			bIsDue + parallel + `, "pools": [{"pool": "Jig", "capacity": 2}],
				"demands": [{"job": "A", "pool": "Jig"}, {"job": "B", "pool": "Jig", "amount": 2}]`,
			aThenB, "waits 5 h for the pool Jig", "waits 5 h for the pool Jig; takes 2 h",
		},
		"power": {
			bIsDue + parallel + `, "power_cap": 50`, aThenB,
			"waits 5 h for room under the power cap", "waits 5 h for room under the power cap; takes 2 h",
		},
		"the price": {
			bIsDue + parallel + `, "tariff": [{"length": 5, "price": 0.3}, {"length": 5, "price": 0.1}]`, aThenB,
			"waits 5 h for cheaper energy", "waits 5 h for cheaper energy; takes 2 h",
		},
		"a gap too short for the changeover after it": {
			bIsDue + `"operations": [{"job": "A", "machine": "Saw", "time": 1}, {"job": "B", "machine": "Saw", "time": 2}],
				"setups": [{"from": "B", "to": "A", "time": 2}]`,
			`{"job": "A", "machine": "Saw", "start": 3, "end": 4}, {"job": "B", "machine": "Saw", "start": 4, "end": 6}`,
			"waits 4 h for Saw", "waits 4 h for Saw (busy with A); takes 2 h",
		},
		"another order": {
			bIsDue + parallel + `, "precedences": [{"before": "A", "after": "B"}]`, aThenB,
			"waits 5 h for order A", "takes 5 h|waits 5 h for order A; takes 2 h",
		},
		"pin": {
			bIsDue + parallel + `, "fixed": [{"job": "B", "start": 5}]`, aThenB,
			"waits 5 h for its pinned start", "waits 5 h for its pinned start; takes 2 h",
		},
		"release": {
			`"jobs": [{"job": "B", "release": 5, "due": 4}], ` + parallel, aThenB,
			"due before it can start", "released Mon 2 Mar 05:00; takes 2 h",
		},
		"shifts and a pause": {
			bIsDue + `"operations": [{"job": "B", "machine": "Saw", "time": 10}],
				"shifts": [{"days": "Mon-Fri", "from": "06:00", "to": "14:00"}]`,
			`{"job": "B", "machine": "Saw", "start": 6, "end": 32}`,
			"too little time even with no queue; loses 22 h to closed time",
			"waits 6 h while Saw is closed; takes 10 h and pauses for 16 h",
		},
		"in one piece": {
			bIsDue + `"operations": [{"job": "B", "machine": "Saw", "time": 3, "pausable": false}],
				"closed": [{"from": 2, "to": 3}]`,
			`{"job": "B", "machine": "Saw", "start": 3, "end": 6}`,
			"too little time even with no queue; loses 3 h to closed time",
			"waits 2 h for a shift in which it fits, 1 h while Saw is closed; takes 3 h",
		},
		"a breakdown": {
			bIsDue + `"now": 2, "fixed": [{"job": "B", "start": 1}], "closed": [{"resource": "Saw", "from": 2, "to": 7}],
				"operations": [{"job": "B", "machine": "Saw", "time": 2}]`,
			`{"job": "B", "machine": "Saw", "start": 1, "end": 8}`,
			"its last step had begun before now; loses 5 h to closed time", "began before now, and has yet to pause for 5 h",
		},
		"history": {
			bIsDue + `"now": 4, "fixed": [{"job": "B", "start": 3, "end": 6}], "operations": [
				{"job": "B", "machine": "Saw", "time": 1, "wait_after": 2}, {"job": "B", "step": 2, "machine": "Saw", "time": 1}]`,
			`{"job": "B", "machine": "Saw", "start": 3, "end": 6},
				{"job": "B", "step": 2, "machine": "Saw", "start": 8, "end": 9}`,
			"too little time even with no queue", "began before now|takes 1 h",
		},
	} {
		t.Run(name, func(t *testing.T) {
			v, _ := reviewed(t, c.tables, c.rows)
			delay := v.Delays()[0]
			var stories []string
			for _, link := range delay.Chain {
				stories = append(stories, link.Story)
			}
			if story := strings.Join(stories, "|"); delay.Reason != c.reason || story != c.story {
				t.Errorf("got %q: %q", delay.Reason, story)
			}
		})
	}
}

func TestAnotherProblemsDelayIsExplainedToo(t *testing.T) {
	v, terms := reviewedAs(t, new(dualresource.Instance), `"jobs": [{"job": "B", "latest": 4}],
		"precedences": [{"before": "A", "after": "B"}], "operations": [
		{"job": "A", "step": 1, "machine": "Saw", "time": 5}, {"job": "B", "step": 1, "machine": "Mill", "time": 2}]`,
		strings.ReplaceAll(aThenB, `"start"`, `"step": 1, "start"`))
	if got := v.Delays()[0].Reason; got != "waits 5 for order A" || v.Answers(terms)[1].Value != "at time 7" {
		t.Errorf("got %q and %v", got, v.Answers(terms))
	}
}

func TestAnswers(t *testing.T) {
	// The saw works 5 of the 7 hours, but the mill is open for only 2.5 of them. 7 h × 30 kW × 0.2 is 42.
	v, terms := reviewed(t, bIsDue+parallel+`, "power_cap": 50, "tariff": [{"length": 9, "price": 0.2}],
		"closed": [{"resource": "Mill", "from": 0, "to": 4.5}]`, aThenB)
	problems.SourceOf(v.Instance).Currency = "EUR"
	var got []string
	for _, answer := range v.Answers(terms) {
		got = append(got, answer.Label+": "+answer.String())
	}
	if want := []string{
		"late: 1 of 1 order (B by 3 h)",
		"all done: Mon 2 Mar 07:00 (7 h after the start; B ends last)",
		"bottleneck: Mill (busy 80 % of its open time; late orders wait most for room under the power cap)",
		"energy: 42 EUR (210 kWh at 0.2 per kWh; peak 30 of 50 kW)",
	}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAPoolBusierThanAnyMachineIsNamed(t *testing.T) {
	v, terms := reviewed(t, parallel+`, "pools": [{"pool": "Jig", "capacity": 1}],
		"demands": [{"job": "A", "pool": "Jig"}, {"job": "B", "pool": "Jig"}]`, aThenB)
	if got := v.Answers(terms)[1].String(); got !=
		"Jig (a pool, 100 % in use on average; the busiest machine is Saw, at 71 %)" {
		t.Errorf("got %s", got)
	}
}

func TestAPowerCapThatKeepsMachinesIdleIsTheBottleneck(t *testing.T) {
	v, terms := reviewed(t, bIsDue+parallel+`, "power_cap": 32`, aThenB)
	if got := v.Answers(terms)[2].String(); got !=
		"the power cap (94 % in use on average; the busiest machine is Saw, at 71 %)" {
		t.Errorf("got %s", got)
	}
}

func TestMachinesGoByTheRoutingsOrElseByTheirSteps(t *testing.T) {
	const lathes = `"groups": [{"group": "Lathes", "member": "Lathe 10"}, {"group": "Lathes", "member": "Lathe 9"}], `
	rows := []string{
		`"step": 1, "machine": "Saw"`, `"step": 2, "machine": "Lathes"`, `"step": 2, "machine": "Drill"`,
		`"step": 1, "machine": "Lathe 2"`,
	}
	want := func(tables, owner, want string) {
		t.Helper()
		each := "{" + owner + `: "A", "time": 1, `
		v, _ := reviewed(t, lathes+tables+"["+each+strings.Join(rows, "}, "+each)+"}]",
			`{"job": "A", "step": 1, "machine": "Saw", "end": 1},
			{"job": "A", "step": 2, "machine": "Drill", "start": 1, "end": 2}`)
		var names []string
		for _, machine := range v.Machines {
			names = append(names, machine.Name)
		}
		if got := strings.Join(names, ", "); got != want {
			t.Errorf("%s got %s", tables, got)
		}
	}
	want(`"jobs": [{"job": "A", "product": "A"}], "routings": `, `"product"`, "Saw, Lathe 2, Lathe 9, Lathe 10, Drill")
	for range 2 { // an export in either order
		want(`"operations": `, `"job"`, "Lathe 2, Lathe 9, Lathe 10, Saw, Drill")
		slices.Reverse(rows)
	}
}

func TestLengthsInWords(t *testing.T) {
	clock := review.Clock{Start: time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC), Unit: time.Minute}
	for minutes, want := range map[float64]string{
		0: "0 min", 0.001: "under 1 s", 0.5: "30 s", 59.9: "1 h", 135: "2 h 15 min", 2880: "2 d", 3070: "2 d 3 h",
	} {
		if got := clock.Length(minutes); got != want {
			t.Errorf("%v minutes are %q, want %q", minutes, got, want)
		}
	}
}
