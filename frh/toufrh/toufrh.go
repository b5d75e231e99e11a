// Package toufrh is the two-stage fix-and-relax heuristic of Sanati, Moslehi and
// Reisi-Nafchi (2021) for parallel machines under a time-of-use tariff.
//
// The first stage assigns jobs to machines from a relaxation of the paper's
// model 1. The second schedules each machine alone, a window of periods at a time.
package toufrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/tou/toubound"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

const (
	// maxNonzeros is the size of the largest model that a stage builds, which bounds its memory.
	maxNonzeros = 1e7
	// assignShare is the most of the time that the first stage takes, so that the second is not left without.
	assignShare = 0.5
	// machineShare keeps some time back from the machines, for timing and offering their orders.
	machineShare = 0.9
	// roundingWeight makes the relaxation's choice of a machine outweigh a job's cost when that is rounded.
	roundingWeight = 10
	// repairMoves and insertionWork keep the greedy steps short, since they may run after the time is up.
	// The latter counts a timer's steps on one machine.
	repairMoves   = 1_000_000
	insertionWork = 3_000_000
)

type params struct {
	Window int     `json:"window,omitempty" default:"5" min:"1" levels:"3,5,7" doc:"The periods that are integer in one sub-problem."`
	Stride int     `json:"stride,omitempty" default:"3" min:"1" levels:"1,2,3" doc:"How many of them are then fixed."`
	Gap    float64 `json:"subproblem_gap,omitempty" default:"0.0001" min:"0" max:"1" doc:"The relative gap at which a sub-problem counts as solved."`
	Retime *bool   `json:"retime,omitempty" default:"true" doc:"Give the final orders their cheapest times. Without it the times are the last sub-problem's, as in the paper."`
}

// Methods lists the heuristics for tou instances that call a solver: the method frh.
func Methods(solver backends.Backend) []heuristics.Method {
	solve := func(ctx context.Context, inst *tou.Instance, run *heuristics.Run, p params) error {
		if p.Stride > p.Window {
			return fmt.Errorf("%w: the stride %d must be at most the window %d", backends.ErrBadOption, p.Stride, p.Window)
		}
		h := heuristic{params: p, shop: toudata.New(inst), solver: solver, run: run}
		return h.solve(ctx)
	}
	return []heuristics.Method{
		heuristics.NewMethod("frh", "the paper's fix-and-relax: assign, then schedule each machine in windows of periods",
			solve),
	}
}

// heuristic is one run of the method.
type heuristic struct {
	params
	shop   *toudata.Shop
	solver backends.Backend
	run    *heuristics.Run
}

func (h *heuristic) solve(ctx context.Context) error {
	if obstacle := h.shop.Obstacle(); obstacle != "" {
		h.run.ProveInfeasible(obstacle)
		return nil
	}
	fallback := h.pack(h.shop.TypicalCost)
	plan, err := h.assign(ctx)
	if plan == nil && h.run.Obstacle() == "" && !h.run.Stopped() {
		// The same relaxation, solved roughly and without the solver.
		regret := toubound.Preemptive(h.shop, h.run.Stopped).Regret
		plan = h.pack(func(job, machine int) float64 { return regret[job][machine] })
	}
	if plan == nil {
		plan = fallback
	}
	if plan == nil || h.run.Obstacle() != "" {
		return err
	}
	return errors.Join(err, h.scheduleMachines(ctx, plan))
}

// note tells of a shortcut, unless the run ended because its bound was met.
func (h *heuristic) note(sentence string) {
	if !h.run.Closed() {
		h.run.Note(sentence)
	}
}

const ranOut = "frh ran out of time on some machines: it kept what was fixed and placed the other jobs greedily"

// pack assigns greedily and offers the result, so that there is a schedule
// however soon the time ends. It returns nil if the jobs did not fit.
func (h *heuristic) pack(regret func(job, machine int) float64) toudata.Plan {
	packer := h.shop.NewPacker(regret)
	if !packer.Repair(repairMoves, h.run.Rand(0)) {
		return nil
	}
	plan := packer.Plan()
	h.offer(plan)
	return plan
}

func (h *heuristic) offer(plan toudata.Plan) {
	h.run.Offer(h.shop.Cost(plan), func() problems.Schedule { return h.shop.Schedule(plan) })
}

// scheduleMachines is the second stage. Each machine gets an equal share of the
// time that is left when its turn comes.
func (h *heuristic) scheduleMachines(ctx context.Context, plan toudata.Plan) error {
	// Short orders go first, and leave their spare time to the long ones.
	machines := make([]int, len(plan))
	for machine := range machines {
		machines[machine] = machine
	}
	slices.SortStableFunc(machines, func(a, b int) int { return len(plan[a]) - len(plan[b]) })
	var taken atomic.Int64
	var failure error
	var mu sync.Mutex
	h.run.Parallel(func(*heuristics.Worker) {
		for turn := int(taken.Add(1)); turn <= len(machines); turn = int(taken.Add(1)) {
			waves := (len(machines) - turn + h.run.Threads) / h.run.Threads
			limited, cancel := withShare(ctx, machineShare/float64(waves))
			machine := machines[turn-1]
			visits, err := h.scheduleMachine(limited, machine, plan[machine])
			cancel()
			mu.Lock()
			plan[machine], failure = visits, cmp.Or(failure, err)
			h.offer(plan)
			mu.Unlock()
		}
	})
	return failure
}

// withShare gives a context that ends after a share of the time that ctx has left.
func withShare(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
}

func (h *heuristic) solverOptions() backends.Options {
	return backends.Options{Gap: h.Gap, Threads: 1, Seed: int(h.run.Seed % (1 << 31))}
}

// unlessEnded drops the error of a step that only ran out of time.
func unlessEnded(ctx context.Context, err error) error {
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}
