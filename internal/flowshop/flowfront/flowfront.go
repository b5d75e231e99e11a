// Package flowfront finds a small flow shop's efficient schedules by branch and bound.
//
// Filling a machine's time with the cheapest speeds is a knapsack problem, which a solver's relaxation
// does not see. Here each machine's is solved beforehand, for every set of jobs, and gives the bound.
package flowfront

import (
	"context"
	"math"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

const (
	// The knapsacks double with each job.
	mostJobs = 12
	// A job branches on the speeds of all machines. With more than mostChoices, which is three speeds on three
	// machines, or with more machines, a solver's relaxation of the whole line prunes better.
	mostChoices, mostMachines = 27, 4
	// mostPackings keeps all knapsacks together under 400 MB; a longer one is relaxed.
	mostPackings = 24 << 20
	// Sums in another order differ by less than rounding, and no gap is finer than leastGap.
	rounding, leastGap = 1e-12, 1e-10
)

// The objectives, as indices.
const (
	makespan = iota
	energy
)

// For gives a flow shop's catalog.Efficient, or nil if the shop is too large or its times are uncertain.
// The function is not safe for concurrent use.
func For(inst problems.Instance) func(ctx context.Context, energyFirst bool, limit, gap float64) problems.Schedule {
	menu := flowdata.New(inst.(*flowshop.Instance)).FrontMenu()
	if menu.Uncertain || menu.Jobs > mostJobs || menu.Machines > mostMachines {
		return nil
	}
	choices := 1
	for _, options := range menu.Options {
		choices *= len(options)
	}
	if choices > mostChoices {
		return nil
	}
	tables := menu.Machines + 2 // crossings takes two
	return (&shop{Menu: menu, packings: mostPackings / tables >> menu.Jobs}).efficient
}

// shop is a menu with its knapsacks.
type shop struct {
	*flowdata.Menu
	// knapsacks are by machine and set of jobs, and crossing by set. Each has at most so many packings.
	knapsacks [][]knapsack
	crossing  []knapsack
	packings  int
}

func (s *shop) efficient(ctx context.Context, energyFirst bool, energyLimit, gap float64) problems.Schedule {
	if s.knapsacks == nil && !s.solveKnapsacks(ctx) {
		return nil
	}
	first, second := makespan, energy
	if energyFirst {
		first, second = energy, makespan
	}
	t := &tree{shop: s, limits: [2]float64{math.Inf(1), energyLimit}, gap: max(gap, leastGap), plan: s.NewPlan()}
	t.minimise(ctx, first)
	if t.best == nil {
		return nil
	}
	t.limits[first] = t.costs[first] * (1 + leastGap)
	t.demandLess(second)
	t.minimise(ctx, second)
	return s.Schedule(*t.best)
}

// solveKnapsacks reports whether ctx let it finish.
func (s *shop) solveKnapsacks(ctx context.Context) bool {
	var knapsacks [][]knapsack
	for machine := range s.Machines {
		knapsacks = append(knapsacks, s.forAllSets(ctx, func(job int) []packing { return s.ways(job, machine) }))
	}
	if s.crossing = s.crossings(ctx); ctx.Err() == nil {
		s.knapsacks = knapsacks
	}
	return s.knapsacks != nil
}
