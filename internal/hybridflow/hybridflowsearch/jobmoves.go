package hybridflowsearch

import (
	"slices"

	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/hybridflow/hybriddata"
)

// proposeForPair changes the order of two jobs that are near each other in stage
// s, over a run of stages. In one stage alone, the stages around would often undo the gain.
func (p *plan) proposeForPair(random *splitmix.Source, s, job, other int) {
	first, last := p.span(random, s)
	behind := ticks(0)
	if p.ends[s+1][job] <= p.ends[s+1][other] {
		behind = 1
	}
	switch kind := random.IntN(100); {
	case kind < stageSwapPercent:
		p.exchangeJobs(s, s, job, other)
	case kind < stageSwapPercent+spanSwapPercent:
		p.exchangeJobs(first, last, job, other)
	case kind < stageSwapPercent+spanSwapPercent+passPercent:
		p.passJob(first, last, job, other, behind)
	default:
		p.rerouteJob(first, last, job, other, behind)
	}
	p.work += pairEditOverhead * len(p.edited)
}

// span draws the stages of a move around s.
func (p *plan) span(random *splitmix.Source, s int) (first, last int) {
	first, last = 0, len(p.shop.Stages)-1
	if random.IntN(100) < nearStartPercent {
		first = max(0, s-random.IntN(nearStages))
	}
	if random.IntN(100) < nearEndPercent {
		last = min(last, s+random.IntN(nearStages))
	}
	return first, last
}

func (p *plan) exchangeJobs(first, last, a, b int) {
	p.begin(first)
	for s := first; s <= last; s++ {
		p.exchange(s, a, b)
	}
}

// passJob moves a job just ahead of another, or just behind it, on its own machines.
func (p *plan) passJob(first, last, job, other int, behind ticks) {
	p.begin(first)
	for s := first; s <= last; s++ {
		if p.shop.Stages[s].Visits(job) {
			m, ends := p.machineOf[s][job], p.ends[s+1]
			if (ends[job] <= ends[other]) != (behind == 1) {
				continue
			}
			from, to := slices.Index(p.sequences[m], job), placeAt(p.sequences[m], ends, ends[other]+behind)
			if to > from {
				to--
			}
			if to != from {
				hybriddata.Shift(p.edit(m), from, to)
			}
		}
	}
}

// reroute puts a job at about a time of the plan, on the machine where it ends early and delays the next job little.
func (p *plan) reroute(s, job int, time ticks) {
	ready, ends := p.draft[s], p.ends[s+1]
	best, bestAt, leastDelay := 0, 0, hybriddata.Never
	eligible := p.shop.Stages[s].Eligible[job]
	for _, m := range eligible {
		machine, sequence := &p.shop.Machines[m], p.sequences[m]
		at := placeAt(sequence, ends, time)
		if len(eligible) == 1 {
			best, bestAt = m, at
			break
		}
		before, free := noJob, ticks(0)
		for _, other := range sequence[:at] {
			before, free = other, max(free, ready[other])+machine.Busy(before, other)
		}
		end := max(free, ready[job]) + machine.Busy(before, job)
		delay := end
		if at < len(sequence) {
			next := sequence[at]
			delay += max(end, ready[next]) + machine.Busy(job, next) - max(free, ready[next]) - machine.Busy(before, next)
		}
		if delay < leastDelay {
			best, bestAt, leastDelay = m, at, delay
		}
		p.work += at + rerouteOverhead
	}
	p.insert(best, bestAt, job)
}

// rerouteJob is passJob with a new choice of machine in each stage.
func (p *plan) rerouteJob(first, last, job, other int, behind ticks) {
	p.begin(first)
	for s := first; s <= last; s++ {
		if p.shop.Stages[s].Visits(job) {
			p.remove(p.machineOf[s][job], job)
			p.reroute(s, job, p.ends[s+1][other]+behind)
		}
		p.run()
	}
}
