package shoptest_test

import (
	"flag"
	"reflect"
	"testing"

	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

var seeds = flag.Uint64("seeds", 1000, "how many tiny shops to draw")

func TestTinyShopsAreValidAndMostlyFeasibleAndObstaclesAreSound(t *testing.T) {
	infeasible, named := 0, 0
	for seed := range *seeds {
		inst := shoptest.Tiny(seed)
		if err := inst.Validate(); err != nil || !reflect.DeepEqual(inst, shoptest.Tiny(seed)) {
			t.Fatalf("seed %d is invalid or does not repeat: %v", seed, err)
		}
		best, _ := shoptest.Optimum(inst)
		switch obstacle := inst.Obstacle(); {
		case best != nil && obstacle != "":
			t.Fatalf("seed %d has the schedule %+v, but %s", seed, best, obstacle)
		case obstacle != "":
			infeasible, named = infeasible+1, named+1
		case best == nil:
			infeasible++
		}
	}
	t.Logf("%d of %d have no schedule, and %d of those an obstacle", infeasible, *seeds, named)
	if share := float64(infeasible) / float64(*seeds); share < 0.05 || share > 0.3 || 2*named < infeasible {
		t.Error("want 5 to 30 % without a schedule, and an obstacle for most of those")
	}
}

func TestOptimumWaitsForACheapHourAndKeepsTheCap(t *testing.T) {
	inst := &shop.Instance{
		PowerCap: new(40.0), MakespanWeight: new(0.0),
		Tariff: []tou.Period{{Length: 2, Price: 3}, {Length: 1, Price: -1}, {Length: 1, Price: 1}},
		Operations: []shop.Operation{
			{Job: "A", Machine: "large oven", Time: new(1.0), Power: 30},
			{Job: "B", Machine: "small oven", Time: new(1.0), Power: 20},
		},
	}
	// Only one oven fits under the cap. The stronger takes the hour at -1, and the other one at 1: -30 + 20.
	if _, optimum := shoptest.Optimum(inst); optimum != -10 {
		t.Errorf("got %v, want -10", optimum)
	}
}

func TestAStepOfNoLengthNeedsAMomentAtWhichItsMachineAndWorkerAreOpen(t *testing.T) {
	inst := &shop.Instance{
		Start:      "2026-03-02T00:00:00Z",
		Operations: []shop.Operation{{Job: "A", Machine: "M", Worker: "V", Time: new(0.0)}},
		Shifts: []shop.Shift{
			{Resource: "M", Days: "Mon-Fri", From: "06:00", To: "14:00"},
			{Resource: "V", Days: "Mon-Fri", From: "14:00", To: "22:00"},
		},
	}
	if best, _ := shoptest.Optimum(inst); best != nil {
		t.Errorf("got %+v", best)
	}
	for _, seed := range []uint64{20307, 32432} { // in which only one of the ways is like that
		if best, _ := shoptest.Optimum(shoptest.Tiny(seed)); best != nil && !shoptest.Tiny(seed).Check(best).Valid() {
			t.Errorf("seed %d: got %+v", seed, best)
		}
	}
}
