package hybridsearch

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/heuristics"
	"example.com/milp/internal/hybridflow/hybridtest"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/testkit/problemtest"
	"example.com/milp/problems/hybridflow"
)

func turns(iterations int) heuristics.Settings {
	return heuristics.Settings{Seed: 1, Threads: 2, Iterations: iterations}
}

func solve(t *testing.T, method heuristics.Method, inst *hybridflow.Instance, iterations int) heuristics.Incumbent {
	return problemtest.Search(t.Context(), t, method, inst, turns(iterations), nil).Best()
}

func TestMethodsSolveOddInstances(t *testing.T) {
	casetest.Seeded(t, 40, func(t *rapid.T) {
		inst := hybridtest.Draw(t, rapid.IntRange(1, 7).Draw(t, "jobs"), 3)
		hybridtest.Scale(inst, rapid.SampledFrom([]float64{1, 0, 1e-3, 1e6, 1.0 / 3, math.Pi}).Draw(t, "factor"))
		for _, method := range Methods() {
			run := problemtest.Solve(t.Context(), t, method, inst, turns(4), nil)
			cost, got := run.Best().Cost, inst.Check(run.Best().Schedule)
			if !got.Valid() || !problemtest.Near(cost, got.Objective) || run.Bound() > cost*(1+1e-9) {
				t.Fatalf("%s claims %v with a bound of %v, and the checker says %+v", method.Name, cost, run.Bound(), got)
			}
		}
	})
}

func TestSearchRepeatsAndBeatsThePapersMethods(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 14, Stages: 4})
	best := solve(t, Methods()[0], inst, 12)
	if again := solve(t, Methods()[0], inst, 12); !slices.Equal(best.Schedule, again.Schedule) {
		t.Error("search does not repeat")
	}
	for _, method := range Methods()[1:] {
		if paper := solve(t, method, inst, 0); paper.Cost <= best.Cost {
			t.Errorf("%s gets %v, and search %v", method.Name, paper.Cost, best.Cost)
		}
	}
}

func TestSearchGoesOnFromAWarmStart(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 14, Stages: 4})
	start := solve(t, Methods()[0], inst, 12)
	best := problemtest.Search(t.Context(), t, Methods()[0], inst, turns(1), start.Schedule).Best()
	if best.Cost > start.Cost {
		t.Errorf("got %v from a start of %v", best.Cost, start.Cost)
	}
}

func TestSearchGivesALargeScheduleWithNoTime(t *testing.T) {
	inst := hybridtest.Generate(hybridflow.Config{Jobs: 500, MaxSetup: new(0), Skip: 0.1})
	if run := problemtest.Search(casetest.Ended(), t, Methods()[0], inst, turns(0), nil); run.Bound() <= 0 {
		t.Errorf("the bound is %v for a cost of %v", run.Bound(), run.Best().Cost)
	}
}

func TestSearchProvesTheReferenceOptima(t *testing.T) {
	for _, c := range casetest.Cases(t, "hybridflow", "tiny", "small", "medium") {
		inst := casetest.Load[hybridflow.Instance](t, c.Path)
		run := problemtest.Search(t.Context(), t, Methods()[0], inst, turns(300), nil)
		best := run.Best()
		if !casetest.Near(best.Cost, c.Optimum) || !casetest.Near(run.Bound(), c.Optimum) {
			t.Errorf("%s: got %v with a bound of %v, want %v", c.Name, best.Cost, run.Bound(), c.Optimum)
		}
	}
}
