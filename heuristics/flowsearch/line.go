package flowsearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
)

// line is a classic flow shop in whole ticks. Durations are rounded down, so a
// bound in ticks holds for the true times.
type line struct {
	jobs, machines int
	ticks          []int32 // by operation
	tick           float64 // the length of one
}

// maxTicks bounds the sum of all durations, and leaves room to add two such sums.
const maxTicks = 1 << 29

// newLine runs each machine at one pace. Where all durations are multiples of a
// power of ten that is the tick, and bounds are as sharp as whole numbers make them.
func newLine(shop *flowdata.Shop, paces []float64) *line {
	durations, total := make([]float64, len(shop.Mean)), 0.0
	for op, time := range shop.Mean {
		durations[op] = time * paces[op%shop.Machines]
		total += durations[op]
	}
	l := &line{jobs: shop.Jobs, machines: shop.Machines, ticks: make([]int32, len(durations))}
	for tick := paces[0]; total/tick <= maxTicks; tick /= 10 {
		if l.measure(durations, tick) {
			return l
		}
	}
	l.measure(durations, max(total/maxTicks, 1e-300))
	return l
}

// measure sets the ticks, and reports whether they are exact.
func (l *line) measure(durations []float64, tick float64) (exact bool) {
	const rounding = 1e-14
	l.tick, exact = tick, true
	for op, duration := range durations {
		count := duration / tick
		l.ticks[op] = int32(count * (1 + rounding))
		exact = exact && count*(1-rounding) <= float64(l.ticks[op])
	}
	return exact
}

func fastestPaces(menu *flowdata.Menu) []float64 {
	paces := make([]float64, menu.Machines)
	for machine, options := range menu.Options {
		paces[machine] = options[0].Pace
	}
	return paces
}

func (l *line) times(job int) []int32 { return l.ticks[job*l.machines:][:l.machines] }

func (l *line) makespan(order []int) int32 {
	free := make([]int32, l.machines)
	for _, job := range order {
		forward(free, free, l.times(job))
	}
	return free[l.machines-1]
}

// sortedJobs lists the jobs by a falling sum of their times, weighted by machine.
func (l *line) sortedJobs(weight func(machine int) int) []int {
	order, keys := make([]int, l.jobs), make([]int64, l.jobs)
	for job := range order {
		order[job] = job
		for machine, time := range l.times(job) {
			keys[job] += int64(weight(machine)) * int64(time)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[b], keys[a]) })
	return order
}

// quickOrder is the better of the given order and Palmer's, in which jobs that
// grow longer down the line go first.
func (l *line) quickOrder() []int {
	given := l.sortedJobs(func(int) int { return 0 })
	bySlope := l.sortedJobs(func(machine int) int { return 2*machine - l.machines + 1 })
	if l.makespan(given) < l.makespan(bySlope) {
		return given
	}
	return bySlope
}

// forward sets ends to a job's ends on machines that are free at the given times.
func forward(ends, free, times []int32) {
	var end int32
	ends, free = ends[:len(times)], free[:len(times)]
	for machine, time := range times {
		end = max(end, free[machine]) + time
		ends[machine] = end
	}
}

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
		if makespan = max(makespan, end+tails[machine]); makespan > limit {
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

const never = math.MaxInt32
