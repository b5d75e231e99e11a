package simd

// Finish sets end to max(a, b) + (mean + spread × noise): the end of an operation
// that waits for two others. end may be a or b.
func Finish(end, a, b, noise []float32, mean, spread float32) {
	last := len(end) - 1
	_, _, _ = a[last], b[last], noise[last]
	if hasAVX2 {
		finishAVX2(&end[0], &a[0], &b[0], &noise[0], len(end), mean, spread)
	} else {
		finishPortable(end, a, b, noise, mean, spread)
	}
}

// Longest sets path to max(other, head + tail). path may be any of them.
func Longest(path, other, head, tail []float32) {
	last := len(path) - 1
	_, _, _ = other[last], head[last], tail[last]
	if hasAVX2 {
		longestAVX2(&path[0], &other[0], &head[0], &tail[0], len(path))
	} else {
		longestPortable(path, other, head, tail)
	}
}

// SumLongest is the sum of max(other, rest + (mean + spread × noise)) − level.
// A level near the terms keeps the sum's rounding small.
func SumLongest(other, rest, noise []float32, mean, spread, level float32) float64 {
	last := len(other) - 1
	_, _ = rest[last], noise[last]
	var sums [Width]float32
	if hasAVX2 {
		sumLongestAVX2(&sums, &other[0], &rest[0], &noise[0], len(other), mean, spread, level)
	} else {
		sumLongestPortable(&sums, other, rest, noise, mean, spread, level)
	}
	return total(sums)
}

func total(sums [Width]float32) (total float64) {
	for _, sum := range sums {
		total += float64(sum)
	}
	return total
}

// Side is what Append needs to know of one machine at one end of a partial order.
type Side struct {
	// Free is when the machine ends its jobs, and Idle how long it has waited by then.
	Free, Idle int32
	// Rest is the least time that it needs from then to the end of the schedule.
	Rest int32
}

// Append tries every job as the next of a partial order. times holds, for each
// Width jobs in turn, their times on each machine in turn. It sets bound to a job's
// least makespan, and idle to the sum over the machines of idle time over end time.
func Append(bound []int32, idle []float32, times []int32, machines []Side) {
	_, _, _ = idle[len(bound)-1], times[len(bound)*len(machines)-1], machines[0]
	if hasAVX2 {
		appendAVX2(&bound[0], &idle[0], len(bound), &times[0], &machines[0], len(machines))
	} else {
		appendPortable(bound, idle, times, machines)
	}
}

// The conversions of products below forbid fused multiply-adds, which round differently.

func finishPortable(end, a, b, noise []float32, mean, spread float32) {
	for i := range end {
		end[i] = larger(a[i], b[i]) + (mean + float32(spread*noise[i]))
	}
}

func longestPortable(path, other, head, tail []float32) {
	for i := range path {
		path[i] = larger(other[i], head[i]+tail[i])
	}
}

func sumLongestPortable(sums *[Width]float32, other, rest, noise []float32, mean, spread, level float32) {
	for i := range other {
		sums[i%Width] += larger(other[i], rest[i]+(mean+float32(spread*noise[i]))) - level
	}
}

func appendPortable(bound []int32, idle []float32, times []int32, machines []Side) {
	for job := range bound {
		var end, longest int32
		var idleSum float32
		at := job/Width*Width*len(machines) + job%Width
		for _, machine := range machines {
			start := max(end, machine.Free)
			end = start + times[at]
			longest = max(longest, start+machine.Rest)
			idleSum += float32(start-machine.Free+machine.Idle) / float32(max(end, 1))
			at += Width
		}
		bound[job], idle[job] = longest, idleSum
	}
}
