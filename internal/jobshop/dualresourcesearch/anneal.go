package dualresourcesearch

import (
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/problems"
)

const (
	// batch is the number of moves tried at one temperature, and batchesPerTurn make an iteration.
	batch          = 500
	batchesPerTurn = 100
	// One move in holdEvery changes a job's wait, and one batch in justifyEvery begins by justifying.
	holdEvery    = 20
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
	ideal  ideal
	// hotScale replaces the scale at the start of a cooling, where repairs outweigh times.
	hotScale float64
	offered  float64
	reheats  int
	cycle    cooling.Cycle
	// initial is the first temperature of the cycle.
	initial float64
	aside   jobgraph.Solution
}

// anneal begins with a quick cooling, so that there is soon a good schedule.
func (p *Problem) anneal(run *heuristics.Run, w *heuristics.Worker, aim ideal) {
	a := &annealer{
		chain: newChain(p, w.Rand), run: run, worker: w, ideal: aim, offered: math.Inf(1),
		initial: warm, cycle: cooling.Cycle{Until: 1, Length: 10 + p.shop.Steps},
	}
	a.load(p.greedy(w.Rand))
	a.hotScale = max(p.scale, 8*a.roughness())
	for turn := range w.Iterate() {
		a.takeImport()
		for i := 0; i < batchesPerTurn && !run.Stopped(); i++ {
			if a.cycle.Progress(run.Spent(turn)) >= 1 {
				a.reheat(run.Spent(turn))
			}
			a.cool(run.Spent(turn))
		}
		a.offer()
	}
}

// reheat starts a cooling as long as the shop's size can use. Every other one
// refines the best schedule after unjamming it, briefly if that failed. Those
// between melt the chain, unless too little time is left to match the last.
func (a *annealer) reheat(spent float64) {
	steps := a.shop.Steps
	a.initial = warm
	next := cooling.Cycle{Began: spent, Until: 1, Length: 20 + steps*min(1+steps*steps/40, 200)}
	switch a.reheats++; {
	case 2*(spent-a.cycle.Began) > 1-spent:
		a.load(&a.best)
	case a.reheats%2 == 0:
		a.initial = molten
	default:
		if a.load(&a.best); !a.hasDeadlines() || len(a.late) > 0 && a.jammed() {
			a.load(a.unjam(&a.best, a.ideal, a.rng, a.run.Stopped))
		}
		if a.jammed() {
			next.Until = spent + (1-spent)/4
		}
	}
	a.cycle = next
}

// jammed reports whether the chain misses its windows by more than is known to be forced.
func (a *annealer) jammed() bool { return a.prices.miss*float64(a.now.miss) > a.ideal.forced*(1+1e-9) }

// cool tries one batch of moves.
func (a *annealer) cool(spent float64) {
	progress := min(1, a.cycle.Progress(spent))
	temperature := cooling.Geometric(a.initial*a.hotScale, cold*a.scale, progress)
	if !a.jammed() {
		a.initial = max(warm, 0.99*a.initial)
	}
	// Cheap windows at first let the makespan and the repairs have their say.
	if a.strain = a.prices.miss; progress < 0.9 {
		a.strain = min(a.strain, 2*a.prices.makespan*math.Pow(3, progress))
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
