package shoptest

import (
	"cmp"
	"slices"

	"example.com/milp/problems/shop"
)

// mode is a way with one machine and one worker, counted in cells.
type mode struct {
	shop.Way
	time, wait int
	calendar   calendar
}

// step is a step of a route, and where it lies once it is placed.
type step struct {
	order *shop.Order
	// route holds the steps of its route, and place its own among them.
	route   []*step
	place   int
	modes   []mode
	demands map[string]float64
	// fixed is nil for free work.
	fixed                  *shop.Fixed
	history                bool
	release, due, deadline int

	// mode is nil until it is placed.
	mode       *mode
	start, end int
	setup      int
}

func (s *step) isLast() bool { return s.place == len(s.route)-1 }

// earliness is the weighted count of cells by which the step would end its job too early.
func (s *step) earliness(end int) float64 {
	if !s.isLast() || s.due == never {
		return 0
	}
	return s.order.EarlinessWeight * float64(max(0, s.due-end))
}

// routesOf lists the routes that a job may take.
func (g *grid) routesOf(order *shop.Order) (routes [][]*step) {
	decided := ""
	for _, row := range g.Fixed {
		if row.Job == order.Job {
			decided = cmp.Or(row.Route, decided, "1")
		}
	}
	var names []string
	for _, way := range order.Ways {
		names = append(names, way.Route)
	}
	names = slices.Compact(names)
	for _, name := range names {
		if len(names) == 1 || cmp.Or(decided, name) == name {
			routes = append(routes, g.stepsOf(order, name))
		}
	}
	return routes
}

func (g *grid) stepsOf(order *shop.Order, route string) (steps []*step) {
	for _, way := range order.Ways {
		if way.Route != route {
			continue
		}
		if len(steps) == 0 || steps[len(steps)-1].modes[0].Step != way.Step {
			steps = append(steps, g.newStep(order, way.Step))
		}
		last, workers := steps[len(steps)-1], g.membersOf(way.Worker)
		for _, way.Machine = range g.membersOf(way.Machine) {
			for _, way.Worker = range workers {
				last.modes = append(last.modes, g.newMode(order, way))
			}
		}
	}
	for place, s := range steps {
		s.route, s.place = steps, place
		if s.history {
			s.modes = []mode{g.pastMode(s)}
		} else if s.fixed != nil {
			s.modes = modesWith(s.modes, s.fixed.Machine, s.fixed.Worker)
		}
	}
	return steps
}

func (g *grid) newStep(order *shop.Order, number int) *step {
	s := &step{
		order: order, demands: map[string]float64{},
		release: g.count(order.Release), due: g.count(order.Due), deadline: g.count(order.Deadline),
	}
	for _, row := range g.Fixed {
		if row.Job == order.Job && cmp.Or(row.Step, 1) == number {
			s.fixed, s.history = &row, row.Start < g.Now
		}
	}
	for _, row := range g.Demands {
		_, given := s.demands[row.Pool]
		applies := row.Job == order.Job || row.Job == "" && row.Product == order.Product && !given
		if applies && cmp.Or(row.Step, 1) == number {
			s.demands[row.Pool] = valueOr(row.Amount, 1)
		}
	}
	return s
}

func (g *grid) newMode(order *shop.Order, way shop.Way) mode {
	time := g.count(way.Time + way.UnitTime*order.Quantity)
	return mode{way, time, g.count(way.WaitAfter), g.calendarOf(way.Machine, way.Worker)}
}

// modesWith takes an empty name for any.
func modesWith(modes []mode, machine, worker string) []mode {
	return slices.DeleteFunc(slices.Clone(modes), func(m mode) bool {
		return cmp.Or(machine, m.Machine) != m.Machine || cmp.Or(worker, m.Worker) != m.Worker
	})
}

func (g *grid) pastMode(s *step) mode {
	machine, worker := s.fixed.Machine, s.fixed.Worker
	if k := slices.IndexFunc(s.modes, func(m mode) bool { return m.Machine == machine && m.Worker == worker }); k >= 0 {
		return s.modes[k]
	}
	fitting := modesWith(s.modes, machine, worker)
	if len(fitting) == 1 {
		return fitting[0]
	}
	way := slices.Concat(fitting, modesWith(s.modes, machine, ""), modesWith(s.modes, "", worker), s.modes)[0].Way
	way.Machine, way.Worker = cmp.Or(machine, way.Machine), worker
	return g.newMode(s.order, way)
}

// setup is the time that a mode needs on its machine after a family, or after "".
func (g *grid) setup(from string, to *mode) int {
	time := to.SetupTime
	if from == to.Family {
		time = 0
	}
	for _, row := range g.Setups {
		switch {
		case row.From != from || row.To != to.Family:
		case row.Machine == "":
			time = row.Time
		case slices.Contains(g.membersOf(row.Machine), to.Machine):
			return g.count(row.Time)
		}
	}
	return g.count(time)
}
