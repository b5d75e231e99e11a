// Package shopmip models the shop.
//
// The formulation disjunctive orders operations in pairs, so its size does not depend on the unit of time. It
// holds every rule but one: a power cap over work that pauses in different calendars. The formulation
// timeindexed has a binary for each start, and holds every rule.
package shopmip

import (
	"context"
	"errors"
	"time"

	"example.com/milp/formulations"
	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shopmodel"
	"example.com/milp/problems/shop"
)

const (
	// A solver proves about so many pairs, or so many slots, in a second. Both are right only in magnitude.
	pairsInASecond, slotsInASecond = 100, 2000
	// manyOps is where a safe horizon, which takes quadratic time, is no longer worked out for a model that is too large.
	manyOps = 2000
	// maxNonzeros guards a program that calls Build and does not heed Plan. A solver needs gigabytes at this size.
	maxNonzeros = 20e6
)

// Formulations lists the models, best first.
func Formulations() []formulations.Formulation {
	return []formulations.Formulation{
		variant{shopmodel.Disjunctive}.named("disjunctive",
			"continuous times, a binary for each pair on a resource, and flows for pools and power"),
		variant{shopmodel.TimeIndexed}.named("timeindexed",
			"a binary for each start on the common grid of all times; it holds every rule"),
	}
}

type variant struct{ shopmodel.Kind }

func (v variant) named(name, summary string) formulations.Formulation {
	return formulations.New(name, summary, v.plan, v.build)
}

// scope leaves no room where the instance contradicts itself, since a model sees only the pins that can be kept.
func (v variant) scope(inst *shop.Instance, options formulations.Options) (shopmodel.Scope, error) {
	d := v.data(inst, options)
	if inst.Obstacle() != "" && options.Extended {
		return shopmodel.Scope{}, errors.New("no schedule exists, even without your own rules: " + inst.Obstacle())
	} else if inst.Obstacle() != "" {
		return shopmodel.Until(d, d.Now-1), nil
	}
	if err := v.Applies(d); err != nil {
		return shopmodel.Scope{}, err
	}
	if widest := shopmodel.Until(d, d.Horizon); len(d.Ops) > manyOps && v.Size(widest).Nonzeros > maxNonzeros {
		return widest, nil
	}
	if options.Extended {
		return shopmodel.Every(d, options.Horizon, incumbent(inst, d, options))
	}
	return shopmodel.Whole(d, incumbent(inst, d, options))
}

// data counts in minutes at the most where a user's rules meet calendars. Slots then end a tick before
// a closure, and such rules name clock times. The time-indexed model would grow sixty times.
func (v variant) data(inst *shop.Instance, options formulations.Options) *shopdata.Data {
	if !options.Extended {
		return shopdata.New(inst)
	}
	room := shopdata.Room{Horizon: options.Horizon}
	if _, unit := inst.Clock(); v.Kind == shopmodel.Disjunctive && len(inst.Shifts)+len(inst.Closed) > 0 {
		room.Step = min(1, float64(time.Minute)/float64(unit))
	}
	return shopdata.NewWithRoom(inst, room)
}

func (v variant) plan(inst *shop.Instance, options formulations.Options) (formulations.Plan, error) {
	scope, err := v.scope(inst, options)
	if err != nil {
		return formulations.Plan{}, err
	}
	size := v.Size(scope)
	return formulations.Plan{
		Variables: size.Variables, Nonzeros: size.Nonzeros, Granularity: granularity(scope.Data),
		Outdone: v.Kind == shopmodel.Disjunctive && shopmodel.Best(scope) != v.Kind,
		Effort:  disjunctive.Effort(size.Pairs, pairsInASecond) + size.Slots/slotsInASecond,
	}, nil
}

func (v variant) build(
	ctx context.Context, inst *shop.Instance, options formulations.Options,
) (formulations.Built, error) {
	scope, err := v.scope(inst, options)
	if err != nil {
		return nil, err
	}
	built, err := v.Build(ctx, inst.Name, scope, maxNonzeros)
	if err != nil {
		return nil, err
	}
	return built, nil
}

// incumbent is the given schedule, or else a dispatched plan, or nil. The solver does not
// see the dispatched one; without it a holiday next year would stretch every window that far.
func incumbent(inst *shop.Instance, d *shopdata.Data, options formulations.Options) shopdata.Plan {
	if plan := d.ReadKnown(options.Incumbent); shopmodel.Valid(inst, d, plan) {
		return plan
	}
	if plan := shopmodel.Dispatch(d); shopmodel.Valid(inst, d, plan) {
		return plan
	}
	return nil
}

// granularity divides the cost of every plan, where each term is a weight times whole ticks.
func granularity(d *shopdata.Data) float64 {
	if d.Tariff != nil || d.Clock.Rounded {
		return 0
	}
	return d.Granularity()
}
