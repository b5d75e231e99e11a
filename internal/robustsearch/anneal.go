package robustsearch

import (
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/shopgraph"
	"example.com/milp/problems"
)

const (
	// batch is the number of moves tried at one temperature, and batchesPerTurn make an iteration.
	batch          = 500
	batchesPerTurn = 100
	// One move in holdEvery changes a job's wait, and one batch in justifyEvery begins by justifying.
	holdEvery    = 100
	justifyEvery = 25
)

// Temperatures, as shares of what a step of ordinary length costs on the critical
// path. Tight windows jam a chain unless it has been molten; the repairs take
// shape between warm and cold.
const (
	molten = 2
	warm   = 0.15
	cold   = 0.012
)

// annealer cools one worker's chain again and again.
type annealer struct {
	*chain
	run    *heuristics.Run
	worker *heuristics.Worker
	// forced is a bound on the cost of the windows.
	forced  float64
	offered float64
	cooling cooling
	aside   shopgraph.Solution
}

// cooling ends after its batches, or with the budget if that is sooner.
type cooling struct {
	// from is the first temperature, and began the share of the budget spent by then.
	from, began   float64
	done, batches int
}

// anneal begins with a quick cooling, so that there is soon a good schedule.
func (p *Problem) anneal(run *heuristics.Run, w *heuristics.Worker, forced float64) {
	a := &annealer{
		chain: newChain(p, w.Rand), run: run, worker: w, forced: forced, offered: math.Inf(1),
		cooling: cooling{from: warm, batches: 10 + p.shop.Steps},
	}
	a.load(p.greedy(w.Rand))
	for turn := range w.Iterate() {
		a.takeImport()
		for i := 0; i < batchesPerTurn && !run.Stopped(); i++ {
			if a.cooling.done == a.cooling.batches {
				a.reheat(run.Spent(turn))
			}
			a.cool(run.Spent(turn))
		}
		a.offer()
	}
}

// reheat starts a cooling as long as the shop's size can use. If the last one
// took much of what time there is, it refines the best rather than start afresh.
func (a *annealer) reheat(spent float64) {
	steps := min(a.shop.Steps, 1000)
	next := cooling{from: molten, began: spent, batches: 200 + steps*steps*steps/5}
	if 2*(spent-a.cooling.began) > 1-spent {
		next.from = warm
		a.load(&a.best)
	}
	a.cooling = next
}

// cool tries one batch of moves.
func (a *annealer) cool(spent float64) {
	c := &a.cooling
	progress := max(float64(c.done)/float64(c.batches), (spent-c.began)/max(1-c.began, 1e-9))
	temperature := a.scale * c.from * math.Pow(cold/c.from, progress)
	if a.prices.miss*float64(a.now.miss) <= a.forced*(1+1e-9) {
		c.from = max(warm, 0.99*c.from)
	}
	// Cheap windows at first let the makespan and the repairs have their say.
	if a.strain = a.prices.miss; progress < 0.9 {
		a.strain = min(a.strain, 1.5*a.prices.makespan*math.Pow(4, progress))
	}
	if c.done%justifyEvery == 0 {
		a.justify(a.run.Stopped)
	}
	c.done++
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
	if a.load(solution); a.least >= least {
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
	// These rounds take a few milliseconds at most, and are enough for some hundreds of steps.
	a.settle(10+500_000/a.shop.Steps, a.run.Stopped)
	a.load(&a.best)
	a.offered = a.least
	a.worker.Offer(a.cost(), func() problems.Schedule { return a.write(a.Graph) })
	a.load(&a.aside)
}
