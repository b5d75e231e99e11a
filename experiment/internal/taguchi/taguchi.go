// Package taguchi builds orthogonal arrays and measures signal against noise.
package taguchi

import (
	"fmt"
	"math"
	"slices"
)

const mostTrials = 343

// Array gives the trials for factors with the given numbers of levels: one row
// for each trial, one level for each factor. In every two columns each pair of
// levels occurs in proportion to its levels' frequencies. These are Taguchi's
// L4, L8, L9, L16, L25, L27 and so on; a factor with fewer levels than the
// others repeats some (his dummy levels).
func Array(levels []int) ([][]int, error) {
	if len(levels) == 0 || slices.Min(levels) < 2 || slices.Max(levels) > 7 {
		return nil, fmt.Errorf("found %v levels, expected 2 to 7 for each of one or more factors", levels)
	}
	order := slices.Max(levels)
	if order == 6 && len(levels) > 1 {
		order = 7 // no field has six elements
	}
	// A trial is a vector over the field of that order, and a column is a linear
	// form whose leading coefficient is 1 (Rao and Hamming's construction).
	var columns []int
	trials := 1
	for ; len(columns) < len(levels); trials *= order {
		for rest := range trials {
			columns = append(columns, trials+rest)
		}
	}
	if trials > mostTrials {
		return nil, fmt.Errorf("%d factors with up to %d levels need %d trials, and the limit is %d",
			len(levels), order, trials, mostTrials)
	}
	array := make([][]int, trials)
	for trial := range array {
		for factor, count := range levels {
			array[trial] = append(array[trial], dot(trial, columns[factor], order)%count)
		}
	}
	return array, nil
}

// dot multiplies two vectors, given as the digits of numbers, in the field of an order.
func dot(a, b, order int) int {
	sum := 0
	for ; a > 0 && b > 0; a, b = a/order, b/order {
		if x, y := a%order, b%order; order == 4 {
			sum ^= [4][4]int{{0, 0, 0, 0}, {0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}}[x][y]
		} else {
			sum = (sum + x*y) % order
		}
	}
	return sum
}

// SignalToNoise is the ratio, in decibels, for responses of which smaller is better.
func SignalToNoise(responses []float64) float64 {
	squares := 0.0
	for _, y := range responses {
		squares += y * y
	}
	return -10 * math.Log10(squares/float64(len(responses)))
}

// MainEffects gives, for each factor and level, the mean ratio of the trials that use it.
func MainEffects(array [][]int, levels []int, ratios []float64) [][]float64 {
	effects := make([][]float64, len(levels))
	for factor, count := range levels {
		effects[factor] = make([]float64, count)
		uses := make([]float64, count)
		for trial, row := range array {
			effects[factor][row[factor]] += ratios[trial]
			uses[row[factor]]++
		}
		for level := range count {
			effects[factor][level] /= uses[level]
		}
	}
	return effects
}
