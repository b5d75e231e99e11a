package splitmix

import (
	"math"
	"testing"
)

func TestDrawsHaveTheirMeans(t *testing.T) {
	const draws = 100_000
	var s Source
	for name, test := range map[string]struct {
		draw func() float64
		mean float64
	}{
		"IntN":       {func() float64 { return float64(s.IntN(5)) }, 2},
		"Float64":    {s.Float64, 0.5},
		"LogUniform": {func() float64 { return math.Log2(s.LogUniform(2, 8)) }, 2},
		"Threshold":  {func() float64 { return s.Threshold(3) }, 3},
	} {
		s = 1
		sum := 0.0
		for range draws {
			sum += test.draw()
		}
		if got := sum / draws; math.Abs(got/test.mean-1) > 0.01 {
			t.Errorf("%s: the mean is %v, want %v", name, got, test.mean)
		}
	}
}
