package milp_test

import (
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

var replanSeeds = flag.Uint64("replan-seeds", 120, "how many tiny shops to replan")

var briefSearch = milp.Options{Method: "search", Threads: 1, Iterations: 3}

func replanAt(t *testing.T, inst *shop.Instance, old problems.Schedule, now, freeze float64) *milp.Result {
	t.Helper()
	result, err := milp.Replan(t.Context(), inst, old, milp.ReplanOptions{Options: briefSearch, Now: now, Freeze: freeze})
	if err != nil {
		t.Fatalf("%s at %v: %v", inst.Name, now, err)
	}
	if _, err := milp.Recheck(inst, result); result.Schedule != nil && err != nil {
		t.Fatalf("%s at %v: %v", inst.Name, now, err)
	}
	return result
}

func rowOf(schedule problems.Schedule, job string, step int) problems.Task {
	return schedule[slices.IndexFunc(schedule, func(t problems.Task) bool { return t.Job == job && t.Step == step })]
}

// someMoment is a start or an end of a plan, or lies between two.
func someMoment(inst *shop.Instance, plan problems.Schedule, random *rand.Rand) float64 {
	a, b := plan[random.IntN(len(plan))], plan[random.IntN(len(plan))]
	return max(inst.Now, []float64{a.Start, a.End, (a.Start + b.Start) / 2}[random.IntN(3)])
}

func TestReplanningAnUnchangedShopKeepsWhatHasBegunAndLosesNothing(t *testing.T) {
	for seed := range *replanSeeds {
		inst, random := shoptest.Tiny(seed), rand.New(rand.NewPCG(seed, 1))
		old, cost := shoptest.Optimum(inst)
		for now, day := inst.Now, 0; old != nil && day < 2; day++ {
			now = max(now, someMoment(inst, old, random))
			freeze := float64(random.IntN(2)) * random.Float64() * old.Makespan()
			result := replanAt(t, inst, old, now, freeze)
			if result.Schedule == nil || *result.Objective > cost+1e-6 || result.Replan.Released != nil {
				t.Fatalf("seed %d at %v: %+v cost %v, and became %+v", seed, now, old, cost, result)
			}
			for _, task := range old {
				if task.Start < now+freeze && math.Abs(rowOf(result.Schedule, task.Job, task.Step).Start-task.Start) > 1e-6 {
					t.Fatalf("seed %d at %v: %+v has moved", seed, now, task)
				}
			}
			if gain := result.Planned(inst).Check(old).Objective - *result.Objective; gain < 1e-9 && result.Replan.Moved != nil {
				t.Fatalf("seed %d at %v: %+v gains nothing", seed, now, result.Replan.Moved)
			}
			old, cost = result.Schedule, *result.Objective
		}
	}
}

// Each shop gets the plan of another, which shares some names with it and nothing else.
func TestReplanningFromAnyPlanReleasesEveryPinThatIsInTheWay(t *testing.T) {
	planned, released := 0, 0
	for seed := range *replanSeeds {
		inst, random := shoptest.Coarse(seed), rand.New(rand.NewPCG(seed, 2))
		old, _ := shoptest.Optimum(shoptest.Coarse(seed + 1))
		if seed%2 == 0 { // or its own, and a breakdown
			old, _ = shoptest.Optimum(inst)
		}
		if old == nil {
			continue
		}
		now := someMoment(inst, old, random)
		inst.Fixed = slices.DeleteFunc(inst.Fixed, func(row shop.Fixed) bool { return row.Machine == "" && row.Start < now })
		inst.Closed = append(inst.Closed, shop.Closure{Resource: "M", From: now, To: max(now, old.Makespan()) + 1e-3})
		frozen, free := replanAt(t, inst, old, now, math.Inf(1)), replanAt(t, inst, old, now, 0)
		if free.Schedule != nil && frozen.Schedule == nil {
			t.Fatalf("seed %d: the freeze leaves no plan: %v", seed, frozen.Notes)
		}
		if frozen.Schedule != nil {
			planned, released = planned+1, released+len(frozen.Replan.Released)
		}
	}
	if planned < int(*replanSeeds)/3 || released < planned/4 {
		t.Errorf("only %d plans, with %d pins released", planned, released)
	}
}

// monday has a plan in which nothing can be gained. Time 0 is at 06:00.
func monday() (*shop.Instance, problems.Schedule) {
	inst := &shop.Instance{
		Name: "monday", Start: "2026-03-02T06:00:00Z", MakespanWeight: new(0.0),
		Routings: []shop.Routing{
			{Product: "P", Step: 1, Machine: "saw", UnitTime: new(2.0)},
			{Product: "P", Step: 2, Machine: "mills", Time: new(1.0), SetupTime: 1},
		},
		Groups: []shop.Group{{Group: "mills", Member: "mill 1"}, {Group: "mills", Member: "mill 2"}},
		Jobs: []shop.Job{
			{Job: "A", Product: "P", Due: new(3.0)}, {Job: "B", Product: "P", Due: new(6.0)},
			{Job: "C", Product: "P", Due: new(20.0)},
		},
	}
	task := func(job string, step int, machine string, setupStart, start, end float64) problems.Task {
		return problems.Task{
			Job: job, Route: "1", Step: step, Machine: machine, SetupStart: setupStart, Start: start, End: end,
		}
	}
	return inst, problems.Schedule{
		task("A", 1, "saw", 0, 0, 2), task("B", 1, "saw", 2, 2, 4), task("C", 1, "saw", 10, 10, 12),
		task("A", 2, "mill 1", 1, 2, 3), task("B", 2, "mill 1", 5, 5, 6), task("C", 2, "mill 2", 14, 15, 16),
	}
}

func TestWhatTuesdayChanges(t *testing.T) {
	down := func(machine string, from, to float64) func(*shop.Instance) {
		return func(inst *shop.Instance) { inst.Closed = []shop.Closure{{Resource: machine, From: from, To: to}} }
	}
	fix := func(row shop.Fixed) func(*shop.Instance) {
		return func(inst *shop.Instance) { inst.Fixed = append(inst.Fixed, row) }
	}
	for name, c := range map[string]struct {
		change      func(*shop.Instance)
		now, freeze float64
		// The step of this job must end then.
		job  string
		step int
		end  float64
		// moved and late hold jobs' names, and note a part of a note.
		moved, late, note string
	}{
		"nothing":                       {func(*shop.Instance) {}, 1, 0, "C", 2, 16, "", "", ""},
		"a breakdown in mid-step":       {down("saw", 3, 5), 3, 0, "B", 1, 6, "B", "B", ""},
		"a breakdown before now":        {down("saw", 2, 2.5), 3, 0, "B", 1, 4.5, "", "", "calendar is closed then"},
		"a breakdown in mid-setup":      {down("mill 1", 1.5, 30), 1.5, 0, "A", 2, 3.5, "AB", "A", "is released"},
		"a breakdown within the freeze": {down("mill 1", 4, 30), 3.5, 8, "C", 1, 12, "B", "", "is released"},
		"a larger order": {
			func(i *shop.Instance) { i.Jobs[1].Quantity = new(2.0) }, 3, 4, "B", 2, 7, "B", "B", "is released",
		},
		"an actual end": {
			fix(shop.Fixed{Job: "B", Start: 2.5, End: new(5.5)}), 3, 0, "B", 2, 6.5, "B", "B", "",
		},
		"an actual start with no machine": {
			fix(shop.Fixed{Job: "A", Step: 2, Start: 2.5}), 3, 0, "A", 2, 3.5, "", "A", "",
		},
		"a step that is not over": {
			fix(shop.Fixed{Job: "A", Start: 0, End: new(3.0)}), 2.5, 0, "B", 1, 5, "AB", "A", "cannot have begun",
		},
		"a pin of the planner's": {
			fix(shop.Fixed{Job: "C", Start: 11}), 3, 20, "C", 1, 13, "C", "", "",
		},
		"such a pin on work under way": {
			fix(shop.Fixed{Job: "C", Start: 3.5}), 3, 0, "C", 1, 12, "", "", "delete its row",
		},
		"such a pin with no time for its setup": {
			func(inst *shop.Instance) {
				fix(shop.Fixed{Job: "A", Step: 2, Machine: "mill 2", Start: 2})(inst)
				down("mill 2", 0, 1.5)(inst)
			}, 0.5, 0, "A", 2, 3, "", "", "cannot be set up for it before Mon 2026-03-02 08:30",
		},
		"a step that began ahead of the one before": {
			fix(shop.Fixed{Job: "C", Step: 2, Start: 2.5}), 3, 0, "C", 1, 12, "", "", "step 1 is still planned",
		},
		"a rush order": {func(inst *shop.Instance) {
			inst.Jobs = append(inst.Jobs, shop.Job{Job: "R", Product: "P", Release: new(9.0), Due: new(12.0)})
		}, 9, 2, "C", 1, 12, "", "R", ""},
		"a rush order with a deadline": {func(inst *shop.Instance) {
			inst.Jobs = append(inst.Jobs, shop.Job{Job: "R", Product: "P", Release: new(9.0), Deadline: new(12.0)})
		}, 9, 2, "R", 1, 11, "C", "", "no plan was found that keeps them"},
	} {
		inst, old := monday()
		c.change(inst)
		result := replanAt(t, inst, old, c.now, c.freeze)
		if result.Schedule == nil {
			t.Errorf("%s: no plan: %v", name, result.Notes)
			continue
		}
		var moved, late []string
		for _, move := range result.Replan.Moved {
			moved = append(moved, move.To.Job)
		}
		for _, job := range result.Replan.BecameLate {
			late = append(late, job.Job)
		}
		names := func(jobs []string) string {
			return strings.Join(slices.Compact(slices.Sorted(slices.Values(jobs))), "")
		}
		notes := strings.Join(result.Notes, "\n")
		if rowOf(result.Schedule, c.job, c.step).End != c.end || names(moved) != c.moved || names(late) != c.late ||
			!strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: moved %v, late %v, notes %q, in %v", name, moved, late, notes, result.Schedule)
		}
	}
}

func TestFinishedWorkMayLeaveTheExport(t *testing.T) {
	inst, old := monday()
	inst.Routings = inst.Routings[1:] // the saw has done A and B
	inst.Jobs = inst.Jobs[1:2]        // A is finished, and C cancelled
	result := replanAt(t, inst, old, 4, 0)
	if len(result.Notes) != 1 || !strings.Contains(result.Notes[0], "no longer lists 3 of the steps") ||
		!slices.Equal(result.Replan.Cancelled, []string{"C"}) || result.Replan.Moved != nil {
		t.Errorf("got %+v with the notes %q", result.Replan, result.Notes)
	}
}

func TestAReplannedResultStaysCheckableInEveryFile(t *testing.T) {
	inst, old := monday()
	inst.Jobs[0].Quantity, inst.Jobs[2].Job = new(1.5), "D" // so that history breaks rules
	inst.Fixed = []shop.Fixed{{Job: "D", Start: 3.5}}
	result := replanAt(t, inst, old, 3, 8)
	if r := result.Replan; inst.Check(result.Schedule).Valid() || r.Added[0] != "D" || r.Cancelled[0] != "C" {
		t.Fatalf("got %+v", r)
	}
	wednesday, _ := monday()
	wednesday.Jobs, wednesday.Start = inst.Jobs, "2026-03-02T10:00:00Z"
	for _, name := range []string{"plan.json", "plan.csv", "plan.xlsx"} {
		path := filepath.Join(t.TempDir(), name)
		if err := milp.SaveResult(path, inst, result); err != nil {
			t.Fatal(err)
		}
		loaded := casetest.Must(milp.LoadResult(path, inst, milp.LoadOptions{}))
		if checked, err := milp.Recheck(inst, loaded); err != nil || *checked.Objective != *result.Objective {
			t.Errorf("%s: got %+v, %v", name, checked, err)
		}
		loaded.Schedule[slices.Index(loaded.Schedule, rowOf(loaded.Schedule, "D", 1))].Start = 1
		if _, err := milp.Recheck(inst, loaded); err == nil || !strings.Contains(err.Error(), "before now") {
			t.Errorf("%s: a step that was moved into the past gets %v", name, err)
		}
		again := replanAt(t, wednesday, casetest.Must(milp.LoadSchedule(path, wednesday, milp.LoadOptions{})), 0.5, 0)
		if got := rowOf(again.Schedule, "B", 1).Start; got != -2 || again.Replan.Moved != nil {
			t.Errorf("%s: from a later start, B began at %v, and %+v moved", name, got, again.Replan.Moved)
		}
	}
}

func TestReplanRefuses(t *testing.T) {
	inst, old := monday()
	inst.Now = 2
	for want, options := range map[string]milp.ReplanOptions{
		"from Mon 2 Mar 08:00 on": {Now: 1}, "now is": {Now: math.NaN()}, "freeze": {Now: 2, Freeze: -1},
		"warm start": {Now: 2, Options: milp.Options{WarmStart: old}},
	} {
		if _, err := milp.Replan(t.Context(), inst, old, options); !errors.Is(err, milp.ErrBadOption) ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	other := casetest.Must(milp.Generate("tou", nil))
	if _, err := milp.Replan(t.Context(), other, old, milp.ReplanOptions{}); err == nil {
		t.Error("replans tou")
	}
}

func TestABreakdownMovesOnlyWhatItMustOrWhatGains(t *testing.T) {
	const now, day = 2040, 1440
	inst := casetest.Must(shop.Generate(shop.Config{Jobs: 40, Features: "shifts,setups,workers,pools,precedences"}))
	old := casetest.Must(milp.Solve(t.Context(), inst, briefSearch)).Schedule
	inst.Closed = append(inst.Closed, shop.Closure{Resource: "Lathe-1", From: now, To: now + day})
	result := replanAt(t, inst, old, now, 8*60)
	if len(result.Replan.Moved) == 0 {
		t.Fatal("nothing has moved")
	}
	for _, move := range result.Replan.Moved {
		back := slices.Clone(result.Schedule)
		back[slices.Index(back, move.To)] = move.From
		if got := result.Planned(inst).Check(back); got.Valid() && got.Objective <= *result.Objective {
			t.Errorf("%+v gains nothing", move)
		}
	}
}
