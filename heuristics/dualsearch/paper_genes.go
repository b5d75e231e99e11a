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

// geneBreeder makes and varies chromosomes.
type geneBreeder struct{ *dualdata.Shop }

// drawn has random modes, and the steps job by job.
func (b geneBreeder) drawn(random *rand.Rand) chromosome {
	c := chromosome{make([]int, len(b.Steps)), make([]int, len(b.Steps))}
	for s, step := range b.Steps {
		c.order[s], c.modes[s] = s, random.IntN(len(step.Modes))
	}
	return c
}

func (b geneBreeder) shuffled(random *rand.Rand) chromosome {
	c := b.drawn(random)
	random.Shuffle(len(c.order), func(i, j int) { c.order[i], c.order[j] = c.order[j], c.order[i] })
	return chromosome{b.legal(c.order), c.modes}
}

func (b geneBreeder) mostWorkFirst(random *rand.Rand) chromosome {
	c, remaining := b.drawn(random), make([]float64, len(b.Steps))
	for _, job := range b.Jobs {
		work := 0.0
		for step := job.End - 1; step >= job.First; step-- {
			work += b.Steps[step].Modes[c.modes[step]].Time
			remaining[step] = work
		}
	}
	slices.SortStableFunc(c.order, func(x, y int) int { return cmp.Compare(remaining[y], remaining[x]) })
	return chromosome{b.legal(c.order), c.modes}
}

// legal gives each job's turns to its steps in order, and puts off the turns of
// a job until those that it waits for have ended. A legal order is unchanged.
func (b geneBreeder) legal(turns []int) []int {
	type progress struct{ done, owed, cleared int }
	jobs, order := make([]progress, len(b.Jobs)), make([]int, 0, len(turns))
	var ready []int
	for _, turn := range turns {
		jobs[b.Steps[turn].Job].owed++
		for ready = append(ready, b.Steps[turn].Job); len(ready) > 0; {
			j := ready[len(ready)-1]
			job, state := &b.Jobs[j], &jobs[j]
			if state.owed == 0 || state.cleared < len(job.Before) {
				ready = ready[:len(ready)-1]
				continue
			}
			order = append(order, job.First+state.done)
			state.done, state.owed = state.done+1, state.owed-1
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

// pox picks jobs at random, and lets each parent in turn donate their genes.
func (b geneBreeder) pox(first, second chromosome, random *rand.Rand) []chromosome {
	picked := make([]bool, len(b.Jobs))
	for j := range picked {
		picked[j] = random.IntN(2) == 0
	}
	return []chromosome{b.donate(first, second, picked), b.donate(second, first, picked)}
}

// donate fills the receiver's places of the picked jobs with the donor's genes, in the donor's order.
func (b geneBreeder) donate(donor, receiver chromosome, picked []bool) chromosome {
	order, modes, place := slices.Clone(receiver.order), slices.Clone(receiver.modes), 0
	for _, step := range donor.order {
		if !picked[b.Steps[step].Job] {
			continue
		}
		for !picked[b.Steps[order[place]].Job] {
			place++
		}
		order[place], modes[step] = step, donor.modes[step]
		place++
	}
	return chromosome{b.legal(order), modes}
}

// ipbm removes one gene and puts it back anywhere within its precedence limits.
func (b geneBreeder) ipbm(parent chromosome, random *rand.Rand) chromosome {
	from := random.IntN(len(parent.order))
	step := parent.order[from]
	order := slices.Delete(slices.Clone(parent.order), from, from+1)
	low, high := from, from
	for low > 0 && !b.waitsFor(step, order[low-1]) {
		low--
	}
	for high < len(order) && !b.waitsFor(order[high], step) {
		high++
	}
	return chromosome{slices.Insert(order, low+random.IntN(high-low+1), step), parent.modes}
}

// waitsFor reports whether step comes directly after other, in its job or by the precedence of jobs.
func (b geneBreeder) waitsFor(step, other int) bool {
	job, otherJob := &b.Jobs[b.Steps[step].Job], b.Steps[other].Job
	if step != job.First {
		return other == step-1
	}
	return other == b.Jobs[otherJob].End-1 && slices.Contains(job.Before, otherJob)
}
