// Package shopfrh solves a shop in windows of time, with the heuristics of package frh.
//
// A small shop is one model, which fix-and-relax decides from the first window to the last and fix-and-optimize
// then improves. A large one starts from a brief search, and only a stretch of that plan is a model at a time.
package shopfrh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"sync"

	"example.com/milp/backends"
	"example.com/milp/frh"
	"example.com/milp/heuristics"
	"example.com/milp/heuristics/shopsearch"
	"example.com/milp/internal/shop/shopbound"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/internal/shop/shopmodel"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

const (
	// maxNonzeros is the size of the largest model that is built, which bounds its memory.
	maxNonzeros = 3e6
	// blocksPerWindow is 2, so that each sub-problem decides the later half of the one before again.
	blocksPerWindow = 2
	// mostTurns of search are spent on a first plan. Without one, fix-and-relax must find it.
	mostTurns = 20
)

type params struct {
	Window  int     `json:"window,omitempty" default:"12" min:"2" levels:"8,12,20" doc:"The operations that one sub-problem decides, at first."`
	Stretch int     `json:"stretch,omitempty" default:"4" min:"1" levels:"2,4,6" doc:"How many windows one model spans."`
	Gap     float64 `json:"subproblem_gap,omitempty" default:"0.0001" min:"0" max:"1" doc:"The relative gap at which a sub-problem counts as solved."`
}

// Methods lists the heuristics for shop instances that call a solver: the method frh.
func Methods(solver backends.Backend) []heuristics.Method {
	solve := func(ctx context.Context, inst *shop.Instance, run *heuristics.Run, p params) error {
		h := &heuristic{params: p, inst: inst, shop: shopdata.New(inst), solver: solver, run: run}
		if err := h.solve(ctx); ctx.Err() == nil || !errors.Is(err, ctx.Err()) {
			return err
		}
		return nil
	}
	return []heuristics.Method{
		heuristics.NewMethod("frh", "fix-and-relax and fix-and-optimize over windows of time", solve),
	}
}

// heuristic is one run of the method.
type heuristic struct {
	params
	inst   *shop.Instance
	shop   *shopdata.Data
	solver backends.Backend
	run    *heuristics.Run

	mu sync.Mutex
	// plan is in order of time, and is replaced but never changed. It is nil until one is known.
	plan shopdata.Plan
}

// solve widens the window whenever it has nothing more to give, until one model has held the whole shop.
func (h *heuristic) solve(ctx context.Context) error {
	if obstacle := h.inst.Obstacle(); obstacle != "" {
		h.run.ProveInfeasible(obstacle)
		return nil
	}
	shopbound.Prove(h.shop, h.run)
	if h.run.Obstacle() != "" {
		return nil
	}
	if err := h.begin(ctx); err != nil {
		return err
	}
	h.Window, h.Stretch = min(h.Window, len(h.shop.Ops)+blocksPerWindow), min(h.Stretch, len(h.shop.Ops))
	for range h.run.Iterate() {
		if h.Window*h.Stretch >= len(h.plan) {
			return h.solveWhole(ctx)
		}
		before := h.shop.Cost(h.plan)
		if err := h.sweep(ctx); err != nil {
			return err
		}
		if h.shop.Cost(h.plan) >= before {
			h.Window += h.Window / 2
		}
	}
	return nil
}

// begin takes a warm start, or else the plan of one turn of search, or of more if that misses a pin or a deadline.
func (h *heuristic) begin(ctx context.Context) error {
	h.adopt(h.run.Imported())
	for turns := 1; h.plan == nil && turns <= mostTurns; turns *= mostTurns {
		first := heuristics.NewRun(heuristics.Settings{Seed: h.run.Seed, Threads: 1, Iterations: turns})
		if err := shopsearch.Methods()[0].Solve(ctx, h.inst, first); err != nil {
			return err
		}
		h.adopt(first.Best().Schedule)
	}
	return nil
}

func (h *heuristic) adopt(schedule problems.Schedule) {
	if plan := h.shop.ReadKnown(schedule); shopmodel.Valid(h.inst, h.shop, plan) {
		h.offer(plan)
	}
}

// offer keeps a valid plan unless it is worse.
func (h *heuristic) offer(plan shopdata.Plan) {
	if cost := h.shop.Cost(plan); h.plan == nil || cost <= h.shop.Cost(h.plan) {
		h.plan = plan
		h.run.Offer(cost, func() problems.Schedule { return h.shop.Schedule(plan) })
	}
}

func (h *heuristic) solveWhole(ctx context.Context) error {
	scope, err := shopmodel.Whole(h.shop, h.plan)
	kind := shopmodel.Best(scope)
	var built *shopmodel.Formulation
	err = cmp.Or(err, kind.Applies(h.shop))
	if err == nil {
		built, err = kind.Build(ctx, h.inst.Name, scope, maxNonzeros)
	}
	if err != nil {
		h.run.Note(fmt.Sprintf("frh ended without a model of the whole shop: %v", err))
		return nil
	}
	options := h.options()
	if h.plan != nil {
		if options.Solver.Start, err = built.Point(h.plan); err != nil {
			return err
		}
	}
	blocks := h.blocks(built, h.plan)
	options.Solver.OnBound = h.run.Prove
	options.Solver.OnIncumbent = func(values []float64, _ float64) {
		if schedule, err := built.Decode(values); err == nil {
			h.adopt(schedule)
		}
	}
	result, err := frh.Solve(ctx, h.solver, built.Model(), blocks, options)
	if result != nil && result.Status == backends.Infeasible {
		h.run.ProveInfeasible(fmt.Sprintf("%s proved that no schedule keeps every rule", h.solver.Name()))
	}
	return err
}

func (h *heuristic) options() frh.Options {
	return frh.Options{
		Window: blocksPerWindow, Overlap: blocksPerWindow - 1,
		Solver: backends.Options{Gap: h.Gap, Threads: 1, Seed: int(h.run.Seed % (1 << 31))},
	}
}

// blocks cuts time so that a plan starts equally many operations in each block. Those
// that it lacks go by their earliest start, and without a plan they all do.
func (h *heuristic) blocks(built *shopmodel.Formulation, plan shopdata.Plan) (blocks []frh.Block) {
	starts := built.EarliestStarts()
	moments := slices.Sorted(slices.Values(starts))
	if plan != nil {
		moments = moments[:0]
	}
	for _, p := range plan {
		starts[p.Op], moments = p.Start, append(moments, p.Start)
	}
	size := h.Window / blocksPerWindow
	for _, block := range built.Blocks(len(moments)/size+1, func(o int) int {
		return sort.Search(len(moments), func(i int) bool { return moments[i] >= starts[o] }) / size
	}) {
		if block != nil {
			blocks = append(blocks, block)
		}
	}
	return blocks
}
