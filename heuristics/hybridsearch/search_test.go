package hybridsearch

import (
	"context"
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

// solve fails unless the checker agrees with the method.
func solve(
	ctx context.Context, t problemtest.Fataler, method heuristics.Method, inst *hybridflow.Instance, run *heuristics.Run,
) heuristics.Incumbent {
	t.Helper()
	if err := method.Solve(ctx, inst, run); err != nil {
		t.Fatalf("%v", err)
	}
	best := run.Best()
	if got := inst.Check(best.Schedule); !got.Valid() || !problemtest.Near(best.Cost, got.Objective) {
		t.Fatalf("%s claims %v, and the checker says %+v", method.Name, best.Cost, got)
	}
	return best
}

func turns(iterations int) *heuristics.Run {
	return heuristics.NewRun(heuristics.Settings{Seed: 1, Threads: 2, Iterations: iterations})
}

func TestMethodsSolveOddInstances(t *testing.T) {
	ctx := t.Context()
	casetest.Seeded(t, 40, func(t *rapid.T) {
		inst := hybridtest.Draw(t, rapid.IntRange(1, 7).Draw(t, "jobs"), 3)
		hybridtest.Scale(inst, rapid.SampledFrom([]float64{1, 0, 1e-3, 1e6, 1.0 / 3, math.Pi}).Draw(t, "factor"))
		for _, method := range Methods() {
			run := turns(4)
			if best := solve(ctx, t, method, inst, run); run.Bound() > best.Cost*(1+1e-9) {
				t.Fatalf("the bound %v is above the cost %v", run.Bound(), best.Cost)
			}
		}
	})
}

func TestSearchRepeatsAndBeatsThePapersMethods(t *testing.T) {
	inst := hybridtest.Generate(t, hybridflow.Config{Jobs: 14, Stages: 4})
	best := solve(t.Context(), t, Methods()[0], inst, turns(12))
	if again := solve(t.Context(), t, Methods()[0], inst, turns(12)); !slices.Equal(best.Schedule, again.Schedule) {
		t.Error("search does not repeat")
	}
	for _, method := range Methods()[1:] {
		if paper := solve(t.Context(), t, method, inst, turns(0)); paper.Cost <= best.Cost {
			t.Errorf("%s gets %v, and search %v", method.Name, paper.Cost, best.Cost)
		}
	}
}

func TestSearchGoesOnFromAWarmStart(t *testing.T) {
	inst := hybridtest.Generate(t, hybridflow.Config{Jobs: 14, Stages: 4})
	start := solve(t.Context(), t, Methods()[0], inst, turns(12))
	run := turns(1)
	run.Import(start.Cost, start.Schedule)
	if best := solve(t.Context(), t, Methods()[0], inst, run); best.Cost > start.Cost {
		t.Errorf("got %v from a start of %v", best.Cost, start.Cost)
	}
}

func TestSearchGivesALargeScheduleWithNoTime(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	run := turns(0)
	inst := hybridtest.Generate(t, hybridflow.Config{Jobs: 500, MaxSetup: new(0), Skip: 0.1})
	best := solve(ended, t, Methods()[0], inst, run)
	if bound := run.Bound(); bound <= 0 || bound > best.Cost {
		t.Errorf("the bound is %v for a cost of %v", bound, best.Cost)
	}
}

func TestSearchProvesTheReferenceOptima(t *testing.T) {
	for _, c := range casetest.Cases(t, "hybridflow", "tiny", "small", "medium") {
		run := turns(300)
		best := solve(t.Context(), t, Methods()[0], casetest.Load[hybridflow.Instance](t, c.Path), run)
		if !casetest.Near(best.Cost, c.Optimum) || !casetest.Near(run.Bound(), c.Optimum) {
			t.Errorf("%s: got %v with a bound of %v, want %v", c.Name, best.Cost, run.Bound(), c.Optimum)
		}
	}
}
