package shopbound_test

import (
	"flag"
	"math"
	"strconv"
	"strings"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shop/factorysearch"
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

func TestNoBoundExceedsAPlanOfABusyShop(t *testing.T) {
	features := []string{"all", "setups,workers,pools", "shifts,routes,fixed,deadlines", "tariff,power_cap,earliness"}
	for seed := range *seeds / 50 {
		inst := casetest.Must(shop.Generate(shop.Config{
			Jobs: 4 + int(seed%9), Machines: 1 + int(seed%7), Load: 4, Features: features[seed%4], Seed: seed + 1,
		}))
		run, search := prove(inst), heuristics.NewRun(heuristics.Settings{Threads: 1, Iterations: 3})
		factorysearch.Solve(shopdata.New(inst), search)
		if cost := search.Best().Cost; run.Obstacle() != "" || run.Bound() > cost+1e-9*math.Abs(cost) {
			t.Errorf("seed %d: plan %v, bound %v, obstacle %q", seed, cost, run.Bound(), run.Obstacle())
		}
	}
}

// queue has ten jobs of one length for one machine.
func queue(length float64) *shop.Instance {
	inst := &shop.Instance{}
	for j := range 10 {
		name := "J" + strconv.Itoa(j)
		inst.Jobs = append(inst.Jobs, shop.Job{Job: name})
		inst.Operations = append(inst.Operations, shop.Operation{Job: name, Machine: "Saw", Time: &length})
	}
	return inst
}

func TestTheBacklogOfOneMachineIsSeenHoweverManyTicksItLasts(t *testing.T) {
	for _, length := range []float64{100, 1e12} {
		inst := queue(length)
		inst.MakespanWeight, inst.FlowWeight, inst.Jobs[0].Release = new(0.0), 1, new(-1.0)
		// Jobs count as partly done, which saves each half of its length but for the first.
		if got, optimum := prove(inst).Bound(), 55*length+1; got > optimum || got < 0.9*optimum {
			t.Errorf("the bound is %v, and the optimum %v", got, optimum)
		}
	}
}

func TestAnOverloadBeforeDeadlinesNamesItsJobsAndItsMachine(t *testing.T) {
	inst := queue(2)
	for j := range 3 {
		inst.Jobs[j].Deadline = new(6.0)
	}
	if got := prove(inst).Obstacle(); got != "" {
		t.Errorf("three jobs just fit, but %s", got)
	}
	inst.Jobs[3].Deadline = new(6.0)
	got := prove(inst).Obstacle()
	for name, named := range map[string]bool{"Saw": true, "J0": true, "J3": true, "J4": false} {
		if strings.Contains(got, name) != named {
			t.Errorf("%q is wrong about %s", got, name)
		}
	}
}
