package hybridsearch

import "example.com/milp/internal/hybriddata"

type (
	ticks     = hybriddata.Ticks
	sequences = hybriddata.Sequences
)

const noJob = hybriddata.NoJob

// pricer gives the cost of sequences under their best timing, mostly without finding that timing.
type pricer struct {
	shop  *hybriddata.Shop
	timer *hybriddata.Timer
	// finishers are the machines on which some job can end.
	finishers []int
	kinks     []kink
}

// kink is a point at which the slope of a piecewise linear cost changes by weight.
type kink struct {
	at     ticks
	weight float64
}

func newPricer(shop *hybriddata.Shop) *pricer {
	p := &pricer{shop: shop, timer: shop.NewTimer(), kinks: make([]kink, 0, len(shop.Jobs))}
	for m, machine := range shop.Machines {
		for _, job := range machine.Jobs {
			if shop.Jobs[job].LastStage == machine.Stage {
				p.finishers = append(p.finishers, m)
				break
			}
		}
	}
	return p
}

// tardiness is the cost of the late jobs at their earliest ends, which no timing avoids.
func (p *pricer) tardiness(ends []ticks) (cost float64) {
	jobs := p.shop.Jobs[:len(ends)]
	for j, end := range ends {
		cost += jobs[j].TardinessWeight * float64(max(0, end-jobs[j].Due))
	}
	return cost
}

// price takes the Rows of the earliest ends. Above the limit it may give a lower bound instead of the cost.
func (p *pricer) price(q sequences, ends [][]ticks, limit float64) float64 {
	cost := p.tardiness(ends[len(ends)-1])
	exact := true
	for _, m := range p.finishers {
		if cost > limit {
			return cost
		}
		machine := &p.shop.Machines[m]
		extra, alone := p.waitingCost(machine, q[m], ends[machine.Stage+1])
		cost, exact = cost+extra, exact && alone
	}
	if exact || cost > limit {
		return cost
	}
	return p.timer.Time(q)
}

// waitingCost is the least that early jobs add to the tardiness on one machine,
// by waiting or by staying early. It is a lower bound unless the machine is timed
// alone, which means that no job with stages to go follows an early one.
//
// The cost so far is a convex function of the machine's idle time so far, and is
// held as its kinks (Garey, Tarjan and Wilfong).
func (p *pricer) waitingCost(machine *hybriddata.Machine, sequence []int, ends []ticks) (cost float64, alone bool) {
	kinks, before, busy := p.kinks[:0], noJob, ticks(0)
	alone, anyEarly := true, false
	for _, j := range sequence {
		job := &p.shop.Jobs[j]
		busy, before = busy+machine.Busy(before, j), j
		if job.LastStage != machine.Stage {
			alone = alone && !anyEarly
			continue
		}
		onTime, pushed := max(job.Due, ends[j])-busy, 0.0
		for top := len(kinks) - 1; top >= 0 && kinks[top].at > onTime && pushed < job.TardinessWeight; top-- {
			taken := min(kinks[top].weight, job.TardinessWeight-pushed)
			cost, pushed = cost+taken*float64(kinks[top].at-onTime), pushed+taken
			if kinks[top].weight -= taken; kinks[top].weight == 0 {
				kinks = kinks[:top]
			}
		}
		if job.Due > ends[j] {
			kinks, anyEarly = insertKink(kinks, kink{onTime, job.EarlinessWeight + pushed}), true
		}
	}
	return cost, alone
}

func insertKink(kinks []kink, added kink) []kink {
	i := len(kinks)
	kinks = append(kinks, added)
	for ; i > 0 && kinks[i-1].at > added.at; i-- {
		kinks[i] = kinks[i-1]
	}
	kinks[i] = added
	return kinks
}
