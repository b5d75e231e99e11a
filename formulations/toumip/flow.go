package toumip

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/model"
	"example.com/milp/problems/tou"
)

// flow is the time-indexed model. One unit of flow crosses each machine's steps
// of time, along arcs that idle, run a job, or make its setup, wait and process it.
type flow struct {
	shop    *toudata.Shop
	m       *model.Model
	steps   int
	routes  [][]route // by job and machine
	idle    [][]model.Var
	balance [][]model.Builder // by machine and step: what leaves less what arrives
	cost    model.Builder
	// extended keeps the waits that save nothing, which a user's rules may need.
	extended bool
}

func planFlow(inst *tou.Instance, options formulations.Options) (formulations.Plan, error) {
	return sizeFlow(toudata.New(inst), options.Extended)
}

func sizeFlow(shop *toudata.Shop, extended bool) (formulations.Plan, error) {
	step := shop.Grid.Step()
	if step == 0 {
		return formulations.Plan{}, errors.New("the times have no common grid")
	}
	variables, pairs, spans := float64(len(shop.Machines))*shop.Horizon/step, 0.0, 0.0
	for job, machines := range shop.Eligible {
		for _, machine := range machines {
			op, arcs := shop.Op(job, machine), 1.0
			if !shop.Attached && op.Setup > 0 && extended {
				arcs += 3
			} else if !shop.Attached && op.Setup*op.SetupPower > 0 {
				arcs += min(2, float64(len(shop.Tariff.Prices)-1)*op.Span()/shop.Horizon)
			}
			variables += arcs * ((shop.Horizon-op.Span())/step + 1)
			pairs, spans = pairs+1, spans+op.Span()/step
		}
	}
	if shop.Horizon/step > maxSteps || spans > maxStepsPerJob*pairs {
		return formulations.Plan{}, fmt.Errorf("the times' common grid of %g is too fine: "+
			"%.0f steps in all and %.0f for a mean job, where the limits are %d and %d",
			step, shop.Horizon/step, spans/max(1, pairs), maxSteps, maxStepsPerJob)
	}
	effort := math.Pow(variables/arcsPerSecond, arcsExponent)
	return formulations.Plan{
		Variables: variables, Nonzeros: 3 * variables, Effort: effort, Granularity: shop.Granularity,
	}, nil
}

func buildFlow(ctx context.Context, inst *tou.Instance, options formulations.Options) (formulations.Built, error) {
	shop := toudata.New(inst)
	if _, err := sizeFlow(shop, options.Extended); err != nil {
		return nil, err
	}
	f := &flow{
		shop: shop, m: model.New("timeindexed"), steps: shop.Grid.Steps(shop.Horizon),
		routes: make([][]route, len(shop.Jobs)), extended: options.Extended,
	}
	f.addAssignments()
	for machine := range shop.Machines {
		f.addIdleArcs(machine)
	}
	for job, machines := range shop.Eligible {
		for _, machine := range machines {
			if err := ctx.Err(); err != nil {
				return nil, fmt.Errorf("building timeindexed: %w", err)
			}
			f.addRoute(job, machine)
		}
		f.oneMachine(job)
	}
	f.oneUnitOfFlow()
	f.m.Minimize(&f.cost)
	return f, f.m.Err()
}

func (f *flow) Model() *model.Model { return f.m }

// addAssignments comes first, since lp_solve branches on the first fractional
// variable, and deciding one arc out of thousands gains next to nothing.
func (f *flow) addAssignments() {
	for job, machines := range f.shop.Eligible {
		f.routes[job] = make([]route, len(f.shop.Machines))
		for _, machine := range machines {
			f.routes[job][machine].assigned = f.m.Var("assigned", model.Binary(), machine, job)
		}
	}
}

func (f *flow) addIdleArcs(machine int) {
	balance, idle := make([]model.Builder, f.steps+1), make([]model.Var, f.steps)
	for step := range idle {
		idle[step] = f.m.Var("idle", model.Continuous(0, 1), machine, step)
		balance[step].Add(1, idle[step])
		balance[step+1].Add(-1, idle[step])
	}
	f.balance, f.idle = append(f.balance, balance), append(f.idle, idle)
}

func (f *flow) oneMachine(job int) {
	machines := f.shop.Eligible[job]
	assigned := model.SumOver(len(machines), func(n int) model.Var { return f.routes[job][machines[n]].assigned })
	f.m.Add(assigned.Eq(1)).Named("one_machine", job)
}

// oneUnitOfFlow leaves out each machine's last step, whose balance follows from the others.
func (f *flow) oneUnitOfFlow() {
	for machine, balance := range f.balance {
		for step := range f.steps {
			supply := 0.0
			if step == 0 {
				supply = 1
			}
			f.m.Add(balance[step].Expr().Eq(supply)).Named("flow", machine, step)
		}
	}
	f.balance = nil
}
