package flowsearch

import (
	"math"

	"example.com/milp/internal/flowdata"
)

// fixedWalk is the walk for certain times. A sweep goes along the order with
// true heads behind it and true tails ahead, so that a change of speed is priced
// in constant time and a new place for a job in one pass over the machines.
// Times are whole ticks, so fine that they are as good as floats and never drift.
type fixedWalk struct {
	menu    *flowdata.Menu
	dice    *dice
	stopped func() bool
	tick    float64
	content []float64 // each operation's time at factor 1, in ticks

	goal         goal
	plan         flowdata.Plan
	durations    []int64
	makespan     int64
	heads, tails grid[int64] // by gap
	temperature  float64
	work         int

	carried, entering, needed []int64
	trial, chosen             [2]column
}

// column is a job's choice of speeds, with the durations that follow.
type column struct {
	choice    []uint8
	durations []int64
}

func newFixedWalk(menu *flowdata.Menu, dice *dice, stopped func() bool) *fixedWalk {
	perMachine := func() []int64 { return make([]int64, menu.Machines) }
	w := &fixedWalk{
		menu: menu, dice: dice, stopped: stopped, tick: max(slowestTotal(menu), 1e-100) / (1 << 52),
		content: make([]float64, len(menu.Mean)), plan: menu.NewPlan(), durations: make([]int64, len(menu.Mean)),
		heads: newGrid[int64](menu.Jobs, menu.Machines), tails: newGrid[int64](menu.Jobs, menu.Machines),
		carried: perMachine(), entering: perMachine(), needed: perMachine(),
	}
	for op, time := range menu.Mean {
		w.content[op] = time / w.tick
	}
	for i := range w.trial {
		w.trial[i] = column{make([]uint8, menu.Machines), perMachine()}
		w.chosen[i] = column{make([]uint8, menu.Machines), perMachine()}
	}
	return w
}

// slowestTotal is the sum of all operations' longest durations, which no makespan passes.
func slowestTotal(menu *flowdata.Menu) (total float64) {
	for op, time := range menu.Mean {
		options := menu.Options[op%menu.Machines]
		total += (time + menu.Spread[op]) * options[len(options)-1].Pace
	}
	return total
}

func (w *fixedWalk) start(plan flowdata.Plan, goal goal) {
	w.plan.CopyFrom(plan)
	w.goal = goal
	for op, choice := range plan.Choice {
		w.durations[op] = int64(w.content[op] * w.menu.Options[op%w.menu.Machines][choice].Pace)
	}
	w.refreshTails(0, w.menu.Jobs)
	w.makespan = w.tails.row(0)[0]
}

func (w *fixedWalk) position() flowdata.Plan { return w.plan }

func (w *fixedWalk) measure() (makespan, rates float64) {
	for job := range w.menu.Jobs {
		rates += w.rates(job)
	}
	return float64(w.makespan) * w.tick, rates
}

func (w *fixedWalk) rates(job int) (sum float64) {
	choices := w.plan.Choice[job*w.menu.Machines:]
	for machine, time := range w.menu.Times(job) {
		sum += time * w.menu.Options[machine][choices[machine]].Rate
	}
	return sum
}

func (w *fixedWalk) price(makespan int64) float64 { return w.goal.cost(float64(makespan) * w.tick) }

func (w *fixedWalk) timesOf(job int) []int64 {
	return w.durations[job*w.menu.Machines:][:w.menu.Machines]
}

func (w *fixedWalk) timesAt(position int) []int64 { return w.timesOf(w.plan.Order[position]) }

// refreshHeads recomputes the heads after the positions from first up to end.
func (w *fixedWalk) refreshHeads(first, end int) {
	for position := first; position < end; position++ {
		forward(w.heads.row(position+1), w.heads.row(position), w.timesAt(position))
	}
}

// refreshTails recomputes the tails of the positions from first up to end.
func (w *fixedWalk) refreshTails(first, end int) {
	for position := end - 1; position >= first; position-- {
		backward(w.tails.row(position), w.tails.row(position+1), w.timesAt(position))
	}
}

var kRE, kSW, kRS, kFit, kNS = int(knob("RE", 1)), int(knob("SW", 0)), int(knob("RS", 1)), int(knob("FIT", 0)), int(knob("NS", 1))

func (w *fixedWalk) sweep(temperature, _ float64) int {
	w.temperature, w.work = temperature, 0
	for position := range w.plan.Order {
		if position%64 == 63 && w.stopped() {
			break
		}
		if kRE > 0 {
			w.reinsert(position, w.dice.reach(kRE))
		}
		for range kSW {
			if other := position + w.dice.reach(kRS); other < w.menu.Jobs {
				w.swap(position, other)
			}
		}
		if roll, _ := w.dice.roll(100); roll < kST {
			w.stretch(position)
		}
		for range kNS {
			w.changeSpeeds(position)
		}
	}
	w.refreshTails(0, w.menu.Jobs)
	return (w.work + 8*w.menu.Jobs) * w.menu.Machines
}

// changeSpeeds tries another speed for each operation of one job, and sets the heads after it.
func (w *fixedWalk) changeSpeeds(position int) {
	first := w.plan.Order[position] * w.menu.Machines
	durations := w.timesAt(position)
	heads, next, ends := w.heads.row(position), w.tails.row(position+1), w.heads.row(position+1)
	// A path that avoids an operation enters the job below it or leaves the job above it.
	var tail, entering, leaving, end int64
	for machine := len(durations) - 1; machine >= 0; machine-- {
		w.entering[machine], w.needed[machine] = entering, max(tail, next[machine])
		tail = w.needed[machine] + durations[machine]
		entering = max(entering, heads[machine]+tail)
	}
	for machine, options := range w.menu.Options {
		start := max(end, heads[machine])
		if len(options) > 1 {
			op := first + machine
			now := int(w.plan.Choice[op])
			other, luck := w.dice.roll(len(options) - 1)
			if other >= now {
				other++
			}
			duration := int64(w.content[op] * options[other].Pace)
			makespan := max(leaving, w.entering[machine], start+duration+w.needed[machine])
			change := w.price(makespan) - w.price(w.makespan) + w.menu.Mean[op]*(options[other].Rate-options[now].Rate)
			if change < w.temperature*luck {
				w.plan.Choice[op], durations[machine], w.makespan = uint8(other), duration, makespan
			}
		}
		end = start + durations[machine]
		ends[machine], leaving = end, max(leaving, end+next[machine])
	}
}

// fit gives a job between heads and tails the slowest speeds that keep the
// present makespan, or the least one. It returns the makespan and the job's rates.
func (w *fixedWalk) fit(job int, heads, tails []int64, target int64, into column) (makespan int64, rates float64) {
	options := w.menu.Options
	content, needed := w.content[job*len(options):][:len(options)], w.needed[:len(options)]
	heads, tails = heads[:len(options)], tails[:len(options)]
	var tail, end int64
	for machine := len(options) - 1; machine >= 0; machine-- {
		needed[machine] = max(tail, tails[machine])
		tail = needed[machine] + int64(content[machine]*options[machine][0].Pace)
		target = max(target, heads[machine]+tail)
	}
	for machine, speeds := range options {
		start := max(end, heads[machine])
		room := target - start - needed[machine]
		choice := 0
		for _, option := range speeds[1:] {
			choice += int(uint64(int64(content[machine]*option.Pace)-room-1) >> 63)
		}
		duration := int64(content[machine] * speeds[choice].Pace)
		into.choice[machine], into.durations[machine] = uint8(choice), duration
		end = start + duration
		makespan, rates = max(makespan, end+tails[machine]), rates+content[machine]*speeds[choice].Rate
	}
	return makespan, rates * w.tick
}

func (w *fixedWalk) assign(job int, from column) {
	copy(w.plan.Choice[job*w.menu.Machines:], from.choice)
	copy(w.timesOf(job), from.durations)
}

// reinsert moves a job to the best place within reach, with speeds to fit.
func (w *fixedWalk) reinsert(position, reach int) {
	job := w.plan.Order[position]
	direction, luck := w.dice.roll(2)
	rates := w.rates(job)
	best, bestCost, bestMakespan := -1, w.price(w.makespan)+rates+w.temperature*luck, int64(0)
	consider := func(place int, heads, tails []int64) {
		w.work += 4
		if kFit == 0 {
			makespan := between(heads, w.timesOf(job), tails, math.MaxInt64)
			if cost := w.price(makespan) + rates; cost < bestCost {
				best, bestCost, bestMakespan = place, cost, makespan
			}
			return
		}
		makespan, rates := w.fit(job, heads, tails, w.makespan, w.trial[0])
		if cost := w.price(makespan) + rates; cost < bestCost {
			best, bestCost, bestMakespan = place, cost, makespan
			w.trial, w.chosen = w.chosen, w.trial
		}
	}
	if direction == 0 {
		heads := w.heads.row(position)
		for place := position + 1; place <= min(position+reach, w.menu.Jobs-1); place++ {
			forward(w.carried, heads, w.timesAt(place))
			heads = w.carried
			consider(place, heads, w.tails.row(place+1))
		}
	} else {
		tails := w.tails.row(position + 1)
		for place := position - 1; place >= max(position-reach, 0); place-- {
			backward(w.carried, tails, w.timesAt(place))
			tails = w.carried
			consider(place, w.heads.row(place), tails)
		}
	}
	if best < 0 {
		return
	}
	if kFit != 0 {
		w.assign(job, w.chosen[0])
	}
	move(w.plan.Order, position, best)
	w.makespan = bestMakespan
	w.refreshHeads(best, position)
	w.refreshTails(position+1, best+1)
}

// swap exchanges two jobs. The one that comes forward takes the speeds that best
// imitate the one it replaces, and the other takes those that fit.
func (w *fixedWalk) swap(position, other int) {
	order := w.plan.Order
	early, late := order[other], order[position]
	earlyRates := w.imitate(early, w.timesOf(late), w.trial[0])
	forward(w.carried, w.heads.row(position), w.trial[0].durations)
	for between := position + 1; between < other; between++ {
		forward(w.carried, w.carried, w.timesAt(between))
	}
	w.work += other - position + 6
	makespan, lateRates := w.fit(late, w.carried, w.tails.row(other+1), w.makespan, w.trial[1])
	_, luck := w.dice.roll(1)
	if w.price(makespan)+earlyRates+lateRates >= w.price(w.makespan)+w.rates(early)+w.rates(late)+w.temperature*luck {
		return
	}
	w.assign(early, w.trial[0])
	w.assign(late, w.trial[1])
	order[position], order[other], w.makespan = early, late, makespan
	w.refreshTails(position+1, other+1)
}

var kIM = knob("IM", 1)

// imitate gives a job the speeds whose durations are nearest to a model's.
func (w *fixedWalk) imitate(job int, model []int64, into column) (rates float64) {
	if kIM == 0 {
		copy(into.choice, w.plan.Choice[job*w.menu.Machines:])
		copy(into.durations, w.timesOf(job))
		return w.rates(job)
	}
	content := w.content[job*w.menu.Machines:]
	for machine, options := range w.menu.Options {
		choice := 0
		for next := 1; next < len(options); next++ {
			if content[machine]*(options[next-1].Pace+options[next].Pace) < 2*float64(model[machine]) {
				choice = next
			}
		}
		into.choice[machine], into.durations[machine] = uint8(choice), int64(content[machine]*options[choice].Pace)
		rates += content[machine] * options[choice].Rate
	}
	return rates * w.tick
}

var kST, kSD = int(knob("ST", 0)), knob("SD", 15)

func (w *fixedWalk) stretch(position int) {
	job := w.plan.Order[position]
	index, luck := w.dice.roll(2001)
	target := w.makespan + int64(float64(index-1000)/1000*kSD/w.tick)
	makespan, rates := w.fit(job, w.heads.row(position), w.tails.row(position+1), target, w.trial[0])
	if w.price(makespan)+rates < w.price(w.makespan)+w.rates(job)+w.temperature*luck {
		w.assign(job, w.trial[0])
		w.makespan = makespan
	}
}
