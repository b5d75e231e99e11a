package dualsearch

import (
	"context"
	"fmt"
	"math/rand/v2"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/ga"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

// gaParams default to the paper's tuned values. It does not give most_work.
type gaParams struct {
	Population  int     `json:"population,omitempty" default:"120" min:"2" max:"10000" levels:"60,120,180" doc:"Number of chromosomes."`
	Generations int     `json:"generations,omitempty" default:"200" min:"1" levels:"100,200,300" doc:"Number of generations."`
	Crossover   float64 `json:"crossover,omitempty" default:"0.8" min:"0" max:"1" levels:"0.6,0.7,0.8" doc:"Share of a generation made by POX crossover."`
	Mutation    float64 `json:"mutation,omitempty" default:"0.15" min:"0" max:"1" levels:"0.1,0.15,0.2" doc:"Share made by IPBM mutation. What the two leave is the elite."`
	MostWork    float64 `json:"most_work,omitempty" default:"0.5" min:"0" max:"1" doc:"Share of the first generation ordered by most work remaining; the rest is random."`
	POX         string  `json:"pox,omitempty" default:"genes" choices:"genes,jobs" doc:"What crossover picks in the donor: single genes, as in the paper, or whole jobs."`
	Reassign    bool    `json:"reassign,omitempty" doc:"Let mutation also draw a new machine and worker for the gene that it moves. The paper names only the move."`
}

// solveByGA is the method of Soofi, Yazdani, Amiri and Adibi (2023).
func solveByGA(ctx context.Context, inst *dualresource.Instance, run *heuristics.Run, params gaParams) error {
	if shares := params.Crossover + params.Mutation; shares > 1+1e-9 {
		run.Note(fmt.Sprintf(
			"crossover and mutation sum to %.3g, more than a generation, so the worst children were dropped", shares))
	}
	shop := dualdata.New(inst)
	vary := operators{Shop: shop, wholeJobs: params.POX == "jobs", reassign: params.Reassign}
	timer := newGeneTimer(shop)
	problem := ga.Problem[chromosome]{
		Random: func(random *rand.Rand) chromosome {
			if random.Float64() < params.MostWork {
				return vary.mostWorkFirst(random)
			}
			return vary.shuffled(random)
		},
		Cost: func(c chromosome) float64 {
			cost := timer.cost(c)
			run.Offer(cost, func() problems.Schedule { return shop.Schedule(timer.Plan) })
			run.Evaluated()
			return cost
		},
		Crossover: vary.pox,
		Mutate:    vary.ipbm,
	}
	population := ga.New(ctx, problem, ga.Settings{
		Size: params.Population, Crossover: &params.Crossover, Mutation: &params.Mutation,
		Mates: ga.Roulette, Mutants: ga.Roulette, Survival: ga.Generational,
	}, run.Rand(0))
	for range run.Pace(run.Limit(params.Generations), 1) {
		population.Step(ctx)
	}
	return nil
}
