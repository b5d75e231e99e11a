package hybridsearch

import (
	"math"
	"math/bits"
)

// dice is a small generator (SplitMix64) that inlines into the moves.
type dice uint64

func (d *dice) next() uint64 {
	*d += 0x9e3779b97f4a7c15
	x := uint64(*d)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (d *dice) below(n int) int { return int((d.next() >> 32) * uint64(n) >> 32) }

func (d *dice) pick(items []int) int { return items[d.below(len(items))] }

// between draws a number whose logarithm is uniform.
func (d *dice) between(low, high float64) float64 { return low * math.Pow(high/low, d.unit()) }

// unit is above 0 and at most 1.
func (d *dice) unit() float64 { return float64(d.next()>>11+1) / (1 << 53) }

// tolerance is the rise in cost that the Metropolis rule accepts this time.
// Drawing it before a move is priced lets the pricing stop early.
func (d *dice) tolerance(temperature float64) float64 { return -temperature * math.Log(d.unit()) }

// offset is 0 half of the time, and each larger size half as often as the one before.
func (d *dice) offset() int {
	x := d.next()
	return bits.TrailingZeros64(x) * (1 - int(x>>63)*2)
}

// step is like offset but never 0, and now and then reaches anywhere within n.
func (d *dice) step(n int) int {
	x := d.next()
	size := 1 + bits.TrailingZeros64(x)
	if x>>60&7 < 3 {
		size = 1 + d.below(1+d.below(n))
	}
	return size * (1 - int(x>>63)*2)
}
