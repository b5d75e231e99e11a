package shoptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// Optimum finds by brute force a best schedule of a tiny instance and the checker's objective for it, or nil
// and infinity if there is no schedule. The instance may be a changed one, as long as its times have a coarse
// step. Optimum panics if the checker rejects a schedule of its own, or prices it otherwise.
func Optimum(inst *shop.Instance) (problems.Schedule, float64) {
	b := &bruteForce{grid: newGrid(inst), least: math.Inf(1)}
	b.run()
	return b.best, b.least
}

// Each visits every schedule on the grid that ends by a time, waits included, and some of them twice.
func Each(inst *shop.Instance, until float64, visit func(problems.Schedule)) {
	b := &bruteForce{grid: newGrid(inst), least: math.Inf(1), visit: visit}
	b.horizon = min(b.horizon, b.count(until))
	b.run()
}

// Step is that of the grid on which Optimum and Each work.
func Step(inst *shop.Instance) float64 { return newGrid(inst).step }

// Ways lists a row without times for each way to do each step.
func Ways(inst *shop.Instance) (ways problems.Schedule) {
	g := newGrid(inst)
	for j := range g.orders {
		for _, s := range slices.Concat(g.routesOf(&g.orders[j])...) {
			for m := range s.modes {
				ways = append(ways, s.task(&s.modes[m]))
			}
		}
	}
	return ways
}

func (s *step) task(m *mode) problems.Task {
	return problems.Task{Job: s.order.Job, Route: m.Route, Step: m.Step, Machine: m.Machine, Worker: m.Worker}
}

func (b *bruteForce) run() {
	var routes [][][]*step
	for j := range b.orders {
		routes = append(routes, b.routesOf(&b.orders[j]))
	}
	b.chooseRoutes(routes)
}

// bruteForce places steps in the order of their starts. It tries every order and mode, and each step at its
// first possible start. A later start can pay only for energy or earliness, and then it tries those too.
type bruteForce struct {
	*grid
	steps, placed []*step
	best          problems.Schedule
	least         float64
	// visit, if set, gets every schedule.
	visit func(problems.Schedule)
}

func (b *bruteForce) chooseRoutes(routes [][][]*step) {
	if len(routes) == 0 {
		b.placeHistory()
		return
	}
	for _, route := range routes[0] {
		b.steps = append(b.steps, route...)
		b.chooseRoutes(routes[1:])
		b.steps = b.steps[:len(b.steps)-len(route)]
	}
}

func (b *bruteForce) placeHistory() {
	b.placed = nil
	cost := 0.0
	for _, row := range b.Fixed {
		for _, s := range b.steps {
			if s.history && *s.fixed == row {
				s.mode, s.start = &s.modes[0], b.count(row.Start)
				s.end = s.mode.calendar.after(s.start, s.mode.time)
				if row.End != nil {
					s.end = b.count(*row.End)
				}
				b.placed, cost = append(b.placed, s), cost+b.cost(s)
			}
		}
	}
	slices.SortStableFunc(b.placed, func(x, y *step) int { return cmp.Or(x.start-y.start, x.end-y.end) })
	b.extend(b.count(b.Now), cost)
}

// extend places one more step, from a cell on. cost is that of the steps placed, without the makespan.
func (b *bruteForce) extend(from int, cost float64) {
	if len(b.placed) == len(b.steps) {
		b.offer(b.bound(0, cost))
		return
	}
	for _, s := range b.steps {
		if s.mode != nil {
			continue
		}
		ready := b.ready(s)
		for m := 0; m < len(s.modes) && ready < never; m++ {
			b.try(s, &s.modes[m], max(from, ready), cost)
		}
	}
}

// ready is when a step's job lets it start, or never while it must wait for a step that is not placed.
func (b *bruteForce) ready(s *step) int {
	ready := s.release
	after := func(earlier *step, wait int) {
		if earlier.mode == nil {
			ready = never
		}
		ready = max(ready, earlier.end+wait)
	}
	for _, earlier := range s.route[:s.place] {
		if earlier.place == s.place-1 && earlier.mode != nil {
			after(earlier, earlier.mode.wait)
		} else if earlier.place == s.place-1 || earlier.history {
			after(earlier, 0)
		}
	}
	for _, row := range b.Precedences {
		for _, earlier := range b.steps {
			if s.place == 0 && row.After == s.order.Job && row.Before == earlier.order.Job && earlier.isLast() {
				after(earlier, b.count(row.Lag))
			}
		}
	}
	return ready
}

// try places a step in a mode at each start that may be the best.
func (b *bruteForce) try(s *step, m *mode, from int, cost float64) {
	free, setup := b.resourcesFree(s, m)
	from, cost = max(from, free), cost+b.SetupWeight*float64(setup)*b.step
	if s.fixed != nil {
		from = max(from, b.count(s.fixed.Start))
	}
	// A step of no length could start at the grid's end, where no calendar is known.
	for start := from; start <= min(b.horizon, b.last-1); start++ {
		if !m.calendar.open(start) {
			continue
		}
		if b.bound(start, cost) >= b.least-1e-9 {
			return
		}
		s.mode, s.setup, s.start, s.end = m, setup, start, m.calendar.after(start, m.time)
		fits := b.fits(s)
		if fits {
			b.placed = append(b.placed, s)
			b.extend(start, cost+b.cost(s))
			b.placed = b.placed[:len(b.placed)-1]
		}
		s.mode = nil
		mayPayToWait := m.Power > 0 && b.prices != nil || s.earliness(start) > 0
		if fits && !mayPayToWait && b.visit == nil {
			return
		}
	}
}

// resourcesFree is when a mode's worker is free and its machine is set up.
func (b *bruteForce) resourcesFree(s *step, m *mode) (free, setup int) {
	machineFree, family := 0, ""
	if s.fixed == nil {
		machineFree = b.count(b.Now)
	}
	for _, other := range b.placed {
		if m.Worker != "" && other.mode.Worker == m.Worker {
			free = max(free, other.end)
		}
		if other.mode.Machine == m.Machine {
			machineFree, family = max(machineFree, other.end), other.mode.Family
		}
	}
	if m.Machine == "" {
		return free, 0
	}
	setup = b.setup(family, m)
	return max(free, b.calendarOf(m.Machine, "").after(machineFree, setup)), setup
}

func (b *bruteForce) fits(s *step) bool {
	switch {
	case s.end > b.horizon, s.isLast() && s.end > s.deadline, !s.mode.Pausable && s.end > s.start+s.mode.time:
		return false
	case s.fixed != nil && s.fixed.End != nil && b.count(*s.fixed.End) != s.end:
		return false
	}
	for cell := s.start; cell < s.end && (b.PowerCap != nil || len(s.demands) > 0); cell++ {
		power := func(s *step) float64 {
			if s.mode.calendar.open(cell) {
				return s.mode.Power
			}
			return 0
		}
		if b.exceeds(s, cell, valueOr(b.PowerCap, math.Inf(1)), power) {
			return false
		}
		for _, pool := range b.Pools {
			if b.exceeds(s, cell, pool.Capacity, func(s *step) float64 { return s.demands[pool.Pool] }) {
				return false
			}
		}
	}
	return true
}

func (b *bruteForce) exceeds(s *step, cell int, limit float64, amount func(*step) float64) bool {
	load := amount(s)
	for _, other := range b.placed {
		if load > 0 && other.start <= cell && cell < other.end {
			load += amount(other)
		}
	}
	return load > limit+1e-9
}

// cost is a placed step's energy, and what its job costs if it ends it.
func (b *bruteForce) cost(s *step) (cost float64) {
	for cell := s.start; cell < s.end && s.mode.Power > 0; cell++ {
		if s.mode.calendar.open(cell) {
			cost += s.mode.Power * b.price(cell)
		}
	}
	if s.isLast() {
		cost += b.lateness(s, s.end) + s.earliness(s.end)*b.step
	}
	return cost
}

// lateness is the part of a job's cost that rises with its end.
func (b *bruteForce) lateness(last *step, end int) float64 {
	return (b.FlowWeight*float64(end-last.release) + last.order.TardinessWeight*float64(max(0, end-last.due))) * b.step
}

// bound is the least objective if no other step starts before a cell. It is infinite if one has to.
func (b *bruteForce) bound(from int, cost float64) float64 {
	makespan := from
	for _, s := range b.steps {
		if s.mode != nil {
			makespan = max(makespan, s.end)
			continue
		}
		if s.fixed != nil && b.count(s.fixed.Start) < from || s.isLast() && s.deadline < from {
			return math.Inf(1)
		}
		if s.isLast() {
			cost += b.lateness(s, from)
		}
		if from < len(b.prices) {
			cheapest, energy := slices.Min(b.prices[from:]), math.Inf(1)
			for _, m := range s.modes {
				energy = min(energy, cheapest*m.Power*float64(m.time))
			}
			cost += energy
		}
	}
	return cost + valueOr(b.MakespanWeight, 1)*float64(makespan)*b.step
}

func (b *bruteForce) offer(cost float64) {
	if cost >= b.least-1e-9 {
		return
	}
	var schedule problems.Schedule
	for _, s := range b.placed {
		task, begin := s.task(s.mode), s.start
		for left := s.setup; left > 0; begin-- {
			if b.calendarOf(s.mode.Machine, "").open(begin - 1) {
				left--
			}
		}
		task.SetupStart, task.Start, task.End = float64(begin)*b.step, float64(s.start)*b.step, float64(s.end)*b.step
		schedule = append(schedule, task)
	}
	if b.visit != nil {
		b.visit(schedule)
		return
	}
	verdict := b.Check(schedule)
	if !verdict.Valid() || math.Abs(verdict.Objective-cost) > 1e-7*max(1, math.Abs(cost)) {
		panic(fmt.Sprintf("shoptest: %s: %+v costs %v, but the checker says %+v", b.Name, schedule, cost, verdict))
	}
	b.best, b.least = schedule, verdict.Objective
}
