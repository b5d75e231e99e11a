package hybridflowsearch

import "example.com/milp/internal/hybridflow/hybriddata"

type (
	ticks        = hybriddata.Ticks
	sequences    = hybriddata.Sequences
	machineState = hybriddata.MachineState
)

const noJob = hybriddata.NoJob

// evaluator gives the cost of sequences under their best timing, mostly without finding that timing.
type evaluator struct {
	shop  *hybriddata.Shop
	timer *hybriddata.Timer
}

func newEvaluator(shop *hybriddata.Shop) *evaluator { return &evaluator{shop, shop.NewTimer()} }

// tardiness is the cost of the late jobs at their earliest ends, which no timing avoids.
func (e *evaluator) tardiness(ends []ticks) (cost float64) {
	jobs := e.shop.Jobs[:len(ends)]
	for j, end := range ends {
		cost += jobs[j].TardinessWeight * float64(max(0, end-jobs[j].Due))
	}
	return cost
}

// cost takes the Rows of the earliest ends. Above the limit it may give a lower bound instead of the cost.
func (e *evaluator) cost(q sequences, ends [][]ticks, limit float64) float64 {
	cost := e.tardiness(ends[len(ends)-1])
	exact := true
	for _, m := range e.timer.Finishers {
		if cost > limit {
			return cost
		}
		extra, alone := e.timer.WaitingCost(m, q[m], ends)
		cost, exact = cost+extra, exact && alone
	}
	if exact || cost > limit {
		return cost
	}
	return e.timer.Time(q)
}
