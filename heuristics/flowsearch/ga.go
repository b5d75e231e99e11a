package flowsearch

import (
	"context"
	"math/rand/v2"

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
	settings := ga.Settings{Size: p.Population, Crossover: p.Crossover, Mutation: p.Mutation}
	switch {
	case p.Population > 0:
	case jobs < 100:
		settings.Size = 80
	default:
		settings.Size = 120
	}
	return settings
}

// chromosome is the paper's matrix: the order, and under each position its speeds.
type chromosome struct {
	order  []int
	speeds []uint8 // by position, then machine
}

func (c chromosome) clone() chromosome {
	return chromosome{append([]int(nil), c.order...), append([]uint8(nil), c.speeds...)}
}

// breeder holds the paper's operators and its fitness. It serves one goroutine.
type breeder struct {
	menu      *flowdata.Menu
	simulator *flowshopsearch.Simulator
	scratch   flowdata.Plan
	// elite, if set, is offered every chromosome that is judged.
	elite *flowshopsearch.Archive
}

func newBreeder(menu *flowdata.Menu, scenarios int, seed uint64) *breeder {
	return &breeder{menu: menu, simulator: flowshopsearch.NewSimulator(menu, scenarios, seed), scratch: menu.NewPlan()}
}

func (b *breeder) problem(weights flowdata.Weights, starts []chromosome) ga.Problem[chromosome] {
	return ga.Problem[chromosome]{
		Starts: starts, Random: b.random, Crossover: b.crossover, Mutate: b.mutate,
		Cost: func(c chromosome) float64 { return weights.Cost(b.judge(c)) },
	}
}

func (b *breeder) column(c chromosome, position int) []uint8 {
	return c.speeds[position*b.menu.Machines:][:b.menu.Machines]
}

// plan decodes a chromosome. The result holds until the next call.
func (b *breeder) plan(c chromosome) flowdata.Plan {
	copy(b.scratch.Order, c.order)
	for position, job := range c.order {
		copy(b.scratch.Choice[job*b.menu.Machines:], b.column(c, position))
	}
	return b.scratch
}

func (b *breeder) encode(plan flowdata.Plan) chromosome {
	c := chromosome{plan.Order, make([]uint8, len(plan.Choice))}
	for position, job := range plan.Order {
		copy(b.column(c, position), plan.Choice[job*b.menu.Machines:])
	}
	return c
}

// warmStart gives the run's schedule from outside, if it has one, as a first member.
func (b *breeder) warmStart(run *heuristics.Run) []chromosome {
	plan, err := b.menu.Read(run.Imported())
	if err != nil {
		return nil
	}
	return []chromosome{b.encode(plan)}
}

func (b *breeder) judge(c chromosome) (makespan, energy float64) {
	plan := b.plan(c)
	makespan = b.simulator.Makespan(plan)
	energy = b.menu.Energy(plan, makespan)
	if b.elite != nil {
		b.elite.Keep(makespan, energy, plan)
	}
	return makespan, energy
}

func (b *breeder) random(random *rand.Rand) chromosome {
	c := chromosome{random.Perm(b.menu.Jobs), make([]uint8, len(b.menu.Mean))}
	for cell := range c.speeds {
		c.speeds[cell] = uint8(random.IntN(len(b.menu.Options[cell%b.menu.Machines])))
	}
	return c
}

func (b *breeder) crossover(first, second chromosome, random *rand.Rand) []chromosome {
	cut := 1 + random.IntN(max(1, b.menu.Jobs-1))
	return []chromosome{b.splice(first, second, cut), b.splice(second, first, cut)}
}

// splice joins one parent's columns before the cut to the other's from it on.
// A job that then comes twice gives its second place to a missing one, in the
// order of the other parent. The speeds stay in their columns.
func (b *breeder) splice(head, tail chromosome, cut int) chromosome {
	child := tail.clone()
	copy(child.order, head.order[:cut])
	copy(child.speeds, head.speeds[:cut*b.menu.Machines])
	inHead := make([]bool, b.menu.Jobs)
	for _, job := range head.order[:cut] {
		inHead[job] = true
	}
	missing := tail.order[:cut]
	for position := cut; position < b.menu.Jobs; position++ {
		for inHead[child.order[position]] {
			child.order[position], missing = missing[0], missing[1:]
		}
	}
	return child
}

// mutate swaps two columns.
func (b *breeder) mutate(parent chromosome, random *rand.Rand) chromosome {
	child := parent.clone()
	one := random.IntN(b.menu.Jobs)
	other := (one + 1 + random.IntN(max(1, b.menu.Jobs-1))) % b.menu.Jobs
	child.order[one], child.order[other] = parent.order[other], parent.order[one]
	copy(b.column(child, one), b.column(parent, other))
	copy(b.column(child, other), b.column(parent, one))
	return child
}

func paperMenu(inst *flowshop.Instance) *flowdata.Menu {
	shop := flowdata.New(inst)
	return shop.FullMenu(shop.Weights)
}

// solveByGA is one run of the paper's Algorithm 1, under the instance's weights.
func solveByGA(ctx context.Context, inst *flowshop.Instance, run *heuristics.Run, params gaParams) error {
	menu := paperMenu(inst)
	b := newBreeder(menu, params.Scenarios, run.Seed)
	population := ga.New(ctx, b.problem(menu.Weights, b.warmStart(run)), params.settings(menu.Jobs), run.Rand(0))
	for generation := 0; ; generation++ {
		best := population.Best()
		run.Offer(best.Cost, func() problems.Schedule { return menu.Schedule(b.plan(best.Genome)) })
		if generation == run.Limit(params.Generations) || run.Stopped() {
			return nil
		}
		population.Step(ctx)
	}
}

// frontByGA is the whole of Algorithm 1: each run has a random weight, and adds its best to the front.
func frontByGA(ctx context.Context, inst *flowshop.Instance, run *heuristics.Run, params gaFrontParams) error {
	menu := paperMenu(inst)
	settings := gaParams{Population: params.Population, Crossover: params.Crossover, Mutation: params.Mutation}.settings(menu.Jobs)
	settings.Generations = run.Limit(params.Generations)
	found := make([]flowshopsearch.Archive, run.Threads)
	run.Parallel(func(worker *heuristics.Worker) {
		b := newBreeder(menu, params.Scenarios, run.Seed)
		for index := worker.ID; index < params.Runs && (index == 0 || !run.Stopped()); index += run.Threads {
			random := run.Rand(uint64(index))
			weight := random.Float64()
			best := ga.Minimize(ctx, b.problem(flowdata.Weights{Makespan: weight, Energy: 1 - weight}, nil), settings, random)
			makespan, energy := b.judge(best.Genome)
			found[worker.ID].Keep(makespan, energy, b.plan(best.Genome))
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
