package dualresourcesearch

import (
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/problems"
)

// annealer cools one worker's chain again and again.
type annealer struct {
	*chain
	run     *heuristics.Run
	worker  *heuristics.Worker
	relaxed relaxation
	// initialScale replaces the scale at the start of a cooling, where repairs outweigh times.
	initialScale float64
	offered      float64
	reheats      int
	cycle        cooling.Cycle
	// initial is the first temperature of the cycle.
	initial float64
	aside   jobgraph.Solution
}

// anneal begins with a quick cooling, so that there is soon a good schedule.
func (p *Problem) anneal(run *heuristics.Run, w *heuristics.Worker, relaxed relaxation) {
	a := &annealer{
		chain: newChain(p, w.Rand), run: run, worker: w, relaxed: relaxed, offered: math.Inf(1),
		initial: reheatTemperature, cycle: cooling.Cycle{Until: run.Round(0).Ends, Length: extraFirstBatches + p.shop.Steps},
	}
	a.load(p.greedy(w.Rand))
	a.initialScale = max(p.scale, repairChangeFactor*a.meanRepairChange())
	for turn := range w.Iterate() {
		a.takeImport()
		for i := 0; i < batchesPerTurn && !run.Stopped(); i++ {
			round := run.Round(turn)
			if a.cycle.Progress(round.Now) >= 1 {
				a.reheat(round)
			}
			a.cool(round.Now)
		}
		a.offer()
	}
}

// reheat starts a cooling as long as the shop's size can use. Every other one reheats the
// best schedule after reducing its lateness, briefly if that failed. Those between
// restart from a high temperature, unless too little time is left to match the last.
func (a *annealer) reheat(round heuristics.Round) {
	steps := a.shop.Steps
	a.initial = reheatTemperature
	perStep := min(1+steps*steps/batchGrowthDivisor, mostBatchesPerStep)
	next := cooling.Cycle{Began: round.Now, Until: round.Ends, Length: extraBatches + steps*perStep}
	a.reheats++
	switch {
	case 2*(round.Now-a.cycle.Began) > round.Left():
		a.load(&a.best)
	case a.reheats%2 == 0:
		a.initial = restartTemperature
	default:
		a.load(&a.best)
		if !a.hasDeadlines() || len(a.late) > 0 && a.avoidablyLate() {
			a.load(a.reduceLateness(&a.best, a.relaxed, a.rng, a.run.Stopped))
		}
		if a.avoidablyLate() {
			next.Until = round.Now + round.Left()*lateReheatShare
		}
	}
	a.cycle = next
}

// avoidablyLate reports whether the chain misses its windows by more than is known to be forced.
func (a *annealer) avoidablyLate() bool {
	const roundoff = 1e-9
	return a.prices.miss*float64(a.now.miss) > a.relaxed.forced*(1+roundoff)
}

// cool tries one batch of moves.
func (a *annealer) cool(now float64) {
	progress := min(1, a.cycle.Progress(now))
	temperature := cooling.Geometric(a.initial*a.initialScale, finalTemperature*a.scale, progress)
	if !a.avoidablyLate() {
		a.initial = max(reheatTemperature, restartDecay*a.initial)
	}
	a.penalty = a.prices.miss
	if progress < truePenaltyFrom {
		a.penalty = min(a.penalty, firstPenalty*a.prices.makespan*math.Pow(penaltyGrowth, progress))
	}
	if a.cycle.Done%justifyEvery == 0 {
		a.justify(a.run.Stopped)
	}
	a.cycle.Done++
	for i := 0; i < batch && !a.run.Stopped(); i++ {
		allowed := temperature * a.rng.ExpFloat64()
		if i%holdEvery == 0 && len(a.waiting) > 0 {
			a.tryHold(allowed)
		} else {
			a.tryMove(allowed)
		}
	}
}

// takeImport goes on from a schedule from outside that is better than the chain's best.
func (a *annealer) takeImport() {
	schedule := a.worker.Imported()
	if schedule == nil {
		return
	}
	solution, err := a.read(schedule)
	if err != nil {
		return
	}
	a.Save(&a.aside)
	least := a.least
	a.load(solution)
	if a.least >= least {
		a.load(&a.aside)
	}
}

// offer gives a new best its best waits, and hands it to the run.
func (a *annealer) offer() {
	if a.least >= a.offered {
		return
	}
	a.Save(&a.aside)
	a.load(&a.best)
	a.optimizeWaits(leastTimingRounds+timingWork/a.shop.Steps, a.run.Stopped)
	a.load(&a.best)
	a.offered = a.least
	a.worker.Offer(a.cost(), func() problems.Schedule { return a.write(a.Graph) })
	a.load(&a.aside)
}
