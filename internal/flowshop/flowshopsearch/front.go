package flowshopsearch

import (
	"context"
	"math"
	"sort"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowbound"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/problems/flowshop"
)

// frontSearch fills one archive by many coolings. In each, a walker starts from
// a point of the archive and saves energy under a deadline of its own, or works
// on one of the two ends. Every plan that it passes may enter the archive.
type frontSearch struct {
	run     *heuristics.Run
	menu    *flowdata.Menu
	archive Archive
	workers []*frontWorker
}

// frontWorker is a worker's annealer, with what it has found since the archives were last merged.
type frontWorker struct {
	*annealer
	added Archive
	// sequencer looks for the least makespan at mean times.
	sequencer *sequencer
	// progress is that of the present cooling, and rises by step in each turn.
	progress, step float64
	turns          int
}

// SolveFront fills the run's front until the run stops.
func SolveFront(_ context.Context, inst *flowshop.Instance, run *heuristics.Run, _ struct{}) error {
	menu := flowdata.New(inst).FrontMenu()
	f := &frontSearch{run: run, menu: menu, workers: make([]*frontWorker, annealers(menu, run))}
	fastest := menu.FastestLine()
	bound := flowbound.Makespan(fastest)
	run.Parallel(func(worker *heuristics.Worker) {
		if worker.ID < len(f.workers) {
			f.workers[worker.ID] = f.newWorker(worker, newSequencer(fastest, bound, run, worker))
		}
	})
	f.mergeArchives()
	for range run.Iterate() {
		run.Parallel(f.explore)
		f.mergeArchives()
		if f.onePoint() && f.workers[0].sequencer.optimal() {
			break
		}
	}
	for _, w := range f.workers {
		w.sequencer.release()
	}
	f.archive.Publish(menu, run)
	return nil
}

// onePoint reports whether the least makespan at mean times is the whole front.
func (f *frontSearch) onePoint() bool { return f.menu.Fixed() && !f.menu.Uncertain }

func (f *frontSearch) newWorker(worker *heuristics.Worker, sequencer *sequencer) *frontWorker {
	evaluator := newEvaluator(f.menu, f.run.Seed)
	walk := newWalk(evaluator, f.run, worker.Rand)
	w := &frontWorker{annealer: newAnnealer(evaluator, walk), sequencer: sequencer, progress: 1}
	w.wanted = func(makespan, rates float64) bool {
		energy := f.menu.IdleCost*makespan + rates
		return !f.archive.Dominates(makespan, energy) && !w.added.Dominates(makespan, energy)
	}
	w.found = func(makespan, rates float64, plan flowdata.Plan) {
		w.added.Keep(makespan, f.menu.IdleCost*makespan+rates, plan)
	}
	if outside, ok := imported(f.menu, worker); ok {
		w.consider(outside)
		w.sequencer.adopt(outside.Order)
	}
	w.considerFastest()
	// Each initial point has every machine at one share of its range of paces.
	plan, paces := w.fastest(), make([]float64, f.menu.Machines)
	for step := initialPoints - worker.ID; step > 0; step -= len(f.workers) {
		if step < initialPoints && f.run.Stopped() {
			break
		}
		for machine, options := range f.menu.Options {
			paces[machine] = options[0].Pace + (options[len(options)-1].Pace-options[0].Pace)*float64(step)/initialPoints
		}
		keepPace(f.menu, plan, paces)
		w.consider(plan)
	}
	return w
}

func (w *frontWorker) considerFastest() {
	w.consider(useSlack(w.menu, w.sequencer.best.order))
	w.consider(w.fastest())
}

// fastest is the sequencer's best order at the fastest speeds.
func (w *frontWorker) fastest() flowdata.Plan {
	return flowdata.Plan{Order: w.sequencer.best.order, Choice: make([]uint8, len(w.menu.Mean))}
}

func (f *frontSearch) mergeArchives() {
	most := min(max(mostArchived/len(f.menu.Mean), leastPoints), mostPoints)
	for _, w := range f.workers {
		f.archive.Merge(&w.added)
		w.added = Archive{}
	}
	if len(f.archive.Points()) > 2*most {
		f.archive = f.archive.Thinned(most)
	}
}

// explore is one worker's part of an iteration. It only reads the archive.
func (f *frontSearch) explore(worker *heuristics.Worker) {
	if worker.ID >= len(f.workers) {
		return
	}
	w := f.workers[worker.ID]
	for turn := 0; turn < turnsPerIteration && !f.run.Stopped(); turn++ {
		if f.onePoint() || turn == 0 && !w.sequencer.optimal() {
			if w.sequencer.turn() {
				w.considerFastest()
			}
			continue
		}
		if w.progress >= 1 {
			f.reheat(w, worker)
		}
		w.progress, w.turns = min(1, w.progress+w.step), w.turns+1
		w.turn(w.progress)
	}
}

// reheat begins a cooling. Coolings lengthen as the run goes on, more slowly with fewer walkers.
func (f *frontSearch) reheat(w *frontWorker, worker *heuristics.Worker) {
	w.progress = latestStart * worker.Rand.Float64()
	w.step = (1 - w.progress) / float64(leastTurns+w.turns*w.walkers()/turnsPerLength)
	points := f.archive.Points()
	least, most := points[0].First, points[len(points)-1].First
	for walker := range w.walkers() {
		share := (float64(walker)+worker.Rand.Float64())/float64(w.walkers())*(1+2*beyondEnds) - beyondEnds
		deadline := least + min(max(share, 0), 1)*(most-least)
		at := max(0, sort.Search(len(points), func(i int) bool { return points[i].First > deadline })-1)
		aim := goal{f.menu.IdleCost, deadline, f.menu.IdleCost + f.slope(w, points, at)}
		switch {
		case share > 1 || f.menu.Fixed():
			aim.deadline, aim.perMakespan = math.Inf(1), max(aim.perMakespan, aim.timePrice/cheapEndDivisor)
		case share < -beyondEnds/2:
			aim = weighted(fastEndFactor * aim.timePrice)
		}
		w.aim(walker, points[at].Solution, aim)
	}
}

// slope is the energy cost that a unit of makespan saves around a point, kept
// within reach of what the machines' speeds can save.
func (f *frontSearch) slope(w *frontWorker, points []heuristics.Point[flowdata.Plan], at int) float64 {
	if f.menu.Fixed() {
		return 1
	}
	typical := w.meanSlope * float64(f.menu.Machines)
	reach := 1 + len(points)/slopeParts
	left, right := points[max(at-reach, 0)], points[min(at+reach, len(points)-1)]
	if left.First == right.First {
		return typical
	}
	return min(max((left.Second-right.Second)/(right.First-left.First), typical/flattestSlope), typical)
}
