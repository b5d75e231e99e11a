// Package timeofusesearch is the method search for parallel machines under a time-of-use tariff.
//
// It has three parts. Simulated annealing improves the machines' job orders, each timed exactly. A branch and price
// proves a bound, and its reduced costs tell the annealing which machines to try for a job. A second, heuristic
// branch and price recombines the orders that the other two find.
package timeofusesearch

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"

	"example.com/milp/heuristics"
	"example.com/milp/internal/tou/toubound"
	"example.com/milp/internal/tou/toudata"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// search is the state of one run. Workers exchange results only between turns, so that it repeats.
type search struct {
	shop    *toudata.Shop
	smooth  *toudata.Shop // what the annealing sees
	run     *heuristics.Run
	random  *rand.Rand
	ranking *ranking

	packer    *toudata.Packer
	annealers []*annealer // by worker
	chains    []chain     // by worker; a shared plan is the first
	retimer
	trees

	best     toudata.Plan
	bestCost float64
}

// Solve offers schedules and bounds to the run until it stops.
func Solve(_ context.Context, inst *tou.Instance, run *heuristics.Run, _ struct{}) error {
	shop := toudata.New(inst)
	if obstacle := shop.Obstacle(); obstacle != "" {
		run.ProveInfeasible(obstacle)
		return nil
	}
	s := &search{
		shop: shop, smooth: shop.Smoothed(), run: run, random: run.Rand(0), bestCost: math.Inf(1),
		retimer: newRetimer(shop), annealers: make([]*annealer, run.Threads), chains: make([]chain, run.Threads),
	}
	defer s.closeTrees()
	s.start()
	for turn := range run.Iterate() {
		s.turn(turn)
	}
	return nil
}

// start offers a first schedule at once, and a second one after the quick bound.
func (s *search) start() {
	shop := s.shop
	s.run.Prove(shop.RoundUp(toubound.LowestPrice(shop)))
	s.pack(shop.TypicalCost)
	if s.run.Stopped() {
		return
	}
	estimate := toubound.Preemptive(shop, s.run.Stopped)
	s.run.Prove(shop.RoundUp(estimate.Bound))
	if s.run.Stopped() {
		return
	}
	s.ranking = newRanking(shop, estimate.Regret)
	s.pack(func(job, machine int) float64 { return estimate.Regret[job][machine] })
	s.prover = toubound.NewProver(shop, estimate, s.run.Gap)
}

func (s *search) pack(regret func(job, machine int) float64) {
	s.packer = s.shop.NewPacker(regret)
	s.repair()
}

// repair goes on looking for a plan that fits.
func (s *search) repair() {
	if s.packer.Repair(packerTrials, s.random) {
		s.offer(s.packer.Plan())
	}
}

// offer keeps a timed plan if it is the best so far, and reports whether it is.
func (s *search) offer(plan toudata.Plan) bool {
	cost := s.shop.Cost(plan)
	if cost >= s.bestCost {
		return false
	}
	s.best, s.bestCost = plan, cost
	s.run.Offer(cost, func() problems.Schedule { return s.shop.Schedule(plan) })
	return true
}

// adopt offers a plan from outside the annealing. A shared chain moves to it if it is the best.
func (s *search) adopt(plan toudata.Plan) {
	if s.offer(plan) && s.shared() {
		s.chains[0].plan = plan
	}
}

// warmStart adopts a plan from outside the search, with times of our own.
func (s *search) warmStart(plan toudata.Plan) {
	timer := s.shop.NewTimer()
	timer.Stopped = s.run.Stopped
	timer.TimePlan(plan)
	if !s.run.Stopped() {
		s.adopt(plan)
	}
}

// turn gives the first worker annealing and the primal tree, the last one the prover, and the others annealing.
func (s *search) turn(turn int) {
	proving, workers := s.proverIsDue(turn), s.run.Threads
	if proving {
		workers = max(1, workers-1)
	}
	tasks := s.assign(workers, turn)
	var imported problems.Schedule
	var firstDone atomic.Bool
	s.run.Parallel(func(w *heuristics.Worker) {
		// Where the run need not repeat, the other workers fill exactly the first one's time.
		within := func(budget int) func(work int) bool {
			if s.run.Iterations == 0 && w.ID > 0 {
				return func(int) bool { return !firstDone.Load() && !s.run.Stopped() }
			}
			return func(work int) bool { return work < budget && !s.run.Stopped() }
		}
		if w.ID == 0 {
			defer firstDone.Store(true)
			imported = w.Imported()
		}
		annealed := turnWork
		if w.ID < len(tasks) {
			tasks[w.ID].work(s.annealer(w), within, s.run.Stopped)
			annealed = max(annealed, min(tasks[w.ID].done, mostMatchedWork))
		}
		if w.ID == 0 && s.best == nil {
			s.repair()
		}
		if w.ID == 0 && s.primal != nil {
			s.primal.Advance(s.bestCost, within(primalRatio*annealed))
		}
		if w.ID == s.run.Threads-1 && proving {
			s.prover.Advance(s.bestCost, within(proverRatio*annealed))
		}
	})
	if plan, err := s.shop.Plan(imported); err == nil {
		s.warmStart(plan)
	}
	s.collect(tasks)
	s.exchange(proving)
}

func (s *search) annealer(w *heuristics.Worker) *annealer {
	if s.annealers[w.ID] == nil {
		s.annealers[w.ID] = newAnnealer(s.smooth, w.Rand)
	}
	s.annealers[w.ID].ranking = s.ranking
	return s.annealers[w.ID]
}
