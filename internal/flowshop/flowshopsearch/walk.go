package flowshopsearch

import (
	"math"
	"math/rand/v2"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/splitmix"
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

func newWalk(evaluator *Simulator, run *heuristics.Run, random *rand.Rand) walk {
	if evaluator.menu.Uncertain {
		return newSampledWalk(evaluator, random, run.Stopped)
	}
	return newVectorWalk(evaluator.menu, random, run.Stopped)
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
		return g.perMakespan*makespan + latePenalty*g.timePrice*(makespan-g.deadline)
	}
	return g.perMakespan * makespan
}

// sampler gives the random numbers of a walk, cheaply enough for every operation.
type sampler struct {
	source rand.PCG
	// exponentials have mean 1, and are shuffled.
	exponentials []float32
}

func newSampler(random *rand.Rand, machines int) *sampler {
	s := &sampler{source: *rand.NewPCG(random.Uint64(), random.Uint64())}
	count := variateStarts + machines*simd.Width
	for _, stratum := range random.Perm(count) {
		s.exponentials = append(s.exponentials, float32(-math.Log((float64(stratum)+0.5)/float64(count))))
	}
	return s
}

// draw gives a number below n, and exponential numbers, at least simd.Width for each machine.
func (s *sampler) draw(n int) (index int, variates []float32) {
	bits := s.source.Uint64()
	return splitmix.Below(bits, n), s.exponentials[bits%variateStarts:]
}

// reach draws how far a job may move from its position, and which way. Most
// reaches are short: d steps or more have the chance 1/d.
func (s *sampler) reach(position, jobs int) (steps int, direction simd.Direction, variates []float32) {
	index, variates := s.draw(2 * mostReach)
	steps = mostReach / (index/2 + 1)
	if index%2 == 0 {
		return min(steps, jobs-1-position), simd.Forward, variates
	}
	return min(steps, position), simd.Backward, variates
}

// meanDuration is the scale of a shop's times, and is positive.
func meanDuration(menu *flowdata.Menu) (mean float64) {
	for op, time := range menu.Mean {
		options := menu.Options[op%menu.Machines]
		mean += time * options[len(options)/2].Pace / float64(len(menu.Mean))
	}
	return max(mean, 1e-100)
}
