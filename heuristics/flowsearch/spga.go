package flowsearch

import (
	"context"
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/ga"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/flowshopsearch"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

type spgaParams struct {
	Groups      int      `json:"groups" default:"20" min:"2" max:"1000" levels:"10,20,40" doc:"The number of sub-populations in the first phase."`
	Population  int      `json:"population" default:"40" min:"2" max:"1000" levels:"20,40" doc:"The chromosomes in each of them."`
	Merge       int      `json:"merge" default:"4" min:"1" levels:"2,4" doc:"How many neighbouring sub-populations become one in the second phase."`
	Generations int      `json:"generations" default:"200" min:"1" levels:"100,200,400" doc:"The generations of both phases together, unless iterations are given."`
	Crossover   *float64 `json:"crossover" default:"0.7" min:"0" max:"1" levels:"0.5,0.7" doc:"The children of crossover, as a share of a sub-population."`
	Mutation    *float64 `json:"mutation" default:"0.3" min:"0" max:"1" levels:"0.3,0.5" doc:"The children of mutation, as a share of a sub-population."`
	Scenarios   int      `json:"scenarios" default:"100" min:"1" max:"100000" doc:"The scenarios simulated for each chromosome, where times are uncertain."`
}

// spga is the two-phase sub-population algorithm of Chang, Chen and Lin (2005),
// with the operators of ga. Sub-populations evolve under fixed weights and feed
// an elite archive; then neighbours merge, take in elites, and evolve on.
type spga struct {
	run    *heuristics.Run
	menu   *flowdata.Menu
	params spgaParams
	// weights gives those of a group that lies so far from the first to the last.
	weights   func(place float64) flowdata.Weights
	operators []*operators             // by worker
	elites    []flowshopsearch.Archive // by worker
	groups    []*ga.Population[chromosome]
}

// solveBySPGA gives every group the instance's weights, and takes the best elite.
func solveBySPGA(ctx context.Context, inst *flowshop.Instance, run *heuristics.Run, params spgaParams) error {
	menu := paperMenu(inst)
	s := &spga{run: run, menu: menu, params: params, weights: func(float64) flowdata.Weights { return menu.Weights }}
	s.evolve(ctx, func() {
		var best flowdata.Plan
		bestCost := math.Inf(1)
		for _, point := range merged(s.elites).Points() {
			if cost := menu.Weights.Cost(point.First, point.Second); cost < bestCost {
				best, bestCost = point.Solution, cost
			}
		}
		run.Offer(bestCost, func() problems.Schedule { return menu.Schedule(best) })
	})
	return nil
}

func frontBySPGA(ctx context.Context, inst *flowshop.Instance, run *heuristics.Run, params spgaParams) error {
	s := &spga{run: run, menu: paperMenu(inst), params: params, weights: func(place float64) flowdata.Weights {
		return flowdata.Weights{Makespan: place, Energy: 1 - place}
	}}
	s.evolve(ctx, func() {})
	merged(s.elites).Publish(s.menu, run)
	return nil
}

// evolve calls report after every generation.
func (s *spga) evolve(ctx context.Context, report func()) {
	s.elites = make([]flowshopsearch.Archive, s.run.Threads)
	for worker := range s.elites {
		o := newOperators(s.menu, s.params.Scenarios, s.run)
		o.elite = &s.elites[worker]
		s.operators = append(s.operators, o)
	}
	starts := make([][]chromosome, s.params.Groups)
	starts[0] = s.operators[0].warmStart(s.run)
	s.newGroups(ctx, starts, s.params.Population, 0)
	report()
	breed := func(generations int, until float64) {
		for range s.run.Pace(generations, until) {
			s.eachGroup(func(_ *operators, group int) { s.groups[group].Step(ctx) })
			report()
		}
	}
	generations := s.run.Limit(s.params.Generations)
	breed(generations/2, 0.5)
	if !s.run.Stopped() {
		s.regroup(ctx)
		breed(generations-generations/2, 1)
	}
}

func (s *spga) eachGroup(work func(o *operators, group int)) {
	s.run.Parallel(func(worker *heuristics.Worker) {
		for group := worker.ID; group < len(s.groups); group += s.run.Threads {
			work(s.operators[worker.ID], group)
		}
	})
}

func (s *spga) weightsOf(group, groups int) flowdata.Weights {
	if groups == 1 {
		return s.weights(0.5)
	}
	return s.weights(float64(group) / float64(groups-1))
}

func (s *spga) newGroups(ctx context.Context, starts [][]chromosome, size, firstStream int) {
	settings := ga.Settings{Size: size, Crossover: s.params.Crossover, Mutation: s.params.Mutation}
	settings.Mates, settings.Survival = ga.Tournament, ga.Generational
	s.groups = make([]*ga.Population[chromosome], len(starts))
	s.eachGroup(func(o *operators, group int) {
		problem := o.problem(s.weightsOf(group, len(starts)), starts[group])
		s.groups[group] = ga.New(ctx, problem, settings, s.run.Rand(uint64(firstStream+group)))
	})
}

func (s *spga) regroup(ctx context.Context) {
	merge := min(s.params.Merge, len(s.groups))
	starts := make([][]chromosome, (len(s.groups)+merge-1)/merge)
	for group, population := range s.groups {
		for _, member := range population.Members() {
			starts[group/merge] = append(starts[group/merge], member.Genome)
		}
	}
	elite := merged(s.elites).Thinned(s.params.Population)
	for group := range starts {
		for _, point := range elite.Points() {
			starts[group] = append(starts[group], s.operators[0].encode(point.Solution))
		}
	}
	s.newGroups(ctx, starts, merge*s.params.Population, s.params.Groups)
}
