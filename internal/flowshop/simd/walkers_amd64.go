//go:build !purego

package simd

import "golang.org/x/sys/cpu"

func extend(row, before, durations []Vec, direction Direction) {
	if !cpu.X86.HasAVX2 {
		extendPortable(row, before, durations, direction)
		return
	}
	first := direction.first(len(row))
	extendAVX2(&row[first], &before[first], &durations[first], len(row), direction)
}

func slide(best *Place, steps float32, row, before, passed, moved, beyond []Vec, direction Direction) bool {
	if !cpu.X86.HasAVX2 {
		return slidePortable(best, steps, row, before, passed, moved, beyond, direction)
	}
	at := direction.first(len(row))
	return slideAVX2(best, &row[at], &before[at], &passed[at], &moved[at], &beyond[at], len(row), direction, steps)
}

func swapFrom(best *Place, steps float32, a, b []Vec) {
	if !cpu.X86.HasAVX2 {
		swapFromPortable(best, steps, a, b)
		return
	}
	swapFromAVX2(best, &a[0], &b[0], len(a), steps)
}

func changeSpeeds(state *State, job *Job, speeds []Speed, variates []float32) {
	if !cpu.X86.HasAVX2 {
		changeSpeedsPortable(state, job, speeds, variates)
		return
	}
	changeSpeedsAVX2(state, job, &speeds[0], &variates[0], len(speeds))
}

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
