// Package asjobshop hands a shop that is only a job shop, flexible or not and with or
// without workers, to the tabu search and the bounds of internal/jobshop.
package asjobshop

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
)

// Solve searches until the run ends. It reports false, and does nothing, if the shop is more than a job shop.
func Solve(d *shopdata.Data, run *heuristics.Run) bool {
	dual, fits := translate(d)
	if !fits {
		return false
	}
	shop := jobgraph.FromDual(dual)
	search := jobtabu.Makespan{
		Shop: shop, Routes: shop.FirstRoutes(),
		Cost:  func(makespan jobgraph.Ticks) float64 { return d.MakespanWeight * shop.Time(makespan) },
		Write: func(g *jobgraph.Graph) problems.Schedule { return write(d, g.DualPlan()) },
		Read: func(schedule problems.Schedule) (*jobgraph.Solution, error) {
			return shop.ReadDualPlan(read(d, schedule)), nil
		},
	}
	first := jobgraph.New(shop)
	first.Load(jobtabu.Greedy(shop, search.Routes, nil, run.Rand(0)))
	run.Offer(search.Cost(first.Makespan()), func() problems.Schedule { return search.Write(first) })
	bounds := jobbound.New(shop)
	search.Prices = jobtabu.Prices(shop, bounds.Tighten(run.Stopped))
	search.Goal = bounds.Makespan
	search.Search(run)
	return true
}

// translate keeps the numbers of operations, modes and resources, and takes the tick as the unit of time.
func translate(d *shopdata.Data) (dual *dualdata.Shop, fits bool) {
	dual = &dualdata.Shop{Machines: make([]string, len(d.Machines)), Workers: make([]string, len(d.Workers))}
	if !d.OnlyMakespan() {
		return nil, false
	}
	fits = true
	for _, job := range d.Jobs {
		chain := dualdata.Job{First: job.Routes[0].First, End: job.Routes[0].Last + 1}
		for _, link := range job.After {
			chain.After, fits = append(chain.After, link.Job), fits && link.Lag == 0
		}
		dual.Jobs = append(dual.Jobs, chain)
	}
	for _, op := range d.Ops {
		step := dualdata.Step{Job: op.Job}
		for _, mode := range op.Modes {
			way := dualdata.Mode{Machine: mode.Machine, Worker: mode.Worker, Time: float64(mode.Duration)}
			step.Modes, fits = append(step.Modes, way), fits && mode.Machine != shopdata.None && mode.Wait == 0
		}
		dual.Steps, fits = append(dual.Steps, step), fits && op.Release == 0 && len(op.Demands) == 0
	}
	return dual, fits
}

func write(d *shopdata.Data, dual dualdata.Plan) problems.Schedule {
	plan := make(shopdata.Plan, len(d.Ops))
	for o := range plan {
		plan[o] = shopdata.Placement{Op: o, Mode: dual.Modes[o], Start: shopdata.Ticks(math.Round(dual.Starts[o]))}
	}
	slices.SortStableFunc(plan, func(a, b shopdata.Placement) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(d.Mode(a).Duration, d.Mode(b).Duration))
	})
	return d.Schedule(plan)
}

func read(d *shopdata.Data, schedule problems.Schedule) dualdata.Plan {
	dual := dualdata.Plan{Modes: make([]int, len(d.Ops)), Starts: make([]float64, len(d.Ops))}
	for _, p := range d.ReadKnown(schedule) {
		dual.Modes[p.Op], dual.Starts[p.Op] = p.Mode, float64(p.Start)
	}
	return dual
}
