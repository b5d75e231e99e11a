// Package timegrid finds the step that divides some numbers, and counts times in such steps.
package timegrid

import "math"

const (
	// roundoff is the relative error that a few operations on a decimal number can leave.
	roundoff = 4e-15
	// mostParts is the largest count at which roundoff still tells whole numbers from others.
	mostParts = 1e13
)

// denominators cover decimals, binary fractions, and the minutes and seconds of an hour.
var denominators = [...]float64{1, 100, 3600, 1e4, 1 << 10, 1e6, 36e6, 1e9}

// Grid is a step that divides a set of numbers. It is kept as a fraction, so
// that three steps of a tenth are 0.3. The zero value is no grid.
type Grid struct {
	numerator, denominator float64
}

// Of finds the grid with the longest step. It ignores signs and infinities. There
// is no grid if all values are 0, or if one has too many digits.
func Of(values []float64) Grid {
	for _, denominator := range denominators {
		if numerator := commonParts(values, denominator); numerator > 0 {
			shared := gcd(numerator, int64(denominator))
			return Grid{float64(numerator / shared), denominator / float64(shared)}
		}
	}
	return Grid{}
}

// commonParts is the greatest common divisor of the scaled values, or 0 unless all are whole.
func commonParts(values []float64, scale float64) (divisor int64) {
	for _, value := range values {
		if math.IsInf(value, 0) {
			continue
		}
		scaled := math.Abs(value) * scale
		if scaled > mostParts || !isWhole(scaled) {
			return 0
		}
		divisor = gcd(divisor, int64(math.Round(scaled)))
	}
	return divisor
}

func isWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= roundoff*x }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Step is the length of one step, or 0 if there is no grid.
func (g Grid) Step() float64 {
	if g.denominator == 0 {
		return 0
	}
	return g.numerator / g.denominator
}

// Steps is the number of steps nearest to a time. The grid must exist.
func (g Grid) Steps(time float64) int { return int(math.Round(time / g.Step())) }

// Time is the length of a number of steps. The grid must exist.
func (g Grid) Time(steps int) float64 { return float64(steps) * g.numerator / g.denominator }

// Snap moves a time to the nearest point of the grid, if there is one.
func (g Grid) Snap(time float64) float64 {
	if g.denominator == 0 {
		return time
	}
	return math.Round(time/g.Step()) * g.numerator / g.denominator
}
