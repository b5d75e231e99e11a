// Package figure shows numbers to people.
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
