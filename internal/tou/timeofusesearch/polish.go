package timeofusesearch

import (
	"slices"
	"sync/atomic"

	"example.com/milp/heuristics"
	"example.com/milp/internal/tou/toudata"
)

// Timing a whole plan, in a timer's steps, is quick if the end of the run can wait
// for it, and slow if progress should not.
const quickPolish, slowPolish = 2_000_000, 50_000_000

// polisher rations the exact timing of whole machines. The annealing times a long
// machine only in sections, and a fine tariff only smoothed.
type polisher struct {
	credit   int // earned by annealing
	lastWork int // of one timing; at first a guess
	polished bool
}

func newPolisher(shop *toudata.Shop) polisher {
	guess := 8 * len(shop.Jobs) * len(shop.Tariff.Prices)
	return polisher{credit: min(0, slowPolish-guess), lastWork: guess}
}

// offerPolished offers a plan of the annealing, exactly timed. Where that is
// dear it does so only now and then, in a third of the time.
func (s *search) offerPolished(plan toudata.Plan, sections, earned int) {
	if s.smooth == s.shop && sections == len(plan) {
		s.offer(plan)
		return
	}
	if !s.polished || s.lastWork > slowPolish {
		s.offer(plan)
	}
	quick := s.lastWork <= quickPolish
	if s.credit += earned / 2; s.credit < 0 && !quick {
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
	s.credit, s.polished = -s.lastWork, true
	if quick || !s.run.Stopped() || s.lastWork > slowPolish {
		s.offer(plan)
	}
}
