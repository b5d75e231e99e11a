package flowshopsearch

import (
	"math/rand/v2"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/simd"
)

// vectorWalk is the walk for certain times: one walker in each lane of a vector. All
// try the same moves, by position, and each accepts or rejects them on its own.
type vectorWalk struct {
	menu    *flowdata.Menu
	sampler *sampler
	stopped func() bool
	// Times and costs are kept in these units, so that they fit single precision.
	timeUnit, costUnit float64
	// options are by machine. Their rates count from the cheapest, whose total is leastRates.
	options    [][]simd.Speed
	speeds     grid[simd.Speed] // rows of random options
	leastRates float64

	// cells has, for each position, the three rows of simd.Job and then the job's number.
	cells, heads, tails grid[simd.Vec]
	carried             []simd.Vec
	job                 simd.Job
	state               simd.State
	goals               [simd.Width]goal
	rates               [simd.Width]float64
	work                int
}

func newVectorWalk(menu *flowdata.Menu, random *rand.Rand, stopped func() bool) *vectorWalk {
	w := &vectorWalk{
		menu: menu, sampler: newSampler(random, menu.Machines), stopped: stopped,
		timeUnit: meanDuration(menu), costUnit: 1e-100, leastRates: menu.LeastRates(),
		speeds: newGrid[simd.Speed](speedRows, menu.Machines), cells: newGrid[simd.Vec](menu.Jobs, 3*menu.Machines+1),
		heads: newGrid[simd.Vec](menu.Jobs, menu.Machines), tails: newGrid[simd.Vec](menu.Jobs, menu.Machines),
		carried: make([]simd.Vec, menu.Machines), job: simd.Job{Scratch: make([]simd.Vec, 2*menu.Machines)},
	}
	for _, options := range menu.Options {
		w.costUnit = max(w.costUnit, (options[0].Rate-options[len(options)-1].Rate)*w.timeUnit)
	}
	for machine, options := range menu.Options {
		var speeds []simd.Speed
		for _, option := range options {
			rate := (option.Rate - options[len(options)-1].Rate) * w.timeUnit / w.costUnit
			speeds = append(speeds, simd.Speed{Pace: float32(option.Pace), Rate: float32(rate)})
		}
		w.options = append(w.options, speeds)
		for row, turn := range random.Perm(speedRows) {
			w.speeds.row(row)[machine] = speeds[turn*max(len(speeds), speedRows)/speedRows%len(speeds)]
		}
	}
	return w
}

func (w *vectorWalk) walkers() int { return simd.Width }

// single converts a number that may be too large for single precision to multiply.
func single(x float64) float32 { return float32(min(x, 1e18)) }

func (w *vectorWalk) start(walker int, plan flowdata.Plan, goal goal) {
	machines := w.menu.Machines
	w.goals[walker] = goal
	w.state.Deadline[walker] = single(goal.deadline / w.timeUnit * (1 + deadlineMargin))
	w.rates[walker] = 0
	for position, job := range plan.Order {
		cells := w.cells.row(position)
		cells[3*machines][walker] = float32(job)
		for machine, mean := range w.menu.Times(job) {
			time, option := float32(mean/w.timeUnit), w.options[machine][plan.Choice[job*machines+machine]]
			cells[machine][walker], cells[machines+machine][walker] = time*option.Pace, time
			cells[2*machines+machine][walker] = time * option.Rate
			w.rates[walker] += float64(cells[2*machines+machine][walker])
		}
	}
}

func (w *vectorWalk) read(walker int, into flowdata.Plan) {
	machines := w.menu.Machines
	for position := range into.Order {
		cells := w.cells.row(position)
		job := int(cells[3*machines][walker])
		into.Order[position] = job
		for machine, options := range w.options {
			// Of options that single precision cannot tell apart, the last is the cheapest.
			choice := len(options) - 1
			for choice > 0 && float32(cells[machines+machine][walker]*options[choice].Pace) != cells[machine][walker] {
				choice--
			}
			into.Choice[job*machines+machine] = uint8(choice)
		}
	}
}

func (w *vectorWalk) estimate(walker int) (makespan, rates float64) {
	return float64(w.state.Makespan[walker]) * w.timeUnit, w.leastRates + w.rates[walker]*w.costUnit
}

func (w *vectorWalk) sweep(temperatures []float64, _ float64) int {
	w.work, w.state.CostChange = 0, simd.Vec{}
	w.refreshTails(0, w.menu.Jobs)
	w.state.Makespan = w.tails.row(0)[0]
	for walker, temperature := range temperatures {
		w.state.Temperature[walker] = single(temperature / w.costUnit)
		w.state.TimePerCost[walker] = single(w.costUnit / (w.perMakespan(w.goals[walker], temperature) * w.timeUnit))
	}
	for position := range w.menu.Jobs {
		if (position+1)%vectorPollJobs == 0 && w.stopped() {
			break
		}
		w.reinsert(position)
		w.job.Heads, w.job.Ends = w.heads.row(position), w.heads.row(position+1)
		w.job.Cells, w.job.Next = w.cells.row(position), w.tails.row(position+1)
		for range speedTrials {
			row, variates := w.sampler.draw(speedRows)
			simd.ChangeSpeeds(&w.state, &w.job, w.speeds.row(row), variates)
		}
	}
	for walker, change := range w.state.CostChange {
		w.rates[walker] += float64(change)
	}
	return (w.work + 4*speedTrials*w.menu.Jobs) * (w.menu.Machines + 4)
}

// perMakespan is the goal's, discounted while a walker is hot.
func (w *vectorWalk) perMakespan(goal goal, temperature float64) float64 {
	if temperature == 0 {
		return goal.perMakespan
	}
	discount := makespanDiscount * temperature * float64(w.menu.Machines) / (goal.timePrice * w.timeUnit)
	return goal.perMakespan * (1 - min(mostDiscount, discount))
}

// refreshTails recomputes the tails of the positions from first up to end.
func (w *vectorWalk) refreshTails(first, end int) {
	for position := end - 1; position >= first; position-- {
		simd.Extend(w.tails.row(position), w.tails.row(position+1), w.cells.row(position), simd.Backward)
	}
}

// reinsert moves each walker's job to the best place within a random reach, by the rule of Metropolis.
func (w *vectorWalk) reinsert(position int) {
	reach, direction, variates := w.sampler.reach(position, w.menu.Jobs)
	var best simd.Place
	for walker, variate := range variates[:simd.Width] {
		allowance := float32(w.state.Temperature[walker] * variate * w.state.TimePerCost[walker])
		best.Makespan[walker] = w.state.Makespan[walker] + allowance
		if deadline := w.state.Deadline[walker]; best.Makespan[walker] > deadline {
			best.Makespan[walker] = deadline
		}
	}
	before, beyond, offset := w.heads.row(position), w.tails, 1
	if direction == simd.Backward {
		before, beyond, offset = w.tails.row(position+1), w.heads, 0
	}
	farthest, moved := 0, w.cells.row(position)
	for steps := 1; steps <= reach; steps++ {
		place := position + steps*int(direction)
		passed := w.cells.row(place)
		if simd.Slide(&best, float32(steps), w.carried, before, passed, moved, beyond.row(place+offset), direction) {
			farthest = steps
		}
		before = w.carried
	}
	w.work += reach + 3*farthest
	if farthest == 0 {
		return
	}
	for steps := 1; steps <= farthest; steps++ {
		place := position + steps*int(direction)
		simd.SwapFrom(&best, float32(steps), w.cells.row(place-int(direction)), w.cells.row(place))
	}
	if direction == simd.Forward {
		w.refreshTails(position+1, position+farthest+1)
		return
	}
	for place := position - farthest; place < position; place++ {
		simd.Extend(w.heads.row(place+1), w.heads.row(place), w.cells.row(place), simd.Forward)
	}
}
