package hybridbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/hybridflow/hybriddata"
)

// relaxation is the Lagrangian relaxation of the rule that a job passes a stage exactly
// once: each passage earns the job's multiplier instead. Every machine then takes its own shortest
// path through time, and subgradient steps look for the multipliers that prove the most.
type relaxation struct {
	// period is the length of a step in time. Longer than a tick, it rounds every time down.
	period ticks
	jobs   []relaxedJob
	paths  []*path
	table  table
	// others is the least cost of the jobs that are left out.
	others float64

	// The steps are those of Barahona and Anbil's volume algorithm: from the best
	// multipliers so far, along an average of the subgradients.
	multipliers, bestMultipliers, direction []float64
	best, stepSize                          float64
	steps, failures                         int
}

// relaxedJob pays for earliness only if it ends in the stage.
type relaxedJob struct {
	hybriddata.Job
	index   int
	arrival ticks
}

// relax returns nil for a stage that is too large, or has no job that takes a whole period.
func (p *Prover) relax(s int) *relaxation {
	shop, stage := p.shop, &p.shop.Stages[s]
	if len(stage.Jobs) > maxJobs {
		return nil
	}
	horizon := p.horizon(s)
	r := &relaxation{best: math.Inf(-1), stepSize: firstStepSize}
	periods := ticks(min(maxCells/len(stage.Jobs), periodsPerJob*len(stage.Jobs)+extraPeriods))
	r.period = horizon/periods + 1
	for j, job := range shop.Jobs {
		if stage.Least[j] < r.period {
			r.others += p.aloneCost(j)
			continue
		}
		job.Due = p.dueAt(s, j)
		if job.LastStage != s {
			job.EarlinessWeight = 0
		}
		r.jobs = append(r.jobs, relaxedJob{job, j, p.heads[s][j]})
	}
	if len(r.jobs) == 0 {
		return nil
	}
	for _, m := range stage.Machines {
		r.paths = append(r.paths, r.newPath(&shop.Machines[m], stage))
	}
	r.table = newTable(int(horizon/r.period)+1, len(r.jobs))
	r.guessMultipliers(stage)
	r.bestMultipliers, r.direction = slices.Clone(r.multipliers), make([]float64, len(r.jobs))
	return r
}

// horizon is a time by which some best schedule of the stage alone has ended.
func (p *Prover) horizon(s int) ticks {
	var lastWait, mostWork ticks
	for _, j := range p.shop.Stages[s].Jobs {
		lastWait = max(lastWait, p.heads[s][j])
		if p.shop.Jobs[j].LastStage == s {
			lastWait = max(lastWait, p.shop.Jobs[j].Due)
		}
	}
	for _, m := range p.shop.Stages[s].Machines {
		machine, work := &p.shop.Machines[m], ticks(0)
		for _, j := range machine.Jobs {
			_, most := machine.BusyRange(j)
			work += most
		}
		mostWork = max(mostWork, work)
	}
	return lastWait + mostWork
}

// guessMultipliers runs the jobs by modified due date, and gives each
// its own cost and that of the delay to later ones.
func (r *relaxation) guessMultipliers(stage *hybriddata.Stage) {
	length := func(job relaxedJob) ticks {
		return stage.Least[job.index] / r.period * r.period / ticks(len(stage.Machines))
	}
	clock := slices.MinFunc(r.jobs, func(a, b relaxedJob) int { return cmp.Compare(a.arrival, b.arrival) }).arrival
	waiting, order := numbering.Below(len(r.jobs)), []int{}
	r.multipliers = make([]float64, len(r.jobs))
	urgency := func(i int) float64 {
		return float64(max(length(r.jobs[i]), r.jobs[i].Due-clock)) / r.jobs[i].TardinessWeight
	}
	for len(waiting) > 0 {
		next := slices.MinFunc(waiting, func(a, b int) int { return cmp.Compare(urgency(a), urgency(b)) })
		waiting, order = slices.DeleteFunc(waiting, func(i int) bool { return i == next }), append(order, next)
		clock += length(r.jobs[next])
		r.multipliers[next] = r.jobs[next].Cost(max(clock, r.jobs[next].Due))
	}
	lateWeight := 0.0
	for _, i := range slices.Backward(order) {
		late := r.multipliers[i] > 0
		r.multipliers[i] += lateWeight * float64(length(r.jobs[i]))
		if late {
			lateWeight += r.jobs[i].TardinessWeight
		}
	}
}

// cost is the least that a job pays for ending in a period.
func (r *relaxation) cost(job *relaxedJob, period int) float64 {
	from := ticks(period) * r.period
	return job.Cost(min(max(job.Due, from), from+r.period-1))
}

// lastPeriod is the last in which some job's multiplier can exceed its cost.
func (r *relaxation) lastPeriod() int {
	last := 0.0
	for i, job := range r.jobs {
		if r.multipliers[i] > 0 {
			last = max(last, float64(job.Due)+r.multipliers[i]/job.TardinessWeight)
		}
	}
	return int(min(last/float64(r.period)+1, float64(r.table.periods-1)))
}

// step evaluates the multipliers and moves them toward a bound of target. It gives its effort.
func (r *relaxation) step(target float64, stopped func() bool) (effort int) {
	bound, subgradient := r.others, make([]float64, len(r.jobs))
	for i, multiplier := range r.multipliers {
		const margin = 1e-12 // covers the rounding of sums in which large multipliers cancel
		bound, subgradient[i] = bound+multiplier-margin*math.Abs(multiplier), 1
	}
	for _, path := range r.paths {
		cost, work := r.shortestPath(path, subgradient, stopped)
		bound, effort = bound+cost, effort+work
	}
	r.adapt(bound, subgradient)
	var norm float64
	for _, slope := range r.direction {
		norm += slope * slope
	}
	for i, slope := range r.direction {
		r.multipliers[i] = r.bestMultipliers[i] + r.stepSize*(target-r.best)*slope/max(norm, leastNorm)
	}
	return effort
}

// adapt lengthens the step while the bound rises, and shortens it after a run of failures.
func (r *relaxation) adapt(bound float64, subgradient []float64) {
	r.steps++
	share := max(leastNewShare, 1/float64(r.steps))
	for i := range subgradient {
		r.direction[i] += share * (subgradient[i] - r.direction[i])
	}
	if bound > r.best {
		r.best, r.failures, r.stepSize = bound, 0, min(mostStepSize, r.stepSize*stepGrowth)
		copy(r.bestMultipliers, r.multipliers)
		return
	}
	r.failures++
	if r.failures%failuresToShrink == 0 {
		r.stepSize *= stepShrinkage
	}
}

func (r *relaxation) converged() bool { return r.stepSize < leastStepSize || r.steps >= mostSteps }
