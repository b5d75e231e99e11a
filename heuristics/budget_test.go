package heuristics_test

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"example.com/milp/heuristics"
	"example.com/milp/problems/tou"
)

// twoPhases gives the progress of a method of two and then four turns, each an evaluation and a second long.
func twoPhases(t *testing.T, settings heuristics.Settings) (progress []float64) {
	t.Helper()
	solve := func(_ context.Context, _ *tou.Instance, run *heuristics.Run, _ struct{}) error {
		for phase, turns := range []int{2, 4} {
			for done := range run.Pace(turns, float64(phase+1)/2) {
				progress = append(progress, done)
				time.Sleep(time.Second)
				run.Evaluated()
			}
		}
		return nil
	}
	method := heuristics.NewPacedMethod("two", "", solve)
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 8*time.Second)
		defer cancel()
		if err := method.Solve(ctx, &tou.Instance{}, heuristics.NewRun(settings)); err != nil {
			t.Fatal(err)
		}
	})
	return progress
}

func TestPaceStretchesEachPhaseOverItsShareOfTheBudget(t *testing.T) {
	for _, c := range []struct {
		settings heuristics.Settings
		want     []float64
	}{
		{heuristics.Settings{}, []float64{0, 0.5, 0, 0.25, 0.5, 0.75}},
		{heuristics.Settings{Evaluations: 4}, []float64{0, 0.5, 0, 0.5}},
		{heuristics.Settings{FullTime: true}, []float64{0, 0.25, 0.5, 0.75, 0, 0.25, 0.5, 0.75}},
	} {
		if got := twoPhases(t, c.settings); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v, want %v", c.settings, got, c.want)
		}
	}
}
