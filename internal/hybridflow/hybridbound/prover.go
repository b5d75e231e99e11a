// Package hybridbound proves lower bounds for the hybrid flow shop without a solver.
//
// Each bound keeps the machines of one stage, and lets every job pass the other
// stages alone and at its quickest.
package hybridbound

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

type ticks = hybriddata.Ticks

// Prover holds the best bound so far and the means to raise it.
type Prover struct {
	shop  *hybriddata.Shop
	heads [][]ticks
	best  float64
	// waiting lists the stages still to relax, the most congested first.
	waiting []int
	current *relaxation
}

// New proves the bounds that take no more than a sort.
func New(shop *hybriddata.Shop) *Prover {
	p := &Prover{shop: shop, heads: shop.Heads()}
	congestion := make([]float64, len(shop.Stages))
	for s := range shop.Stages {
		var bound float64
		bound, congestion[s] = p.queueBound(s)
		p.best, p.waiting = max(p.best, bound), append(p.waiting, s)
	}
	slices.SortStableFunc(p.waiting, func(a, b int) int { return cmp.Compare(congestion[b], congestion[a]) })
	p.waiting = p.waiting[:min(len(p.waiting), stagesTried)]
	return p
}

// Bound is a cost that no schedule goes below.
func (p *Prover) Bound() float64 {
	bound := p.best - p.shop.RoundingCost()
	if step := p.shop.Granularity; step > 0 {
		// Roundoff must not lift the bound by a whole step.
		const relative, absolute = 1e-9, 1e-6
		return max(0, step*math.Ceil(bound/step*(1-relative)-absolute))
	}
	return max(0, bound)
}

// Done reports whether Improve has nothing left to try.
func (p *Prover) Done() bool { return p.current == nil && len(p.waiting) == 0 }

// Improve works on the Lagrangian bounds for about an effort, in the steps of
// their innermost loop. The cost of a known schedule steers it.
func (p *Prover) Improve(cost float64, effort int, stopped func() bool) {
	for effort > 0 && !p.Done() && p.Bound() < cost && !stopped() {
		if p.current == nil {
			p.current, p.waiting = p.relax(p.waiting[0]), p.waiting[1:]
			continue
		}
		effort -= p.current.step(cost, stopped)
		p.best = max(p.best, p.current.best)
		if p.current.converged() {
			p.current = nil
		}
	}
}

// aloneCost is a job's tardiness with the shop to itself.
func (p *Prover) aloneCost(j int) float64 {
	job := &p.shop.Jobs[j]
	return job.Cost(max(job.Due, p.heads[len(p.shop.Stages)][j]))
}

// dueAt is when a job must leave a stage to be on time.
func (p *Prover) dueAt(s, j int) ticks {
	return p.shop.Jobs[j].Due - (p.heads[len(p.shop.Stages)][j] - p.heads[s+1][j])
}

// queueBound adds to the jobs' costs alone what a queue at one stage must cost.
// The k-th job to leave cannot do so before the k shortest have been shared out
// among the machines, and at best it is the one that is due k-th. Congestion is the
// sum of those delays, negative ones too.
func (p *Prover) queueBound(s int) (bound, congestion float64) {
	for j := range p.shop.Jobs {
		bound += p.aloneCost(j)
	}
	stage := &p.shop.Stages[s]
	var lengths, dues []ticks
	opens, weight := hybriddata.Never, math.Inf(1)
	for _, j := range stage.Jobs {
		lengths, dues = append(lengths, stage.Least[j]), append(dues, max(p.dueAt(s, j), p.heads[s+1][j]))
		opens, weight = min(opens, p.heads[s][j]), min(weight, p.shop.Jobs[j].TardinessWeight)
	}
	slices.Sort(lengths)
	slices.Sort(dues)
	var work ticks
	for k, length := range lengths {
		work += length
		delay := float64(opens + work/ticks(len(stage.Machines)) - dues[k])
		bound, congestion = bound+weight*max(0, delay), congestion+delay
	}
	return bound, congestion
}
