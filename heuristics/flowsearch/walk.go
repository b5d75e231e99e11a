package flowsearch

import (
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowdata"
)

// walk is a random walk over orders and speeds that prefers low costs: the inner
// loop of annealing. One walk serves fixed times and another uncertain ones.
type walk interface {
	// start goes on from a plan, towards a goal.
	start(flowdata.Plan, goal)
	// sweep tries moves at every position, and gives the work that it did.
	// progress runs from 0 to 1 as the temperature falls.
	sweep(temperature, progress float64) (work int)
	// position is the present plan, which the next sweep changes.
	position() flowdata.Plan
	// measure gives the present plan's makespan and its operations' summed rates.
	measure() (makespan, rates float64)
}

// goal prices the makespan. Past a deadline the price is higher, which reaches
// trade-offs that no weighted sum does.
type goal struct {
	perMakespan, deadline, perOverrun float64
}

func (g goal) cost(makespan float64) float64 {
	if makespan > g.deadline {
		return g.perMakespan*makespan + g.perOverrun*(makespan-g.deadline)
	}
	return g.perMakespan * makespan
}

// dice are the random numbers of a walk, cheap enough for every operation.
type dice struct {
	source       rand.PCG
	exponentials [1 << 10]float64
}

func newDice(random *rand.Rand) *dice {
	d := &dice{source: *rand.NewPCG(random.Uint64(), random.Uint64())}
	for i := range d.exponentials {
		d.exponentials[i] = -math.Log((float64(i) + 0.5) / float64(len(d.exponentials)))
	}
	return d
}

// roll gives a number below n, and an exponential one with mean 1.
func (d *dice) roll(n int) (index int, exponential float64) {
	bits := d.source.Uint64()
	return int(bits >> 32 * uint64(n) >> 32), d.exponentials[bits%uint64(len(d.exponentials))]
}

// reach draws a distance between positions: mostly short, and d or more with chance scale/d.
func (d *dice) reach(scale int) int {
	return scale << 20 / (int(d.source.Uint64()>>44) + 1)
}

// other is roll for one of several options besides the present one.
func (d *dice) other(now uint8, options int) (other uint8, exponential float64) {
	index, exponential := d.roll(options - 1)
	if index >= int(now) {
		index++
	}
	return uint8(index), exponential
}

// totalRates is what a plan costs apart from its makespan.
func totalRates(menu *flowdata.Menu, plan flowdata.Plan) (sum float64) {
	for job := range menu.Jobs {
		choices := plan.Choice[job*menu.Machines:]
		for machine, time := range menu.Times(job) {
			sum += time * menu.Options[machine][choices[machine]].Rate
		}
	}
	return sum
}

func newWalk(menu *flowdata.Menu, run *heuristics.Run, worker *heuristics.Worker) walk {
	if menu.Uncertain {
		return newSampledWalk(menu, worker.Rand, newSimulator(menu, judgingScenarios(menu.Shop), run.Seed), run.Stopped)
	}
	return newFixedWalk(menu, newDice(worker.Rand), run.Stopped)
}
