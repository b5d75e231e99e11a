package sa_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"example.com/milp/heuristics/sa"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// walk moves one place at a time over a list of costs.
func walk(costs ...float64) sa.Problem[int] {
	return sa.Problem[int]{
		Cost:     func(at int) float64 { return costs[at] },
		Neighbor: func(at int, random *rand.Rand) int { return min(max(at+2*random.IntN(2)-1, 0), len(costs)-1) },
	}
}

func TestOnlyAWarmChainClimbs(t *testing.T) {
	hill := walk(1, 3, 5, 3, 0)
	if at, cost := sa.Minimize(t.Context(), hill, sa.Settings{}, seeded()); at != 4 || cost != 0 {
		t.Errorf("a warm chain ends at %d for %v, want 4 for 0", at, cost)
	}
	if at, _ := sa.Minimize(t.Context(), hill, sa.Settings{Initial: 1e-6}, seeded()); at != 0 {
		t.Errorf("a cold chain ends at %d, want the start", at)
	}
}

func TestLeavesAnImpossibleStart(t *testing.T) {
	for _, impossible := range []float64{math.Inf(1), math.NaN()} {
		_, cost := sa.Minimize(t.Context(), walk(impossible, impossible, 2, 1), sa.Settings{Neighbors: -1}, seeded())
		if cost != 1 {
			t.Errorf("from %v the cost is %v, want 1", impossible, cost)
		}
	}
}

func TestCoolsGeometrically(t *testing.T) {
	chain := sa.New(t.Context(), walk(0), sa.Settings{Temperatures: 3, Initial: 80, Final: 10}, seeded())
	for _, want := range []float64{80, 40, 20, 10} {
		if got := chain.Temperature(); math.Abs(got-want) > 1e-9 {
			t.Errorf("temperature %v, want %v", got, want)
		}
		chain.Step(t.Context())
	}
}

func TestTakesAWorseNeighborByTheMetropolisRule(t *testing.T) {
	const tries = 20000
	height := 0
	stairs := sa.Problem[int]{
		Cost:     func(step int) float64 { return float64(step) },
		Neighbor: func(step int, _ *rand.Rand) int { height = step; return step + 1 },
	}
	sa.Minimize(t.Context(), stairs, sa.Settings{Temperatures: 1, Neighbors: tries, Initial: 2}, seeded())
	if got, want := float64(height)/tries, math.Exp(-0.5); math.Abs(got-want) > 0.02 {
		t.Errorf("took %.3f of the steps up, want %.3f", got, want)
	}
}

func TestStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	problem := walk(3, 2, 1)
	problem.Cost = func(int) float64 {
		calls++
		if calls == 5 {
			cancel()
		}
		return -float64(calls)
	}
	if _, cost := sa.Minimize(ctx, problem, sa.Settings{Initial: 1}, seeded()); calls != 5 || cost != -5 {
		t.Errorf("%d calls and cost %v, want 5 and -5", calls, cost)
	}
}
