// Package flowshopsearch is the method search for the flow shop.
//
// Where only the order is to be chosen it alternates iterated greedy with a beam search that also proves optima. With
// a choice of speeds or uncertain times it anneals order and speeds together. The paper's methods share its
// [Simulator] and its [Archive].
package flowshopsearch

import (
	"context"
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowbound"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

// Solve minimises the instance's weighted objective until the run stops.
func Solve(_ context.Context, inst *flowshop.Instance, run *heuristics.Run, _ struct{}) error {
	shop := flowdata.New(inst)
	menu := shop.Menu(shop.Weights)
	s := &searcher{run: run, menu: menu, fastest: menu.FastestLine(), leastRates: menu.LeastRates()}
	first := menu.NewPlan()
	first.Order = s.fastest.QuickOrder()
	makespan := newEvaluator(menu, run.Seed).Makespan(first)
	run.Offer(menu.PerMakespan*makespan+menu.TotalRates(first), func() problems.Schedule { return s.schedule(first) })
	s.makespanBound = flowbound.Makespan(s.fastest)
	s.proveMakespan(s.makespanBound)
	switch {
	case run.Stopped():
	case menu.Fixed() && !shop.Uncertain:
		run.Parallel(s.sequence)
	default:
		bound, paces := flowbound.Lagrangian(menu)
		run.Prove(bound)
		start := menu.NewPlan()
		start.Order = newInserter(shop.Line(paces)).construct(run.Stopped)
		keepPace(menu, start, paces)
		run.Parallel(func(worker *heuristics.Worker) {
			if worker.ID < annealers(menu, run) {
				s.anneal(worker, start)
			}
		})
	}
	return nil
}

// searcher is what the workers of one search share, and only read.
type searcher struct {
	run           *heuristics.Run
	menu          *flowdata.Menu
	fastest       *flowdata.Line
	makespanBound int32
	leastRates    float64
}

// proveMakespan takes a bound on the makespan at the fastest speeds and mean
// times. By Jensen's inequality it holds for the expected makespan too.
func (s *searcher) proveMakespan(bound int32) {
	s.run.Prove(s.menu.PerMakespan*float64(bound)*s.fastest.Tick + s.leastRates)
}

// schedule saves what energy it can for free where energy has no weight.
func (s *searcher) schedule(plan flowdata.Plan) problems.Schedule {
	if s.menu.Weights.Energy > 0 || s.menu.Uncertain {
		return s.menu.Schedule(plan)
	}
	all := s.menu.FrontMenu()
	return all.Schedule(useSlack(all, plan.Order))
}

// imported gives the plan of a new schedule from outside, if there is one.
func imported(menu *flowdata.Menu, worker *heuristics.Worker) (flowdata.Plan, bool) {
	plan, err := menu.Read(worker.Imported())
	return plan, err == nil
}

// sequence solves a shop in which only the order matters.
func (s *searcher) sequence(worker *heuristics.Worker) {
	sequencer := newSequencer(s.fastest, s.makespanBound, s.run, worker)
	defer sequencer.release()
	plan, offered := s.menu.NewPlan(), int32(noLimit)
	offer := func() {
		if best := sequencer.best; best.makespan < offered {
			plan.Order, offered = best.order, best.makespan
			cost := s.menu.PerMakespan*s.menu.Makespan(plan) + s.leastRates
			worker.Offer(cost, func() problems.Schedule { return s.schedule(plan) })
		}
		s.proveMakespan(sequencer.beam.proven)
	}
	offer()
	for range worker.Iterate() {
		if outside, ok := imported(s.menu, worker); ok {
			sequencer.adopt(outside.Order)
		}
		sequencer.turn()
		offer()
	}
}

// anneal solves a shop with a choice of speeds or with uncertain times.
func (s *searcher) anneal(worker *heuristics.Worker, start flowdata.Plan) {
	evaluator := newEvaluator(s.menu, s.run.Seed)
	a, target := newAnnealer(evaluator, newWalk(evaluator, s.run, worker.Rand)), weighted(s.menu.PerMakespan)
	best, bestCost := start.Clone(), math.Inf(1)
	a.wanted = func(makespan, rates float64) bool { return target.cost(makespan)+rates < bestCost }
	a.found = func(makespan, rates float64, plan flowdata.Plan) {
		if a.wanted(makespan, rates) {
			bestCost = target.cost(makespan) + rates
			best.CopyFrom(plan)
		}
	}
	offer := func() { worker.Offer(bestCost, func() problems.Schedule { return s.schedule(best) }) }
	a.consider(start)
	offer()
	var cycles cycles
	resamplings := 0.0
	for turn := range worker.Iterate() {
		if outside, ok := imported(s.menu, worker); ok {
			a.consider(outside)
		}
		progress, fresh := cycles.at(turn, s.run.Round(turn))
		for walker := 0; fresh && walker < a.walkers(); walker++ {
			a.aim(walker, best, target)
			resamplings = 0
		}
		a.turn(progress)
		if progress*resamplingsPerCycle >= resamplings+1 {
			resamplings++
			a.resample()
		}
		offer()
	}
}
