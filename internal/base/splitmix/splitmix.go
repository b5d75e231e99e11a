// Package splitmix is the random generator of the annealers' inner loops: SplitMix64 (Steele, Lea and
// Flood, 2014). Unlike those of math/rand, its draws are inlined into their callers.
package splitmix

import "math"

// Source is a generator, and any value is a seed. It is a rand.Source.
type Source uint64

// Uint64 draws 64 bits.
func (s *Source) Uint64() uint64 {
	*s += 0x9e3779b97f4a7c15
	x := uint64(*s)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Below makes a number below n from the upper half of a draw, which leaves the lower half for another use.
func Below(bits uint64, n int) int { return int(bits >> 32 * uint64(n) >> 32) }

// IntN draws a number below n, which must be less than 2³².
func (s *Source) IntN(n int) int { return Below(s.Uint64(), n) }

// Pick draws one of some items.
func (s *Source) Pick(items []int) int { return items[s.IntN(len(items))] }

// Float64 draws a number above 0 and at most 1.
func (s *Source) Float64() float64 { return float64(s.Uint64()>>11+1) / (1 << 53) }

// LogUniform draws a number between two others, whose logarithm is uniform.
func (s *Source) LogUniform(low, high float64) float64 { return low * math.Pow(high/low, s.Float64()) }

// Threshold draws the rise in cost that the Metropolis rule accepts. Drawing it
// before a move is evaluated lets the evaluation stop early.
func (s *Source) Threshold(temperature float64) float64 { return -temperature * math.Log(s.Float64()) }
