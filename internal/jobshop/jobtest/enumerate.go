// Package jobtest gives the tests of the two job shops odd instances, and brute forces
// that share no code with what they test.
package jobtest

import (
	"slices"

	"example.com/milp/problems"
)

// interleavings lists every sequence in which job j occurs steps[j] times.
func interleavings(steps []int) [][]int {
	var all [][]int
	for job, count := range steps {
		if count > 0 {
			rest := slices.Clone(steps)
			rest[job]--
			for _, sequence := range interleavings(rest) {
				all = append(all, append(sequence, job))
			}
		}
	}
	if all == nil {
		return [][]int{nil}
	}
	return all
}

// appendTask adds a task that lasts time. It starts no earlier than its Start, and
// after every task that has its job, its machine or its worker.
func appendTask(schedule problems.Schedule, task problems.Task, time float64) problems.Schedule {
	for _, other := range schedule {
		if other.Job == task.Job || other.Machine == task.Machine || other.Worker == task.Worker && task.Worker != "" {
			task.Start = max(task.Start, other.End)
		}
	}
	task.End = task.Start + time
	return append(schedule, task)
}
