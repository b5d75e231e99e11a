// Package toumip models parallel machines under a time-of-use tariff.
//
// The formulation timeindexed is a flow through each machine's time, and applies
// where all times lie on a common grid. The other four are those of Sanati,
// Moslehi and Reisi-Nafchi (2021), corrected: pdsm1 and pdsm2 for detached setups,
// pjsm1 and pjsm2 for attached ones.
package toumip

import (
	"context"
	"fmt"
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/internal/tou/toumodel"
	"example.com/milp/problems/tou"
)

const (
	// On a finer grid than these allow, the paper's models serve a solver better than timeindexed.
	maxSteps, maxStepsPerJob = 30_000, 300

	// Estimates of a solver's seconds, right only in magnitude. For timeindexed they are a power of its arcs. For the
	// paper's models they are exponential in the depth of the tree, plus the time to read the model.
	arcsPerSecond, arcsExponent = 4000, 1.7
	leastEffort, mostExponent   = 0.01, 50
	nonzerosPerSecond           = 1e5
)

// Formulations lists the models of tou instances, best first.
func Formulations() []formulations.Formulation {
	const summary = "a flow through each machine's time, on the common grid of all times"
	return []formulations.Formulation{
		formulations.New("timeindexed", summary, planFlow, buildFlow),
		paper("pdsm1", tou.Detached, toumodel.General),
		paper("pjsm1", tou.Attached, toumodel.General),
		paper("pdsm2", tou.Detached, toumodel.Immediate),
		paper("pjsm2", tou.Attached, toumodel.Immediate),
	}
}

func paper(name, mode string, sequencing toumodel.Sequencing) formulations.Formulation {
	precedence := "general"
	if sequencing == toumodel.Immediate {
		precedence = "immediate"
	}
	plan := func(inst *tou.Instance, _ formulations.Options) (formulations.Plan, error) {
		shop := toudata.New(inst)
		if shop.Attached != (mode == tou.Attached) {
			return formulations.Plan{}, fmt.Errorf("it needs setup_mode %s", mode)
		}
		variables, nonzeros := toumodel.Size(shop, sequencing)
		// The tree grows with the jobs on each machine and with the periods.
		depth := float64(len(shop.Jobs)) / math.Sqrt(float64(len(shop.Machines))) * math.Sqrt(float64(len(shop.Periods)))
		effort := leastEffort*math.Exp(min(mostExponent, depth/2)) + nonzeros/nonzerosPerSecond
		return formulations.Plan{Variables: variables, Nonzeros: nonzeros, Effort: effort, Granularity: shop.Granularity}, nil
	}
	build := func(ctx context.Context, inst *tou.Instance, options formulations.Options) (formulations.Built, error) {
		if _, err := plan(inst, options); err != nil {
			return nil, err
		}
		built, err := toumodel.New(ctx, name, toudata.New(inst), sequencing)
		if err != nil {
			return nil, err
		}
		if options.Extended {
			built.AddStarts()
		}
		return built, nil
	}
	summary := fmt.Sprintf("the paper's model for %s setups, with %s precedence", mode, precedence)
	return formulations.New(name, summary, plan, build)
}
