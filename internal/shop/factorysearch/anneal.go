package factorysearch

import "math"

// annealer is one worker's simulated annealing.
type annealer struct {
	mover
	stopped func() bool
	// best is the best that it has seen in this cycle, where it anneals the whole list.
	best  solution
	stats [4]int
}

// attempt makes one move, and keeps it by the Metropolis rule.
func (a *annealer) attempt(id int32, temperature float64) bool {
	ceiling := a.cost() + a.random.Threshold(temperature)
	a.begin()
	a.work += moveWork
	a.stats[0]++
	if a.move(id) && a.evaluate(ceiling) {
		a.stats[1]++
		return true
	}
	a.undo()
	return false
}

// pick draws one of the nodes that were loaded from the first up to the last. It prefers those that delays make dear.
func (a *annealer) pick(first, last int) int32 {
	id := a.loaded[first+a.random.IntN(last-first)]
	if a.chance(criticalShare) {
		if other := a.loaded[first+a.random.IntN(last-first)]; a.slopes[other] > a.slopes[id] {
			return other
		}
	}
	return id
}

// annealWhole goes on from a solution for some work, and gives the one that it ends with.
func (a *annealer) annealWhole(current solution, temperature float64, work int) solution {
	for until := a.work + work; a.work < until && !a.stopped(); {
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
	cost := a.cost()
	if (solution{cost: cost + rounding*math.Abs(cost), faults: a.faults}).isBetterThan(a.best) {
		a.best = a.save()
	}
}

// sweep anneals the nodes of a list from the first up to the last, one window after the other, and gives them anew.
func (a *annealer) sweep(entries []entry, first, last int, temperature float64, moves int) []entry {
	a.load(entries)
	boundary := func(k int) int {
		if k >= a.size {
			return len(a.list)
		}
		return positionOf(k) - spacing/2
	}
	width := a.windowWidth()
	a.freezeFrom(boundary(first))
	for k := first; k < last && !a.stopped(); k += width / windowStrides {
		next := min(last, k+width/windowStrides)
		a.advance(boundary(max(first, k-width)), boundary(min(last, next+width)), boundary(next+width))
		for range moves * (next - k) {
			a.attempt(a.pick(k, next), temperature)
		}
	}
	return a.entriesBetween(boundary(first), boundary(last))
}

// windowWidth is how many nodes a move may reach in each direction.
func (f *factory) windowWidth() int {
	return min(max(leastWindow, windowPerMachine*len(f.Machines)), mostWindow)
}
