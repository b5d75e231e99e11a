// Package figure shows numbers and text to people, and reads their durations.
package figure

import (
	"math"
	"strconv"
	"strings"
)

// Number shows a figure to a person: up to six decimals, more only when it is tiny.
func Number(x float64) string {
	if size := math.Abs(x); size >= 1e12 || size > 1e-12 && size < 1e-3 {
		return strconv.FormatFloat(x, 'g', 6, 64)
	}
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
	if text == "-0" {
		return "0"
	}
	return text
}

// Percent shows a relative gap, and never a positive one as zero.
func Percent(gap float64) string {
	if gap > 0 && gap < 1e-4 {
		return "under 0.01 %"
	}
	return strconv.FormatFloat(100*gap, 'f', 2, 64) + " %"
}

// Short shows a figure with about six significant digits, for a chart or a headline.
func Short(x float64) string {
	if size := math.Abs(x); size >= 1e-3 {
		scale := math.Pow(10, max(0, 5-math.Floor(math.Log10(size))))
		x = math.Round(x*scale) / scale
	}
	return Number(x)
}

// Ticks gives at most about count values from low to high, at multiples of 1, 2
// or 5 times a power of ten.
func Ticks(low, high, count float64) []float64 {
	least := (high - low) / count
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, multiple := range []float64{1, 2, 5, 10} {
		if step*multiple >= least {
			step *= multiple
			break
		}
	}
	var ticks []float64
	first := math.Ceil(low / step)
	for i := 0.0; i <= count && (first+i)*step <= high+step*1e-9; i++ {
		ticks = append(ticks, (first+i)*step)
	}
	return ticks
}
