package factorysearch_test

import (
	"context"
	"slices"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/factorysearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// startOf is what search has before its first move.
func startOf(t *testing.T, inst *shop.Instance, earlier problems.Schedule) heuristics.Incumbent {
	method := heuristics.NewMethod("search", "",
		func(_ context.Context, inst *shop.Instance, run *heuristics.Run, _ struct{}) error {
			factorysearch.Solve(shopdata.New(inst), run)
			return nil
		})
	settings := heuristics.Settings{Threads: 1, Earlier: earlier}
	return problemtest.Solve(casetest.Ended(), t, method, inst, settings, nil).Best()
}

func TestARepairKeepsMostOfAPlan(t *testing.T) {
	const day = 1440
	inst := casetest.Must(shop.Generate(shop.Config{Jobs: 100, Load: 0.6, Features: "shifts,setups,workers,pools"}))
	old := startOf(t, inst, nil).Schedule
	down := old[slices.IndexFunc(old, func(task problems.Task) bool { return task.Start > 7*day })]
	inst.Closed = append(inst.Closed, shop.Closure{Resource: down.Machine, From: down.Start, To: down.Start + day})
	inst.Jobs = append(inst.Jobs, shop.Job{Job: "new", Product: "P1"})
	d := shopdata.New(inst)
	repaired, kept := d.Schedule(factorysearch.Repair(d, d.ReadKnown(old))), 0
	for _, task := range repaired {
		if slices.Contains(old, task) {
			kept++
		}
	}
	if err := inst.Check(repaired).Err(); err != nil || 2*kept < len(old) {
		t.Errorf("%d of %d rows are kept: %v", kept, len(old), err)
	}
}

func TestSearchStartsFromAnEarlierScheduleThatIsNoLongerValid(t *testing.T) {
	const seeds = 200
	missedWith, missedWithout := 0, 0
	for seed := range uint64(seeds) {
		inst := shoptest.Coarse(seed)
		best, optimum := shoptest.Optimum(inst)
		if best == nil {
			continue
		}
		if startOf(t, inst, append(best, problems.Task{Job: "cancelled"})).Cost > optimum+1e-6 {
			missedWith++
		}
		if startOf(t, inst, nil).Cost > optimum+1e-6 {
			missedWithout++
		}
	}
	if 5*missedWith >= missedWithout {
		t.Errorf("it misses %d optima that it is given, and %d that it is not", missedWith, missedWithout)
	}
}
