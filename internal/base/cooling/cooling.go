// Package cooling is the temperature schedule of simulated annealing that the problems' own searches share.
package cooling

import "math"

// Geometric is the temperature that falls by a constant factor from hot, at progress 0, to cold, at progress 1.
func Geometric(hot, cold, progress float64) float64 {
	if hot == 0 {
		return 0
	}
	return hot * math.Pow(cold/hot, progress)
}

// Cycle is one cooling in a run that reheats. It ends after its moves, or
// with its part of the run's round if that is sooner.
type Cycle struct {
	// Done and Length count moves, or batches of them.
	Done, Length int
	// Began and Until are moments of the run, as a heuristics.Round counts them.
	Began, Until float64
}

// Progress runs from 0 to 1, and then beyond.
func (c Cycle) Progress(now float64) float64 {
	const shortest = 1e-9 // for a cycle that begins as its round ends
	return max(float64(c.Done)/float64(c.Length), (now-c.Began)/max(c.Until-c.Began, shortest))
}
