// Package routemip models the job shop with alternative routes and energy.
// Equation numbers are those of Orji and Nabovati (2024).
package routemip

import (
	"context"

	"example.com/milp/formulations"
	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/problems/multiroute"
)

// Formulations lists the models, best first. Each builds a formulations.TradeOff.
func Formulations() []formulations.Formulation {
	return []formulations.Formulation{
		variant{strong: true}.named("disjunctive-cuts",
			"the disjunctive model with times shared by a job's routes, load cuts and tight big-M"),
		variant{}.named("disjunctive", "the paper's model, made linear"),
	}
}

// pairsInASecond is about how many pairs of steps a solver orders optimally in one second.
const pairsInASecond = 600

// variant is the paper's model, or our stronger one.
type variant struct{ strong bool }

func (v variant) named(name, summary string) formulations.Formulation {
	return formulations.New(name, summary, v.plan, v.build)
}

func (v variant) plan(inst *multiroute.Instance, _ formulations.Options) (formulations.Plan, error) {
	shop := routedata.New(inst)
	visits := make([]float64, len(shop.Machines))
	var costs []float64
	for _, step := range shop.Steps {
		visits[step.Machine]++
		costs = append(costs, shop.MakespanWeight*step.Time, shop.EnergyWeight*step.Energy)
	}
	pairs, steps := disjunctive.Pairs(visits), float64(len(shop.Steps))
	return formulations.Plan{
		Variables: pairs + 5*steps, Nonzeros: 10*pairs + 20*steps,
		Effort: disjunctive.Effort(pairs, pairsInASecond), Granularity: timegrid.Of(costs).Step(),
	}, nil
}

func (v variant) build(
	ctx context.Context, inst *multiroute.Instance, options formulations.Options,
) (formulations.Built, error) {
	f := &formulation{variant: v, shop: routedata.New(inst)}
	f.rescale()
	least, horizon, err := f.limits(options)
	if err != nil {
		return nil, err
	}
	f.layout = disjunctive.New(inst.Name, len(f.shop.Machines), least, horizon)
	f.m = f.layout.Model
	f.oneRoutePerJob()
	f.chainSteps(horizon)
	if v.strong {
		f.layout.CutLoads()
	}
	if err := f.layout.KeepApart(ctx); err != nil { // (7) and (9)
		return nil, err
	}
	makespan, energy := f.Objectives()
	f.m.Minimize(makespan.Times(f.shop.MakespanWeight).PlusTimes(f.shop.EnergyWeight, energy)) // (1), weighted
	return f, f.m.Err()
}
