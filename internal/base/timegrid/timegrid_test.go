package timegrid

import (
	"math"
	"slices"
	"testing"
)

func TestTheStepDividesEveryValue(t *testing.T) {
	tenth := 0.1
	for _, test := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{12, -18, 0, math.Inf(1)}, 6},
		{[]float64{3 * tenth, 1.25}, 0.05},
		{[]float64{3e6, 0.002}, 0.002},
		{[]float64{1.0 / 3, 1}, 1.0 / 3},
		{[]float64{math.Pi, 1}, 0},
		{[]float64{1e14}, 0},
		{[]float64{0}, 0},
	} {
		if got := Of(test.values).Step(); got != test.want {
			t.Errorf("%v: got %v, want %v", test.values, got, test.want)
		}
	}
	if got := Of([]float64{tenth}).Snap(3 * tenth); got != 0.3 {
		t.Errorf("three tenths are %v", got)
	}
}

func TestTicksEncloseEveryTime(t *testing.T) {
	for _, test := range []struct {
		times   []float64
		tick    float64
		rounded bool
	}{
		{[]float64{6, 0, 9}, 3, false},
		{[]float64{0.25, 1.1}, 0.05, false},
		{[]float64{1e-12, 3e-12}, 1e-17, false},
		{[]float64{0}, 1e-6, false},
		{[]float64{1e6, 0.5}, 1, true},
		{[]float64{math.Pi, 1}, 1e-5, true},
	} {
		clock := NewClock(test.times, slices.Max(test.times), 1<<20)
		if clock.Time(1) != test.tick || clock.Rounded != test.rounded {
			t.Errorf("%v: got the tick %v, rounded %v", test.times, clock.Time(1), clock.Rounded)
		}
		for _, time := range test.times {
			low, high := clock.Floor(time), clock.Ceil(time)
			if clock.Time(low) > time || clock.Time(high) < time || high-low > 1 {
				t.Errorf("%v is not between the ticks %d and %d", time, low, high)
			}
		}
	}
}

func TestTimesThatFitTogetherAlsoFitInTheShortestTicks(t *testing.T) {
	for root := 2.0; root < 200; root++ {
		part := math.Sqrt(root)
		clock := NewClock([]float64{part, 2 * part, 3 * part}, 4*part, 1<<50)
		if sum, whole := clock.Floor(part)+clock.Floor(2*part), clock.Ceil(3*part); sum > whole {
			t.Errorf("once and twice %v are %d ticks, and three times only %d", part, sum, whole)
		}
	}
}
