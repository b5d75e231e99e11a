package flowshopsearch

import "math"

// backward sets tails to the time from a job's starts to the end of the
// schedule, given those of the next job.
func backward[T int32 | float64](tails, next, times []T) {
	var tail T
	tails, next = tails[:len(times)], next[:len(times)]
	for machine := len(times) - 1; machine >= 0; machine-- {
		tail = max(tail, next[machine]) + times[machine]
		tails[machine] = tail
	}
}

// between is the makespan with a job between the given heads and tails. It
// gives up, with some value above limit, once it passes that.
func between(heads, times, tails []int32, limit int32) int32 {
	var end, makespan int32
	heads, tails = heads[:len(times)], tails[:len(times)]
	for machine, time := range times {
		end = max(end, heads[machine]) + time
		makespan = max(makespan, end+tails[machine])
		if makespan > limit {
			break
		}
	}
	return makespan
}

// move takes the job at one position to another.
func move(order []int, from, to int) {
	job := order[from]
	if from < to {
		copy(order[from:to], order[from+1:])
	} else {
		copy(order[to+1:], order[to:from])
	}
	order[to] = job
}

// grid is a table with one row for each gap in an order, the two ends included.
type grid[T any] struct {
	cells []T
	width int
}

func newGrid[T any](jobs, width int) grid[T] { return grid[T]{make([]T, (jobs+1)*width), width} }

func (g grid[T]) row(gap int) []T { return g.cells[gap*g.width:][:g.width] }

// noLimit is above every makespan in ticks.
const noLimit = math.MaxInt32
