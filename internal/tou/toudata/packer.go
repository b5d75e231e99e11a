package toudata

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Packer looks for machines on which all jobs fit, which is all that
// feasibility asks. Every job must have an eligible machine.
type Packer struct {
	shop      *Shop
	machineOf []int
	loads     []float64
	weights   []float64 // of each machine's overload
	overfull  int
	typical   float64 // a job's least span, on average
	trials    int
}

// TypicalCost is a job's energy on a machine at a typical price: a regret for
// when nothing better is known.
func (s *Shop) TypicalCost(job, machine int) float64 {
	return s.typicalPrice * s.Op(job, machine).Energy()
}

// NewPacker assigns greedily, longest job first, each to the machine with room
// where its regret, in money, is least. A full machine counts as a little dearer.
func (s *Shop) NewPacker(regret func(job, machine int) float64) *Packer {
	p := &Packer{
		shop: s, machineOf: make([]int, len(s.Jobs)), loads: make([]float64, len(s.Machines)),
		weights: slices.Repeat([]float64{1}, len(s.Machines)),
	}
	jobs, shortest := make([]int, len(s.Jobs)), make([]float64, len(s.Jobs))
	for job, machines := range s.Eligible {
		jobs[job] = job
		p.machineOf[job] = slices.MinFunc(machines, func(a, b int) int { return cmp.Compare(s.Op(job, a).Span(), s.Op(job, b).Span()) })
		shortest[job] = s.Op(job, p.machineOf[job]).Span()
		p.typical += shortest[job] / float64(len(jobs))
	}
	slices.SortStableFunc(jobs, func(a, b int) int {
		return cmp.Or(cmp.Compare(min(2, len(s.Eligible[a])), min(2, len(s.Eligible[b]))), cmp.Compare(shortest[b], shortest[a]))
	})
	crowding := 0.3 * s.Scale / s.Horizon
	for _, job := range jobs {
		least := math.Inf(1)
		for _, machine := range s.Eligible[job] {
			if value := regret(job, machine) + crowding*p.loads[machine]; value < least && s.Fits(p.loads[machine]+s.Op(job, machine).Span()) {
				least, p.machineOf[job] = value, machine
			}
		}
		p.add(p.machineOf[job], s.Op(job, p.machineOf[job]).Span())
	}
	return p
}

func (p *Packer) add(machine int, span float64) {
	if !p.shop.Fits(p.loads[machine]) {
		p.overfull--
	}
	if p.loads[machine] += span; !p.shop.Fits(p.loads[machine]) {
		p.overfull++
	}
}

// penalty is what more load costs a machine. Load that fits counts a little,
// which drives jobs to their quick machines.
func (p *Packer) penalty(machine int, span float64) float64 {
	over := p.loads[machine] - p.shop.Horizon
	return 0.3*span + p.weights[machine]*(max(0, over+span)-max(0, over))
}

// Repair tries some moves and swaps, by simulated annealing on the overload,
// and reports whether everything fits.
func (p *Packer) Repair(trials int, random *rand.Rand) bool {
	s := p.shop
	for ; trials > 0 && p.overfull > 0; trials-- {
		if p.trials++; p.trials%(20*len(s.Jobs)) == 0 {
			p.reweigh()
		}
		job, other := random.IntN(len(s.Jobs)), random.IntN(len(s.Jobs))
		from, to := p.machineOf[job], p.machineOf[other]
		var leaves, returns float64
		if random.IntN(3) > 0 && s.CanRun(job, to) && s.CanRun(other, from) {
			leaves, returns = s.Op(other, to).Span(), s.Op(other, from).Span()
		} else {
			other, to = job, s.Eligible[job][random.IntN(len(s.Eligible[job]))]
		}
		here, there := returns-s.Op(job, from).Span(), s.Op(job, to).Span()-leaves
		if from != to && p.penalty(from, here)+p.penalty(to, there) <= 0.02*p.typical*random.ExpFloat64() {
			p.machineOf[other] = from
			p.machineOf[job] = to
			p.add(from, here)
			p.add(to, there)
		}
	}
	return p.overfull == 0
}

// reweigh makes a machine that stays overfull ever dearer, which breaks a stalemate.
func (p *Packer) reweigh() {
	for machine, load := range p.loads {
		if p.shop.Fits(load) {
			p.weights[machine] = max(0.5, 0.97*p.weights[machine])
		} else {
			p.weights[machine] = min(1e6, 1.1*p.weights[machine])
		}
	}
}

// Plan spreads each machine's jobs over the horizon. Everything must fit.
func (p *Packer) Plan() Plan {
	plan := make(Plan, len(p.loads))
	for job, machine := range p.machineOf {
		plan[machine] = append(plan[machine], Visit{Job: job})
	}
	for machine, visits := range plan {
		p.shop.Spread(machine, visits)
	}
	return plan
}
