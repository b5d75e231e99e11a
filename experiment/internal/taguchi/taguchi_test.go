package taguchi

import (
	"math"
	"slices"
	"testing"
)

func TestArraysHaveTheirTextbookSizesAndAreOrthogonal(t *testing.T) {
	for _, c := range []struct {
		levels []int
		trials int
	}{
		{[]int{6}, 6}, {[]int{2, 2, 2}, 4}, {slices.Repeat([]int{2}, 7), 8}, {[]int{3, 3, 3, 3}, 9}, {[]int{2, 3, 3}, 9},
		{slices.Repeat([]int{4}, 5), 16}, {slices.Repeat([]int{5}, 6), 25},
		{slices.Repeat([]int{3}, 13), 27}, {[]int{6, 2}, 49},
	} {
		array, err := Array(c.levels)
		if err != nil || len(array) != c.trials {
			t.Fatalf("%v: %d trials, %v; want %d", c.levels, len(array), err, c.trials)
		}
		for a := range c.levels {
			for b := range a {
				first, second, both := map[int]int{}, map[int]int{}, map[[2]int]int{}
				for _, row := range array {
					first[row[a]]++
					second[row[b]]++
					both[[2]int{row[a], row[b]}]++
				}
				for pair, count := range both {
					if count*c.trials != first[pair[0]]*second[pair[1]] || len(both) != c.levels[a]*c.levels[b] {
						t.Fatalf("%v: columns %d and %d are not orthogonal", c.levels, a, b)
					}
				}
			}
		}
	}
}

func TestMainEffectsRecoverAnAdditiveResponse(t *testing.T) {
	levels, truth := []int{3, 2, 3}, [][]float64{{0, 5, 1}, {2, 0}, {0, 0, -4}}
	array, _ := Array(levels)
	ratios := make([]float64, len(array))
	for trial, row := range array {
		for factor, level := range row {
			ratios[trial] += truth[factor][level]
		}
	}
	for factor, effects := range MainEffects(array, levels, ratios) {
		for level := range effects {
			if math.Abs(effects[level]-effects[0]-(truth[factor][level]-truth[factor][0])) > 1e-12 {
				t.Errorf("factor %d has effects %v, want the differences of %v", factor, effects, truth[factor])
			}
		}
	}
}

func TestSignalToNoise(t *testing.T) {
	// The mean square of 2 and 14 is 100.
	if got := SignalToNoise([]float64{2, 14}); math.Abs(got+20) > 1e-12 {
		t.Errorf("got %v, want -20", got)
	}
}
