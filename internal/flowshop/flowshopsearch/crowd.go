package flowshopsearch

import (
	"math/rand/v2"

	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/internal/flowshop/simd"
)

// crowd is the walk for certain times: one walker in each lane of a vector. All
// are offered the same moves, by position, and each decides for itself.
type crowd struct {
	menu    *flowdata.Menu
	dice    *dice
	stopped func() bool
	// Times and costs are kept in these units, so that they fit single precision.
	timeUnit, costUnit float64
	// options are by machine. Their rates count from the cheapest, whose total is leastRates.
	options    [][]simd.Offer
	offers     grid[simd.Offer] // rows of random options
	leastRates float64

	// cells has, for each position, the three rows of simd.Job and then the job's number.
	cells, heads, tails grid[simd.Vec]
	carried             []simd.Vec
	job                 simd.Job
	climate             simd.Climate
	goals               [simd.Width]goal
	rates               [simd.Width]float64
	work                int
}

const (
	offerRows = 127
	// retimings is how often a job is offered speeds in one sweep.
	retimings = 2
)

func newCrowd(menu *flowdata.Menu, random *rand.Rand, stopped func() bool) *crowd {
	c := &crowd{
		menu: menu, dice: newDice(random, menu.Machines), stopped: stopped, timeUnit: meanDuration(menu), costUnit: 1e-100, leastRates: menu.LeastRates(),
		offers: newGrid[simd.Offer](offerRows, menu.Machines), cells: newGrid[simd.Vec](menu.Jobs, 3*menu.Machines+1),
		heads: newGrid[simd.Vec](menu.Jobs, menu.Machines), tails: newGrid[simd.Vec](menu.Jobs, menu.Machines),
		carried: make([]simd.Vec, menu.Machines), job: simd.Job{Scratch: make([]simd.Vec, 2*menu.Machines)},
	}
	for _, options := range menu.Options {
		c.costUnit = max(c.costUnit, (options[0].Rate-options[len(options)-1].Rate)*c.timeUnit)
	}
	for machine, options := range menu.Options {
		var offers []simd.Offer
		for _, option := range options {
			rate := (option.Rate - options[len(options)-1].Rate) * c.timeUnit / c.costUnit
			offers = append(offers, simd.Offer{Pace: float32(option.Pace), Rate: float32(rate)})
		}
		c.options = append(c.options, offers)
		for row, turn := range random.Perm(offerRows) {
			c.offers.row(row)[machine] = offers[turn*max(len(offers), offerRows)/offerRows%len(offers)]
		}
	}
	return c
}

func (c *crowd) walkers() int { return simd.Width }

// single converts a number that may be out of all proportion.
func single(x float64) float32 { return float32(min(x, 1e18)) }

func (c *crowd) start(walker int, plan flowdata.Plan, goal goal) {
	machines := c.menu.Machines
	c.goals[walker] = goal
	c.climate.Deadline[walker] = single(goal.deadline / c.timeUnit * (1 + 1e-6))
	c.rates[walker] = 0
	for position, job := range plan.Order {
		cells := c.cells.row(position)
		cells[3*machines][walker] = float32(job)
		for machine, mean := range c.menu.Times(job) {
			time, option := float32(mean/c.timeUnit), c.options[machine][plan.Choice[job*machines+machine]]
			cells[machine][walker], cells[machines+machine][walker], cells[2*machines+machine][walker] = time*option.Pace, time, time*option.Rate
			c.rates[walker] += float64(cells[2*machines+machine][walker])
		}
	}
}

func (c *crowd) read(walker int, into flowdata.Plan) {
	machines := c.menu.Machines
	for position := range into.Order {
		cells := c.cells.row(position)
		job := int(cells[3*machines][walker])
		into.Order[position] = job
		for machine, options := range c.options {
			// Of options that single precision cannot tell apart, the last is the cheapest.
			choice := len(options) - 1
			for choice > 0 && float32(cells[machines+machine][walker]*options[choice].Pace) != cells[machine][walker] {
				choice--
			}
			into.Choice[job*machines+machine] = uint8(choice)
		}
	}
}

func (c *crowd) estimate(walker int) (makespan, rates float64) {
	return float64(c.climate.Makespan[walker]) * c.timeUnit, c.leastRates + c.rates[walker]*c.costUnit
}

func (c *crowd) sweep(temperatures []float64, _ float64) int {
	c.work, c.climate.Spent = 0, simd.Vec{}
	c.refreshTails(0, c.menu.Jobs)
	c.climate.Makespan = c.tails.row(0)[0]
	for walker, temperature := range temperatures {
		c.climate.Temperature[walker] = single(temperature / c.costUnit)
		c.climate.TimePerCost[walker] = single(c.costUnit / (c.perMakespan(c.goals[walker], temperature) * c.timeUnit))
	}
	for position := range c.menu.Jobs {
		if position%256 == 255 && c.stopped() {
			break
		}
		c.reinsert(position)
		c.job.Heads, c.job.Ends = c.heads.row(position), c.heads.row(position+1)
		c.job.Cells, c.job.Next = c.cells.row(position), c.tails.row(position+1)
		for range retimings {
			row, luck := c.dice.roll(offerRows)
			simd.Retime(&c.climate, &c.job, c.offers.row(row), luck)
		}
	}
	for walker, spent := range c.climate.Spent {
		c.rates[walker] += float64(spent)
	}
	return (c.work + 4*retimings*c.menu.Jobs) * (c.menu.Machines + 4)
}

// perMakespan is lower while a walker is hot. Heat makes walkers waste speed, and a
// makespan that has become too short for the cold is very slow to grow again.
func (c *crowd) perMakespan(goal goal, temperature float64) float64 {
	const discount, most = 1.2, 0.5
	if temperature == 0 {
		return goal.perMakespan
	}
	return goal.perMakespan * (1 - min(most, discount*temperature*float64(c.menu.Machines)/(goal.timePrice*c.timeUnit)))
}

// refreshTails recomputes the tails of the positions from first up to end.
func (c *crowd) refreshTails(first, end int) {
	for position := end - 1; position >= first; position-- {
		simd.Extend(c.tails.row(position), c.tails.row(position+1), c.cells.row(position), simd.Backward)
	}
}

// reinsert moves each walker's job to the best place within a stride, if that passes its luck.
func (c *crowd) reinsert(position int) {
	stride, direction, luck := c.dice.stride(position, c.menu.Jobs)
	var best simd.Place
	for walker, luck := range luck[:simd.Width] {
		best.Makespan[walker] = c.climate.Makespan[walker] + float32(c.climate.Temperature[walker]*luck*c.climate.TimePerCost[walker])
		if deadline := c.climate.Deadline[walker]; best.Makespan[walker] > deadline {
			best.Makespan[walker] = deadline
		}
	}
	before, beyond, offset := c.heads.row(position), c.tails, 1
	if direction == simd.Backward {
		before, beyond, offset = c.tails.row(position+1), c.heads, 0
	}
	farthest, moved := 0, c.cells.row(position)
	for steps := 1; steps <= stride; steps++ {
		place := position + steps*int(direction)
		if simd.Slide(&best, float32(steps), c.carried, before, c.cells.row(place), moved, beyond.row(place+offset), direction) {
			farthest = steps
		}
		before = c.carried
	}
	c.work += stride + 3*farthest
	if farthest == 0 {
		return
	}
	for steps := 1; steps <= farthest; steps++ {
		place := position + steps*int(direction)
		simd.SwapFrom(&best, float32(steps), c.cells.row(place-int(direction)), c.cells.row(place))
	}
	if direction == simd.Forward {
		c.refreshTails(position+1, position+farthest+1)
		return
	}
	for place := position - farthest; place < position; place++ {
		simd.Extend(c.heads.row(place+1), c.heads.row(place), c.cells.row(place), simd.Forward)
	}
}
