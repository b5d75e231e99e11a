package factorysearch

import (
	"slices"
)

// annealer is one worker's simulated annealing.
type annealer struct {
	mover
	stopped func() bool
	// best is the best that it has seen in this cycle, where it anneals the whole list.
	best solution
}

// attempt makes one move, and keeps it by the Metropolis rule.
func (a *annealer) attempt(id int32, temperature float64) bool {
	ceiling := a.cost() + a.random.Threshold(temperature)
	a.begin()
	a.work += moveWork
	if a.move(id) && a.evaluate(ceiling) {
		return true
	}
	a.undo()
	return false
}

// pick draws one of the nodes that were loaded from the first up to the last. It prefers those that delays make dear.
func (a *annealer) pick(first, last int) int32 {
	id := a.loaded[first+a.random.IntN(last-first)]
	for range a.random.IntN(mostTournament) {
		if other := a.loaded[first+a.random.IntN(last-first)]; a.slopes[other] > a.slopes[id] {
			id = other
		}
	}
	return id
}

// annealWhole goes on from a solution for a turn, and gives the one that it ends with.
func (a *annealer) annealWhole(current solution, temperature float64) solution {
	for until := a.work + turnWorkPerNode*a.size; a.work < until && !a.stopped(); {
		a.load(byStart(current.entries))
		a.takeSlopes()
		a.keepIfBest()
		for range max(movesBetweenSorts*a.size, leastMovesBetweenSorts) {
			if a.attempt(a.pick(0, a.size), temperature) {
				a.keepIfBest()
			}
			if a.work >= until {
				break
			}
		}
		current = a.save()
	}
	return current
}

func (a *annealer) keepIfBest() {
	if (solution{cost: withRounding(a.cost()), faults: a.faults}).isBetterThan(a.best) {
		a.best = a.save()
	}
}

// sweep anneals the nodes of a list from the first up to the last, one window after the other.
func (a *annealer) sweep(entries []entry, first, last int, temperature float64) solution {
	a.load(entries)
	current, width := a.save(), a.windowWidth()
	stride := width / windowStrides
	for k := first - a.random.IntN(stride); k < last-stride/2 && !a.stopped(); k += stride {
		current = a.annealWindow(current, max(first, k), min(last, k+width), temperature)
	}
	return current
}

// annealAtFaults anneals a few windows, each of which holds a fault or ends shortly before one.
func (a *annealer) annealAtFaults(entries []entry, temperature float64) solution {
	a.load(entries)
	current, width := a.save(), a.windowWidth()
	for try := 0; try < faultWindows && a.faults > 0 && !a.stopped(); try++ {
		k := a.random.IntN(a.size)
		for a.nodes[a.loaded[k]].faults == 0 {
			k = (k + 1) % a.size
		}
		reach := int(a.random.LogUniform(1, faultReach) * float64(width))
		current = a.annealWindow(current, max(0, k-reach), min(a.size, k+width/windowsPerMargin), temperature)
	}
	return current
}

// annealWindow moves some nodes of the solution that is loaded, and leaves the next one loaded. The slopes
// only estimate what the moves do to the rest of the list, so the whole list decides whether they are kept.
func (a *annealer) annealWindow(current solution, first, last int, temperature float64) solution {
	a.confine(first, last, a.windowWidth()/windowsPerMargin)
	for until := a.work + a.windowWork(); a.work < until; {
		a.attempt(a.pick(first, last), temperature)
	}
	a.load(slices.Concat(current.entries[:first], byStart(a.entriesBetween(a.from, a.to)), current.entries[last:]))
	if a.mayReplace(current, temperature) {
		return a.save()
	}
	a.load(current.entries)
	return current
}

// mayReplace is the Metropolis rule for the list that is loaded, which a whole window of moves has made.
// It keeps a valid solution valid, since a large shop has too few turns for the penalty to grow.
func (a *annealer) mayReplace(current solution, temperature float64) bool {
	return (a.faults == 0 || current.faults > 0) && a.cost() <= current.cost+windowHeat*a.random.Threshold(temperature)
}

// windowWork is enough that timing the whole list takes a small share of the time.
func (f *factory) windowWork() int {
	return max(workPerWindowNode*f.windowWidth(), workPerListedNode*f.size)
}

// windowWidth is how many nodes a window holds.
func (f *factory) windowWidth() int {
	return min(max(leastWindow, windowPerMachine*len(f.Machines)), mostWindow)
}
