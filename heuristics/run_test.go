package heuristics_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/milp/heuristics"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

func named(job string) func() problems.Schedule {
	return func() problems.Schedule { return problems.Schedule{{Job: job}} }
}

func TestATieGoesToTheLowerWorkerWhoeverIsFirst(t *testing.T) {
	for first := range 2 {
		run, offered := heuristics.NewRun(heuristics.Settings{Threads: 2}), make(chan struct{})
		run.Parallel(func(w *heuristics.Worker) {
			if w.ID == first {
				defer close(offered)
			} else {
				<-offered
			}
			w.Offer(5, named([]string{"lower", "higher"}[w.ID]))
		})
		if got := run.Best().Schedule[0].Job; got != "lower" {
			t.Errorf("with worker %d first the best is the %s one's", first, got)
		}
	}
}

func TestARunEndsByItsIterationsOrItsGap(t *testing.T) {
	turns := func(settings heuristics.Settings) (count int) {
		run := heuristics.NewRun(settings)
		run.Prove(90)
		for turn := range run.Iterate() {
			run.Offer(float64(110-turn), named("J"))
			count++
		}
		return count
	}
	if got := turns(heuristics.Settings{Iterations: 4}); got != 4 {
		t.Errorf("%d turns, want 4", got)
	}
	// The 11th turn offers 100, which is within a tenth of the bound.
	if got := turns(heuristics.Settings{Gap: 0.1}); got != 11 {
		t.Errorf("%d turns, want 11", got)
	}
}

func TestEachWorkerSeesAnImportOnce(t *testing.T) {
	run := heuristics.NewRun(heuristics.Settings{Threads: 3})
	run.Import(5, named("better")())
	run.Import(6, named("worse")())
	run.Parallel(func(w *heuristics.Worker) {
		if first, second := w.Imported(), w.Imported(); len(first) != 1 || first[0].Job != "better" || second != nil {
			t.Errorf("worker %d got %v, then %v", w.ID, first, second)
		}
	})
}

func TestParametersHaveDefaultsAndLimits(t *testing.T) {
	type params struct {
		Size int     `json:"size" default:"10" min:"2"`
		Rate float64 `json:"rate" default:"0.5" max:"1"`
	}
	var got params
	method := heuristics.NewMethod("m", "", func(_ context.Context, _ *tou.Instance, _ *heuristics.Run, p params) error {
		got = p
		return nil
	})
	run := heuristics.NewRun(heuristics.Settings{Params: map[string]string{"rate": "0"}})
	if err := method.Solve(t.Context(), &tou.Instance{}, run); err != nil || got != (params{Size: 10}) {
		t.Errorf("got %+v, %v", got, err)
	}
	for pair, want := range map[[2]string]string{
		{"size", "1"}: "at least 2", {"size", "2.5"}: "whole", {"rate", "NaN"}: "at most 1", {"sise", "3"}: `"size"?`,
	} {
		err := method.CheckParams(map[string]string{pair[0]: pair[1]})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: error = %v, want %q", pair, err, want)
		}
	}
}

func TestAnArchiveKeepsExactlyTheEfficientPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var archive heuristics.Archive[int]
		var all [][2]float64
		for range rng.IntN(20) {
			code := rng.IntN(64)
			all = append(all, [2]float64{float64(code / 8), float64(code % 8)})
			archive.Offer(float64(code/8), float64(code%8), func() int { return code })
		}
		want := slices.DeleteFunc(slices.Clone(all), func(p [2]float64) bool {
			return slices.ContainsFunc(all, func(q [2]float64) bool { return q != p && q[0] <= p[0] && q[1] <= p[1] })
		})
		slices.SortFunc(want, func(p, q [2]float64) int { return int(p[0] - q[0]) })
		var got [][2]float64
		for _, point := range archive.Points() {
			got = append(got, [2]float64{point.First, point.Second})
		}
		want = slices.Compact(want)
		if !slices.Equal(got, want) {
			t.Fatalf("kept %v, want %v", got, want)
		}
	}
}
