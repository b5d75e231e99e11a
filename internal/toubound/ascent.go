package toubound

import (
	"math"
	"slices"
)

// evaluate finds each machine's best path at some prices, hands the new ones to
// the master, and returns the Lagrangian bound.
func (p *Prover) evaluate(prices []float64) float64 {
	bound := 0.0
	for _, price := range prices {
		bound += price
	}
	for _, n := range p.networks {
		bound += p.price(n, prices)
	}
	if p.halted {
		return math.Inf(-1)
	}
	return bound
}

// price returns a lower bound on the reduced cost of one machine's schedules.
func (p *Prover) price(n *network, prices []float64) float64 {
	free, freeCost := n.activate(prices, p.spend)
	base := (&column{cost: freeCost, jobs: jobsOf(free)}).reducedCost(prices)
	n.sweep(p.spend)
	_, known := p.master.cheapest(n.machine, prices)
	least := n.toGo[0]
	if p.halted || base+least >= known-p.noise {
		return base + least
	}
	paths := [][]stop{n.shortest()}
	if n.forbids(paths[0]) {
		paths, least = n.search(min(0, known-base-p.noise), p.spend)
	}
	for _, path := range paths {
		p.master.add(n.machine, slices.Concat(free, path), freeCost+n.cost(path))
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

// ascend raises the current node's bound by moving the prices, until what is
// left to gain is under a share of the node's gap.
func (p *Prover) ascend(share float64) {
	m := p.master
	value := p.evaluate(m.centre)
	p.raise(value)
	for failures := 0; failures < 60 && !p.halted && !p.beaten(p.current.bound); {
		enough := max(share*min(p.cutoff-value, 0.02*p.size), 10*p.noise)
		promise := m.solve(value, enough/4, p.spend)
		if promise <= enough {
			if m.stride >= p.fullStride {
				return
			}
			m.stride *= 2 // a short stride promises little however far the summit is
			continue
		}
		reached := p.evaluate(m.prices)
		p.Rounds++
		p.raise(reached)
		switch gain := (reached - value) / promise; {
		case gain > 0.05:
			if gain > 0.5 {
				m.stride = min(1.5*m.stride, 1e4*p.fullStride)
			}
			copy(m.centre, m.prices)
			value, failures = reached, 0
		case gain < -0.5:
			m.stride = max(0.85*m.stride, 1e-2*p.fullStride)
			failures++
		default:
			failures++
		}
	}
}

// forbidRepeats makes the networks remember the jobs that the mix repeats. It
// reports whether any learnt something.
func (p *Prover) forbidRepeats(leastShare float64) bool {
	changed := false
	for machine, n := range p.networks {
		if len(n.choices)*n.clock.cells > maxTableCells/4 {
			continue // its labels would need too much memory
		}
		for _, c := range p.master.pools[machine] {
			if c.share > leastShare && n.remember(c.path) {
				changed = true
			}
		}
		p.master.remove(machine, func(c *column) bool { return n.forbids(c.path) })
	}
	return changed
}
