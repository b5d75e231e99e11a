//go:build !amd64 || purego

package simd

const hasAVX2 = false

// These let the calls behind hasAVX2 compile. None is ever made.
var (
	finishAVX2       func(end, a, b, noise *float32, count int, mean, spread float32)
	longestAVX2      func(path, other, head, tail *float32, count int)
	sumLongestAVX2   func(sums *[Width]float32, other, rest, noise *float32, count int, mean, spread, level float32)
	appendAVX2       func(bound *int32, idle *float32, jobs int, times *int32, machines *Side, count int)
	extendAVX2       func(row, before, durations *Vec, machines int, direction Direction)
	slideAVX2        func(best *Place, row, before, passed, moved, beyond *Vec, _ int, _ Direction, _ float32) bool
	swapFromAVX2     func(best *Place, a, b *Vec, count int, steps float32)
	changeSpeedsAVX2 func(state *State, job *Job, speeds *Speed, variates *float32, machines int)
)
