//go:build !purego

package simd

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func finishAVX2(end, a, b, noise *float32, count int, mean, spread float32)

//go:noescape
func longestAVX2(path, other, head, tail *float32, count int)

//go:noescape
func sumLongestAVX2(sums *[Width]float32, other, rest, noise *float32, count int, mean, spread, level float32)

//go:noescape
func appendAVX2(bound *int32, idle *float32, jobs int, times *int32, machines *Side, count int)

//go:noescape
func extendAVX2(row, before, durations *Vec, machines int, direction Direction)

//go:noescape
func slideAVX2(
	best *Place, row, before, passed, moved, beyond *Vec, machines int, direction Direction, steps float32,
) bool

//go:noescape
func swapFromAVX2(best *Place, a, b *Vec, count int, steps float32)

//go:noescape
func changeSpeedsAVX2(state *State, job *Job, speeds *Speed, variates *float32, machines int)
