// Package factorysearch searches a shop by simulated annealing on a list of its operations. A move retimes only
// what it changes, and in a large shop only within a window of the list.
package factorysearch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/base/splitmix"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
)

// search is the state of a run. It cools in cycles of growing length, each from the best solution so far.
type search struct {
	*factory
	run       *heuristics.Run
	annealers []*annealer
	random    splitmix.Source
	// current holds each worker's solution. In a large shop they share one, and each anneals a part of it.
	current []solution
	best    solution
	cycle   cooling.Cycle
	hot     float64
}

// Solve offers the run better and better plans until it ends.
func Solve(d *shopdata.Data, run *heuristics.Run) {
	s := &search{factory: newFactory(d), run: run, random: splitmix.Source(run.Rand(0).Uint64())}
	for range run.Threads {
		worker := mover{state: newState(s.factory), random: splitmix.Source(s.random.Uint64())}
		s.annealers = append(s.annealers, &annealer{mover: worker, stopped: run.Stopped})
	}
	if s.size == 0 {
		run.Offer(d.Cost(nil), func() problems.Schedule { return d.Schedule(nil) })
		run.Prove(d.Cost(nil))
		return
	}
	s.current = make([]solution, run.Threads)
	s.construct()
	s.startFromEarlier()
	for turn := range run.Iterate() {
		round := run.Round(turn)
		if turn == 0 || s.cycle.Progress(round.Now) >= 1 {
			s.reheat(round)
		}
		temperature := s.weight * s.duration * cooling.Geometric(s.hot, coldest, s.cycle.Progress(round.Now))
		switch {
		case s.size <= mostWhole*s.windowWidth():
			s.annealApart(temperature)
		case s.best.faults > 0:
			s.annealFaults(temperature)
		default:
			s.annealParts(temperature)
		}
		s.cycle.Done++
		s.adaptPenalty()
	}
	if s.best.faults > 0 {
		run.Note(s.unplaced())
	}
}

// inParallel gives each worker a new current solution, and takes in a schedule from outside.
func (s *search) inParallel(work func(id int, a *annealer) solution) {
	var imported solution
	s.run.Parallel(func(w *heuristics.Worker) {
		a := s.annealers[w.ID]
		if w.ID == 0 {
			if schedule := w.Imported(); schedule != nil {
				a.follow(s.ReadKnown(schedule), s.waitingPays)
				imported = a.save()
			}
		}
		s.current[w.ID] = work(w.ID, a)
	})
	if imported.entries != nil {
		s.offer(imported)
	}
}

// offer reports whether a solution is the best so far.
func (s *search) offer(found solution) bool {
	if !found.isBetterThan(s.best) {
		return false
	}
	s.best = found
	if found.faults == 0 {
		plan := found.plan()
		s.run.Offer(s.Cost(plan), func() problems.Schedule { return s.Schedule(plan) })
	}
	return true
}

// reheat begins a cycle. It gets all that is left of the round if there is too little for another after it.
func (s *search) reheat(round heuristics.Round) {
	longest := max(firstTurns, turnsPerNode*s.size)
	last, grown := s.cycle, func(turns int) int { return max(firstTurns, min(min(turns, longest)*cycleGrowth, longest)) }
	s.cycle = cooling.Cycle{Length: grown(last.Length), Began: round.Now, Until: round.Ends}
	perTurn := (round.Now - last.Began) / float64(max(1, last.Done))
	if last.Done > 0 && round.Now+perTurn*float64(s.cycle.Length+grown(s.cycle.Length)/2) > round.Ends {
		s.cycle.Length = math.MaxInt
	}
	// A small shop has time for many cycles, and may need more heat to leave its best solution.
	s.hot = hottest
	if last.Length == longest {
		s.hot *= s.random.LogUniform(1, mostReheat)
	}
	for id, a := range s.annealers {
		s.current[id], a.best = s.best, solution{}
	}
}

// annealApart lets each worker go on with a solution of its own.
func (s *search) annealApart(temperature float64) {
	s.inParallel(func(id int, a *annealer) solution {
		return a.annealWhole(s.current[id], temperature)
	})
	for _, a := range s.annealers {
		if a.best.entries != nil {
			s.offer(a.best)
		}
	}
}

// annealFaults lets each worker anneal a few windows that lead up to a missed pin or deadline.
func (s *search) annealFaults(temperature float64) {
	entries := byStart(s.current[0].entries)
	s.inParallel(func(_ int, a *annealer) solution { return a.annealAtFaults(entries, temperature) })
	s.share(slices.MinFunc(s.current, byCost))
}

// share gives every worker the same solution.
func (s *search) share(next solution) {
	s.offer(next)
	for id := range s.current {
		s.current[id] = next
	}
}

func byCost(a, b solution) int { return cmp.Compare(a.cost, b.cost) }

// annealParts cuts the list at random, gives each worker a part, and joins them again.
func (s *search) annealParts(temperature float64) {
	entries, parts := byStart(s.current[0].entries), min(len(s.annealers), s.size/s.windowWidth())
	cuts := []int{0}
	for part := 1; part < parts; part++ {
		cuts = append(cuts, part*s.size/parts+s.random.IntN(s.windowWidth())-s.windowWidth()/2)
	}
	cuts = append(cuts, s.size)
	s.inParallel(func(id int, a *annealer) solution {
		if id >= parts {
			return solution{}
		}
		return a.sweep(entries, cuts[id], cuts[id+1], temperature)
	})
	next := slices.MinFunc(s.current[:parts], byCost)
	for id, part := range s.current[:parts] {
		copy(entries[cuts[id]:], part.entries[cuts[id]:cuts[id+1]])
	}
	a := s.annealers[0]
	a.load(entries)
	if a.mayReplace(next, temperature) {
		next = a.save()
	}
	s.share(next)
}

// adaptPenalty raises a worker's penalty while it misses pins or deadlines, and lets it sink again once it does not.
func (s *search) adaptPenalty() {
	for id, a := range s.annealers {
		factor := 1 / penaltyDecay
		if s.current[id].faults > 0 {
			factor = penaltyGrowth
		}
		a.penalty = min(max(a.penalty*factor, leastPenalty*s.weight), mostPenalty*s.weight)
	}
}

// unplaced names the jobs that miss a pin, a deadline or the horizon in the best solution.
func (s *search) unplaced() string {
	a := s.annealers[0]
	a.load(s.best.entries)
	var jobs []string
	for _, n := range a.nodes[:s.size] {
		if n.faults > 0 {
			jobs = append(jobs, s.Jobs[n.job].Name)
		}
	}
	jobs = slices.Compact(jobs)
	if len(jobs) > mostNamed {
		jobs = append(jobs[:mostNamed], fmt.Sprintf("and %d more", len(jobs)-mostNamed))
	}
	return "search found no plan that keeps every pin and deadline; its closest could not place " +
		strings.Join(jobs, ", ")
}
