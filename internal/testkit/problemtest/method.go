package problemtest

import (
	"context"
	"math"
	"slices"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
)

// Solve runs a method, from a warm start if there is one.
func Solve(
	ctx context.Context, t Fataler, method heuristics.Method, inst problems.Instance,
	settings heuristics.Settings, start problems.Schedule,
) *heuristics.Run {
	t.Helper()
	run := heuristics.NewRun(settings)
	if start != nil {
		run.Import(inst.Check(start).Objective, start)
	}
	if err := method.Solve(ctx, inst, run); err != nil {
		t.Fatalf("%v", err)
	}
	return run
}

// Front runs a method, and fails unless every point is what the checker makes of its schedule.
func Front(
	t Fataler, method heuristics.Method, inst problems.Instance, settings heuristics.Settings,
) []heuristics.Point[problems.Schedule] {
	t.Helper()
	points := Solve(context.Background(), t, method, inst, settings, nil).Front.Points()
	for _, point := range points {
		got := inst.Check(point.Solution)
		if !got.Valid() || !Near(point.First, got.Terms["makespan"]) || !Near(point.Second, got.Terms["energy_cost"]) {
			t.Fatalf("%s: the checker says %+v of (%v, %v)", method.Name, got, point.First, point.Second)
		}
	}
	return points
}

// Search is Solve, and fails unless the checker agrees with the method's cost and the bound is no higher.
func Search(
	ctx context.Context, t Fataler, method heuristics.Method, inst problems.Instance,
	settings heuristics.Settings, start problems.Schedule,
) *heuristics.Run {
	t.Helper()
	run := Solve(ctx, t, method, inst, settings, start)
	best := run.Best()
	got := inst.Check(best.Schedule)
	if !got.Valid() || !Near(best.Cost, got.Objective) || run.Bound() > got.Objective*(1+1e-12) {
		t.Fatalf("%s claims %v with a bound of %v, and the checker says %+v", method.Name, best.Cost, run.Bound(), got)
	}
	return run
}

// MatchBruteForce fails unless a method finds the best of some schedules in a few iterations.
func MatchBruteForce(t Fataler, method heuristics.Method, inst problems.Instance, schedules []problems.Schedule) {
	t.Helper()
	optimum := Least(inst, schedules)
	run := Search(context.Background(), t, method, inst, heuristics.Settings{Threads: 1, Iterations: 2}, nil)
	if cost := run.Best().Cost; !Near(cost, optimum) {
		t.Fatalf("%s finds %v with a bound of %v, want %v: %v", method.Name, cost, run.Bound(), optimum, run.Best().Schedule)
	}
}

// TrySearch fails unless a search gives a schedule with no time, improves on it,
// repeats on several threads, and loses nothing of a warm start.
func TrySearch(t *testing.T, method heuristics.Method, inst problems.Instance) {
	t.Helper()
	solve := func(ctx context.Context, seed uint64, start problems.Schedule) heuristics.Incumbent {
		t.Helper()
		return Search(ctx, t, method, inst, heuristics.Settings{Seed: seed, Threads: 3, Iterations: 2}, start).Best()
	}
	first, brief := solve(casetest.Ended(), 1, nil), solve(t.Context(), 1, nil)
	if brief.Cost >= first.Cost {
		t.Errorf("%s goes from %v to %v", method.Name, first.Cost, brief.Cost)
	}
	if !slices.Equal(brief.Schedule, solve(t.Context(), 1, nil).Schedule) {
		t.Errorf("%s does not repeat", method.Name)
	}
	if warm := solve(t.Context(), 2, brief.Schedule); warm.Cost > brief.Cost+1e-9 {
		t.Errorf("%s turns a warm start of %v into %v", method.Name, brief.Cost, warm.Cost)
	}
}

// FindOptima fails unless a method finds every proven optimum among the reference cases.
func FindOptima[I any, P interface {
	*I
	problems.Instance
}](t *testing.T, method heuristics.Method, iterations int) {
	t.Helper()
	for _, c := range casetest.Cases(t, P(new(I)).Problem()) {
		if math.IsNaN(c.Optimum) {
			continue
		}
		settings := heuristics.Settings{Threads: 1, Iterations: iterations}
		run := Search(t.Context(), t, method, P(casetest.Load[I](t, c.Path)), settings, nil)
		if cost := run.Best().Cost; !casetest.Near(cost, c.Optimum) {
			t.Errorf("%s: got %v, want %v", c.Name, cost, c.Optimum)
		}
	}
}

// TryMethod fails unless a method that ends by itself prices its schedules as
// the checker does, gives one even with no time, improves on it, and repeats.
func TryMethod(t *testing.T, method heuristics.Method, inst problems.Instance) {
	t.Helper()
	solve := func(ctx context.Context, iterations int) heuristics.Incumbent {
		t.Helper()
		return Search(ctx, t, method, inst, heuristics.Settings{Seed: 7, Iterations: iterations}, nil).Best()
	}
	first, brief, whole := solve(casetest.Ended(), 0), solve(t.Context(), 1), solve(t.Context(), 0)
	if brief.Cost > first.Cost || whole.Cost >= brief.Cost {
		t.Errorf("%s goes from %v to %v to %v", method.Name, first.Cost, brief.Cost, whole.Cost)
	}
	if !slices.Equal(solve(t.Context(), 20).Schedule, solve(t.Context(), 20).Schedule) {
		t.Errorf("%s does not repeat", method.Name)
	}
}
