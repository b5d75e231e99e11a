package flowsearch

import (
	"math"

	"example.com/milp/internal/flowdata"
)

// annealer cools a walk and keeps the best plan that it passes.
type annealer struct {
	menu *flowdata.Menu
	walk walk
	// onMeasure, if set, sees every plan that is measured.
	onMeasure func(makespan, rates float64, plan flowdata.Plan)

	meanTime, meanSlope float64
	goal                goal
	hot, cold           float64
	best                flowdata.Plan
	bestCost            float64
}

// The temperatures, as shares of what it costs to delay one machine by one operation.
var hotShare, coldShare = knob("T0", 0.35), knob("T1", 0.035)

func newAnnealer(menu *flowdata.Menu, walk walk) *annealer {
	a := &annealer{menu: menu, walk: walk, best: menu.NewPlan(), meanSlope: meanSlope(menu)}
	for op, time := range menu.Mean {
		options := menu.Options[op%menu.Machines]
		a.meanTime += time * options[len(options)/2].Pace / float64(len(menu.Mean))
	}
	return a
}

// meanSlope is what a machine pays, on average, to gain one unit of time; infinite if none can.
func meanSlope(menu *flowdata.Menu) float64 {
	sum, count := 0.0, 0.0
	for _, options := range menu.Options {
		if fastest, slowest := options[0], options[len(options)-1]; len(options) > 1 {
			sum, count = sum+(fastest.Rate-slowest.Rate)/(slowest.Pace-fastest.Pace), count+1
		}
	}
	if count == 0 {
		return math.Inf(1)
	}
	return sum / count
}

// aim starts afresh from a plan. timePrice is about what a unit of makespan is worth.
func (a *annealer) aim(plan flowdata.Plan, goal goal, timePrice float64) {
	perMachine := timePrice / float64(a.menu.Machines)
	a.goal, a.bestCost = goal, math.Inf(1)
	a.hot, a.cold = hotShare*a.meanTime*perMachine, coldShare*a.meanTime*min(perMachine, a.meanSlope)
	a.walk.start(plan, goal)
	a.measure()
}

// consider keeps a plan from outside if it is the best, and leaves the walk where it is.
func (a *annealer) consider(plan flowdata.Plan) {
	position := a.walk.position().Clone()
	a.walk.start(plan, a.goal)
	a.measure()
	a.walk.start(position, a.goal)
}

func (a *annealer) measure() {
	makespan, rates := a.walk.measure()
	if cost := a.goal.cost(makespan) + rates; cost < a.bestCost {
		a.bestCost = cost
		a.best.CopyFrom(a.walk.position())
	}
	if a.onMeasure != nil {
		a.onMeasure(makespan, rates, a.walk.position())
	}
}

// turn sweeps for about so much work, at the temperature of a cycle's progress.
// Near the end of the cycle it quenches.
func (a *annealer) turn(progress float64, work int) {
	const quenchFrom = 0.95
	temperature := math.Pow(a.hot, 1-progress) * math.Pow(a.cold, progress) * min(1, (1-progress)/(1-quenchFrom))
	for work > 0 {
		work -= a.walk.sweep(temperature, progress)
		if work <= 0 || !a.menu.Uncertain {
			a.measure()
		}
	}
}

// cycles divides a budget of unknown length into coolings: short ones first, for
// a good answer early, and a last one that ends with the budget.
type cycles struct {
	first, length int
	spentBefore   float64
	last          bool
}

// at gives a turn's progress through its cycle, and whether the cycle is new.
func (c *cycles) at(turn int, spent float64) (progress float64, fresh bool) {
	const shortest, growth, finish = 8, 6, 0.99
	if c.last {
		return min(1, (spent-c.spentBefore)/max(finish-c.spentBefore, 1e-9)), false
	}
	if turn == c.first+c.length {
		// The next cycle is the last if there is no room for a longer one after it.
		c.last = c.length > 0 && (spent-c.spentBefore)*growth*(1+growth) > 1-spent
		c.first, c.length, c.spentBefore, fresh = turn, max(shortest, growth*c.length), spent, true
	}
	// A cycle also keeps pace with a budget that is shorter than it.
	return min(1, max(float64(turn-c.first+1)/float64(c.length), spent)), fresh
}

// plan gives a start with NEH's order, in which each machine keeps close to the
// relaxation's mean pace all along the order.
func (r *relaxation) plan(stopped func() bool) flowdata.Plan {
	plan := r.menu.NewPlan()
	plan.Order = newInserter(newLine(r.menu.Shop, r.paces)).construct(stopped)
	r.keepPace(plan)
	return plan
}

func (r *relaxation) keepPace(plan flowdata.Plan) {
	for machine, options := range r.menu.Options {
		ahead := 0.0
		for _, job := range plan.Order {
			op := job*r.menu.Machines + machine
			after := func(option int) float64 { return ahead + r.menu.Mean[op]*(r.paces[machine]-options[option].Pace) }
			choice := 0
			for option := range options {
				if math.Abs(after(option)) < math.Abs(after(choice)) {
					choice = option
				}
			}
			plan.Choice[op], ahead = uint8(choice), after(choice)
		}
	}
}
