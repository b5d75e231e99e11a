package flowshopsearch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowdata"
)

// annealer cools the walkers of a walk.
type annealer struct {
	walk
	menu  *flowdata.Menu
	judge *Simulator
	// wanted says whether a plan of about these figures is worth judging exactly,
	// and found receives it then. The plan holds only for that call.
	wanted func(makespan, rates float64) bool
	found  func(makespan, rates float64, plan flowdata.Plan)

	meanDuration, meanSlope float64
	// uncertainty is the mean share by which times may stray.
	uncertainty float64
	scratch     flowdata.Plan
	// By walker.
	goals        []goal
	temperatures []float64
	costs        []float64 // summed over the sweeps since the last selection
}

// The temperatures, as shares of what it costs to delay one machine by one operation.
const hotShare, coldShare = 0.35, 0.035

func newAnnealer(judge *Simulator, walk walk) *annealer {
	menu, walkers := judge.menu, walk.walkers()
	return &annealer{
		uncertainty: floats.Sum(menu.Spread) / max(floats.Sum(menu.Mean), 1e-100),
		walk:        walk, menu: menu, judge: judge, meanDuration: meanDuration(menu), meanSlope: meanSlope(menu), scratch: menu.NewPlan(),
		goals: make([]goal, walkers), temperatures: make([]float64, walkers), costs: make([]float64, walkers),
	}
}

// annealers is how many workers anneal: all, unless their walks would take more than some 400 MB.
func annealers(menu *flowdata.Menu, run *heuristics.Run) int {
	const mostOperations = 2_000_000
	return min(max(mostOperations/len(menu.Mean), 1), run.Threads)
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

func (a *annealer) aim(walker int, plan flowdata.Plan, goal goal) {
	a.goals[walker], a.costs[walker] = goal, 0
	a.start(walker, plan, goal)
}

// consider judges a plan exactly.
func (a *annealer) consider(plan flowdata.Plan) {
	a.found(a.judge.Makespan(plan), a.menu.TotalRates(plan), plan)
}

// turn sweeps for about turnWork, at the temperatures of a cooling's progress.
// Near the end it quenches.
func (a *annealer) turn(progress float64) {
	const quenchFrom = 0.95
	for walker, goal := range a.goals {
		perMachine := goal.timePrice / float64(a.menu.Machines)
		// Uncertainty smooths the costs, and leaves less for heat to do.
		hot, cold := hotShare*perMachine/(1+2*a.uncertainty), coldShare*min(perMachine, a.meanSlope)/(1+15*a.uncertainty)
		a.temperatures[walker] = a.meanDuration * math.Pow(hot, 1-progress) * math.Pow(cold, progress) * min(1, (1-progress)/(1-quenchFrom))
	}
	for work := 0; work < turnWork; {
		// Estimates under uncertainty take a simulation, so they are made once a turn.
		if work += a.sweep(a.temperatures, progress); !a.menu.Uncertain || work >= turnWork {
			a.watch()
		}
	}
}

func (a *annealer) watch() {
	const doubt = 1 + 5e-7
	for walker, goal := range a.goals {
		makespan, rates := a.estimate(walker)
		a.costs[walker] += goal.cost(makespan) + rates
		if a.wanted(makespan*doubt, rates) {
			a.read(walker, a.scratch)
			a.consider(a.scratch)
		}
	}
}

// selectFittest sends the walker that has done worst lately after the one that has done best.
func (a *annealer) selectFittest() {
	best, worst := slices.Index(a.costs, slices.Min(a.costs)), slices.Index(a.costs, slices.Max(a.costs))
	a.read(best, a.scratch)
	a.aim(worst, a.scratch, a.goals[best])
	clear(a.costs)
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
	const shortest, growth, finish = 12, 5, 0.99
	if c.last {
		return min(1, (spent-c.spentBefore)/max(finish-c.spentBefore, 1e-9)), false
	}
	if turn == c.first+c.length {
		// The next cycle is the last unless it would be a small part of what is left.
		c.last = c.length > 0 && (spent-c.spentBefore)*growth*2*growth > 1-spent
		c.first, c.length, c.spentBefore, fresh = turn, max(shortest, growth*c.length), spent, true
	}
	// A cycle also keeps pace with a budget that is shorter than it.
	return min(1, max(float64(turn-c.first+1)/float64(c.length), spent)), fresh
}
