package flowsearch

import (
	"context"
	"math"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowdata"
	"example.com/milp/internal/fronts"
	"example.com/milp/problems"
	"example.com/milp/problems/flowshop"
)

// archive holds plans by makespan and energy cost.
type archive struct {
	heuristics.Archive[flowdata.Plan]
}

func (a *archive) keep(makespan, energy float64, plan flowdata.Plan) {
	a.Offer(makespan, energy, plan.Clone)
}

func (a *archive) merge(other *archive) {
	for _, point := range other.Points() {
		a.Offer(point.First, point.Second, func() flowdata.Plan { return point.Solution })
	}
}

// thinned keeps at most count points, those that give most hypervolume.
func (a *archive) thinned(count int) (thin archive) {
	all := a.Points()
	points := make([]fronts.Point, len(all))
	for i, point := range all {
		points[i] = fronts.Point{point.First, point.Second}
	}
	for _, i := range fronts.Pick(points, count) {
		thin.Offer(all[i].First, all[i].Second, func() flowdata.Plan { return all[i].Solution })
	}
	return thin
}

// publish gives the run as many schedules as can be built in a moment.
func (a *archive) publish(menu *flowdata.Menu, run *heuristics.Run) {
	const mostTasks = 200_000
	thin := a.thinned(min(max(mostTasks/len(menu.Mean), 2), 2000))
	for _, point := range thin.Points() {
		run.Front.Offer(point.First, point.Second, func() problems.Schedule { return menu.Schedule(point.Solution) })
	}
}

// frontSearch fills an archive by short annealing runs. Each starts from a point
// of the archive, and aims at the gap beside it or at one of the two ends.
type frontSearch struct {
	run     *heuristics.Run
	menu    *flowdata.Menu
	archive archive
	scouts  []*scout
}

// scout is a worker's annealer, with what it has found since the workers last met.
type scout struct {
	*annealer
	found archive
	// sequencer looks for the end of least makespan; nil with uncertain times.
	sequencer *sequencer
}

func searchFront(_ context.Context, inst *flowshop.Instance, run *heuristics.Run, _ struct{}) error {
	menu := flowdata.New(inst).FrontMenu()
	f := &frontSearch{run: run, menu: menu, scouts: make([]*scout, run.Threads)}
	fastest := newLine(menu.Shop, fastestPaces(menu))
	run.Parallel(func(worker *heuristics.Worker) { f.scouts[worker.ID] = f.newScout(worker, fastest) })
	defer func() {
		for _, scout := range f.scouts {
			scout.sequencer.release()
		}
	}()
	f.gather()
	for turn := range run.Iterate() {
		spent := run.Spent(turn)
		run.Parallel(func(worker *heuristics.Worker) { f.explore(worker, turn, spent) })
		f.gather()
	}
	f.archive.publish(menu, run)
	return nil
}

func (f *frontSearch) newScout(worker *heuristics.Worker, fastest *line) *scout {
	s := &scout{annealer: newAnnealer(f.menu, newWalk(f.menu, f.run, worker)), sequencer: newSequencer(fastest, f.run, worker)}
	s.onMeasure = func(makespan, rates float64, plan flowdata.Plan) {
		if energy := f.menu.IdleCost*makespan + rates; !f.archive.Dominates(makespan, energy) {
			s.found.keep(makespan, energy, plan)
		}
	}
	if outside, ok := imported(f.menu, worker); ok {
		s.consider(outside)
		s.sequencer.adopt(outside.Order)
	}
	s.offerFastest()
	// The relaxation's plans under a range of weights outline the front at once.
	const outline = 16
	plan := f.menu.NewPlan()
	copy(plan.Order, s.sequencer.best.order)
	for step := worker.ID; step < outline && !f.menu.Fixed() && !f.run.Stopped(); step += f.run.Threads {
		share := float64(step) / (outline - 1)
		relax(f.menu, f.menu.IdleCost+2*share*s.meanSlope*float64(f.menu.Machines), boundWork/outline).keepPace(plan)
		s.consider(plan)
	}
	return s
}

// offerFastest measures the sequencer's best order at the fastest speeds.
func (s *scout) offerFastest() {
	plan := s.menu.NewPlan()
	plan.Order = s.sequencer.best.order
	s.consider(plan)
	s.consider(useSlack(s.menu, plan))
}

func (f *frontSearch) gather() {
	// Plans take memory, and looking for gaps takes time.
	most := min(max(20_000_000/len(f.menu.Mean), 10), 2000)
	for _, scout := range f.scouts {
		f.archive.merge(&scout.found)
		scout.found = archive{}
	}
	if len(f.archive.Points()) > 2*most {
		f.archive = f.archive.thinned(most)
	}
}

// explore is one worker's turn.
func (f *frontSearch) explore(worker *heuristics.Worker, turn int, spent float64) {
	s := f.scouts[worker.ID]
	if !f.menu.Uncertain && s.sequencer.turn() {
		s.offerFastest()
	}
	_, _ = turn, spent
	points := f.archive.Points()
	for range 4 {
		at := f.target(worker, points)
		slope := f.slopeAt(points, at)
		aim := goal{perMakespan: f.menu.IdleCost + slope, deadline: math.Inf(1)}
		if worker.Rand.IntN(2) == 0 {
			aim = goal{perMakespan: f.menu.IdleCost, deadline: points[at].First, perOverrun: 3 * slope}
		}
		s.aim(points[at].Solution, aim, f.menu.IdleCost+slope)
		from := worker.Rand.Float64() * 0.8
		for step := 1; step <= 16 && !f.run.Stopped(); step++ {
			s.turn(from+(1-from)*float64(step)/16, turnWork/16)
		}
	}
}

func (f *frontSearch) target(worker *heuristics.Worker, points []heuristics.Point[flowdata.Plan]) int {
	return worker.Rand.IntN(len(points))
}

func (f *frontSearch) slopeAt(points []heuristics.Point[flowdata.Plan], at int) float64 {
	left, right := points[max(at-1-len(points)/16, 0)], points[min(at+1+len(points)/16, len(points)-1)]
	if left.First == right.First {
		return 1
	}
	return (left.Second - right.Second) / (right.First - left.First)
}
