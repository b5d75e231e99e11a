//go:build !amd64 || purego

package simd

func finish(end, a, b, noise []float32, mean, spread float32) {
	finishPortable(end, a, b, noise, mean, spread)
}

func longest(path, other, head, tail []float32) { longestPortable(path, other, head, tail) }

func sumLongest(sums *[Width]float32, other, rest, noise []float32, mean, spread, level float32) {
	sumLongestPortable(sums, other, rest, noise, mean, spread, level)
}

func appendJobs(bound []int32, idle []float32, times []int32, machines []Side) {
	appendPortable(bound, idle, times, machines)
}

func extend(row, before, durations []Vec, direction Direction) {
	extendPortable(row, before, durations, direction)
}

func slide(best *Place, steps float32, row, before, passed, moved, beyond []Vec, direction Direction) bool {
	return slidePortable(best, steps, row, before, passed, moved, beyond, direction)
}

func swapFrom(best *Place, steps float32, a, b []Vec) { swapFromPortable(best, steps, a, b) }

func changeSpeeds(state *State, job *Job, speeds []Speed, variates []float32) {
	changeSpeedsPortable(state, job, speeds, variates)
}
