// Package searchbox holds what the engines that search a box of real numbers share.
package searchbox

import (
	"context"
	"iter"
	"math/rand/v2"
)

// Box is the same interval in every dimension.
type Box struct {
	Dimensions   int
	Lower, Upper float64
}

// New gives the unit box if both limits are zero.
func New(dimensions int, lower, upper float64) Box {
	if lower == 0 && upper == 0 {
		upper = 1
	}
	return Box{dimensions, lower, upper}
}

// Clamp moves a position to the nearest point of the box.
func (b Box) Clamp(position []float64) {
	for d, x := range position {
		position[d] = min(max(x, b.Lower), b.Upper)
	}
}

// Scatter yields count new positions: the starts, then uniformly random ones.
// If ctx ends it stops short, but not before the first.
func (b Box) Scatter(ctx context.Context, count int, starts [][]float64, random *rand.Rand) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		for i := 0; i == 0 || i < count && ctx.Err() == nil; i++ {
			position := make([]float64, b.Dimensions)
			for d := range position {
				position[d] = b.Lower + (b.Upper-b.Lower)*random.Float64()
			}
			if i < len(starts) {
				copy(position, starts[i])
				b.Clamp(position)
			}
			if !yield(position) {
				return
			}
		}
	}
}
