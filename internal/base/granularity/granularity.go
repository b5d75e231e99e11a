// Package granularity finds the greatest decimal number that divides all of some data.
package granularity

import "math"

const (
	// parts is the number of the finest steps in 1.
	parts = 1e9
	// largest keeps a count of parts within an int64.
	largest = 9e9
)

// Divisor collects numbers. The zero value has seen none.
type Divisor struct {
	parts     int64
	irregular bool
}

// Add takes a number in. Infinities are ignored.
func (d *Divisor) Add(value float64) {
	if d.irregular || math.IsInf(value, 0) {
		return
	}
	count, ok := countParts(math.Abs(value))
	d.irregular = !ok
	for count != 0 {
		d.parts, count = count, d.parts%count
	}
}

// Value is the greatest common divisor, or 0 if a number has more than nine
// decimals or is past 9e9, or all are 0.
func (d *Divisor) Value() float64 {
	if d.irregular {
		return 0
	}
	return float64(d.parts) / parts
}

func countParts(value float64) (count int64, ok bool) {
	for scale := 1.0; scale <= parts && value <= largest; scale *= 10 {
		scaled := value * scale
		if whole := math.Round(scaled); math.Abs(scaled-whole) <= 1e-14*scaled {
			return int64(whole) * int64(parts/scale), true
		}
	}
	return 0, false
}
