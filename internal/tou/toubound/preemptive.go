// Package toubound proves lower bounds for time-of-use instances without a solver.
//
// Both of its relaxations put a price on each job. [Preemptive] lets jobs be
// split and is quick at any size. The [Prover] relaxes only "each job once",
// which leaves a shortest path in time for each machine, and then branches.
package toubound

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/tou/toudata"
)

// Estimate is what a relaxation says of an instance.
type Estimate struct {
	// Bound is at most the optimal cost.
	Bound float64
	// Prices are the jobs' marginal costs.
	Prices []float64
	// Regret, by job and then machine, is about how much it costs to insist on
	// that machine. It is infinite where the machine is not eligible.
	Regret [][]float64
}

// level is all the time of the horizon that has one price, or nearly.
type level struct {
	price, length float64
}

// priceLevels sorts the horizon by price. Where there are too many prices,
// neighbours share the lower one.
func priceLevels(tariff *toudata.Tariff) []level {
	periods := make([]level, len(tariff.Prices))
	for k, price := range tariff.Prices {
		periods[k] = level{price, tariff.Edges[k+1] - tariff.Edges[k]}
	}
	slices.SortFunc(periods, func(a, b level) int { return cmp.Compare(a.price, b.price) })
	for width := 0.0; ; width = max(widthGrowth*width, (periods[len(periods)-1].price-periods[0].price)/firstWidthParts) {
		levels := []level{{price: periods[0].price}}
		for _, period := range periods {
			if period.price > levels[len(levels)-1].price+width {
				levels = append(levels, level{price: period.price})
			}
			levels[len(levels)-1].length += period.length
		}
		if len(levels) <= maxLevels {
			return levels
		}
	}
}

// preemption is the relaxation in which jobs may be split at will, with a Lagrange multiplier
// on each machine's time at each price level in place of its capacity.
type preemption struct {
	shop              *toudata.Shop
	levels            []level
	random            *rand.Rand
	multipliers, used [][]float64 // by machine and level
}

// Preemptive bounds the cost by the linear programme in which jobs may be split
// over machines and periods. Every job must have an eligible machine. It returns
// what it has once stopped is true.
func Preemptive(shop *toudata.Shop, stopped func() bool) Estimate {
	p := preemption{shop: shop, random: rand.New(rand.NewPCG(1, 1)), levels: priceLevels(&shop.Tariff)}
	p.multipliers = table(len(shop.Machines), len(p.levels))
	p.used = table(len(shop.Machines), len(p.levels))
	best := table(len(shop.Machines), len(p.levels))
	bound, worth := math.Inf(-1), p.worth()
	rounds := max(leastRounds, min(mostRounds, roundsWork/(len(shop.Jobs)*len(shop.Machines)*len(p.levels))))
	for round := 0; round < rounds && !stopped(); round++ {
		step := worth * firstStep * math.Pow(lastStep/firstStep, float64(round)/float64(rounds))
		if value := p.evaluate(step, stopped); value > bound {
			bound = value
			for machine, multipliers := range p.multipliers {
				copy(best[machine], multipliers)
			}
		}
		p.adjust(step)
	}
	p.multipliers = best
	return p.estimate(bound, stopped)
}

func table(rows, columns int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*columns), columns))
}

// worth is about the most that a unit of a machine's time is worth.
func (p *preemption) worth() float64 {
	power := 0.0
	for job, machines := range p.shop.Eligible {
		op := p.shop.Op(job, machines[job%len(machines)])
		power += op.Energy() / op.Span()
	}
	low, high := p.levels[0].price, p.levels[len(p.levels)-1].price
	return power / float64(len(p.shop.Jobs)) * max(high-low, math.Abs(high)/2)
}

// rate is the least cost, with multipliers, of drawing a power for one unit of time.
func (p *preemption) rate(machine int, power float64) (rate float64, at int) {
	rate = math.Inf(1)
	for k, multiplier := range p.multipliers[machine] {
		if value := p.levels[k].price*power + multiplier; value < rate {
			rate, at = value, k
		}
	}
	return rate, at
}

func (p *preemption) cost(job, machine int) (cost float64, setupLevel, level int) {
	op := p.shop.Op(job, machine)
	setupRate, setupLevel := p.rate(machine, op.SetupPower)
	rate, level := p.rate(machine, op.Power)
	return op.Setup*setupRate + op.Time*rate, setupLevel, level
}

// evaluate sends each job where it is cheapest, and returns the bound. In the
// use of machines it perturbs the multipliers, or all jobs would choose the first of equal machines.
func (p *preemption) evaluate(step float64, stopped func() bool) float64 {
	bound := 0.0
	for machine, multipliers := range p.multipliers {
		clear(p.used[machine])
		for k, multiplier := range multipliers {
			bound -= multiplier * p.levels[k].length
		}
	}
	for job, machines := range p.shop.Eligible {
		if stopped() {
			return math.Inf(-1)
		}
		least, leastPerturbed, chosen := math.Inf(1), math.Inf(1), 0
		for _, machine := range machines {
			op := p.shop.Op(job, machine)
			if op.Energy()*p.levels[0].price >= leastPerturbed {
				continue
			}
			cost, _, _ := p.cost(job, machine)
			if perturbed := cost + perturbationSteps*step*op.Span()*p.random.Float64(); perturbed < leastPerturbed {
				leastPerturbed, chosen = perturbed, machine
			}
			least = min(least, cost)
		}
		_, setupLevel, level := p.cost(job, chosen)
		p.used[chosen][setupLevel] += p.shop.Op(job, chosen).Setup
		p.used[chosen][level] += p.shop.Op(job, chosen).Time
		bound += least
	}
	return bound
}

// adjust moves the multipliers along the subgradient. They fall as prices rise, so it
// works on their differences, each of which prices all the cheaper time together.
func (p *preemption) adjust(step float64) {
	for machine, multipliers := range p.multipliers {
		var used, available float64
		for k, level := range p.levels {
			used, available = used+p.used[machine][k], available+level.length
			difference, share := multipliers[k], 1.0
			if k+1 < len(multipliers) {
				difference -= multipliers[k+1]
				share = (p.levels[k+1].price - level.price) / (p.levels[len(multipliers)-1].price - p.levels[0].price)
			}
			multipliers[k] = max(0, difference+step*share*min(mostOverloadStep, overloadGain*(used-available)/p.shop.Horizon))
		}
		for k := len(multipliers) - 2; k >= 0; k-- {
			multipliers[k] += multipliers[k+1]
		}
	}
}

func (p *preemption) estimate(bound float64, stopped func() bool) Estimate {
	e := Estimate{
		Bound: bound, Prices: make([]float64, len(p.shop.Jobs)), Regret: table(len(p.shop.Jobs), len(p.shop.Machines)),
	}
	for job, regrets := range e.Regret {
		if stopped() {
			break
		}
		for machine := range regrets {
			regrets[machine] = math.Inf(1)
			if p.shop.CanRun(job, machine) {
				regrets[machine], _, _ = p.cost(job, machine)
			}
		}
		e.Prices[job] = slices.Min(regrets)
		for machine := range regrets {
			regrets[machine] -= e.Prices[job]
		}
	}
	return e
}

// LowestPrice is the sum of each job's least cost, were it all run at the lowest price.
func LowestPrice(shop *toudata.Shop) float64 {
	lowest, bound := slices.Min(shop.Tariff.Prices), 0.0
	for job, machines := range shop.Eligible {
		least := math.Inf(1)
		for _, machine := range machines {
			least = min(least, lowest*shop.Op(job, machine).Energy())
		}
		bound += least
	}
	return bound
}
