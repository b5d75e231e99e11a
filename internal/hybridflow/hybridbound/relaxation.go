package hybridbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

const (
	// maxCells limits a stage's table of periods by jobs, and maxJobs the stage that is worth one.
	maxCells = 1_500_000
	maxJobs  = 250
)

// relaxation drops the rule that a job passes a stage exactly once, and pays a
// reward for each passage instead. Every machine then takes its own best path
// through time, and subgradient steps look for the rewards that prove the most.
type relaxation struct {
	// period is the length of a step in time. Longer than the shop's, it rounds every time down.
	period ticks
	jobs   []relaxedJob
	paths  []*path
	table  table
	// others is the least cost of the jobs that are left out.
	others float64

	// The steps are those of Barahona and Anbil's volume algorithm: from the best
	// rewards so far, along an average of the subgradients.
	rewards, bestRewards, direction []float64
	best, stride                    float64
	steps, failures                 int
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
	r := &relaxation{best: math.Inf(-1), stride: 0.1}
	periods := ticks(min(maxCells/len(stage.Jobs), 100*len(stage.Jobs)+2000))
	r.period = horizon/periods + 1
	for j, job := range shop.Jobs {
		if stage.Least[j] < r.period {
			r.others += p.aloneCost(j)
			continue
		}
		if job.Due = p.dueAt(s, j); job.LastStage != s {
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
	r.guessRewards(stage)
	r.bestRewards, r.direction = slices.Clone(r.rewards), make([]float64, len(r.jobs))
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

// guessRewards runs the jobs by modified due date, and gives each its own cost and that of the delay to later ones.
func (r *relaxation) guessRewards(stage *hybriddata.Stage) {
	length := func(job relaxedJob) ticks {
		return stage.Least[job.index] / r.period * r.period / ticks(len(stage.Machines))
	}
	clock := slices.MinFunc(r.jobs, func(a, b relaxedJob) int { return cmp.Compare(a.arrival, b.arrival) }).arrival
	waiting, order := make([]int, len(r.jobs)), []int{}
	for i := range waiting {
		waiting[i] = i
	}
	r.rewards = make([]float64, len(r.jobs))
	urgency := func(i int) float64 {
		return float64(max(length(r.jobs[i]), r.jobs[i].Due-clock)) / r.jobs[i].TardinessWeight
	}
	for len(waiting) > 0 {
		next := slices.MinFunc(waiting, func(a, b int) int { return cmp.Compare(urgency(a), urgency(b)) })
		waiting, order = slices.DeleteFunc(waiting, func(i int) bool { return i == next }), append(order, next)
		clock += length(r.jobs[next])
		r.rewards[next] = r.jobs[next].Cost(max(clock, r.jobs[next].Due))
	}
	lateWeight := 0.0
	for _, i := range slices.Backward(order) {
		late := r.rewards[i] > 0
		r.rewards[i] += lateWeight * float64(length(r.jobs[i]))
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

// lastPeriod is the last in which some job's reward can exceed its cost.
func (r *relaxation) lastPeriod() int {
	last := 0.0
	for i, job := range r.jobs {
		if r.rewards[i] > 0 {
			last = max(last, float64(job.Due)+r.rewards[i]/job.TardinessWeight)
		}
	}
	return int(min(last/float64(r.period)+1, float64(r.table.periods-1)))
}

// step evaluates the rewards and moves them toward a bound of target. It gives its effort.
func (r *relaxation) step(target float64, stopped func() bool) (effort int) {
	bound, missing := r.others, make([]float64, len(r.jobs))
	for i, reward := range r.rewards {
		// The margin covers the rounding of sums in which large rewards cancel.
		bound, missing[i] = bound+reward-1e-12*math.Abs(reward), 1
	}
	for _, path := range r.paths {
		cost, work := r.walk(path, missing, stopped)
		bound, effort = bound+cost, effort+work
	}
	r.adapt(bound, missing)
	var norm float64
	for _, slope := range r.direction {
		norm += slope * slope
	}
	for i, slope := range r.direction {
		r.rewards[i] = r.bestRewards[i] + r.stride*(target-r.best)*slope/max(norm, 1e-3)
	}
	return effort
}

// adapt lengthens the stride while the bound rises, and shortens it after a run of failures.
func (r *relaxation) adapt(bound float64, missing []float64) {
	r.steps++
	share := max(0.1, 1/float64(r.steps))
	for i := range missing {
		r.direction[i] += share * (missing[i] - r.direction[i])
	}
	if bound > r.best {
		r.best, r.failures, r.stride = bound, 0, min(2, r.stride*1.2)
		copy(r.bestRewards, r.rewards)
	} else if r.failures++; r.failures%4 == 0 {
		r.stride *= 0.7
	}
}

func (r *relaxation) settled() bool { return r.stride < 2e-4 || r.steps >= 600 }
