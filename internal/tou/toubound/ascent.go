package toubound

import (
	"math"
	"slices"
)

// borrowChance is how often a diver starts from one of its prover's paths.
const borrowChance = 0.7

// guessing reports whether p is a diver.
func (p *Prover) guessing() bool { return p.seeds != nil }

// evaluate finds each machine's best path at some prices, hands the new ones to
// the master, and returns the Lagrangian value. Unless p guesses, that is a bound.
func (p *Prover) evaluate(prices []float64) float64 {
	p.unpack()
	value := 0.0
	for _, price := range prices {
		value += price
	}
	for _, n := range p.networks {
		value += p.price(n, prices)
	}
	if p.halted {
		return math.Inf(-1)
	}
	return value
}

// price returns the least reduced cost of one machine's paths.
func (p *Prover) price(n *network, prices []float64) float64 {
	p.spend(n.clock.cells)
	free, freeCost := n.activate(prices, p.spend)
	base := (&column{cost: freeCost, jobs: jobsOf(free)}).reducedCost(prices)
	keep := func(path []stop) { p.master.add(n.machine, slices.Concat(free, path), freeCost+n.cost(path)) }
	n.sweep(p.spend)
	best, known := p.master.cheapest(n.machine, prices)
	if p.halted || base+n.toGo[0] >= known-p.noise {
		return base + n.toGo[0]
	}
	shortest := n.shortest()
	if !repeats(shortest) || !p.guessing() && !n.forbids(shortest) {
		keep(shortest)
		return base + n.toGo[0]
	}
	if p.guessing() {
		if seeds := p.seeds[n.machine]; len(seeds) > 0 && p.random.Float64() < borrowChance {
			shortest = seeds[p.random.IntN(len(seeds))]
		}
		n.reorder([][]stop{best.path, shortest}, p.random, p.spend, keep)
		_, known = p.master.cheapest(n.machine, prices)
		return known
	}
	paths, least := n.search(min(0, known-base-p.noise), p.spend)
	for _, path := range paths {
		keep(path)
	}
	return base + least
}

func jobsOf(path []stop) []int32 {
	jobs := make([]int32, len(path))
	for i, s := range path {
		jobs[i] = s.job
	}
	return jobs
}

// cost is the energy cost of a path whose jobs have their tables.
func (n *network) cost(path []stop) float64 {
	cost := 0.0
	for _, s := range path {
		c := &n.choices[n.byJob[s.job]]
		cost += c.op.SetupPower*c.setup[s.from] + c.op.Power*c.processing[int(s.to)-c.span]
	}
	return cost
}

// maxFailures is how many steps in a row may gain nothing before an ascent gives up.
const maxFailures = 60

// ascend raises the current node's bound by moving the prices, until what is
// left to gain is under a share of the node's gap.
func (p *Prover) ascend(share float64) {
	m := p.master
	value := p.evaluate(m.centre)
	p.raise(value)
	for failures := 0; failures < maxFailures && p.promising(p.current); {
		enough := max(share*min(p.cutoff+p.doubt()-value, 0.02*p.size), 10*p.noise)
		promise := m.solve(value, enough/4, p.spend)
		if promise <= enough {
			if m.stride >= p.fullStride*min(1, fair/share) {
				return
			}
			m.stride *= 2 // a short stride promises little however far the summit is
			continue
		}
		reached := p.evaluate(m.prices)
		if p.guessing() {
			value = m.known(m.centre) // the new paths may show that the centre was overrated
		}
		gain := (reached - value) / promise
		if failures++; gain > 0.05 {
			copy(m.centre, m.prices)
			value, failures = reached, 0
		}
		p.raise(max(value, reached))
		if gain > 0.5 {
			m.stride = min(1.5*m.stride, 1e4*p.fullStride)
		} else if gain < -0.5 {
			m.stride = max(0.7*m.stride, 1e-2*p.fullStride)
		}
	}
}

// doubt is how far a diver's value may lie above the truth.
func (p *Prover) doubt() float64 {
	if p.guessing() {
		return 0.02 * p.shop.Scale
	}
	return 0
}

// forbidRepeats makes the networks remember the jobs that the mix repeats. It
// reports whether any learnt something.
func (p *Prover) forbidRepeats(leastShare float64, reach int) bool {
	changed := false
	for machine, n := range p.networks {
		if len(n.choices)*n.clock.cells > maxTableCells/4 {
			continue // its labels would need too much memory
		}
		for _, c := range p.master.pools[machine] {
			if c.share > leastShare && n.remember(c.path, reach) {
				changed = true
			}
		}
		p.master.remove(machine, func(c *column) bool { return n.forbids(c.path) })
	}
	return changed
}
