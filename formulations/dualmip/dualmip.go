// Package dualmip models the flexible job shop with workers and breakdowns.
// Equation numbers are those of Soofi, Yazdani, Amiri and Adibi (2023).
package dualmip

import (
	"context"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/problems/dualresource"
)

// Formulations lists the models, best first.
func Formulations() []formulations.Formulation {
	return []formulations.Formulation{
		variant{strong: true}.named("rssp-cuts", "the robust model with load and window cuts and tight big-M"),
		variant{}.named("rssp", "the paper's robust scenario-based model, corrected"),
	}
}

// pairsInASecond is about how many pairs of steps a solver orders optimally in one second.
const pairsInASecond = 80

// variant says whether to add our strengthening to the paper's model.
type variant struct{ strong bool }

func (v variant) named(name, summary string) formulations.Formulation {
	return formulations.New(name, summary, v.plan, v.build)
}

func (v variant) plan(inst *dualresource.Instance, _ formulations.Options) (formulations.Plan, error) {
	shop := dualdata.New(inst)
	resources := len(shop.Machines) + len(shop.Workers)
	visits, claims, lastVisitor := make([]float64, resources), make([]float64, resources), make([]int, resources)
	for s, step := range shop.Steps {
		for _, mode := range step.Modes {
			for _, resource := range resourcesOf(shop, mode) {
				claims[resource]++
				if lastVisitor[resource] != s+1 {
					visits[resource], lastVisitor[resource] = visits[resource]+1, s+1
				}
			}
		}
	}
	rows, steps := float64(len(inst.Operations)), float64(len(shop.Steps))
	breakdowns := float64(len(inst.Breakdowns))
	nonzeros := (20+2*windowCuts)*rows + breakdowns*(8+slices.Max(claims)) + 8*float64(len(shop.Probabilities))
	for resource := range resources {
		nonzeros += visits[resource] * (2*claims[resource] + 3*visits[resource])
	}
	pairs := min(disjunctive.Pairs(visits), steps*steps/2)
	return formulations.Plan{
		Variables: pairs + 5*rows + 4*steps + breakdowns, Nonzeros: nonzeros,
		Effort: disjunctive.Effort(pairs, pairsInASecond), Granularity: objectiveStep(shop),
	}, nil
}

// objectiveStep divides the optimum, or is 0. Probabilities leave no useful step where machines break down.
func objectiveStep(shop *dualdata.Shop) float64 {
	for machine, repair := range shop.RepairTimes {
		if repair > 0 && slices.Max(shop.Rates[machine]) > 0 {
			return 0
		}
	}
	weights := []float64{shop.MakespanWeight()}
	if slices.ContainsFunc(shop.Jobs, hasWindow) {
		weights = append(weights, shop.WindowWeight)
	}
	return timegrid.Of(weights).Step() * clockStep(shop)
}

// clockStep divides every processing time and window, and so the times of some optimal schedule; or it is 0.
func clockStep(shop *dualdata.Shop) float64 {
	var times []float64
	for _, step := range shop.Steps {
		for _, mode := range step.Modes {
			times = append(times, mode.Time)
		}
	}
	for _, job := range shop.Jobs {
		times = append(times, job.Earliest, job.Latest)
	}
	return timegrid.Of(times).Step()
}

func (v variant) build(
	ctx context.Context, inst *dualresource.Instance, options formulations.Options,
) (formulations.Built, error) {
	f := &formulation{variant: v, shop: dualdata.New(inst)}
	f.rescale()
	f.limits = newLimits(f.shop)
	if options.Extended {
		f.limits.horizon = max(f.shop.LastOpening()+f.limits.serial, options.Horizon/f.unit)
	}
	if v.strong && options.Incumbent != nil {
		incumbent, err := f.read(options.Incumbent)
		if err != nil {
			return nil, err
		}
		f.limits.cutOff(incumbent.Cost())
	}
	f.layout = disjunctive.New(inst.Name, len(f.shop.Machines)+len(f.shop.Workers),
		f.limits.leastMakespan, f.limits.horizon)
	f.m = f.layout.Model
	f.assignSteps()
	f.chainSteps()
	if err := f.countBreakdowns(ctx); err != nil {
		return nil, err
	}
	if err := f.minimizeRobustCost(); err != nil {
		return nil, err
	}
	if v.strong {
		f.layout.CutLoads()
		f.cutWindows()
	}
	if err := f.layout.KeepApart(ctx); err != nil { // (10) to (13)
		return nil, err
	}
	return f, f.m.Err()
}
