package heuristics

import "testing"

func TestRoundsGrowAndEndWithTheLimit(t *testing.T) {
	for _, c := range []struct {
		now, limit float64
		limited    bool
		want       Round
	}{
		{0, 10, true, Round{0, 0, 0.625}},
		{1, 10, true, Round{0.625, 1, 2.5}},
		{9, 10, true, Round{2.5, 9, 10}},
		{11, 10, true, Round{2.5, 10, 10}},
		{1, 1.5, true, Round{0, 1, 1.5}},
		{3, 4096, true, Round{1, 3, 4}},
		{3, 0, false, Round{2, 3, 8}},
	} {
		if got := roundAt(c.now, c.limit, c.limited); got != c.want {
			t.Errorf("at %v of %v: got %+v, want %+v", c.now, c.limit, got, c.want)
		}
	}
	if got := roundAt(1, -1, true).Progress(); got != 1 {
		t.Errorf("a run whose deadline had passed has the progress %v", got)
	}
}

func TestAnIterationLimitIsOneRound(t *testing.T) {
	if got := NewRun(Settings{Iterations: 8}).Round(2); got.Progress() != 0.25 || got.Left() != 0.75 {
		t.Errorf("got %+v, want a quarter of the only round", got)
	}
}
