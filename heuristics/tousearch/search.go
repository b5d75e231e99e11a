// Package tousearch schedules parallel machines under a time-of-use tariff
// without a solver.
//
// Its one method, search, anneals the machines' orders, each timed exactly,
// beside a branch and price that proves a bound. The bound's prices tell the
// annealing which machines suit a job, and its paths give it new starts.
package tousearch

import (
	"context"
	"math"
	"sync/atomic"

	"example.com/milp/heuristics"
	"example.com/milp/internal/toubound"
	"example.com/milp/internal/toudata"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

const (
	// turnWork is the least work of a worker's turn, in a timer's steps.
	turnWork = 2_000_000
	// proverWork and packerTrials take about as long.
	proverWork, packerTrials = 20_000_000, 300_000
	// sharedJobs is the size from which workers share one plan instead of each having its own.
	sharedJobs = 400
)

// Methods lists the heuristics for tou instances that need no solver.
func Methods() []heuristics.Method {
	return []heuristics.Method{
		heuristics.NewMethod("search", "annealing with exact timing, guided by a branch and price that proves its bound", solve),
	}
}

// search is the state of one run. Workers meet between turns, so that it repeats.
type search struct {
	shop  *toudata.Shop
	run   *heuristics.Run
	timer *toudata.Timer
	guide *guide

	prover    *toubound.Prover // nil when it has nothing to do
	packer    *toudata.Packer  // until a plan fits
	annealers []*annealer      // by worker
	chains    []chain          // by worker; a shared plan is the first
	hint      toudata.Plan

	best     toudata.Plan
	bestCost float64
}

// Debug is temporary.
var Debug func(turn int, best, bound float64, moves int, p *toubound.Prover)

func solve(_ context.Context, inst *tou.Instance, run *heuristics.Run, _ struct{}) error {
	shop := toudata.New(inst)
	if obstacle := shop.Obstacle(); obstacle != "" {
		run.ProveInfeasible(obstacle)
		return nil
	}
	s := &search{
		shop: shop, run: run, timer: shop.NewTimer(), bestCost: math.Inf(1),
		annealers: make([]*annealer, run.Threads), chains: make([]chain, run.Threads),
	}
	s.timer.Stopped = run.Stopped
	s.start()
	if s.prover != nil {
		defer s.prover.Close()
	}
	for turn := range run.Iterate() {
		p := s.prover
		s.turn(turn)
		if Debug != nil && s.annealers[0] != nil {
			Debug(turn, s.bestCost, run.Bound(), s.annealers[0].moves, p)
		}
	}
	return nil
}

// start offers a first schedule at once, and a second one after the quick bound.
func (s *search) start() {
	shop := s.shop
	s.run.Prove(shop.RoundUp(toubound.Floor(shop)))
	s.pack(func(job, machine int) float64 { return shop.Op(job, machine).Energy() })
	if s.run.Stopped() {
		return
	}
	estimate := toubound.Preemptive(shop, s.run.Stopped)
	s.run.Prove(shop.RoundUp(estimate.Bound))
	if s.run.Stopped() {
		return
	}
	s.guide = newGuide(shop, estimate.Regret)
	s.pack(func(job, machine int) float64 { return estimate.Regret[job][machine] })
	s.prover = toubound.NewProver(shop, estimate, s.run.Gap)
}

func (s *search) pack(regret func(job, machine int) float64) {
	s.packer = s.shop.NewPacker(regret)
	s.repair()
}

// repair goes on looking for a plan that fits.
func (s *search) repair() {
	if s.packer.Repair(packerTrials, s.run.Rand(uint64(s.timer.Work))) {
		s.offer(s.packer.Plan())
	}
	s.timer.Work++
}

// offer keeps a timed plan if it is the best so far.
func (s *search) offer(plan toudata.Plan) {
	cost := s.shop.Cost(plan)
	if cost >= s.bestCost {
		return
	}
	s.best, s.bestCost = plan, cost
	s.run.Offer(cost, func() problems.Schedule { return s.shop.Schedule(plan) })
}

// turn gives the prover, if there is one, the last worker, and the others to annealing.
func (s *search) turn(turn int) {
	crew := s.run.Threads
	if s.prover != nil {
		s.prover.Beat(s.bestCost)
		crew = max(1, crew-1)
	}
	shifts := s.plan(crew, turn)
	var imported problems.Schedule
	var annealed atomic.Bool
	proving := s.prover != nil
	s.run.Parallel(func(w *heuristics.Worker) {
		if w.ID < len(shifts) {
			if s.annealers[w.ID] == nil {
				s.annealers[w.ID] = newAnnealer(s.shop, w.Rand)
			}
			shifts[w.ID].work(s.annealers[w.ID], s.guide, s.run.Stopped)
		}
		if w.ID == 0 {
			if imported = w.Imported(); s.best == nil {
				s.repair()
			}
			annealed.Store(true)
		}
		if w.ID == s.run.Threads-1 && s.prover != nil {
			proving = s.prover.Advance(func(work int) bool {
				// Where the run need not repeat, the prover fills exactly the others' time.
				if s.run.Iterations == 0 && w.ID > 0 {
					return !annealed.Load() && !s.run.Stopped()
				}
				return work < proverWork && !s.run.Stopped()
			})
		}
	})
	s.collect(shifts)
	if plan, err := s.shop.Plan(imported); err == nil {
		s.timer.TimePlan(plan)
		s.adopt(plan)
	}
	if s.prover != nil {
		s.listen(proving)
	}
}

// adopt offers a plan from outside the annealing. A shared chain moves to it if it is the best.
func (s *search) adopt(plan toudata.Plan) {
	before := s.bestCost
	if s.offer(plan); s.bestCost < before && s.shared() {
		s.chains[0].plan = plan
	}
}

// listen takes in what the prover has learnt.
func (s *search) listen(proving bool) {
	news := s.prover.News()
	if news.Found != nil {
		s.adopt(news.Found)
	}
	if news.Hint != nil {
		s.hint = news.Hint
	}
	if news.Regret != nil {
		s.guide = newGuide(s.shop, news.Regret)
	}
	if bound := s.prover.Bound(); !math.IsInf(bound, 1) {
		s.run.Prove(bound)
	} else if s.best == nil {
		s.run.ProveInfeasible("no way to share the jobs among the machines fits within the horizon")
	}
	if !proving {
		s.prover = nil
	}
}
