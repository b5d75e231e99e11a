package multiroutesearch

import (
	"context"

	"example.com/milp/heuristics"
	"example.com/milp/internal/jobshop/jobbound"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtabu"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// Problem is a multiroute instance, prepared for search.
type Problem struct {
	data     *routedata.Shop
	shop     *jobgraph.Shop
	weights  Weights
	profiles []profile
	cheapest []int32
}

// New prepares a numbered instance.
func New(data *routedata.Shop) *Problem {
	shop := jobgraph.FromRoutes(data)
	return &Problem{
		data: data, shop: shop, weights: Weights{data.MakespanWeight * shop.Unit, data.EnergyWeight},
		profiles: profiles(shop), cheapest: cheapestRoutes(shop),
	}
}

// Solve minimises the instance's weighted sum until the run ends.
func Solve(_ context.Context, inst *multiroute.Instance, run *heuristics.Run, _ struct{}) error {
	p := New(routedata.New(inst))
	first, energy := p.firstSchedule(run)
	cost := func(makespan ticks) float64 { return p.weights.Cost(makespan, energy) }
	run.Offer(cost(first.Makespan()), func() problems.Schedule { return p.write(first) })
	bounds := jobbound.New(p.shop)
	if len(p.shop.Routes) == len(p.shop.Jobs) { // no job has a choice
		fixed := jobtabu.Makespan{
			Shop: p.shop, Routes: p.cheapest, Goal: bounds.Makespan, Cost: cost, Write: p.write, Read: p.read,
		}
		fixed.Search(run)
		return nil
	}
	bound, balanced := p.relax(bounds, run.Stopped)
	run.Prove(bound)
	jobtabu.Evolve(p.shop, run, func(w *heuristics.Worker) jobtabu.Searcher {
		rerouter := newRerouter(p.shop, p.profiles, w.Rand, run.Stopped)
		return &weighted{rerouter: rerouter, problem: p, worker: w, balanced: balanced}
	})
	return nil
}

// firstSchedule dispatches the routes of least energy.
func (p *Problem) firstSchedule(run *heuristics.Run) (graph *jobgraph.Graph, energy float64) {
	graph = jobgraph.New(p.shop)
	graph.Load(jobtabu.Greedy(p.shop, p.cheapest, nil, run.Rand(0)))
	for _, route := range p.cheapest {
		energy += p.shop.Routes[route].Energy
	}
	return graph, energy
}

func (p *Problem) write(g *jobgraph.Graph) problems.Schedule { return p.data.Schedule(g.RoutePlan()) }

func (p *Problem) read(schedule problems.Schedule) (*jobgraph.Solution, error) {
	plan, err := p.data.Read(schedule)
	if err != nil {
		return nil, err
	}
	return p.shop.ReadRoutePlan(plan), nil
}
