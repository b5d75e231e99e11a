package toubound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/toudata"
)

// node is a part of the tree: the schedules that obey its decision and its ancestors'.
type node struct {
	parent       *node
	job, machine int
	onMachine    bool
	bound        float64
	prices       []float64 // where its ascent starts
	depth        int
}

// explore solves the root and then branches on where a job runs. It follows the
// likelier child, which leads to schedules, and restarts from the lowest bound.
func (p *Prover) explore() {
	p.ascend(0.02)
	p.measureRegret()
	for p.current != nil && !p.halted {
		p.Nodes++
		p.current = p.split()
		if p.current == nil && len(p.open) > 0 {
			p.current, p.open = p.open[len(p.open)-1], p.open[:len(p.open)-1]
		}
		if p.current != nil && !p.beaten(p.current.bound) {
			p.enter(p.current)
			p.ascend(0.05)
		}
	}
}

// split tightens the current node and returns its likelier child, or nil if it is settled.
func (p *Prover) split() *node {
	parent := p.current
	for strict := false; !p.halted && !p.beaten(parent.bound); {
		p.suggest()
		if p.beaten(parent.bound) {
			break
		}
		job, machine, share := p.mostDivided()
		if (job < 0 || parent.depth == 0 || p.cheapLabels()) && p.forbidRepeats(Tune[0]) {
			p.ascend(0.05)
			continue
		}
		if job >= 0 {
			child := node{parent, job, machine, share >= 0.5, parent.bound, slices.Clone(p.master.centre), parent.depth + 1}
			other := child
			other.onMachine = !child.onMachine
			parent.prices = nil
			at, _ := slices.BinarySearchFunc(p.open, other.bound, func(n *node, bound float64) int { return cmp.Compare(bound, n.bound) })
			p.open = slices.Insert(p.open, at, &other)
			return &child
		}
		if !p.forbidRepeats(0) {
			if strict {
				break
			}
			strict = true
		}
		p.ascend(1e-4)
	}
	p.settled = min(p.settled, parent.bound)
	return nil
}

func (p *Prover) cheapLabels() bool { return Tune[1] > 0 }

// Tune is temporary.
var Tune = [8]float64{0.05, 1}

// enter bans the choices and the columns that a node rules out.
func (p *Prover) enter(target *node) {
	for machine, n := range p.networks {
		for i := range n.choices {
			n.choices[i].banned = false
		}
		for at := target; at.parent != nil; at = at.parent {
			if index := n.byJob[at.job]; index >= 0 && (at.machine == machine) != at.onMachine {
				n.choices[index].banned = true
			}
		}
		pool := p.master.pools[machine]
		for _, c := range pool {
			if c.banned = slices.ContainsFunc(c.jobs, func(job int32) bool { return n.choices[n.byJob[job]].banned }); c.banned {
				pool[0].share, c.share = pool[0].share+c.share, 0
			}
		}
	}
	copy(p.master.centre, target.prices)
	p.master.stride = p.fullStride
}

// shares gives, by job and machine, how much of the job the mix puts there.
func (p *Prover) shares() [][]float64 {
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

// mostDivided picks a long job that the mix spreads over machines, and the
// machine with most of it. The job is -1 if there is none.
func (p *Prover) mostDivided() (job, machine int, share float64) {
	job = -1
	best := 0.0
	for candidate, shares := range p.shares() {
		total, most := 0.0, slices.Max(shares)
		for _, part := range shares {
			total += part
		}
		at := slices.Index(shares, most)
		if score := (total - most) * math.Sqrt(p.shop.Op(candidate, at).Span()); total-most > 1e-3 && score > best {
			job, machine, share, best = candidate, at, most/total, score
		}
	}
	return job, machine, max(share, 0.5)
}

// suggest rounds the mix: each job goes to the machine that has most of it, in
// the order of that machine's main path. A complete plan that fits is a schedule.
func (p *Prover) suggest() {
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
	if p.hint = plan; missing > 0 {
		return
	}
	plan = plan.Clone()
	for machine, visits := range plan {
		p.shop.Spread(machine, visits)
	}
	p.timer.TimePlan(plan)
	if cost := p.shop.Cost(plan); cost < p.cutoff {
		p.found, p.cutoff = plan, cost
	}
}

// measureRegret records what each job would lose on each machine at the centre's prices.
func (p *Prover) measureRegret() {
	regret := table(len(p.shop.Jobs), len(p.shop.Machines))
	for machine, n := range p.networks {
		for job := range regret {
			regret[job][machine] = math.Inf(1)
		}
		n.detours(p.master.centre, p.spend, func(c *choice, extra []float64) { regret[c.job][machine] = slices.Min(extra) })
	}
	if !p.halted {
		p.regret = regret
	}
}
