package flowbound

import (
	"math"
	"slices"

	"example.com/milp/internal/flowshop/flowdata"
)

// relaxation is a Lagrangian bound for a shop with a choice of speeds.
//
// The makespan is at least the length of every machine's path: the first job
// down to that machine, all jobs on it, and the last job onwards. So sharing out
// the cost of makespan among these paths prices each operation's duration, and
// at those prices the speeds and the two end jobs are chosen apart.
type relaxation struct {
	menu *flowdata.Menu
	load []float64 // by machine, at factor 1
	// shares sum to 1.
	shares []float64

	// The best option's pace and cost on each machine, for the first, a middle and the last job.
	pace, cost [3][]float64
	lengths    []float64
}

const firstJob, middleJob, lastJob = 0, 1, 2

// Lagrangian bounds the weighted cost, by shifting shares to the longest paths in ever smaller steps. It also gives
// each machine's mean pace in the relaxation, which is a good start for a search.
func Lagrangian(menu *flowdata.Menu) (bound float64, paces []float64) {
	perMachine := func() []float64 { return make([]float64, menu.Machines) }
	r := &relaxation{
		menu: menu, load: perMachine(), lengths: perMachine(),
		shares: slices.Repeat([]float64{1 / float64(menu.Machines)}, menu.Machines),
	}
	for role := range r.pace {
		r.pace[role], r.cost[role] = perMachine(), perMachine()
	}
	for op, time := range menu.Mean {
		r.load[op%menu.Machines] += time
	}
	bound, paces = math.Inf(-1), perMachine()
	rounds := min(max(boundWork/len(menu.Mean), leastRounds), mostRounds)
	for round := range rounds {
		bound = max(bound, r.evaluate())
		for machine, pace := range r.pace[middleJob] {
			paces[machine] += (pace - paces[machine]) * recency / float64(round+recency)
		}
		r.shift(math.Pow(lastStep, float64(round)/float64(rounds)))
	}
	return bound, paces
}

func (r *relaxation) evaluate() (bound float64) {
	upstream := 0.0
	for machine, share := range r.shares {
		for role, weight := range [3]float64{firstJob: 1 - upstream, middleJob: share, lastJob: upstream + share} {
			if r.menu.Jobs == 1 {
				weight = 1
			}
			r.cost[role][machine] = math.Inf(1)
			for _, option := range r.menu.Options[machine] {
				if cost := option.Rate + r.menu.PerMakespan*weight*option.Pace; cost < r.cost[role][machine] {
					r.cost[role][machine], r.pace[role][machine] = cost, option.Pace
				}
			}
		}
		upstream += share
		bound += r.load[machine] * r.cost[middleJob][machine]
	}
	first, last, extra := r.endJobs()
	r.measurePaths(r.menu.Times(first), r.menu.Times(last))
	return bound + extra
}

// endJobs finds the two jobs that cost least more at the ends than in the middle.
func (r *relaxation) endJobs() (first, last int, extra float64) {
	if r.menu.Jobs == 1 {
		return 0, 0, 0
	}
	extra = math.Inf(1)
	bestFirst, bestLast, leastFirst, leastLast := 0, 0, extra, extra
	for job := range r.menu.Jobs {
		var asFirst, asLast float64
		for machine, time := range r.menu.Times(job) {
			asFirst += time * (r.cost[firstJob][machine] - r.cost[middleJob][machine])
			asLast += time * (r.cost[lastJob][machine] - r.cost[middleJob][machine])
		}
		if asFirst+leastLast < extra {
			first, last, extra = job, bestLast, asFirst+leastLast
		}
		if leastFirst+asLast < extra {
			first, last, extra = bestFirst, job, leastFirst+asLast
		}
		if asFirst < leastFirst {
			bestFirst, leastFirst = job, asFirst
		}
		if asLast < leastLast {
			bestLast, leastLast = job, asLast
		}
	}
	return first, last, extra
}

func (r *relaxation) measurePaths(first, last []float64) {
	head, tail := 0.0, 0.0
	for machine := range r.lengths {
		head += first[machine] * r.pace[firstJob][machine]
		r.lengths[machine] = head + (r.load[machine]-first[machine]-last[machine])*r.pace[middleJob][machine]
	}
	for machine := len(r.lengths) - 1; machine >= 0; machine-- {
		tail += last[machine] * r.pace[lastJob][machine]
		r.lengths[machine] += tail
	}
}

// shift is a step of exponentiated subgradient ascent.
func (r *relaxation) shift(step float64) {
	shortest, longest := slices.Min(r.lengths), slices.Max(r.lengths)
	if shortest == longest {
		return
	}
	total := 0.0
	for machine, length := range r.lengths {
		r.shares[machine] = max(r.shares[machine]*math.Exp(step*(length-longest)/(longest-shortest)), leastShare)
		total += r.shares[machine]
	}
	for machine := range r.shares {
		r.shares[machine] /= total
	}
}
