package flowsearch

import (
	"context"
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowdata"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

func search(_ context.Context, inst *flowshop.Instance, run *heuristics.Run, _ struct{}) error {
	shop := flowdata.New(inst)
	menu := shop.Menu(shop.Weights)
	s := &searcher{run: run, menu: menu, fastest: newLine(shop, fastestPaces(menu)), leastRates: leastRates(menu)}
	first := menu.NewPlan()
	first.Order = s.fastest.slopeOrder()
	makespan := newSimulator(menu, judgingScenarios(shop), run.Seed).makespan(first)
	run.Offer(menu.PerMakespan*makespan+totalRates(menu, first), func() problems.Schedule { return s.schedule(first) })
	s.proveMakespan(s.fastest.makespanBound())
	switch {
	case run.Stopped():
	case menu.Fixed() && !shop.Uncertain:
		run.Parallel(s.sequence)
	default:
		relaxed := relax(menu, menu.PerMakespan, boundWork)
		run.Prove(relaxed.bound)
		start := relaxed.plan(run.Stopped)
		run.Parallel(func(worker *heuristics.Worker) { s.anneal(worker, start) })
	}
	return nil
}

// searcher is what the workers of one search share, and only read.
type searcher struct {
	run        *heuristics.Run
	menu       *flowdata.Menu
	fastest    *line
	leastRates float64
}

// proveMakespan takes a bound on the makespan at the fastest speeds and mean
// times. By Jensen's inequality it holds for the expected makespan too.
func (s *searcher) proveMakespan(bound int32) {
	s.run.Prove(s.menu.PerMakespan*float64(bound)*s.fastest.tick + s.leastRates)
}

// schedule saves what energy it can for free where energy has no weight.
func (s *searcher) schedule(plan flowdata.Plan) problems.Schedule {
	if s.menu.Weights.Energy > 0 || s.menu.Uncertain {
		return s.menu.Schedule(plan)
	}
	// With no weight on energy every plan is at the fastest speeds, which come first on both menus.
	thrifty := s.menu.FrontMenu()
	return thrifty.Schedule(useSlack(thrifty, plan))
}

// useSlack slows each operation of a plan at the fastest speeds as far as the makespan allows.
func useSlack(menu *flowdata.Menu, fastest flowdata.Plan) flowdata.Plan {
	if menu.Fixed() {
		return fastest
	}
	w := newFixedWalk(menu, nil, nil)
	w.start(fastest, goal{})
	for position, job := range w.plan.Order {
		w.fit(job, w.heads.row(position), w.tails.row(position+1), w.makespan, w.trial[0])
		w.assign(job, w.trial[0])
		w.refreshHeads(position, position+1)
	}
	return w.plan
}

// imported gives the plan of a new schedule from outside, if there is one.
func imported(menu *flowdata.Menu, worker *heuristics.Worker) (flowdata.Plan, bool) {
	schedule := worker.Imported()
	if schedule == nil {
		return flowdata.Plan{}, false
	}
	plan, err := menu.Read(schedule)
	return plan, err == nil
}

// sequence solves a shop in which only the order matters.
func (s *searcher) sequence(worker *heuristics.Worker) {
	sequencer := newSequencer(s.fastest, s.run, worker)
	defer sequencer.release()
	plan, offered := s.menu.NewPlan(), int32(never)
	offer := func() {
		if best := sequencer.best; best.makespan < offered {
			plan.Order, offered = best.order, best.makespan
			worker.Offer(s.menu.PerMakespan*s.menu.Makespan(plan)+s.leastRates, func() problems.Schedule { return s.schedule(plan) })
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
	target := goal{perMakespan: s.menu.PerMakespan, deadline: math.Inf(1)}
	a := newAnnealer(s.menu, newWalk(s.menu, s.run, worker))
	a.aim(start, target, s.menu.PerMakespan)
	offered := math.Inf(1)
	offer := func() {
		if a.bestCost < offered {
			offered = a.bestCost
			worker.Offer(a.bestCost, func() problems.Schedule { return s.schedule(a.best) })
		}
	}
	offer()
	var cycles cycles
	for turn := range worker.Iterate() {
		if outside, ok := imported(s.menu, worker); ok {
			a.consider(outside)
		}
		progress, fresh := cycles.at(turn, s.run.Spent(turn))
		if fresh {
			a.walk.start(a.best, target)
		}
		a.turn(progress, turnWork)
		offer()
	}
}
