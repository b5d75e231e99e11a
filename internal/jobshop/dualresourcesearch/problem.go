// Package dualresourcesearch searches dualresource shops. Where only the makespan
// counts it runs tabu search; with breakdowns or delivery windows it anneals the
// full objective on the same graph.
package dualresourcesearch

import (
	"context"
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

type ticks = jobgraph.Ticks

// Problem is a dualresource instance, prepared for search.
type Problem struct {
	data   *dualdata.Shop
	shop   *jobgraph.Shop
	prices timePrices
	// breaks says whether any scenario has repairs.
	breaks bool
	// windows is by job, and waiting holds the windows that open after time zero.
	windows, waiting []window
	// modeRepairs is the expected repair time that each mode causes, before rounding up.
	modeRepairs []float64
	// scale is the cost of a step of ordinary length on the critical path.
	scale float64
}

type window struct {
	last             int32
	earliest, latest ticks
}

// New prepares a numbered instance.
func New(data *dualdata.Shop) *Problem {
	data = padScenarios(data)
	shop := jobgraph.FromDual(data)
	p := &Problem{
		data: data, shop: shop, breaks: slices.Contains(breakingMachines(data), true),
		prices: timePrices{data.MakespanWeight() * shop.Unit, data.WindowWeight * shop.Unit},
	}
	p.modeRepairs, p.scale = p.modeCosts(p.linearSlopes(data.Probabilities)), p.prices.makespan*float64(shop.MeanTime)
	for j, job := range shop.Jobs {
		own := window{shop.Routes[j].Last, job.Earliest, job.Latest}
		p.windows = append(p.windows, own)
		if job.Earliest > 0 {
			p.waiting = append(p.waiting, own)
		}
	}
	return p
}

// Solve minimises the instance's objective until the run ends.
func Solve(_ context.Context, inst *dualresource.Instance, run *heuristics.Run, _ struct{}) error {
	p := New(dualdata.New(inst))
	first := newChain(p, run.Rand(0))
	first.load(p.greedy(first.rng))
	run.Offer(first.cost(), func() problems.Schedule { return p.write(first.Graph) })
	bounds := jobbound.New(p.shop)
	shares := bounds.Tighten(run.Stopped)
	if p.breaks || len(p.waiting) > 0 || p.hasDeadlines() {
		run.Prove(p.bound(bounds, run.Stopped))
		relaxed := p.relax(shares, run.Stopped)
		run.Parallel(func(w *heuristics.Worker) { p.anneal(run, w, relaxed) })
		return nil
	}
	plain := jobtabu.Makespan{
		Shop: p.shop, Routes: p.shop.FirstRoutes(), Goal: bounds.Makespan, Prices: jobtabu.Prices(p.shop, shares),
		Cost:  func(makespan ticks) float64 { return p.prices.makespan * float64(makespan) },
		Write: p.write, Read: p.read,
	}
	plain.Search(run)
	return nil
}

func (p *Problem) hasDeadlines() bool {
	return slices.ContainsFunc(p.windows, func(w window) bool { return w.latest < jobgraph.Never })
}

// greedy dispatches each step when it must start for its job to end in the
// window, or when it is ready if the job has none.
func (p *Problem) greedy(rng *rand.Rand) *jobgraph.Solution {
	left, flowFactor := p.shop.WorkLeft(), leastFlowFactor+rng.Float64()
	solution := p.shop.Dispatch(p.shop.FirstRoutes(),
		func(op int32, ready ticks) float64 {
			window := p.windows[p.shop.Ops[op].Job]
			due := max(ready+left[op], window.earliest)
			if window.latest < jobgraph.Never {
				due = (window.earliest + window.latest) / 2
			}
			return float64(due) - flowFactor*float64(left[op]) + rng.Float64()*float64(p.shop.MeanTime)
		},
		p.shop.Soonest(func(mode int32) float64 {
			return float64(p.shop.Modes[mode].Time) + p.modeRepairs[mode]/p.prices.makespan
		}))
	p.holdAll(solution)
	return solution
}

func (p *Problem) holdAll(solution *jobgraph.Solution) {
	solution.Holds = make([]ticks, len(p.shop.Ops))
	for _, window := range p.waiting {
		solution.Holds[window.last] = window.earliest
	}
}

func (p *Problem) write(g *jobgraph.Graph) problems.Schedule { return p.data.Schedule(g.DualPlan()) }

// read keeps a schedule's waits where they bring a job nearer to its window.
func (p *Problem) read(schedule problems.Schedule) (*jobgraph.Solution, error) {
	plan, err := p.data.Read(schedule)
	if err != nil {
		return nil, err
	}
	solution := p.shop.ReadDualPlan(plan)
	p.holdAll(solution)
	for _, window := range p.waiting {
		end := plan.Starts[window.last-1] + p.shop.Modes[solution.Modes[window.last]].Exact
		if end < p.shop.Time(window.earliest) {
			solution.Holds[window.last] = p.shop.Floor(end)
		}
	}
	return solution, nil
}
