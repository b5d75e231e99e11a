package granularity

import (
	"math"
	"testing"
)

func TestDivisor(t *testing.T) {
	tenth := 0.1
	for _, test := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{12, -18, 0, math.Inf(1)}, 6},
		{[]float64{3 * tenth, 1.25}, 0.05},
		{[]float64{3e6, 0.002}, 0.002},
		{[]float64{1.0 / 3, 1}, 0},
		{[]float64{1e12}, 0},
		{[]float64{0}, 0},
	} {
		var divisor Divisor
		for _, value := range test.values {
			divisor.Add(value)
		}
		if got := divisor.Value(); got != test.want {
			t.Errorf("%v: got %v, want %v", test.values, got, test.want)
		}
	}
}
