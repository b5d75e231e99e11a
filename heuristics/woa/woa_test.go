package woa

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
)

func TestMovesFollowTheEquations(t *testing.T) {
	whale := []float64{encircle(1, 4, 0.5, 1.5)}
	if whale[0] != 1.5 { // 4 − 0.5·|1.5·4 − 1|
		t.Errorf("encircling gives %v", whale[0])
	}
	pod := Pod{spiral: 2, best: []float64{4}}
	pod.spiralIn(whale, 0.5)
	if want := 4 - 2.5*math.E; math.Abs(whale[0]-want) > 1e-12 { // |4 − 1.5|·exp(1)·cos(π) + 4
		t.Errorf("the spiral gives %v, want %v", whale[0], want)
	}
}

func TestWhalesStayInTheUnitBox(t *testing.T) {
	problem := Problem{Dimensions: 2, Cost: func(x []float64) float64 { return x[0] - x[1] }}
	if best, cost := Minimize(t.Context(), problem, Settings{}, rand.New(rand.NewPCG(1, 2))); cost != -1 {
		t.Errorf("got %v at %v, want the corner (0, 1)", cost, best)
	}
}

func TestEndedContextStillGivesAPosition(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	problem := Problem{Dimensions: 1, Starts: [][]float64{{0.25}}, Cost: func([]float64) float64 { return math.NaN() }}
	best, cost := Minimize(ctx, problem, Settings{}, rand.New(rand.NewPCG(1, 2)))
	if best[0] != 0.25 || !math.IsInf(cost, 1) {
		t.Errorf("got %v at %v, want the start at no finite cost", cost, best)
	}
}

// With every coordinate alike, only a coefficient of each dimension's own can set them apart.
func TestCoefficientsAreVectorsUnlessScalar(t *testing.T) {
	for _, scalar := range []bool{false, true} {
		apart := false
		problem := Problem{Dimensions: 2, Starts: [][]float64{{0.2, 0.2}, {0.6, 0.6}}, Cost: func(x []float64) float64 {
			apart = apart || x[0] != x[1]
			return math.Abs(x[0] - 0.5)
		}}
		Minimize(t.Context(), problem, Settings{Whales: 2, Iterations: 20, Scalar: scalar}, rand.New(rand.NewPCG(1, 2)))
		if apart == scalar {
			t.Errorf("scalar %v: the coordinates came apart: %v", scalar, apart)
		}
	}
}
