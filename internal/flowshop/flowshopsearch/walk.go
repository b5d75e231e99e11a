package flowshopsearch

import (
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/simd"
)

// walk is the inner loop of annealing: one walker or several, each of which
// changes its own order and speeds. A sweep goes along the order with true heads
// behind it and true tails ahead, so that a change of speed is priced in constant
// time, and a new place for a job in one pass over the machines.
type walk interface {
	walkers() int
	// start sets a walker going from a plan that keeps the goal's deadline.
	start(walker int, plan flowdata.Plan, goal goal)
	// sweep tries moves at every position, and gives the work that it did.
	// progress runs from 0 to 1 as the temperatures fall.
	sweep(temperatures []float64, progress float64) (work int)
	// estimate gives a walker's makespan and summed rates after a sweep, to about six digits.
	estimate(walker int) (makespan, rates float64)
	// read copies a walker's plan out.
	read(walker int, into flowdata.Plan)
}

func newWalk(judge *Simulator, run *heuristics.Run, random *rand.Rand) walk {
	if judge.menu.Uncertain {
		return newSampledWalk(judge, random, run.Stopped)
	}
	return newCrowd(judge.menu, random, run.Stopped)
}

// goal is what a walker minimises besides its operations' rates.
type goal struct {
	perMakespan float64
	// deadline may be infinite. A finite one reaches trade-offs that no weights do.
	deadline float64
	// timePrice is about what a unit of makespan is worth where the walker will be.
	timePrice float64
}

func weighted(perMakespan float64) goal { return goal{perMakespan, math.Inf(1), perMakespan} }

// cost takes the deadline as soft, for makespans that are only estimates.
func (g goal) cost(makespan float64) float64 {
	if makespan > g.deadline {
		return g.perMakespan*makespan + 2*g.timePrice*(makespan-g.deadline)
	}
	return g.perMakespan * makespan
}

// dice are the random numbers of a walk, cheap enough for every operation.
type dice struct {
	source rand.PCG
	// exponentials have mean 1, and are shuffled.
	exponentials []float32
}

const luckStarts = 2048

func newDice(random *rand.Rand, machines int) *dice {
	d := &dice{source: *rand.NewPCG(random.Uint64(), random.Uint64())}
	count := luckStarts + machines*simd.Width
	for _, stratum := range random.Perm(count) {
		d.exponentials = append(d.exponentials, float32(-math.Log((float64(stratum)+0.5)/float64(count))))
	}
	return d
}

// roll gives a number below n, and exponential numbers, at least simd.Width for each machine.
func (d *dice) roll(n int) (index int, luck []float32) {
	bits := d.source.Uint64()
	return int(bits >> 32 * uint64(n) >> 32), d.exponentials[bits%luckStarts:]
}

// stride draws how far a job may move from its position, and which way. Most
// strides are short: d steps or more have the chance 1/d.
func (d *dice) stride(position, jobs int) (steps int, direction simd.Direction, luck []float32) {
	const longest = 1 << 12
	index, luck := d.roll(2 * longest)
	steps = longest / (index/2 + 1)
	if index%2 == 0 {
		return min(steps, jobs-1-position), simd.Forward, luck
	}
	return min(steps, position), simd.Backward, luck
}

// meanDuration is the scale of a shop's times, and is positive.
func meanDuration(menu *flowdata.Menu) (mean float64) {
	for op, time := range menu.Mean {
		options := menu.Options[op%menu.Machines]
		mean += time * options[len(options)/2].Pace / float64(len(menu.Mean))
	}
	return max(mean, 1e-100)
}
