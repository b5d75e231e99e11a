package timeofusesearch

import (
	"slices"
	"sync/atomic"

	"example.com/milp/heuristics"
	"example.com/milp/internal/tou/toudata"
)

// retimer limits the work spent on the exact timing of whole machines. The annealing times a long
// machine only in sections, and a fine tariff only smoothed.
type retimer struct {
	credit   int // the work that it may spend, which grows with the annealing's
	lastWork int // of one timing; at first a guess
	retimed  bool
}

func newRetimer(shop *toudata.Shop) retimer {
	guess := retimingGuess * len(shop.Jobs) * len(shop.Tariff.Prices)
	return retimer{credit: min(0, slowRetiming-guess), lastWork: guess}
}

// offerRetimed offers a plan of the annealing, exactly timed. Where that is
// costly it does so only now and then.
func (s *search) offerRetimed(plan toudata.Plan, sections, annealed int) {
	if s.smooth == s.shop && sections == len(plan) {
		s.offer(plan)
		return
	}
	if !s.retimed || s.lastWork > slowRetiming {
		s.offer(plan)
	}
	quick := s.lastWork <= quickRetiming
	s.credit += annealed / annealingPerRetiming
	if s.credit < 0 && !quick {
		return
	}
	plan = slices.Clone(plan)
	var work atomic.Int64
	s.run.Parallel(func(w *heuristics.Worker) {
		timer := s.shop.NewTimer()
		if !quick {
			timer.Stopped = s.run.Stopped
		}
		for machine := w.ID; machine < len(plan); machine += s.run.Threads {
			plan[machine] = slices.Clone(plan[machine])
			timer.Time(machine, plan[machine], 0, s.shop.Horizon)
		}
		work.Add(int64(timer.Work))
	})
	s.lastWork = int(work.Load())
	s.credit, s.retimed = -s.lastWork, true
	if quick || !s.run.Stopped() || s.lastWork > slowRetiming {
		s.offer(plan)
	}
}
