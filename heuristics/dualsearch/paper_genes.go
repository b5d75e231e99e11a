package dualsearch

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
)

// chromosome holds the paper's genes in two parts: the steps by rank, each
// after all that it waits for, and each step's machine and worker as a mode.
type chromosome struct {
	order, modes []int
}

// operators makes and varies chromosomes.
type operators struct {
	*dualdata.Shop
	// wholeJobs makes crossover pick all of a job's genes or none, and reassign makes mutation draw a new mode.
	wholeJobs, reassign bool
}

// drawn has random modes, and the steps job by job.
func (o operators) drawn(random *rand.Rand) chromosome {
	c := chromosome{make([]int, len(o.Steps)), make([]int, len(o.Steps))}
	for s, step := range o.Steps {
		c.order[s], c.modes[s] = s, random.IntN(len(step.Modes))
	}
	return c
}

func (o operators) shuffled(random *rand.Rand) chromosome {
	c := o.drawn(random)
	random.Shuffle(len(c.order), func(i, j int) { c.order[i], c.order[j] = c.order[j], c.order[i] })
	return chromosome{o.repair(c.order), c.modes}
}

func (o operators) mostWorkFirst(random *rand.Rand) chromosome {
	c, remaining := o.drawn(random), make([]float64, len(o.Steps))
	for _, job := range o.Jobs {
		work := 0.0
		for step := job.End - 1; step >= job.First; step-- {
			work += o.Steps[step].Modes[c.modes[step]].Time
			remaining[step] = work
		}
	}
	slices.SortStableFunc(c.order, func(x, y int) int { return cmp.Compare(remaining[y], remaining[x]) })
	return chromosome{o.repair(c.order), c.modes}
}

// repair gives each job's turns to its steps in order, and puts off the turns of
// a job until those that it waits for have ended. A feasible order is unchanged.
func (o operators) repair(turns []int) []int {
	type progress struct{ done, deferred, cleared int }
	jobs, order := make([]progress, len(o.Jobs)), make([]int, 0, len(turns))
	var ready []int
	for _, turn := range turns {
		jobs[o.Steps[turn].Job].deferred++
		for ready = append(ready, o.Steps[turn].Job); len(ready) > 0; {
			j := ready[len(ready)-1]
			job, state := &o.Jobs[j], &jobs[j]
			if state.deferred == 0 || state.cleared < len(job.Before) {
				ready = ready[:len(ready)-1]
				continue
			}
			order = append(order, job.First+state.done)
			state.done, state.deferred = state.done+1, state.deferred-1
			if job.First+state.done == job.End {
				for _, after := range job.After {
					jobs[after].cleared++
				}
				ready = append(ready, job.After...)
			}
		}
	}
	return order
}

// pox picks genes at random, and lets each parent in turn donate them.
func (o operators) pox(first, second chromosome, random *rand.Rand) []chromosome {
	picked := make([]bool, len(o.Steps))
	for s, step := range o.Steps {
		if o.wholeJobs && s > o.Jobs[step.Job].First {
			picked[s] = picked[s-1]
		} else {
			picked[s] = random.IntN(2) == 0
		}
	}
	return []chromosome{o.donate(first, second, picked), o.donate(second, first, picked)}
}

// donate fills the receiver's places of the picked steps with the donor's genes, in the donor's order.
func (o operators) donate(donor, receiver chromosome, picked []bool) chromosome {
	order, modes, place := slices.Clone(receiver.order), slices.Clone(receiver.modes), 0
	for _, step := range donor.order {
		if !picked[step] {
			continue
		}
		for !picked[order[place]] {
			place++
		}
		order[place], modes[step] = step, donor.modes[step]
		place++
	}
	return chromosome{o.repair(order), modes}
}

// ipbm removes one gene and puts it back anywhere within its precedence limits.
func (o operators) ipbm(parent chromosome, random *rand.Rand) chromosome {
	from := random.IntN(len(parent.order))
	step := parent.order[from]
	order := slices.Delete(slices.Clone(parent.order), from, from+1)
	low, high := from, from
	for low > 0 && !o.waitsFor(step, order[low-1]) {
		low--
	}
	for high < len(order) && !o.waitsFor(order[high], step) {
		high++
	}
	child := chromosome{slices.Insert(order, low+random.IntN(high-low+1), step), parent.modes}
	if o.reassign {
		child.modes = slices.Clone(parent.modes)
		child.modes[step] = random.IntN(len(o.Steps[step].Modes))
	}
	return child
}

// waitsFor reports whether step comes directly after other, in its job or by the precedence of jobs.
func (o operators) waitsFor(step, other int) bool {
	job, otherJob := &o.Jobs[o.Steps[step].Job], o.Steps[other].Job
	if step != job.First {
		return other == step-1
	}
	return other == o.Jobs[otherJob].End-1 && slices.Contains(job.Before, otherJob)
}
