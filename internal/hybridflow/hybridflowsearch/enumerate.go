package hybridflowsearch

import (
	"iter"
	"math"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// enumeration is a branch and bound over all sequences, stage by stage. It works
// in slices of effort, and once it is done nothing costs less than its cutoff.
type enumeration struct {
	shop      *hybriddata.Shop
	evaluator *evaluator
	heads     [][]ticks
	// least is each job's shortest stay on each machine.
	least [][]ticks

	sequences sequences
	ends      [][]ticks
	states    []machineState // a closed machine is never free
	// explored holds for each stage the arrivals from which nothing beat the cutoff.
	explored [][][]ticks
	// firstEnding is the first stage in which a job ends. Up to it, arrivals say all that matters of the past.
	firstEnding int

	cutoff float64
	// better holds the sequences that last lowered the cutoff.
	better sequences
	effort int
	done   bool

	pause  func(struct{}) bool
	resume func() (struct{}, bool)
	close  func()
}

// newEnumeration must be followed by close.
func newEnumeration(shop *hybriddata.Shop) *enumeration {
	e := &enumeration{
		shop: shop, evaluator: newEvaluator(shop), heads: shop.Heads(),
		sequences: shop.NewSequences(), ends: shop.Rows(),
		states: make([]machineState, len(shop.Machines)), explored: make([][][]ticks, len(shop.Stages)),
		firstEnding: len(shop.Stages), cutoff: math.Inf(1),
	}
	for _, job := range shop.Jobs {
		e.firstEnding = min(e.firstEnding, job.LastStage)
	}
	for _, machine := range shop.Machines {
		least := make([]ticks, len(shop.Jobs))
		for _, job := range machine.Jobs {
			least[job], _ = machine.BusyRange(job)
		}
		e.least = append(e.least, least)
	}
	e.resume, e.close = iter.Pull(func(pause func(struct{}) bool) {
		e.pause = pause
		e.done = e.enter(0)
	})
	return e
}

// advance goes on for an effort, and gives any sequences that cost less than the cutoff.
func (e *enumeration) advance(cutoff float64, effort int) sequences {
	e.cutoff, e.effort, e.better = min(e.cutoff, cutoff), effort, nil
	e.resume()
	return e.better
}

// enter explores the stages from s on. Like branch, it reports false if the enumeration was closed.
func (e *enumeration) enter(s int) bool {
	if s == len(e.shop.Stages) {
		if cost := e.evaluator.cost(e.sequences, e.ends, e.cutoff); e.beats(cost) {
			e.cutoff, e.better = cost, e.shop.NewSequences()
			e.better.Set(e.sequences)
		}
		return true
	}
	if s <= e.firstEnding && e.dominated(s) {
		return true
	}
	stage, waiting := &e.shop.Stages[s], uint(0)
	for _, job := range stage.Jobs {
		waiting |= 1 << job
	}
	for _, m := range stage.Machines {
		e.states[m] = machineState{Last: noJob}
	}
	copy(e.ends[s+1], e.ends[s])
	return e.branch(s, waiting)
}

func (e *enumeration) beats(cost float64) bool {
	const roundoff = 1e-12
	return cost < e.cutoff*(1-roundoff)
}

// dominated reports whether the stage has been explored with no job arriving later than now.
// If not, it remembers now.
func (e *enumeration) dominated(s int) bool {
	now, seen := e.ends[s], e.explored[s]
	for i, earlier := range seen {
		e.effort -= dominanceEffort
		if noLater(earlier, now) {
			seen[i], seen[i/2] = seen[i/2], seen[i]
			return true
		}
	}
	seen = slices.DeleteFunc(seen, func(later []ticks) bool { return noLater(now, later) })
	e.explored[s] = append(seen[:min(len(seen), maxRemembered)], slices.Clone(now))
	return false
}

func noLater(a, b []ticks) bool {
	for job, time := range a {
		if time > b[job] {
			return false
		}
	}
	return true
}

// branch gives the machine that is free first each waiting job in turn, and then no more jobs.
func (e *enumeration) branch(s int, waiting uint) bool {
	e.effort -= branchEffortPerJob * len(e.shop.Jobs)
	if e.effort < 0 && !e.pause(struct{}{}) {
		return false
	}
	if !e.beats(e.bound(s, waiting)) {
		return true
	}
	if waiting == 0 {
		return e.enter(s + 1)
	}
	m := e.shop.Stages[s].Machines[0]
	for _, other := range e.shop.Stages[s].Machines {
		if e.states[other].Free < e.states[m].Free {
			m = other
		}
	}
	machine, state, sequence := &e.shop.Machines[m], e.states[m], e.sequences[m]
	for _, job := range machine.Jobs {
		if waiting>>job&1 == 0 {
			continue
		}
		end := max(state.Free, e.ends[s][job]) + machine.Busy(state.Last, job)
		e.ends[s+1][job], e.states[m], e.sequences[m] = end, machineState{Free: end, Last: job}, append(sequence, job)
		if !e.branch(s, waiting&^(1<<job)) {
			return false
		}
	}
	e.states[m].Free, e.sequences[m] = hybriddata.Never, sequence
	open := e.branch(s, waiting)
	e.states[m] = state
	return open
}

// bound lets each waiting job go next, and every job pass the later stages alone.
func (e *enumeration) bound(s int, waiting uint) (cost float64) {
	stage, alone := &e.shop.Stages[s], e.heads[len(e.shop.Stages)]
	for j := range e.shop.Jobs {
		end := e.ends[s+1][j]
		if waiting>>j&1 == 1 {
			end = hybriddata.Never
			for _, m := range stage.Eligible[j] {
				end = min(end, max(e.states[m].Free, e.ends[s][j])+e.least[m][j])
			}
			if end == hybriddata.Never {
				return math.Inf(1)
			}
		}
		job := &e.shop.Jobs[j]
		cost += job.TardinessWeight * float64(max(0, end+alone[j]-e.heads[s+1][j]-job.Due))
	}
	for _, m := range e.evaluator.timer.Finishers {
		if e.shop.Machines[m].Stage <= s {
			extra, _ := e.evaluator.timer.WaitingCost(m, e.sequences[m], e.ends)
			cost += extra
		}
	}
	return cost
}
