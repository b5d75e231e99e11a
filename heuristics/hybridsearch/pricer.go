package hybridsearch

import "example.com/milp/internal/hybridflow/hybriddata"

type (
	ticks     = hybriddata.Ticks
	sequences = hybriddata.Sequences
)

const noJob = hybriddata.NoJob

// pricer gives the cost of sequences under their best timing, mostly without finding that timing.
type pricer struct {
	shop  *hybriddata.Shop
	timer *hybriddata.Timer
}

func newPricer(shop *hybriddata.Shop) *pricer { return &pricer{shop, shop.NewTimer()} }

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
	for _, m := range p.timer.Finishers {
		if cost > limit {
			return cost
		}
		extra, alone := p.timer.WaitingCost(m, q[m], ends)
		cost, exact = cost+extra, exact && alone
	}
	if exact || cost > limit {
		return cost
	}
	return p.timer.Time(q)
}
