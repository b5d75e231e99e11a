package toudata

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// The packer's tuned numbers.
const (
	loadCost          = 0.3  // of a full machine, as a share of the shop's scale, which spreads the first jobs
	fittingLoadWeight = 0.3  // load that fits counts a little, which drives jobs to their quick machines
	packerTemperature = 0.02 // as a share of a typical job's span: enough to cross plateaus
	moveOdds          = 3    // one trial in so many moves a job; the others swap two, which suits full machines
	// After reweighTrials for each job, an overfull machine's weight rises and the others' slowly fall, which leads
	// out of a local minimum. The limits keep a weight from vanishing or overflowing.
	reweighTrials             = 20
	weightGrowth, weightDecay = 1.1, 0.97
	leastWeight, mostWeight   = 0.5, 1e6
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
// where its regret, in money, is least. A full machine counts as a little costlier.
func (s *Shop) NewPacker(regret func(job, machine int) float64) *Packer {
	p := &Packer{
		shop: s, machineOf: make([]int, len(s.Jobs)), loads: make([]float64, len(s.Machines)),
		weights: slices.Repeat([]float64{1}, len(s.Machines)),
	}
	jobs, shortest := make([]int, len(s.Jobs)), make([]float64, len(s.Jobs))
	for job, machines := range s.Eligible {
		bySpan := func(a, b int) int { return cmp.Compare(s.Op(job, a).Span(), s.Op(job, b).Span()) }
		jobs[job], p.machineOf[job] = job, slices.MinFunc(machines, bySpan)
		shortest[job] = s.Op(job, p.machineOf[job]).Span()
		p.typical += shortest[job] / float64(len(jobs))
	}
	flexible := func(job int) int { return min(2, len(s.Eligible[job])) } // jobs with one machine go first
	slices.SortStableFunc(jobs, func(a, b int) int {
		return cmp.Or(cmp.Compare(flexible(a), flexible(b)), cmp.Compare(shortest[b], shortest[a]))
	})
	perLoad := loadCost * s.Scale / s.Horizon
	for _, job := range jobs {
		least := math.Inf(1)
		for _, machine := range s.Eligible[job] {
			value := regret(job, machine) + perLoad*p.loads[machine]
			if value < least && s.Fits(p.loads[machine]+s.Op(job, machine).Span()) {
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
	p.loads[machine] += span
	if !p.shop.Fits(p.loads[machine]) {
		p.overfull++
	}
}

// penalty is what more load costs a machine.
func (p *Packer) penalty(machine int, span float64) float64 {
	over := p.loads[machine] - p.shop.Horizon
	return fittingLoadWeight*span + p.weights[machine]*(max(0, over+span)-max(0, over))
}

// Repair tries some moves and swaps, by simulated annealing on the overload,
// and reports whether everything fits.
func (p *Packer) Repair(trials int, random *rand.Rand) bool {
	s := p.shop
	for ; trials > 0 && p.overfull > 0; trials-- {
		p.trials++
		if p.trials%(reweighTrials*len(s.Jobs)) == 0 {
			p.reweigh()
		}
		job, other := random.IntN(len(s.Jobs)), random.IntN(len(s.Jobs))
		from, to := p.machineOf[job], p.machineOf[other]
		var leaves, returns float64
		if random.IntN(moveOdds) > 0 && s.CanRun(job, to) && s.CanRun(other, from) {
			leaves, returns = s.Op(other, to).Span(), s.Op(other, from).Span()
		} else {
			other, to = job, s.Eligible[job][random.IntN(len(s.Eligible[job]))]
		}
		here, there := returns-s.Op(job, from).Span(), s.Op(job, to).Span()-leaves
		if from != to && p.penalty(from, here)+p.penalty(to, there) <= packerTemperature*p.typical*random.ExpFloat64() {
			p.machineOf[other] = from
			p.machineOf[job] = to
			p.add(from, here)
			p.add(to, there)
		}
	}
	return p.overfull == 0
}

// reweigh raises the weight of a machine that stays overfull, as guided local search does.
func (p *Packer) reweigh() {
	for machine, load := range p.loads {
		if p.shop.Fits(load) {
			p.weights[machine] = max(leastWeight, weightDecay*p.weights[machine])
		} else {
			p.weights[machine] = min(mostWeight, weightGrowth*p.weights[machine])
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
