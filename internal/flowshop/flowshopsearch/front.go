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
	scouts  []*scout
}

// scout is a worker's annealer, with what it has found since the workers last met.
type scout struct {
	*annealer
	news Archive
	// sequencer looks for the least makespan at mean times.
	sequencer *sequencer
	// progress is that of the present cooling, and rises by step in each turn.
	progress, step float64
	turns          int
}

// turnsPerMeeting is the length of a front's iteration.
const turnsPerMeeting = 8

// SolveFront fills the run's front until the run stops.
func SolveFront(_ context.Context, inst *flowshop.Instance, run *heuristics.Run, _ struct{}) error {
	menu := flowdata.New(inst).FrontMenu()
	f := &frontSearch{run: run, menu: menu, scouts: make([]*scout, annealers(menu, run))}
	fastest := menu.FastestLine()
	bound := flowbound.Makespan(fastest)
	run.Parallel(func(worker *heuristics.Worker) {
		if worker.ID < len(f.scouts) {
			f.scouts[worker.ID] = f.newScout(worker, newSequencer(fastest, bound, run, worker))
		}
	})
	f.gather()
	for range run.Iterate() {
		run.Parallel(f.explore)
		f.gather()
		if f.onePoint() && f.scouts[0].sequencer.settled() {
			break
		}
	}
	for _, scout := range f.scouts {
		scout.sequencer.release()
	}
	f.archive.Publish(menu, run)
	return nil
}

// onePoint reports whether the least makespan at mean times is the whole front.
func (f *frontSearch) onePoint() bool { return f.menu.Fixed() && !f.menu.Uncertain }

func (f *frontSearch) newScout(worker *heuristics.Worker, sequencer *sequencer) *scout {
	judge := NewSimulator(f.menu, judgingScenarios(f.menu.Shop), f.run.Seed)
	s := &scout{annealer: newAnnealer(judge, newWalk(judge, f.run, worker.Rand)), sequencer: sequencer, progress: 1}
	s.wanted = func(makespan, rates float64) bool {
		energy := f.menu.IdleCost*makespan + rates
		return !f.archive.Dominates(makespan, energy) && !s.news.Dominates(makespan, energy)
	}
	s.found = func(makespan, rates float64, plan flowdata.Plan) {
		s.news.Keep(makespan, f.menu.IdleCost*makespan+rates, plan)
	}
	if outside, ok := imported(f.menu, worker); ok {
		s.consider(outside)
		s.sequencer.adopt(outside.Order)
	}
	s.considerFastest()
	// Plans with every machine at a share of its range of paces outline the front at once.
	const outline = 8
	plan, paces := flowdata.Plan{Order: s.sequencer.best.order, Choice: make([]uint8, len(f.menu.Mean))}, make([]float64, f.menu.Machines)
	for step := outline - worker.ID; step > 0 && (step == outline || !f.run.Stopped()); step -= len(f.scouts) {
		for machine, options := range f.menu.Options {
			paces[machine] = options[0].Pace + (options[len(options)-1].Pace-options[0].Pace)*float64(step)/outline
		}
		keepPace(f.menu, plan, paces)
		s.consider(plan)
	}
	return s
}

func (s *scout) considerFastest() {
	s.consider(useSlack(s.menu, s.sequencer.best.order))
	s.consider(flowdata.Plan{Order: s.sequencer.best.order, Choice: make([]uint8, len(s.menu.Mean))})
}

func (f *frontSearch) gather() {
	most := min(max(20_000_000/len(f.menu.Mean), 10), 2000)
	for _, scout := range f.scouts {
		f.archive.Merge(&scout.news)
		scout.news = Archive{}
	}
	if len(f.archive.Points()) > 2*most {
		f.archive = f.archive.Thinned(most)
	}
}

// explore is one worker's part of an iteration. It only reads the archive.
func (f *frontSearch) explore(worker *heuristics.Worker) {
	if worker.ID >= len(f.scouts) {
		return
	}
	s := f.scouts[worker.ID]
	for turn := 0; turn < turnsPerMeeting && !f.run.Stopped(); turn++ {
		if f.onePoint() || turn == 0 && !s.sequencer.settled() {
			if s.sequencer.turn() {
				s.considerFastest()
			}
			continue
		}
		if s.progress >= 1 {
			f.reheat(s, worker)
		}
		s.progress, s.turns = min(1, s.progress+s.step), s.turns+1
		s.turn(s.progress)
	}
}

// reheat begins a cooling. Coolings lengthen as the run goes on, and lone walkers get shorter ones.
func (f *frontSearch) reheat(s *scout, worker *heuristics.Worker) {
	const coolestStart, turnsPerLength = 0.5, 48
	s.progress = coolestStart * worker.Rand.Float64()
	s.step = (1 - s.progress) / float64(4+s.turns*s.walkers()/turnsPerLength)
	points := f.archive.Points()
	least, most := points[0].First, points[len(points)-1].First
	for walker := range s.walkers() {
		// A share of the walkers falls beyond each end.
		const beyond = 0.08
		share := (float64(walker)+worker.Rand.Float64())/float64(s.walkers())*(1+2*beyond) - beyond
		deadline := least + min(max(share, 0), 1)*(most-least)
		at := max(0, sort.Search(len(points), func(i int) bool { return points[i].First > deadline })-1)
		aim := goal{perMakespan: f.menu.IdleCost, deadline: deadline, timePrice: f.menu.IdleCost + f.slope(s, points, at)}
		switch {
		case share > 1 || f.menu.Fixed():
			aim.deadline, aim.perMakespan = math.Inf(1), max(aim.perMakespan, aim.timePrice/100)
		case share < -beyond/2:
			aim = weighted(4 * aim.timePrice)
		}
		s.aim(walker, points[at].Solution, aim)
	}
}

// slope is the energy cost that a unit of makespan saves around a point, kept
// within reach of what the machines' speeds can save.
func (f *frontSearch) slope(s *scout, points []heuristics.Point[flowdata.Plan], at int) float64 {
	if f.menu.Fixed() {
		return 1
	}
	typical := s.meanSlope * float64(f.menu.Machines)
	left, right := points[max(at-1-len(points)/8, 0)], points[min(at+1+len(points)/8, len(points)-1)]
	if left.First == right.First {
		return typical
	}
	return min(max((left.Second-right.Second)/(right.First-left.First), typical/20), typical)
}
