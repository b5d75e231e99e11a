// Package flowbound proves lower bounds for flow shops at mean times. By Jensen's inequality they hold for the
// expected values too.
package flowbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
)

// The bounds' tuned numbers.
const (
	boundWork   = 1 << 22 // the operations that one bound looks at: some milliseconds
	johnsonWork = 32      // for each job and pair of machines, mostly in sorting

	leastRounds, mostRounds = 4, 2000 // of the Lagrangian bound, within boundWork
	lastStep                = 1e-3    // its steps fall geometrically from 1 to this
	leastShare              = 1e-12   // a multiplicative step could never raise a share from 0
	recency                 = 4       // round k weighs about k^(recency−1) in the mean paces, since late ones are better
)

// Makespan is the best of the bounds of one machine, of one job, and of two
// machines, for as many pairs as boundWork allows, the farthest apart first.
func Makespan(l *flowdata.Line) int32 {
	// reach holds the time that each job needs before each machine, and in all.
	reach := slices.Collect(slices.Chunk(make([]int32, l.Jobs*(l.Machines+1)), l.Machines+1))
	before := slices.Repeat([]int32{math.MaxInt32}, l.Machines)
	after := slices.Clone(before)
	load := make([]int32, l.Machines)
	var bound, shortEnds int32
	for job := range l.Jobs {
		sums, times := reach[job], l.Times(job)
		for machine, time := range times {
			sums[machine+1] = sums[machine] + time
			load[machine] += time
		}
		for machine := range times {
			before[machine] = min(before[machine], sums[machine])
			after[machine] = min(after[machine], sums[l.Machines]-sums[machine+1])
		}
		// Every other job precedes this one on the first machine or follows it on the last.
		shortEnd := min(times[0], times[l.Machines-1])
		bound, shortEnds = max(bound, sums[l.Machines]-shortEnd), shortEnds+shortEnd
	}
	bound += shortEnds
	for machine := range load {
		bound = max(bound, before[machine]+load[machine]+after[machine])
	}
	pairs := boundWork / (johnsonWork * l.Jobs)
	for distance := l.Machines - 1; distance > 0; distance-- {
		for first := 0; first+distance < l.Machines && pairs > 0; first, pairs = first+1, pairs-1 {
			bound = max(bound, before[first]+johnson(l, first, first+distance, reach)+after[first+distance])
		}
	}
	return bound
}

// johnson is the least makespan of two machines when those between them never
// make a job wait: Johnson's rule with time lags.
func johnson(l *flowdata.Line, first, second int, reach [][]int32) int32 {
	type job struct{ early, lag, late, key int32 }
	jobs := make([]job, l.Jobs)
	for j := range jobs {
		early, lag, late := l.Times(j)[first], reach[j][second]-reach[j][first+1], l.Times(j)[second]
		jobs[j] = job{early, lag, late, early + lag}
		if early > late {
			jobs[j].key = math.MaxInt32 - late - lag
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
