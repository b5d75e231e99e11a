package hybridbound

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems/hybridflow"
)

func never() bool { return false }

func prove(inst *hybridflow.Instance, cost float64, effort int) float64 {
	p := New(hybriddata.New(inst))
	p.Improve(cost, effort, never)
	return p.Bound()
}

// A factor of π leaves the times no grid, and so makes periods longer than a tick.
func TestBoundsNeverPassTheOptimum(t *testing.T) {
	casetest.Seeded(t, 150, func(t *rapid.T) {
		inst := hybridtest.Draw(t, 3, 2)
		factor := rapid.SampledFrom([]float64{1, 1, 1e-3, 1e6, 1.0 / 3, math.Pi}).Draw(t, "factor")
		optimum := factor * hybridtest.Optimum(inst)
		hybridtest.Scale(inst, factor)
		if bound := prove(inst, 2*optimum+factor, 2e6); bound > optimum*(1+1e-9) {
			t.Fatalf("the bound is %v, and the optimum %v", bound, optimum)
		}
	})
}

func TestEqualJobsOnOneMachine(t *testing.T) {
	for _, c := range []struct {
		jobs         int
		due, optimum float64
	}{
		{4, 0, 100},     // they end at 10, 20, 30 and 40
		{3, 100, 20},    // one is 10 early, and one 10 late
		{120, 0, 72600}, // 10 × 120 × 121 / 2, with too many jobs to remember the last
	} {
		inst, _ := hybridflow.Generate(hybridflow.Config{Jobs: c.jobs, Stages: 1, Machines: 1, MaxSetup: new(0)})
		for j := range inst.Jobs {
			inst.Jobs[j].Due, inst.Operations[j].Time = c.due, 10
		}
		if bound := prove(inst, c.optimum+5, 1e7); bound != c.optimum {
			t.Errorf("%d jobs: the bound is %v, want %v", c.jobs, bound, c.optimum)
		}
	}
}

func TestLargeReferenceCasesBeatCPSATsBound(t *testing.T) {
	for _, c := range casetest.Cases(t, "hybridflow", "large") {
		bound := prove(casetest.Load[hybridflow.Instance](t, c.Path), c.Annealer, 2e7)
		if bound <= c.LowerBound || bound > c.Annealer {
			t.Errorf("%s: the bound is %v, want one above %v and at most %v", c.Name, bound, c.LowerBound, c.Annealer)
		}
	}
}
