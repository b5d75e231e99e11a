// Package flowmip holds the mixed-integer models of the flow shop with speeds.
//
// Both put jobs in positions, so neither needs a big-M. With uncertain times
// they are sample-average models, with one set of completion times for each scenario.
package flowmip

import (
	"context"
	"errors"
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/problems/flowshop"
)

const (
	// defaultScenarios is the sample size unless the options give one. The model grows in proportion to it.
	defaultScenarios = 20
	// A solver's seconds grow exponentially with jobs × speeds: about one at 7 jobs on 3 machines of 3 speeds, and
	// minutes at 10 on 4.
	leastEffort, effortGrowth, mostExponent = 0.005, 0.085, 100
)

// Formulations lists the models, best first.
func Formulations() []formulations.Formulation {
	return []formulations.Formulation{
		variant{usefulSpeeds, newSequence, sequenceSize}.named("sequence",
			"one order for all machines, a speed for each position, and only the speeds that can pay"),
		variant{allSpeeds, newPosition, positionSize}.named("position",
			"the paper's: a binary for every machine, job, position and speed"),
	}
}

// variant is what tells the models apart.
type variant struct {
	menu   func(*flowdata.Shop, formulations.Options) *flowdata.Menu
	decide func(context.Context, *formulation) decisions
	size   func(size) (variables, nonzeros float64)
}

// size counts the speeds of all machines together.
type size struct{ jobs, machines, speeds, scenarios float64 }

func (v variant) named(name, summary string) formulations.Formulation {
	return formulations.New(name, summary, v.plan, v.build)
}

func allSpeeds(shop *flowdata.Shop, _ formulations.Options) *flowdata.Menu {
	return shop.FullMenu(shop.Weights)
}

func usefulSpeeds(shop *flowdata.Shop, options formulations.Options) *flowdata.Menu {
	switch {
	case options.Extended:
		return allSpeeds(shop, options)
	case options.Front:
		return shop.FrontMenu()
	}
	return shop.Menu(shop.Weights)
}

func scenarioCount(shop *flowdata.Shop, options formulations.Options) int {
	switch {
	case !shop.Uncertain:
		return 1
	case options.Scenarios == 0:
		return defaultScenarios
	}
	return options.Scenarios
}

func (v variant) plan(inst *flowshop.Instance, options formulations.Options) (formulations.Plan, error) {
	menu := v.menu(flowdata.New(inst), options)
	if options.Extended && menu.Uncertain {
		return formulations.Plan{}, errors.New("with uncertain times a step has no one start or end, " +
			"so it takes no rules of your own; give each operation one time")
	}
	s := size{
		jobs: float64(menu.Jobs), machines: float64(menu.Machines), scenarios: float64(scenarioCount(menu.Shop, options)),
	}
	for _, choices := range menu.Options {
		s.speeds += float64(len(choices))
	}
	plan := formulations.Plan{Sampled: s.scenarios > 1}
	plan.Variables, plan.Nonzeros = v.size(s)
	if options.Extended {
		plan.Variables += s.jobs * (s.machines + s.speeds)
		plan.Nonzeros += s.jobs * s.jobs * s.speeds * (s.jobs/2 + 4)
	}
	plan.Effort = leastEffort * s.scenarios * math.Exp(min(effortGrowth*s.jobs*s.speeds, mostExponent))
	if menu.Fixed() && menu.Weights.Energy == 0 && !plan.Sampled {
		var times []float64
		for op, time := range menu.Mean {
			times = append(times, time*menu.Options[op%menu.Machines][0].Pace)
		}
		plan.Granularity = menu.Weights.Makespan * timegrid.Of(times).Step()
	}
	return plan, nil
}

func (v variant) build(
	ctx context.Context, inst *flowshop.Instance, options formulations.Options,
) (formulations.Built, error) {
	f := newFormulation(inst.Name, v.menu(flowdata.New(inst), options), options)
	f.decisions = v.decide(ctx, f)
	f.flow(ctx)
	if options.Extended && ctx.Err() == nil {
		f.timeJobs(ctx, options.Horizon)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f.objective()
	return f, nil
}
