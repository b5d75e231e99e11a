package jobtest

import (
	"context"
	"slices"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/problems"
)

// TryMethod fails unless a method that ends by itself prices its schedules as
// the checker does, gives one even with no time, improves on it, and repeats.
func TryMethod(t *testing.T, method heuristics.Method, inst problems.Instance) {
	t.Helper()
	solve := func(ctx context.Context, iterations int) heuristics.Incumbent {
		t.Helper()
		run := heuristics.NewRun(heuristics.Settings{Seed: 7, Iterations: iterations})
		if err := method.Solve(ctx, inst, run); err != nil {
			t.Fatal(err)
		}
		best := run.Best()
		if got := inst.Check(best.Schedule); !got.Valid() || !Near(best.Cost, got.Objective) {
			t.Fatalf("%s claims %v, and the checker says %+v", method.Name, best.Cost, got)
		}
		return best
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	first, brief, whole := solve(ended, 0), solve(t.Context(), 1), solve(t.Context(), 0)
	if brief.Cost > first.Cost || whole.Cost >= brief.Cost {
		t.Errorf("%s goes from %v to %v to %v", method.Name, first.Cost, brief.Cost, whole.Cost)
	}
	if !slices.Equal(solve(t.Context(), 20).Schedule, solve(t.Context(), 20).Schedule) {
		t.Errorf("%s does not repeat", method.Name)
	}
}
