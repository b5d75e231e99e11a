package toumip

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/milp/formulations"
	"example.com/milp/internal/toudata"
	"example.com/milp/model"
	"example.com/milp/problems/tou"
)

// flow is the time-indexed model. One unit of flow crosses each machine's steps
// of time, along arcs that idle, make a setup, wait after it, or process.
type flow struct {
	shop    *toudata.Shop
	m       *model.Model
	steps   int
	routes  [][]route // by job and machine
	idle    [][]model.Var
	balance [][]model.Builder // by machine and step: what leaves less what arrives
	cost    model.Builder
}

// route is the arcs of one job on one machine, by the step at which its setup
// starts or would have started had it not waited. Where no wait is possible or
// worth making, process stands for the whole job and the others are nil.
type route struct {
	assigned             model.Var
	setup, wait, process []model.Var
}

// mayWait reports whether a wait after the setup can be cheaper than none.
func mayWait(shop *toudata.Shop, op toudata.Op) bool { return !shop.Attached && op.Setup > 0 }

func planFlow(inst *tou.Instance, _ formulations.Options) (formulations.Plan, error) {
	return sizeFlow(toudata.New(inst))
}

func sizeFlow(shop *toudata.Shop) (formulations.Plan, error) {
	step := shop.Grid.Step()
	if step == 0 {
		return formulations.Plan{}, errors.New("formulation timeindexed needs times on a common grid")
	}
	if steps := shop.Horizon / step; steps > maxSteps {
		return formulations.Plan{}, fmt.Errorf("formulation timeindexed needs a common grid of at most %d steps; these times have %.0f steps of %g",
			maxSteps, steps, step)
	}
	variables := float64(len(shop.Machines)) * shop.Horizon / step
	for job, machines := range shop.Eligible {
		for _, machine := range machines {
			op, arcs := shop.Op(job, machine), 1.0
			if mayWait(shop, op) {
				arcs = 3
			}
			variables += arcs * ((shop.Horizon-op.Span())/step + 1)
		}
	}
	effort := math.Pow(variables/4000, 1.7)
	return formulations.Plan{Variables: variables, Nonzeros: 3 * variables, Effort: effort, Granularity: shop.Granularity}, nil
}

// maxSteps is the finest grid on which a flow is of any use to a solver.
const maxSteps = 30_000

func buildFlow(ctx context.Context, inst *tou.Instance, _ formulations.Options) (formulations.Built, error) {
	shop := toudata.New(inst)
	if _, err := sizeFlow(shop); err != nil {
		return nil, err
	}
	f := &flow{shop: shop, m: model.New("timeindexed"), steps: shop.Grid.Steps(shop.Horizon), routes: make([][]route, len(shop.Jobs))}
	for machine := range shop.Machines {
		f.addIdleArcs(machine)
	}
	for job, machines := range shop.Eligible {
		f.routes[job] = make([]route, len(shop.Machines))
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

func (f *flow) addIdleArcs(machine int) {
	balance, idle := make([]model.Builder, f.steps+1), make([]model.Var, f.steps)
	for step := range idle {
		idle[step] = f.m.Var("idle", model.Continuous(0, 1), machine, step)
		balance[step].Add(1, idle[step])
		balance[step+1].Add(-1, idle[step])
	}
	f.balance, f.idle = append(f.balance, balance), append(f.idle, idle)
}

func (f *flow) addRoute(job, machine int) {
	op, r := f.shop.Op(job, machine), &f.routes[job][machine]
	span := f.shop.Grid.Steps(op.Span())
	r.assigned = f.m.Var("assigned", model.Binary(), machine, job)
	for step := 0; step+span <= f.steps; step++ {
		process := f.m.Var("process", model.Binary(), machine, job, step+f.shop.Grid.Steps(op.Setup))
		r.process = append(r.process, process)
		setup := process
		if mayWait(f.shop, op) {
			setup = f.m.Var("setup", model.Binary(), machine, job, step)
			r.setup = append(r.setup, setup)
			f.processAfterSetup(r, job, machine, step, step+span == f.steps)
		}
		start := f.shop.Grid.Time(step)
		f.cost.Add(op.SetupPower*f.shop.Tariff.Integral(start, op.Setup), setup)
		f.cost.Add(op.Power*f.shop.Tariff.Integral(start+op.Setup, op.Time), process)
		f.balance[machine][step].Add(1, setup)
		f.balance[machine][step+span].Add(-1, process)
	}
	f.m.Add(model.Sum(r.process...).EqExpr(r.assigned)).Named("runs_if_assigned", machine, job)
}

// processAfterSetup makes a job that is set up either start its processing or wait a step.
func (f *flow) processAfterSetup(r *route, job, machine, step int, last bool) {
	ready := r.setup[step].Minus(r.process[step])
	if step > 0 {
		ready = ready.Plus(r.wait[step-1])
	}
	if !last {
		r.wait = append(r.wait, f.m.Var("wait", model.Continuous(0, 1), machine, job, step))
		ready = ready.Minus(r.wait[step])
	}
	f.m.Add(ready.Eq(0)).Named("set_up", machine, job, step)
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
