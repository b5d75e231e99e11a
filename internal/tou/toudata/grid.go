package toudata

import "math"

// Grid is a step that divides a set of numbers. It is kept as a fraction, so
// that three steps of a tenth are 0.3. The zero value is no grid.
type Grid struct {
	numerator, denominator float64
}

// commonGrid finds the largest step among decimals, binary fractions, and the
// minutes and seconds of an hour.
func commonGrid(values []float64) Grid {
	for _, denominator := range []float64{1, 100, 3600, 1e4, 1 << 10, 1e6, 36e6, 1e9} {
		if numerator := commonDivisor(values, denominator); numerator > 0 {
			return Grid{float64(numerator), denominator}
		}
	}
	return Grid{}
}

// commonDivisor is zero unless every value times scale is a whole number.
func commonDivisor(values []float64, scale float64) int64 {
	var divisor int64
	for _, value := range values {
		scaled := math.Abs(value) * scale
		whole := math.Round(scaled)
		if whole > 1e13 || math.Abs(scaled-whole) > 4e-15*scaled {
			return 0
		}
		for rest := int64(whole); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	return divisor
}

// Step is the length of one step, or zero.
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
	return g.Time(g.Steps(time))
}
