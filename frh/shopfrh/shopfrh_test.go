package shopfrh_test

import (
	"flag"
	"slices"
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/frh/shopfrh"
	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shopmodel"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

var seeds = flag.Uint64("seeds", 60, "how many tiny shops to draw")

func method(t *testing.T) heuristics.Method {
	backendtest.Require(t, highs.Backend{})
	return shopfrh.Methods(highs.Backend{})[0]
}

// The window grows from two operations, so the run passes through stretches and ends with the whole shop.
func TestNeverFailsOnAFeasibleShopAndProvesNothingFalse(t *testing.T) {
	settings := heuristics.Settings{Threads: 1, Params: map[string]string{"window": "2", "stretch": "1"}}
	for seed := range *seeds {
		inst := shoptest.Coarse(seed)
		best, optimum := shoptest.Optimum(inst)
		var poor problems.Schedule
		if d := shopdata.New(inst); shopmodel.Valid(inst, d, shopmodel.Dispatch(d)) {
			poor = d.Schedule(shopmodel.Dispatch(d))
		}
		run := problemtest.Solve(t.Context(), t, method(t), inst, settings, poor)
		if proven := run.Obstacle() != ""; proven && best != nil || !proven && best == nil && run.Notes() == nil {
			t.Fatalf("seed %d: got the obstacle %q and %q, but the optimum is %v", seed, run.Obstacle(), run.Notes(), optimum)
		}
		got := inst.Check(run.Best().Schedule)
		if best != nil && (!got.Valid() || !problemtest.Near(run.Best().Cost, got.Objective) || run.Bound() > optimum+1e-6) {
			t.Fatalf("seed %d: got %+v with the bound %v, but the optimum is %v", seed, got, run.Bound(), optimum)
		}
	}
}

func TestASweepImprovesAPoorPlanAndRepeats(t *testing.T) {
	settings := heuristics.Settings{Iterations: 1, Params: map[string]string{"window": "6", "stretch": "3"}}
	for _, features := range []string{"setups,routes,precedences", "shifts,workers,pools,earliness"} {
		inst := casetest.Must(shop.Generate(shop.Config{Jobs: 6, Load: 3, Features: features}))
		d := shopdata.New(inst)
		poor := shopmodel.Dispatch(d)
		sweep := func() heuristics.Incumbent {
			return problemtest.Search(t.Context(), t, method(t), inst, settings, d.Schedule(poor)).Best()
		}
		if swept := sweep(); swept.Cost >= d.Cost(poor) || !slices.Equal(sweep().Schedule, swept.Schedule) {
			t.Errorf("%s: frh goes from %v to %v, or does not repeat", features, d.Cost(poor), swept.Cost)
		}
	}
}

func TestThereIsAPlanEvenWithNoTime(t *testing.T) {
	inst := casetest.Must(shop.Generate(shop.Config{Features: "shifts,setups,workers"}))
	problemtest.Search(casetest.Ended(), t, method(t), inst, heuristics.Settings{}, nil)
}
