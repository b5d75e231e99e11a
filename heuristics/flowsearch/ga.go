package flowsearch

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/ga"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/flowshopsearch"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

type gaParams struct {
	Population  int      `json:"population,omitempty" min:"2" max:"10000" levels:"80,120" doc:"The number of chromosomes: 80, or 120 from 100 jobs on."`
	Generations int      `json:"generations" default:"100" min:"1" levels:"50,100,200" doc:"The generations of one run, unless iterations are given."`
	Crossover   *float64 `json:"crossover" default:"0.7" min:"0" max:"1" levels:"0.5,0.7" doc:"The children of crossover, as a share of the population."`
	Mutation    *float64 `json:"mutation" default:"0.5" min:"0" max:"1" levels:"0.3,0.5" doc:"The children of mutation, as a share of the population."`
	Scenarios   int      `json:"scenarios" default:"100" min:"1" max:"100000" doc:"The scenarios simulated for each chromosome, where times are uncertain."`
}

// gaFrontParams repeats gaParams, since tags are read from one flat struct.
type gaFrontParams struct {
	Population  int      `json:"population,omitempty" min:"2" max:"10000" levels:"80,120" doc:"The number of chromosomes: 80, or 120 from 100 jobs on."`
	Generations int      `json:"generations" default:"100" min:"1" levels:"50,100,200" doc:"The generations of each run, unless iterations are given."`
	Crossover   *float64 `json:"crossover" default:"0.7" min:"0" max:"1" levels:"0.5,0.7" doc:"The children of crossover, as a share of the population."`
	Mutation    *float64 `json:"mutation" default:"0.5" min:"0" max:"1" levels:"0.3,0.5" doc:"The children of mutation, as a share of the population."`
	Scenarios   int      `json:"scenarios" default:"100" min:"1" max:"100000" doc:"The scenarios simulated for each chromosome, where times are uncertain."`
	Runs        int      `json:"runs" default:"100" min:"1" max:"100000" doc:"The number of random weights; each run gives one point."`
}

func (p gaParams) settings(jobs int) ga.Settings {
	const small, large, largeFromJobs = 80, 120, 100 // the paper's populations
	size := small
	if jobs >= largeFromJobs {
		size = large
	}
	return ga.Settings{Size: cmp.Or(p.Population, size), Crossover: p.Crossover, Mutation: p.Mutation}
}

// chromosome is the paper's matrix: the order, and under each position its speeds.
type chromosome struct {
	order  []int
	speeds []uint8 // by position, then machine
}

func (c chromosome) clone() chromosome {
	return chromosome{slices.Clone(c.order), slices.Clone(c.speeds)}
}

// operators are the paper's, with its fitness. They serve one goroutine.
type operators struct {
	run       *heuristics.Run
	menu      *flowdata.Menu
	simulator *flowshopsearch.Simulator
	scratch   flowdata.Plan
	// elite, if set, is offered every chromosome that is evaluated.
	elite *flowshopsearch.Archive
}

func newOperators(menu *flowdata.Menu, scenarios int, run *heuristics.Run) *operators {
	simulator := flowshopsearch.NewSimulator(menu, scenarios, run.Seed)
	return &operators{run: run, menu: menu, simulator: simulator, scratch: menu.NewPlan()}
}

func (o *operators) problem(weights flowdata.Weights, starts []chromosome) ga.Problem[chromosome] {
	return ga.Problem[chromosome]{
		Starts: starts, Random: o.random, Crossover: o.crossover, Mutate: o.mutate,
		Cost: func(c chromosome) float64 {
			defer o.run.Evaluated()
			return weights.Cost(o.evaluate(c))
		},
	}
}

func (o *operators) column(c chromosome, position int) []uint8 {
	return c.speeds[position*o.menu.Machines:][:o.menu.Machines]
}

// plan decodes a chromosome. The result holds until the next call.
func (o *operators) plan(c chromosome) flowdata.Plan {
	copy(o.scratch.Order, c.order)
	for position, job := range c.order {
		copy(o.scratch.Choice[job*o.menu.Machines:], o.column(c, position))
	}
	return o.scratch
}

func (o *operators) encode(plan flowdata.Plan) chromosome {
	c := chromosome{plan.Order, make([]uint8, len(plan.Choice))}
	for position, job := range plan.Order {
		copy(o.column(c, position), plan.Choice[job*o.menu.Machines:])
	}
	return c
}

// warmStart gives the run's schedule from outside, if it has one, as a first member.
func (o *operators) warmStart(run *heuristics.Run) []chromosome {
	plan, err := o.menu.Read(run.Imported())
	if err != nil {
		return nil
	}
	return []chromosome{o.encode(plan)}
}

func (o *operators) evaluate(c chromosome) (makespan, energy float64) {
	plan := o.plan(c)
	makespan = o.simulator.Makespan(plan)
	energy = o.menu.Energy(plan, makespan)
	if o.elite != nil {
		o.elite.Keep(makespan, energy, plan)
	}
	return makespan, energy
}

func (o *operators) random(random *rand.Rand) chromosome {
	c := chromosome{random.Perm(o.menu.Jobs), make([]uint8, len(o.menu.Mean))}
	for cell := range c.speeds {
		c.speeds[cell] = uint8(random.IntN(len(o.menu.Options[cell%o.menu.Machines])))
	}
	return c
}

func (o *operators) crossover(first, second chromosome, random *rand.Rand) []chromosome {
	cut := 1 + random.IntN(max(1, o.menu.Jobs-1))
	return []chromosome{o.splice(first, second, cut), o.splice(second, first, cut)}
}

// splice joins one parent's columns before the cut to the other's from it on.
// A job that then comes twice gives its second place to a missing one, in the
// order of the other parent. The speeds stay in their columns.
func (o *operators) splice(head, tail chromosome, cut int) chromosome {
	child := tail.clone()
	copy(child.order, head.order[:cut])
	copy(child.speeds, head.speeds[:cut*o.menu.Machines])
	inHead := make([]bool, o.menu.Jobs)
	for _, job := range head.order[:cut] {
		inHead[job] = true
	}
	missing := tail.order[:cut]
	for position := cut; position < o.menu.Jobs; position++ {
		for inHead[child.order[position]] {
			child.order[position], missing = missing[0], missing[1:]
		}
	}
	return child
}

// mutate swaps two columns.
func (o *operators) mutate(parent chromosome, random *rand.Rand) chromosome {
	child := parent.clone()
	one := random.IntN(o.menu.Jobs)
	other := (one + 1 + random.IntN(max(1, o.menu.Jobs-1))) % o.menu.Jobs
	child.order[one], child.order[other] = parent.order[other], parent.order[one]
	copy(o.column(child, one), o.column(parent, other))
	copy(o.column(child, other), o.column(parent, one))
	return child
}

func paperMenu(inst *flowshop.Instance) *flowdata.Menu {
	shop := flowdata.New(inst)
	return shop.FullMenu(shop.Weights)
}

// solveByGA is one run of the paper's Algorithm 1, under the instance's weights.
func solveByGA(ctx context.Context, inst *flowshop.Instance, run *heuristics.Run, params gaParams) error {
	menu := paperMenu(inst)
	o := newOperators(menu, params.Scenarios, run)
	population := ga.New(ctx, o.problem(menu.Weights, o.warmStart(run)), params.settings(menu.Jobs), run.Rand(0))
	offer := func() {
		best := population.Best()
		run.Offer(best.Cost, func() problems.Schedule { return menu.Schedule(o.plan(best.Genome)) })
	}
	offer()
	for range run.Pace(run.Limit(params.Generations), 1) {
		population.Step(ctx)
		offer()
	}
	return nil
}

// frontByGA is the whole of Algorithm 1: each run has a random weight, and adds its best to the front.
func frontByGA(ctx context.Context, inst *flowshop.Instance, run *heuristics.Run, params gaFrontParams) error {
	menu := paperMenu(inst)
	one := gaParams{Population: params.Population, Crossover: params.Crossover, Mutation: params.Mutation}
	settings := one.settings(menu.Jobs)
	found := make([]flowshopsearch.Archive, run.Threads)
	run.Parallel(func(worker *heuristics.Worker) {
		o := newOperators(menu, params.Scenarios, run)
		for index := worker.ID; index < params.Runs && (index == 0 || !run.Stopped()); index += run.Threads {
			random := run.Rand(uint64(index))
			weight := random.Float64()
			weights := flowdata.Weights{Makespan: weight, Energy: 1 - weight}
			population := ga.New(ctx, o.problem(weights, nil), settings, random)
			// Each weight has an equal share of a budget.
			until := min(1, float64(index-worker.ID+run.Threads)/float64(params.Runs))
			for range run.Pace(run.Limit(params.Generations), until) {
				population.Step(ctx)
			}
			best := population.Best()
			makespan, energy := o.evaluate(best.Genome)
			found[worker.ID].Keep(makespan, energy, o.plan(best.Genome))
		}
	})
	merged(found).Publish(menu, run)
	return nil
}

func merged(parts []flowshopsearch.Archive) *flowshopsearch.Archive {
	whole := new(flowshopsearch.Archive)
	for i := range parts {
		whole.Merge(&parts[i])
	}
	return whole
}
