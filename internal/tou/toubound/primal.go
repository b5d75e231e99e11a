package toubound

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// Primal makes a second tree that looks for schedules and proves nothing: its paths never repeat a job, but are
// priced heuristically. It starts from p's prices, so it is nil until p has settled them, and for a large instance.
func (p *Prover) Primal(random *rand.Rand) *Prover {
	if p.rootPrices == nil || p.Slow() {
		return nil
	}
	primal := newProver(newTimeline(p.shop), Estimate{Bound: math.Inf(-1), Prices: p.rootPrices}, p.gap)
	primal.random, primal.rootPrices, primal.seeds = random, slices.Clone(p.rootPrices), make([][][]visit, len(p.networks))
	primal.run(primal.restart)
	return primal
}

// restart explores a little of a tree, again and again. The paths that it keeps get better, and with them each root.
func (p *Prover) restart() {
	for size := 0.0; !p.halted; size = mostPerturbation * p.shop.Scale * p.random.Float64() {
		p.current, p.open = &node{prices: p.rootPrices}, nil
		p.enter(p.current)
		for job := range p.master.centre {
			p.master.centre[job] += size * p.random.NormFloat64()
		}
		p.ascend(branchTolerance)
		copy(p.rootPrices, p.master.centre)
		p.branch(plungesPerRestart)
	}
}

// pendingPath is a path from outside, waiting for a moment when the master can take it.
type pendingPath struct {
	machine int
	path    []visit
}

// AddPlan gives the tree the machines' paths of a timed plan.
func (p *Prover) AddPlan(plan toudata.Plan) {
	for machine, visits := range plan {
		n, path := p.networks[machine], make([]visit, len(visits))
		for i, v := range visits {
			c := n.choiceAt(visit{job: int32(v.Job)})
			from, to := n.timeline.cellsIn(v.SetupStart), n.timeline.cellsIn(v.Start-c.op.Setup)+c.span
			path[i] = visit{int32(v.Job), int32(from), int32(to)}
		}
		p.pending = append(p.pending, pendingPath{machine, path})
	}
}

// SharePaths gives a prover and its primal tree the paths in each other's solution.
func (p *Prover) SharePaths(primal *Prover) {
	for machine := range p.networks {
		primal.seeds[machine] = nil
		for _, c := range p.master.pools[machine][1:] {
			if c.share > 0 {
				primal.seeds[machine] = append(primal.seeds[machine], c.path)
				primal.pending = append(primal.pending, pendingPath{machine, c.path})
			}
		}
		for _, c := range primal.master.pools[machine][1:] {
			if c.share > 0 {
				p.pending = append(p.pending, pendingPath{machine, c.path})
			}
		}
	}
}

// addPending moves the pending paths into the master. It skips those that rounding to cells has made invalid.
func (p *Prover) addPending() {
	pending := p.pending
	p.pending = nil
	for _, next := range pending {
		n, usable := p.networks[next.machine], !repeats(next.path)
		for _, s := range next.path {
			c := n.choiceAt(s)
			p.spend(n.tabulate(c))
			usable = usable && s.from >= 0 && int(s.from)+c.span <= int(s.to) && int(s.to) <= n.timeline.cells
		}
		if usable {
			p.master.add(n.machine, next.path, n.cost(next.path)).banned = n.bans(next.path)
		}
	}
}
