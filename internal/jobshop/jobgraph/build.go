package jobgraph

import (
	"cmp"
	"slices"

	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/routedata"
)

// FromRoutes makes the shop of a multiroute instance.
func FromRoutes(data *routedata.Shop) *Shop {
	times, horizon := data.Times()
	s := newShop(timegrid.NewClock(times, horizon, mostTicks), len(data.Jobs), len(data.Steps), len(data.Machines), 0)
	for _, route := range data.Routes {
		s.addRoute(route.Job, route.First, route.End, route.Energy)
	}
	for _, step := range data.Steps {
		s.addOp(step.Job, step.Route, Mode{Exact: step.Time, Uses: [2]int32{int32(step.Machine), Absent}})
	}
	s.chainRoutes()
	return s
}

// FromDual makes the shop of a dualresource instance.
func FromDual(data *dualdata.Shop) *Shop {
	times, horizon := data.Times()
	clock := timegrid.NewClock(times, horizon, mostTicks)
	s := newShop(clock, len(data.Jobs), len(data.Steps), len(data.Machines), len(data.Workers))
	for j, job := range data.Jobs {
		s.addRoute(j, job.First, job.End, 0)
		if data.WindowWeight > 0 {
			s.Jobs[j].Earliest = clock.Floor(job.Earliest)
			if job.Latest < horizon {
				s.Jobs[j].Latest = clock.Floor(job.Latest)
			}
		}
	}
	var modes []Mode
	for _, step := range data.Steps {
		modes = modes[:0]
		for given, way := range step.Modes {
			mode := Mode{Exact: way.Time, Given: int32(given), Uses: [2]int32{int32(way.Machine), Absent}}
			if way.Worker != dualdata.NoWorker {
				mode.Uses[OnWorker] = int32(s.Machines + way.Worker)
			}
			modes = append(modes, mode)
		}
		s.addOp(step.Job, step.Job, modes...)
	}
	s.chainRoutes()
	for j, job := range data.Jobs {
		for _, after := range job.After {
			s.addDummies(j, after)
		}
	}
	return s
}

func newShop(clock timegrid.Clock, jobs, steps, machines, workers int) *Shop {
	s := &Shop{
		Clock: clock, Unit: clock.Time(1), Steps: steps, Machines: machines, Resources: machines + workers,
		Ops: make([]Op, 1, steps+1), fixed: make([]Node, 1, steps+1), Jobs: make([]Job, jobs),
	}
	for j := range s.Jobs {
		s.Jobs[j].Latest = Never
	}
	return s
}

func (s *Shop) addRoute(job, firstStep, endStep int, energy float64) {
	s.Jobs[job].Routes = append(s.Jobs[job].Routes, int32(len(s.Routes)))
	s.Routes = append(s.Routes, Route{Job: int32(job), First: int32(firstStep + 1), Last: int32(endStep), Energy: energy})
}

func (s *Shop) addOp(job, route int, modes ...Mode) int32 {
	slices.SortFunc(modes, func(a, b Mode) int {
		return cmp.Or(cmp.Compare(a.Uses[OnMachine], b.Uses[OnMachine]),
			cmp.Compare(a.Exact, b.Exact), cmp.Compare(a.Given, b.Given))
	})
	first := len(s.Modes)
	op := Op{
		Job: int32(job), Route: int32(route), FirstMode: int32(first), EndMode: int32(first + len(modes)), Shortest: Never,
	}
	next := op.EndMode
	for i := len(modes) - 1; i >= 0; i-- {
		if i+1 < len(modes) && modes[i+1].Uses[OnMachine] != modes[i].Uses[OnMachine] {
			next = int32(first + i + 1)
		}
		modes[i].Time, modes[i].NextMachine = s.Floor(modes[i].Exact), next
		op.Shortest = min(op.Shortest, modes[i].Time)
	}
	s.Modes, s.Ops, s.fixed = append(s.Modes, modes...), append(s.Ops, op), append(s.fixed, Node{})
	return int32(len(s.Ops) - 1)
}

func (s *Shop) chainRoutes() {
	for _, route := range s.Routes {
		for op := route.First; op < route.Last; op++ {
			s.join(InJob, op, op+1)
		}
	}
	for _, op := range s.Ops {
		s.MeanTime += op.Shortest
	}
	s.MeanTime = max(1, s.MeanTime/Ticks(s.Steps))
}

// addDummies makes one job wait for another. Each has one route.
func (s *Shop) addDummies(before, after int) {
	idle := Mode{Uses: [2]int32{Absent, Absent}}
	exit, entry := s.addOp(before, before, idle), s.addOp(after, after, idle)
	last, first := s.Routes[before].Last, s.Routes[after].First
	s.join(InJob, exit, s.fixed[last].Succ[InJob])
	s.join(InJob, last, exit)
	s.join(InJob, s.fixed[first].Pred[InJob], entry)
	s.join(InJob, entry, first)
	s.join(OnMachine, exit, entry)
}

func (s *Shop) join(link int, from, to int32) {
	s.fixed[from].Succ[link], s.fixed[to].Pred[link] = to, from
	s.fixed[None] = Node{}
}
