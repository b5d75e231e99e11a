package flowsearch

import (
	"cmp"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
)

// boundWork caps the operations that one bound looks at.
const boundWork = 1 << 22

// makespanBound is the best of the bounds of one machine, of one job, and of two
// machines, for as many pairs as boundWork allows, the farthest apart first.
func (l *line) makespanBound() int32 {
	// reach holds the time that each job needs before each machine, and in all.
	reach := grid[int32]{make([]int32, l.jobs*(l.machines+1)), l.machines + 1}
	before, after := slices.Repeat([]int32{never}, l.machines), slices.Repeat([]int32{never}, l.machines)
	load := make([]int32, l.machines)
	var bound, shortEnds int32
	for job := range l.jobs {
		sums, times := reach.row(job), l.times(job)
		for machine, time := range times {
			sums[machine+1] = sums[machine] + time
			load[machine] += time
		}
		for machine := range times {
			before[machine], after[machine] = min(before[machine], sums[machine]), min(after[machine], sums[l.machines]-sums[machine+1])
		}
		// Every other job precedes this one on the first machine or follows it on the last.
		shortEnd := min(times[0], times[l.machines-1])
		bound, shortEnds = max(bound, sums[l.machines]-shortEnd), shortEnds+shortEnd
	}
	bound += shortEnds
	for machine := range load {
		bound = max(bound, before[machine]+load[machine]+after[machine])
	}
	pairs := boundWork / (32 * l.jobs)
	for distance := l.machines - 1; distance > 0; distance-- {
		for first := 0; first+distance < l.machines && pairs > 0; first, pairs = first+1, pairs-1 {
			bound = max(bound, before[first]+l.johnson(first, first+distance, reach)+after[first+distance])
		}
	}
	return bound
}

// johnson is the least makespan of two machines when those between them never
// make a job wait: Johnson's rule with time lags.
func (l *line) johnson(first, second int, reach grid[int32]) int32 {
	type job struct{ early, lag, late, key int32 }
	jobs := make([]job, l.jobs)
	for j := range jobs {
		early, lag, late := l.times(j)[first], reach.row(j)[second]-reach.row(j)[first+1], l.times(j)[second]
		jobs[j] = job{early, lag, late, early + lag}
		if early > late {
			jobs[j].key = never - late - lag
		}
	}
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(a.key, b.key) })
	var firstFree, secondFree int32
	for _, j := range jobs {
		firstFree += j.early
		secondFree = max(secondFree, firstFree+j.lag) + j.late
	}
	return secondFree
}

// leastRates is the sum of all operations' costs at their cheapest options.
func leastRates(menu *flowdata.Menu) (cost float64) {
	for op, time := range menu.Mean {
		options := menu.Options[op%menu.Machines]
		cost += time * options[len(options)-1].Rate
	}
	return cost
}
