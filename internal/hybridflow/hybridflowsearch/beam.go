package hybridflowsearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/hybridflow/hybriddata"
)

// beam is a beam search. It builds schedules from the front, a whole job at a time,
// and at each length keeps the few that a forecast rates best. It sees tardiness only.
type beam struct {
	shop     *hybriddata.Shop
	forecast *forecast
	width    int
	// machineWeight is as in the dispatcher.
	machineWeight hybriddata.Quarters

	level, nextLevel []partial
	options          []option
	// chosen holds each level's options, to trace a schedule back.
	chosen [][]option
}

// partial is the state after some jobs.
type partial struct {
	machines  []machineState
	waiting   []int // in the forecast's order
	tardiness float64
	// clock is the forecast's weighted mean of the times at which the machines are free.
	clock float64
}

// option is a partial schedule with one more job: the one at a place among those that wait.
type option struct {
	score              float64
	parent, place, job int32
}

// widthFor is the width at which one build takes about a given effort. It may be 0.
func (b *beam) widthFor(effort int) int {
	jobs := len(b.shop.Jobs)
	options := jobs * min(jobs/2+1, beamCandidates)
	perOption := jobs/beamJobsPerEffort + beamMachineEffort*len(b.shop.Machines) + beamOverhead
	return min(effort/(options*perOption), maxBeamCells/(jobs+len(b.shop.Machines)))
}

// build gives the best sequences that the beam finds. Once stopped says so, it
// finishes its best partial schedule in the forecast's order.
func (b *beam) build(q sequences, stopped func() bool) {
	b.level = b.resize(b.level, 1)
	b.reset(&b.level[0])
	b.chosen = b.chosen[:0]
	for len(b.level[0].waiting) > 0 && !stopped() {
		b.choose()
		b.advance()
	}
	order := make([]int, len(b.chosen), len(b.shop.Jobs))
	for depth, at := len(order)-1, int32(0); depth >= 0; depth-- {
		order[depth], at = int(b.chosen[depth][at].job), b.chosen[depth][at].parent
	}
	order = append(order, b.level[0].waiting...)
	b.reset(&b.level[0])
	for m := range q {
		q[m] = q[m][:0]
	}
	for _, job := range order {
		b.extend(&b.level[0], job, true)
		for m, machine := range b.level[0].machines {
			if machine.Last == job {
				q[m] = append(q[m], job)
			}
		}
	}
}

func (b *beam) reset(p *partial) {
	p.waiting, p.tardiness, p.clock = append(p.waiting[:0], b.forecast.order...), 0, 0
	for m := range p.machines {
		p.machines[m] = machineState{Last: noJob}
	}
}

func (b *beam) resize(level []partial, size int) []partial {
	level = slices.Grow(level[:0], size)[:size]
	for i := range level {
		if level[i].machines == nil {
			level[i].machines = make([]machineState, len(b.shop.Machines))
		}
	}
	return level
}

// extend sends a job through the stages after those of p, and gives the tardiness and clock that result.
func (b *beam) extend(p *partial, job int, apply bool) (tardiness, clock float64) {
	machines := b.shop.Machines
	ready, clock := ticks(0), p.clock
	for s := range b.shop.Stages {
		eligible := b.shop.Stages[s].Eligible[job]
		if len(eligible) == 0 {
			continue
		}
		best := eligible[0]
		if len(eligible) > 1 {
			best = hybriddata.PickMachine(machines, p.machines, eligible, job, ready, b.machineWeight)
		}
		state := &p.machines[best]
		ready = max(state.Free, ready) + machines[best].Busy(state.Last, job)
		clock += b.forecast.share[s] * float64(ready-state.Free)
		if apply {
			*state = machineState{Free: ready, Last: job}
		}
	}
	due := &b.shop.Jobs[job]
	return p.tardiness + due.TardinessWeight*float64(max(0, ready-due.Due)), clock
}

// choose leaves the best options, in order.
func (b *beam) choose() {
	b.options = b.options[:0]
	worst := math.Inf(1)
	for i := range b.level {
		parent := &b.level[i]
		for place, job := range parent.waiting[:min(beamCandidates, len(parent.waiting))] {
			tardiness, clock := b.extend(parent, job, false)
			score := tardiness + b.forecast.rest(parent.waiting, place, clock)
			if score < worst {
				b.options = append(b.options, option{score, int32(i), int32(place), int32(job)})
				if len(b.options) == 2*b.width {
					worst = b.prune()
				}
			}
		}
	}
	b.prune()
}

func (b *beam) prune() (worst float64) {
	slices.SortFunc(b.options, func(x, y option) int { return cmp.Compare(x.score, y.score) })
	b.options = b.options[:min(b.width, len(b.options))]
	return b.options[len(b.options)-1].score
}

func (b *beam) advance() {
	b.nextLevel = b.resize(b.nextLevel, len(b.options))
	for i, o := range b.options {
		parent, child := &b.level[o.parent], &b.nextLevel[i]
		copy(child.machines, parent.machines)
		child.waiting = append(append(child.waiting[:0], parent.waiting[:o.place]...), parent.waiting[o.place+1:]...)
		child.tardiness, child.clock = parent.tardiness, parent.clock
		child.tardiness, child.clock = b.extend(child, int(o.job), true)
	}
	b.level, b.nextLevel = b.nextLevel, b.level
	b.chosen = append(b.chosen, slices.Clone(b.options))
}
