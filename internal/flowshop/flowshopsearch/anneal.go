package flowshopsearch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/cooling"
	"example.com/milp/internal/flowshop/flowdata"
)

// annealer cools the walkers of a walk.
type annealer struct {
	walk
	menu      *flowdata.Menu
	evaluator *Simulator
	// wanted says whether a plan of about these figures is worth evaluating exactly,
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
	costs        []float64 // summed over the sweeps since the last resampling
}

func newAnnealer(evaluator *Simulator, walk walk) *annealer {
	menu, walkers := evaluator.menu, walk.walkers()
	return &annealer{
		uncertainty: floats.Sum(menu.Spread) / max(floats.Sum(menu.Mean), 1e-100),
		walk:        walk, menu: menu, evaluator: evaluator, scratch: menu.NewPlan(),
		meanDuration: meanDuration(menu), meanSlope: meanSlope(menu),
		goals: make([]goal, walkers), temperatures: make([]float64, walkers), costs: make([]float64, walkers),
	}
}

// annealers is how many workers anneal: all, unless their walks would take too much memory.
func annealers(menu *flowdata.Menu, run *heuristics.Run) int {
	return min(max(mostWalkOperations/len(menu.Mean), 1), run.Threads)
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

// consider evaluates a plan exactly.
func (a *annealer) consider(plan flowdata.Plan) {
	a.found(a.evaluator.Makespan(plan), a.menu.TotalRates(plan), plan)
}

// turn sweeps for about turnWork, at the temperatures of a cooling's progress.
// Near the end it quenches.
func (a *annealer) turn(progress float64) {
	quench := min(1, (1-progress)/(1-quenchFrom))
	for walker, goal := range a.goals {
		perMachine := goal.timePrice / float64(a.menu.Machines)
		hot := initialTemperature * perMachine / (1 + initialPerUncertainty*a.uncertainty)
		cold := finalTemperature * min(perMachine, a.meanSlope) / (1 + finalPerUncertainty*a.uncertainty)
		a.temperatures[walker] = a.meanDuration * cooling.Geometric(hot, cold, progress) * quench
	}
	for work := 0; work < turnWork; {
		work += a.sweep(a.temperatures, progress)
		// Estimates under uncertainty take a simulation, so they are made once a turn.
		if !a.menu.Uncertain || work >= turnWork {
			a.record()
		}
	}
}

// record adds up the walkers' costs, and passes on the plans that are wanted.
func (a *annealer) record() {
	for walker, goal := range a.goals {
		makespan, rates := a.estimate(walker)
		a.costs[walker] += goal.cost(makespan) + rates
		if a.wanted(makespan*(1+singleRounding), rates) {
			a.read(walker, a.scratch)
			a.consider(a.scratch)
		}
	}
}

// resample replaces the walker that has done worst lately with the one that has done best, as in population annealing.
func (a *annealer) resample() {
	best, worst := slices.Index(a.costs, slices.Min(a.costs)), slices.Index(a.costs, slices.Max(a.costs))
	a.read(best, a.scratch)
	a.aim(worst, a.scratch, a.goals[best])
	clear(a.costs)
}

// cycles divides the first round into coolings: short ones first, for a good answer
// early, and a last one that ends with the round. Each later round is one cooling.
type cycles struct {
	first, length int
	// began is when the cycle did, and ends when its round does.
	began, ends float64
	last        bool
}

// at gives a turn's progress through its cycle, and whether the cycle is new.
func (c *cycles) at(turn int, round heuristics.Round) (progress float64, fresh bool) {
	if turn > 0 && round.Ends > c.ends {
		c.began, c.last, fresh = round.Now, true, true
	}
	c.ends = round.Ends
	if c.last {
		return min(1, cooling.Cycle{Length: 1, Began: c.began, Until: lastCycleEnd * c.ends}.Progress(round.Now)), fresh
	}
	if turn == c.first+c.length {
		c.last = c.length > 0 && (round.Now-c.began)*cycleGrowth*2*cycleGrowth > round.Left()
		c.first, c.length, c.began, fresh = turn, max(firstCycleTurns, cycleGrowth*c.length), round.Now, true
	}
	// A cycle also keeps pace with a round that is shorter than it.
	return min(1, cooling.Cycle{Done: turn - c.first + 1, Length: c.length, Until: c.ends}.Progress(round.Now)), fresh
}
