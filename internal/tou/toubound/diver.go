package toubound

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// Diver makes a second prover that looks for schedules and proves nothing: its
// paths never repeat a job, but are only guessed. It starts from p's prices, so
// it is nil until p has settled them, and also for a large instance.
func (p *Prover) Diver(random *rand.Rand) *Prover {
	if p.rootPrices == nil || p.Slow() {
		return nil
	}
	d := newProver(newClock(p.shop), Estimate{Bound: math.Inf(-1), Prices: p.rootPrices}, p.gap)
	d.random, d.rootPrices, d.seeds = random, slices.Clone(p.rootPrices), make([][][]stop, len(p.networks))
	d.run(d.dive)
	return d
}

// dive explores a little of a tree, again and again. The paths that it keeps get
// better, and with them each new root.
func (p *Prover) dive() {
	const plunges, mostShake = 2, 0.02
	for shake := 0.0; !p.halted; shake = mostShake * p.shop.Scale * p.random.Float64() {
		p.current, p.open = &node{prices: p.rootPrices}, nil
		p.enter(p.current)
		// Other prices bring other paths to light.
		for job := range p.master.centre {
			p.master.centre[job] += shake * p.random.NormFloat64()
		}
		p.ascend(fair)
		copy(p.rootPrices, p.master.centre)
		p.branch(plunges)
	}
}

// parcel is a path from outside, waiting for a moment when the master can take it.
type parcel struct {
	machine int
	path    []stop
}

// Learn hands the prover the machines' paths of a timed plan.
func (p *Prover) Learn(plan toudata.Plan) {
	for machine, visits := range plan {
		n, path := p.networks[machine], make([]stop, len(visits))
		for i, visit := range visits {
			c := n.choiceAt(stop{job: int32(visit.Job)})
			path[i] = stop{int32(visit.Job), int32(n.clock.cellsIn(visit.SetupStart)), int32(n.clock.cellsIn(visit.Start-c.op.Setup) + c.span)}
		}
		p.inbox = append(p.inbox, parcel{machine, path})
	}
}

// Trade gives a prover and its diver the paths in each other's mix.
func (p *Prover) Trade(diver *Prover) {
	for machine := range p.networks {
		diver.seeds[machine] = nil
		for _, c := range p.master.pools[machine][1:] {
			if c.share > 0 {
				diver.seeds[machine] = append(diver.seeds[machine], c.path)
				diver.inbox = append(diver.inbox, parcel{machine, c.path})
			}
		}
		for _, c := range diver.master.pools[machine][1:] {
			if c.share > 0 {
				p.inbox = append(p.inbox, parcel{machine, c.path})
			}
		}
	}
}

// unpack moves the parcels into the master. It skips those that a rounded clock has bent.
func (p *Prover) unpack() {
	parcels := p.inbox
	p.inbox = nil
	for _, parcel := range parcels {
		n, usable := p.networks[parcel.machine], !repeats(parcel.path)
		for _, s := range parcel.path {
			c := n.choiceAt(s)
			p.spend(n.tabulate(c))
			usable = usable && s.from >= 0 && int(s.from)+c.span <= int(s.to) && int(s.to) <= n.clock.cells
		}
		if usable {
			p.master.add(n.machine, parcel.path, n.cost(parcel.path)).banned = n.bans(parcel.path)
		}
	}
}
