package toubound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// shares gives, by job and machine, how much of the job the solution puts there.
func (p *Prover) shares() [][]float64 {
	p.spend(4 * len(p.shop.Jobs) * len(p.shop.Machines))
	shares := table(len(p.shop.Jobs), len(p.shop.Machines))
	for machine, pool := range p.master.pools {
		for _, c := range pool {
			for _, job := range c.jobs {
				shares[job][machine] += c.share
			}
		}
	}
	return shares
}

// mostDivided picks a long job that the solution spreads over machines, and the
// machine with most of it. The job is -1 if there is none.
func (p *Prover) mostDivided() (job, machine int) {
	job = -1
	best := 0.0
	for candidate, shares := range p.shares() {
		total, most := sum(shares), slices.Max(shares)
		at := slices.Index(shares, most)
		score := (total - most) * math.Sqrt(p.shop.Op(candidate, at).Span())
		if total-most > leastDivided && score > best {
			job, machine, best = candidate, at, score
		}
	}
	return job, machine
}

// roundSolution rounds the master's solution: each job goes to the machine that has most of it, in
// the order of that machine's main path. A complete plan that fits is a schedule.
func (p *Prover) roundSolution() {
	shares, placed := p.shares(), make([]bool, len(p.shop.Jobs))
	plan, missing := make(toudata.Plan, len(p.networks)), len(placed)
	for machine, pool := range p.master.pools {
		main := slices.MaxFunc(pool, func(a, b *column) int { return cmp.Compare(a.share, b.share) })
		load := 0.0
		for _, s := range main.path {
			span := p.shop.Op(int(s.job), machine).Span()
			if !placed[s.job] && shares[s.job][machine] == slices.Max(shares[s.job]) && p.shop.Fits(load+span) {
				plan[machine] = append(plan[machine], toudata.Visit{Job: int(s.job)})
				placed[s.job], load, missing = true, load+span, missing-1
			}
		}
	}
	p.findings.Hint = plan
	if missing > 0 {
		return
	}
	plan = plan.Clone()
	for machine, visits := range plan {
		p.shop.Spread(machine, visits)
	}
	p.timer.TimePlan(plan)
	if cost := p.shop.Cost(plan); cost < p.cutoff {
		p.findings.Found, p.cutoff = plan, cost
	}
}

// measureRegret records what each job would lose on each machine at the centre's prices.
func (p *Prover) measureRegret() {
	regret := table(len(p.shop.Jobs), len(p.shop.Machines))
	for machine, n := range p.networks {
		for job := range regret {
			regret[job][machine] = math.Inf(1)
		}
		n.regrets(p.master.centre, p.spend, func(job int, extra float64) { regret[job][machine] = extra })
	}
	if !p.halted {
		p.findings.Regret = regret
	}
}
