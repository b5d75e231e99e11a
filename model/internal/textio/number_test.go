package textio

import (
	"math"
	"strconv"
	"testing"
)

// FuzzNumber holds the short cuts in writing and reading to what strconv does.
func FuzzNumber(f *testing.F) {
	for _, value := range []float64{0, 0.1, -12.0305, 999999999.9999, -1.0 / 3, 1e15, 999999999999999, 1e-4, 5e-324,
		math.MaxFloat64, 1 << 53, 0.30000000000000004} {
		f.Add(value, strconv.FormatFloat(value, 'f', 13, 64))
	}
	f.Fuzz(func(t *testing.T, value float64, text string) {
		if got, err := ParseNumber(AppendNumber(nil, value)); math.Abs(value) <= math.MaxFloat64 &&
			(err != nil || got != value) {
			t.Errorf("%v came back as %v, %v", value, got, err)
		}
		if got, ok := parseShort([]byte(text)); ok {
			if want, err := strconv.ParseFloat(text, 64); err != nil || got != want {
				t.Errorf("%q was read as %v, want %v, %v", text, got, want, err)
			}
		}
	})
}
