package shopbound_test

import (
	"flag"
	"math"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/shopbound"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shoptest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems/shop"
)

var seeds = flag.Uint64("seeds", 1500, "how many tiny shops to draw")

func prove(inst *shop.Instance) *heuristics.Run {
	run := heuristics.NewRun(heuristics.Settings{Threads: 1})
	shopbound.Prove(shopdata.New(inst), run)
	return run
}

func TestNoBoundExceedsTheOptimumAndManyReachIt(t *testing.T) {
	feasible, reached := 0, 0
	for seed := range *seeds {
		inst := shoptest.Tiny(seed)
		run := prove(inst)
		best, optimum := shoptest.Optimum(inst)
		if best == nil {
			continue
		}
		slack := 1e-9 * max(1, math.Abs(optimum))
		if run.Obstacle() != "" || math.IsInf(run.Bound(), 0) || !(run.Bound() <= optimum+slack) {
			t.Errorf("seed %d: optimum %v, bound %v, obstacle %q", seed, optimum, run.Bound(), run.Obstacle())
		}
		feasible++
		if run.Bound() >= optimum-slack {
			reached++
		}
	}
	if reached < feasible/2 {
		t.Errorf("the bound is the optimum of only %d of %d shops", reached, feasible)
	}
}

func TestNoBoundExceedsAReferenceValue(t *testing.T) {
	for _, c := range casetest.Cases(t, "shop", "small", "large") {
		run := prove(casetest.Load[shop.Instance](t, c.Path))
		for _, known := range []float64{c.Optimum, c.CPSAT, c.Annealer} {
			if run.Obstacle() != "" || run.Bound() > known*(1+1e-9) {
				t.Errorf("%s: plan %v, bound %v, obstacle %q", c.Name, known, run.Bound(), run.Obstacle())
			}
		}
	}
}
