package hybridsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/milp/heuristics"
	"example.com/milp/heuristics/sa"
	"example.com/milp/internal/hybridflow/hybriddata"
	"example.com/milp/problems/hybridflow"
)

type annealingParams struct {
	Start        string  `json:"start" default:"edd" choices:"edd,neh,random" levels:"edd,neh,random" doc:"The first order: by due date, by NEH insertion, or at random."`
	Temperatures int     `json:"temperatures" default:"20" min:"1" doc:"The number of temperatures, unless the run has another budget."`
	Neighbors    int     `json:"neighbors" default:"10" min:"1" levels:"5,10,15" doc:"The neighbours tried at each temperature."`
	Initial      float64 `json:"initial_temperature" default:"1500" above:"0" levels:"1000,1500,1800" doc:"The first temperature."`
	Final        float64 `json:"final_temperature" default:"1" above:"0" levels:"0.1,1,10" doc:"The temperature at the end. The paper gives none."`
	LocalTries   int     `json:"local_tries" default:"1000" min:"0" doc:"The moves that the closing local search tries on each of its two stages."`
}

// annealAsPaper is HSA, the paper's figure 1.
func annealAsPaper(ctx context.Context, inst *hybridflow.Instance, run *heuristics.Run, params annealingParams) error {
	decoder, random := newPaperDecoder(inst, run), run.Rand(0)
	problem := sa.Problem[[]int]{Start: decoder.shop.ByDueDate(), Cost: decoder.cost, Neighbor: swapOrInsert}
	switch params.Start {
	case "neh":
		problem.Start = decoder.insertLongestFirst()
	case "random":
		problem.Start = random.Perm(len(inst.Jobs))
	}
	chain := sa.New(ctx, problem, sa.Settings{Neighbors: params.Neighbors, Initial: params.Initial}, random)
	for progress := range run.Pace(run.Limit(params.Temperatures), mainShare(params.LocalTries)) {
		chain.SetTemperature(params.Initial * math.Pow(params.Final/params.Initial, progress))
		chain.Step(ctx)
	}
	order, _ := chain.Best()
	decoder.improve(order, params.LocalTries, random)
	return nil
}

func swapOrInsert(order []int, random *rand.Rand) []int {
	next := slices.Clone(order)
	if jobs := len(next); jobs > 1 {
		from := random.IntN(jobs)
		hybriddata.Rearrange(next, from, (from+1+random.IntN(jobs-1))%jobs, random.IntN(2) == 0)
	}
	return next
}

// insertLongestFirst is the rule of Nawaz, Enscore and Ham: each job, from the
// longest on, goes where the jobs so far cost least.
func (d *paperDecoder) insertLongestFirst() []int {
	work := d.shop.Heads()[len(d.shop.Stages)]
	order := hybriddata.SortedJobs(d.shop, func(job int) hybriddata.Ticks { return -work[job] })
	for placed := 1; placed < len(order) && !d.run.Stopped(); placed++ {
		best, bestCost := placed, math.Inf(1)
		for at := placed; at >= 0 && !d.run.Stopped(); at-- {
			hybriddata.Shift(order, placed, at)
			if cost := d.cost(order[:placed+1]); cost < bestCost {
				best, bestCost = at, cost
			}
			hybriddata.Shift(order, at, placed)
		}
		hybriddata.Shift(order, placed, best)
	}
	return order
}
