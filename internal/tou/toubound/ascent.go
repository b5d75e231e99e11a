package toubound

import (
	"math"
	"slices"
)

// isPrimal reports whether p prices heuristically, and so proves nothing.
func (p *Prover) isPrimal() bool { return p.seeds != nil }

// evaluate finds each machine's best path at some prices, hands the new ones to
// the master, and returns the Lagrangian value. Unless p is primal, that is a bound.
func (p *Prover) evaluate(prices []float64) float64 {
	p.addPending()
	value := sum(prices)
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
	p.spend(n.timeline.cells)
	free, freeCost := n.activate(prices, p.spend)
	base := (&column{cost: freeCost, jobs: jobsOf(free)}).reducedCost(prices)
	keep := func(path []visit) { p.master.add(n.machine, slices.Concat(free, path), freeCost+n.cost(path)) }
	n.sweep(p.spend)
	best, known := p.master.cheapest(n.machine, prices)
	if p.halted || base+n.toGo[0] >= known-p.noise {
		return base + n.toGo[0]
	}
	shortest := n.shortest()
	if !repeats(shortest) || !p.isPrimal() && !n.forbids(shortest) {
		keep(shortest)
		return base + n.toGo[0]
	}
	if p.isPrimal() {
		if seeds := p.seeds[n.machine]; len(seeds) > 0 && p.random.Float64() < proverSeedChance {
			shortest = seeds[p.random.IntN(len(seeds))]
		}
		n.reorder([][]visit{best.path, shortest}, p.random, p.spend, keep)
		_, known = p.master.cheapest(n.machine, prices)
		return known
	}
	paths, least := n.search(min(0, known-base-p.noise), p.spend)
	for _, path := range paths {
		keep(path)
	}
	return base + least
}

func jobsOf(path []visit) []int32 {
	jobs := make([]int32, len(path))
	for i, s := range path {
		jobs[i] = s.job
	}
	return jobs
}

// cost is the energy cost of a path whose jobs have their tables.
func (n *network) cost(path []visit) float64 {
	cost := 0.0
	for _, s := range path {
		c := n.choiceAt(s)
		cost += c.op.SetupPower*c.setup[s.from] + c.op.Power*c.processing[int(s.to)-c.span]
	}
	return cost
}

// ascend raises the current node's bound by the proximal bundle method, until what is left to gain is under a share
// of the node's gap.
func (p *Prover) ascend(share float64) {
	m := p.master
	value := p.evaluate(m.centre)
	p.raise(value)
	for nullSteps := 0; nullSteps < maxNullSteps && p.promising(p.current); {
		enough := max(share*min(p.cutoff+p.margin()-value, mostGap*p.size), gainNoises*p.noise)
		predicted := m.solve(value, masterPrecision*enough, p.spend)
		if predicted <= enough {
			if m.step >= p.baseStep*min(1, branchTolerance/share) {
				return
			}
			m.step *= 2 // a short step predicts little gain however far the maximum is
			continue
		}
		reached := p.evaluate(m.prices)
		if p.isPrimal() {
			value = m.known(m.centre) // the new paths may show that the centre was overestimated
		}
		gain := (reached - value) / predicted
		nullSteps++
		if gain > seriousGain {
			copy(m.centre, m.prices)
			value, nullSteps = reached, 0
		}
		p.raise(max(value, reached))
		if gain > goodGain {
			m.step = min(stepGrowth*m.step, mostStep*p.baseStep)
		} else if gain < -goodGain {
			m.step = max(stepDecay*m.step, leastStep*p.baseStep)
		}
	}
}

// margin is how far a node's value may lie above its true bound.
func (p *Prover) margin() float64 {
	if p.isPrimal() {
		return overestimate * p.shop.Scale
	}
	return 0
}

// forbidRepeats makes the networks remember the jobs that the master's solution repeats. It
// reports whether any changed.
func (p *Prover) forbidRepeats(leastShare float64, reach int) bool {
	changed := false
	for machine, n := range p.networks {
		if len(n.choices)*n.timeline.cells > maxLabelCells {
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
