package ga

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// worsening starts from the costs 0 to 9. Every child by crossover costs 100, and by mutation 200.
func worsening() Problem[float64] {
	return Problem[float64]{
		Starts:    []float64{9, 8, 7, 6, 5, 4, 3, 2, 1, 0},
		Cost:      func(genome float64) float64 { return genome },
		Crossover: func(_, _ float64, _ *rand.Rand) []float64 { return []float64{100, 100} },
		Mutate:    func(float64, *rand.Rand) float64 { return 200 },
	}
}

func TestSurvival(t *testing.T) {
	for name, test := range map[string]struct {
		settings Settings
		want     []float64
	}{
		"pooled": {Settings{}, []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}},
		"generational": {
			Settings{Survival: Generational, Crossover: new(0.5), Mutation: new(0.2)},
			[]float64{0, 1, 2, 100, 100, 100, 100, 100, 200, 200},
		},
		"best is kept": {
			Settings{Survival: Generational, Crossover: new(0.0), Mutation: new(1.0)},
			[]float64{0, 200, 200, 200, 200, 200, 200, 200, 200, 200},
		},
	} {
		test.settings.Size = 10
		population := New(t.Context(), worsening(), test.settings, seeded())
		population.Step(t.Context())
		var got []float64
		for _, member := range population.Members() {
			got = append(got, member.Cost)
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

func TestSelectionChances(t *testing.T) {
	problem := worsening()
	problem.Starts = []float64{-3, -1, 0, math.NaN()}
	population := New(t.Context(), problem, Settings{Size: 4}, seeded())
	for selection, want := range map[Selection]float64{Uniform: 0.25, Roulette: 0.75, Tournament: 7.0 / 16} {
		const draws = 20000
		pick, best := population.picker(selection), 0.0
		for range draws {
			if pick() == -3 {
				best++
			}
		}
		if math.Abs(best/draws-want) > 0.02 {
			t.Errorf("selection %d picks the best with chance %v, want %v", selection, best/draws, want)
		}
	}
}

func TestEndedContextStillGivesOneIndividual(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if best := Minimize(ctx, worsening(), Settings{}, seeded()); best.Cost != 9 {
		t.Errorf("got %v, want the first start", best)
	}
}
