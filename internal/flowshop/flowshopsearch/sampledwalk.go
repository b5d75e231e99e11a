package flowshopsearch

import (
	"math"
	"math/rand/v2"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/simd"
)

// sampledWalk is the walk for uncertain times: one walker, with a
// batch of scenarios in place of each time. Every sweep draws a new batch, so
// the plan cannot fit itself to a sample. The batches' noise acts as a temperature
// of its own, so they grow as the true one falls.
type sampledWalk struct {
	*scenarios
	evaluator *Simulator
	sampler   *sampler
	stopped   func() bool
	widest    int

	goal        goal
	plan        flowdata.Plan
	makespan    float64 // the mean of this batch
	temperature float64
	work        int

	// A row has a batch for each machine.
	heads, tails           grid[float32]
	carried, entering      []float32
	zero, end, rest, other []float32
	leaving                []float32
}

func newSampledWalk(evaluator *Simulator, random *rand.Rand, stopped func() bool) *sampledWalk {
	menu := evaluator.menu
	widest := simd.Pad(min(max(mostBatchValues/len(menu.Mean), 1), maxBatch))
	batch := func(count int) []float32 { return make([]float32, count*widest) }
	rows := func() grid[float32] { return newGrid[float32](menu.Jobs, menu.Machines*widest) }
	return &sampledWalk{
		scenarios: newScenarios(menu, random), evaluator: evaluator, sampler: newSampler(random, 1),
		stopped: stopped, widest: widest, plan: menu.NewPlan(), heads: rows(), tails: rows(),
		carried: batch(menu.Machines), entering: batch(menu.Machines),
		zero: batch(1), end: batch(1), rest: batch(1), other: batch(1), leaving: batch(1),
	}
}

func (w *sampledWalk) walkers() int { return 1 }

func (w *sampledWalk) start(_ int, plan flowdata.Plan, goal goal) {
	w.plan.CopyFrom(plan)
	w.goal = goal
}

func (w *sampledWalk) read(_ int, into flowdata.Plan) { into.CopyFrom(w.plan) }

func (w *sampledWalk) estimate(int) (makespan, rates float64) {
	return w.evaluator.Makespan(w.plan), w.menu.TotalRates(w.plan)
}

// at is a row's batch for one machine. Before the first and past the last it is all zeros.
func (w *sampledWalk) at(row []float32, machine int) []float32 {
	if machine < 0 || machine == w.menu.Machines {
		return w.zero[:w.count]
	}
	return row[machine*w.count:][:w.count]
}

func (w *sampledWalk) forward(ends, free []float32, job int) {
	for machine := range w.menu.Machines {
		w.finish(w.at(ends, machine), w.at(ends, machine-1), w.at(free, machine), w.plan, job, machine)
	}
	w.work++
}

func (w *sampledWalk) backward(tails, next []float32, job int) {
	for machine := w.menu.Machines - 1; machine >= 0; machine-- {
		w.finish(w.at(tails, machine), w.at(tails, machine+1), w.at(next, machine), w.plan, job, machine)
	}
	w.work++
}

func (w *sampledWalk) refreshTails(first, end int) {
	for position := end - 1; position >= first; position-- {
		w.backward(w.tails.row(position), w.tails.row(position+1), w.plan.Order[position])
	}
}

// mean is the mean of max(other, rest + an operation's duration).
func (w *sampledWalk) mean(other, rest, noise []float32, mean, spread float32) float64 {
	level := float32(w.makespan)
	return float64(level) + simd.SumLongest(other, rest, noise, mean, spread, level)/float64(w.count)
}

func (w *sampledWalk) meanOf(makespans []float32) float64 {
	return w.mean(makespans, w.zero, w.zero, 0, 0)
}

func (w *sampledWalk) sweep(temperatures []float64, progress float64) int {
	narrowest := float64(min(minBatch, w.widest))
	count := narrowest * math.Pow(float64(w.widest)/narrowest, progress*progress)
	w.draw(min(simd.Pad(int(count)), w.widest), &w.sampler.source)
	w.temperature, w.work = temperatures[0], 0
	w.heads.width, w.tails.width = w.menu.Machines*w.count, w.menu.Machines*w.count
	clear(w.heads.row(0))
	clear(w.tails.row(w.menu.Jobs))
	w.refreshTails(0, w.menu.Jobs)
	w.makespan = float64(w.tails.cells[0])
	w.makespan = w.meanOf(w.at(w.tails.row(0), 0))
	for position := range w.plan.Order {
		if (position+1)%sampledPollJobs == 0 && w.stopped() {
			break
		}
		w.reinsert(position)
		w.changeSpeeds(position)
	}
	return w.work * w.menu.Machines * (8 + w.count/24)
}

// between is the mean makespan with a job between heads and tails.
func (w *sampledWalk) between(heads []float32, job int, tails []float32) float64 {
	end, longest := w.end[:w.count], w.other[:w.count]
	clear(end)
	clear(longest)
	for machine := range w.menu.Machines {
		w.finish(end, end, w.at(heads, machine), w.plan, job, machine)
		simd.Longest(longest, longest, end, w.at(tails, machine))
	}
	w.work += 2
	return w.meanOf(longest)
}

// reinsert moves a job to the best place within a random reach, by the rule of Metropolis.
func (w *sampledWalk) reinsert(position int) {
	order := w.plan.Order
	reach, direction, variates := w.sampler.reach(position, len(order))
	best, bestCost, bestMakespan := -1, w.goal.cost(w.makespan)+w.temperature*float64(variates[0]), 0.0
	consider := func(place int, heads, tails []float32) {
		if makespan := w.between(heads, order[position], tails); w.goal.cost(makespan) < bestCost {
			best, bestCost, bestMakespan = place, w.goal.cost(makespan), makespan
		}
	}
	heads, tails := w.heads.row(position), w.tails.row(position+1)
	for place := position + 1; direction == simd.Forward && place <= position+reach; place++ {
		w.forward(w.carried, heads, order[place])
		heads = w.carried
		consider(place, heads, w.tails.row(place+1))
	}
	for place := position - 1; direction == simd.Backward && place >= position-reach; place-- {
		w.backward(w.carried, tails, order[place])
		tails = w.carried
		consider(place, w.heads.row(place), tails)
	}
	if best < 0 {
		return
	}
	move(order, position, best)
	for ; best < position; best++ {
		w.forward(w.heads.row(best+1), w.heads.row(best), order[best])
	}
	w.refreshTails(position, best+1)
	w.makespan = bestMakespan
}

// changeSpeeds tries another speed for each operation of one job, and sets the heads after it.
func (w *sampledWalk) changeSpeeds(position int) {
	job, last := w.plan.Order[position], w.menu.Machines-1
	heads, ends := w.heads.row(position), w.heads.row(position+1)
	own, next := w.tails.row(position), w.tails.row(position+1)
	// A path that avoids an operation enters the job below it or leaves the job above it.
	leaving, rest, other := w.leaving[:w.count], w.rest[:w.count], w.other[:w.count]
	clear(leaving)
	for machine := last; machine >= 0; machine-- {
		below := machine + 1
		simd.Longest(w.at(w.entering, machine), w.at(w.entering, below), w.at(heads, below), w.at(own, below))
	}
	for machine, options := range w.menu.Options {
		above, end := w.at(ends, machine-1), w.at(ends, machine)
		if len(options) > 1 {
			simd.Longest(end, above, w.at(heads, machine), w.zero)
			simd.Longest(rest, w.at(own, machine+1), w.at(next, machine), w.zero)
			simd.Longest(rest, w.zero, end, rest)
			simd.Longest(other, leaving, w.at(w.entering, machine), w.zero)
			w.changeSpeed(job, machine, other, rest)
		}
		w.finish(end, above, w.at(heads, machine), w.plan, job, machine)
		simd.Longest(leaving, leaving, end, w.at(next, machine))
	}
	w.work += 8
}

// changeSpeed is given the longest paths that avoid an operation, and the rest of those through it.
func (w *sampledWalk) changeSpeed(job, machine int, avoiding, rest []float32) {
	op, options := job*w.menu.Machines+machine, w.menu.Options[machine]
	now := w.plan.Choice[op]
	skip, variates := w.sampler.draw(len(options) - 1)
	other := uint8((int(now) + 1 + skip) % len(options))
	noise, mean, spread := w.duration(job, machine, other)
	makespan := w.mean(avoiding, rest, noise, mean, spread)
	rise := w.goal.cost(makespan) - w.goal.cost(w.makespan) + w.menu.Mean[op]*(options[other].Rate-options[now].Rate)
	if rise < w.temperature*float64(variates[0]) {
		w.plan.Choice[op], w.makespan = other, makespan
	}
}
