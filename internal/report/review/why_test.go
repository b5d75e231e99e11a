package review_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/internal/report/review"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// The checker must refuse each start that a cause is blamed for, by that cause's rule, and accept the others.
func TestTheCheckerBearsOutEveryReason(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(600) {
		inst := shoptest.Tiny(seed)
		testReasons(t, inst, rand.New(rand.NewPCG(seed, 0)), seen)
	}
	for seed := range 4 {
		inst, err := milp.Generate("shop", map[string]string{"jobs": "12", "load": "3", "seed": fmt.Sprint(seed)})
		if err != nil {
			t.Fatal(err)
		}
		testReasons(t, inst.(*shop.Instance), rand.New(rand.NewPCG(uint64(seed), 1)), seen)
	}
	for _, rule := range []string{
		"closed", "pause", "machine", "worker", "pool", "power", "setup", "fixed", "price", "none",
	} {
		if seen[rule] == 0 {
			t.Errorf("no wait had the cause %s: %v", rule, seen)
		}
	}
}

func testReasons(t *testing.T, inst *shop.Instance, random *rand.Rand, seen map[string]int) {
	t.Helper()
	result, err := milp.Solve(t.Context(), inst, milp.Options{Method: "search", Iterations: 1, Threads: 1})
	if err != nil || len(result.Schedule) == 0 {
		return
	}
	makeAllLate(inst)
	v, err := review.New(inst, result.Schedule, false)
	if err != nil {
		t.Fatal(err)
	}
	evaluation := inst.Check(result.Schedule)
	if late := evaluation.Terms["late_jobs"]; int(late) != len(v.Late) {
		t.Errorf("%s: %d orders are late, and %v for the checker", inst.Name, len(v.Late), late)
	}
	for i, delay := range v.Delays() {
		waited := 0.0
		for _, link := range delay.Chain {
			if link.Task.Order == v.Late[i] {
				waited += link.Waited
			}
		}
		if math.Abs(waited-delay.Waited()) > 1e-4 || delay.Reason == "" {
			t.Errorf("%s: %s waits %v, and %v of it is explained by %q", inst.Name, v.Late[i].Name, waited, delay.Waited(),
				delay.Reason)
		}
		for _, link := range delay.Chain[len(delay.Chain)-len(v.Late[i].Tasks):] {
			for rule, span := range v.Stretches(link) {
				seen[rule]++
				// A free stretch is judged by its first moment. Any other must hold throughout.
				start := span.From
				if rule != "none" && rule != "price" {
					start += span.Length() * (0.01 + 0.98*random.Float64())
				}
				if found := startingAt(inst, result.Schedule, link.Task, start, evaluation); !bearsOut(found, rule) {
					t.Errorf("%s: %v at %v: the cause is %s, and the checker finds %v",
						inst.Name, link.Task.Task, start, rule, found)
				}
			}
		}
	}
}

// makeAllLate changes no rule that a schedule must keep.
func makeAllLate(inst *shop.Instance) {
	orders := inst.Orders()
	for i := range inst.Operations {
		inst.Operations[i].Due = nil
	}
	for _, order := range orders {
		i := slices.IndexFunc(inst.Jobs, func(job shop.Job) bool { return job.Job == order.Job })
		if i < 0 {
			i, inst.Jobs = len(inst.Jobs), append(inst.Jobs, shop.Job{Job: order.Job})
		}
		inst.Jobs[i].Due = new(order.Release)
	}
}

// startingAt lists the rules that a task breaks when it alone moves, and "price" if energy then costs more.
func startingAt(
	inst *shop.Instance, schedule problems.Schedule, task *review.Task, start float64, before problems.Evaluation,
) (found []string) {
	moved := slices.Clone(schedule)
	for i := range moved {
		moved[i].SetupStart = 0
	}
	moved[task.Row-1].Start, moved[task.Row-1].End = start, task.Facts.Closed.End(start, task.Work(), false)
	after := inst.Check(moved)
	for _, violation := range after.Violations {
		switch rule := violation.Rule; {
		case rule == "overlap":
			found = append(found, strings.Fields(violation.Message)[1])
		case rule != "setup" || violation.Row == task.Row || violation.OtherRow == task.Row:
			found = append(found, rule)
		}
	}
	if after.Terms["energy_cost"] > before.Terms["energy_cost"]+1e-9 {
		found = append(found, "price")
	}
	return found
}

func bearsOut(found []string, rule string) bool {
	switch rule {
	case "none":
		return len(found) == 0 || slices.Equal(found, []string{"price"})
	case "price":
		return slices.Equal(found, []string{"price"})
	case "machine":
		return slices.Contains(found, "machine") || slices.Contains(found, "setup")
	}
	return slices.Contains(found, rule)
}
