package pso

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
)

func slope() Problem {
	return Problem{Dimensions: 1, Lower: -5, Upper: 5, Cost: func(x []float64) float64 { return x[0] }}
}

func TestLimitsHoldAndInertiaIsDamped(t *testing.T) {
	swarm := New(t.Context(), slope(), Settings{Inertia: 1, Damping: 0.5, MaxSpeed: 0.75}, rand.New(rand.NewPCG(1, 2)))
	for range 20 {
		swarm.Step(t.Context())
		for _, p := range swarm.Particles {
			if math.Abs(p.Position[0]) > 5 || math.Abs(p.Velocity[0]) > 0.75 {
				t.Fatalf("%+v is past its limits", p)
			}
		}
	}
	if got := swarm.settings.Inertia; got != 1.0/(1<<20) {
		t.Errorf("inertia is %v after 20 halvings", got)
	}
	if allocations := testing.AllocsPerRun(5, func() { swarm.Step(context.Background()) }); allocations > 0 {
		t.Errorf("a step allocates %v times", allocations)
	}
}

func TestVariedPositionIsJudged(t *testing.T) {
	problem := slope()
	problem.Vary = func(swarm *Swarm, particle int, _ *rand.Rand) { swarm.Particles[particle].Position[0] = -99 }
	_, cost := Minimize(t.Context(), problem, Settings{Particles: 1, Iterations: 1}, rand.New(rand.NewPCG(1, 2)))
	if cost != -5 {
		t.Errorf("got %v, want the edge of the box", cost)
	}
}

func TestEndedContextStillGivesTheStart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	problem := slope()
	problem.Starts = [][]float64{{4}}
	if _, cost := Minimize(ctx, problem, Settings{}, rand.New(rand.NewPCG(1, 2))); cost != 4 {
		t.Errorf("got %v, want 4", cost)
	}
}
