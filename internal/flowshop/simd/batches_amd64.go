//go:build !purego

package simd

import "golang.org/x/sys/cpu"

func finish(end, a, b, noise []float32, mean, spread float32) {
	if cpu.X86.HasAVX2 {
		finishAVX2(&end[0], &a[0], &b[0], &noise[0], len(end), mean, spread)
		return
	}
	finishPortable(end, a, b, noise, mean, spread)
}

func longest(path, other, head, tail []float32) {
	if cpu.X86.HasAVX2 {
		longestAVX2(&path[0], &other[0], &head[0], &tail[0], len(path))
		return
	}
	longestPortable(path, other, head, tail)
}

func sumLongest(sums *[Width]float32, other, rest, noise []float32, mean, spread, level float32) {
	if cpu.X86.HasAVX2 {
		sumLongestAVX2(sums, &other[0], &rest[0], &noise[0], len(other), mean, spread, level)
		return
	}
	sumLongestPortable(sums, other, rest, noise, mean, spread, level)
}

func appendJobs(bound []int32, idle []float32, times []int32, machines []Side) {
	if cpu.X86.HasAVX2 {
		appendAVX2(&bound[0], &idle[0], len(bound), &times[0], &machines[0], len(machines))
		return
	}
	appendPortable(bound, idle, times, machines)
}

//go:noescape
func finishAVX2(end, a, b, noise *float32, count int, mean, spread float32)

//go:noescape
func longestAVX2(path, other, head, tail *float32, count int)

//go:noescape
func sumLongestAVX2(sums *[Width]float32, other, rest, noise *float32, count int, mean, spread, level float32)

//go:noescape
func appendAVX2(bound *int32, idle *float32, jobs int, times *int32, machines *Side, count int)
