package flowshop

import (
	"cmp"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

// Check judges a schedule, whose times are those of the mean durations. Its
// terms are makespan and energy_cost.
//
// With uncertain times the schedule gives only the order and the speeds. The
// terms are then expected values, estimated on scenarios that no search sees and
// that are the same in every call, and makespan_p95 is added: the makespan that
// 95 % of the scenarios keep to.
func (inst *Instance) Check(schedule problems.Schedule) problems.Evaluation {
	c := newChecker(inst)
	for _, row := range rules.Rows(schedule) {
		c.place(&row)
	}
	c.checkPresence()
	c.checkFlow()
	c.checkOverlaps()
	if c.Unpriced {
		return problems.Evaluation{Violations: c.Violations}
	}
	order := c.commonOrder()
	c.checkOrder(order)

	evaluation := problems.Evaluation{Terms: map[string]float64{}, Violations: c.Violations}
	makespan, standardError := schedule.Makespan(), 0.0
	if c.uncertain {
		makespan, standardError, evaluation.Terms["makespan_p95"] = summarize(c.simulate(order))
	}
	// Energy is linear in the times and the makespan, so only the makespan needs simulating.
	price, weight := orOne(inst.EnergyPrice), orOne(inst.MakespanWeight)
	energyCost := price * c.energy(makespan)
	idlePower := 0.0
	for _, machine := range inst.Machines {
		idlePower += machine.IdlePower
	}
	evaluation.Terms["makespan"], evaluation.Terms["energy_cost"] = makespan, energyCost
	evaluation.Objective = weight*makespan + inst.EnergyWeight*energyCost
	evaluation.StandardError = (weight + inst.EnergyWeight*price*idlePower) * standardError
	return evaluation
}

// cell is an operation with the task that performs it.
type cell struct {
	shortest, longest float64
	task              *rules.Row
	speed             *Speed // nil until a task with a known speed and finite times is placed
}

func (c cell) meanDuration() float64 { return (c.shortest + c.longest) / 2 / c.speed.Factor }

type checker struct {
	rules.Report
	inst           *Instance
	jobs, machines names
	speeds         [][]Speed // by machine
	cells          []cell    // by job, then machine
	uncertain      bool
}

func newChecker(inst *Instance) *checker {
	c := &checker{inst: inst}
	c.jobs, c.machines = inst.jobsAndMachines()
	c.speeds = make([][]Speed, len(c.machines.list))
	for _, speed := range inst.Speeds {
		machine := c.machines.index[speed.Machine]
		c.speeds[machine] = append(c.speeds[machine], speed)
	}
	for machine, speeds := range c.speeds {
		if speeds == nil {
			c.speeds[machine] = []Speed{{Speed: NormalSpeed, Factor: 1}}
		}
	}
	c.cells = make([]cell, len(c.jobs.list)*len(c.machines.list))
	for _, op := range inst.Operations {
		at := &c.row(c.jobs.index[op.Job])[c.machines.index[op.Machine]]
		at.shortest, at.longest = op.Range()
		c.uncertain = c.uncertain || at.shortest < at.longest
	}
	return c
}

func (c *checker) row(job int) []cell {
	width := len(c.machines.list)
	return c.cells[job*width : (job+1)*width]
}

// place ties a task to its operation and checks what concerns it alone.
func (c *checker) place(task *rules.Row) {
	job, knownJob := c.jobs.index[task.Job]
	machine, knownMachine := c.machines.index[task.Machine]
	if !knownJob || !knownMachine {
		c.At(*task).Addf("unknown", "%s is not an operation of the instance", rules.Describe(*task))
		return
	}
	at := &c.row(job)[machine]
	if at.task != nil {
		c.Between(*task, *at.task).Addf("duplicate", "%s is scheduled more than once", rules.Describe(*task))
		return
	}
	at.task = task
	speed := c.speedOf(task, c.speeds[machine])
	if c.Times(*task) && speed != nil {
		at.speed = speed
		c.Duration(*task, at.meanDuration())
	}
}

func (c *checker) speedOf(task *rules.Row, speeds []Speed) *Speed {
	if task.Speed == "" && len(speeds) == 1 {
		return &speeds[0]
	}
	name := cmp.Or(task.Speed, NormalSpeed)
	if found := slices.IndexFunc(speeds, func(s Speed) bool { return s.Speed == name }); found >= 0 {
		return &speeds[found]
	}
	c.At(*task).Rejectf("speed", "%s runs at speed %q, which the machine does not have", rules.Describe(*task), name)
	return nil
}

// checkPresence reports missing tasks.
func (c *checker) checkPresence() {
	for job, name := range c.jobs.list {
		for machine, at := range c.row(job) {
			if at.task == nil {
				c.Nowhere().Rejectf("missing", "job %q is not scheduled on machine %q", name, c.machines.list[machine])
			}
		}
	}
}

func (c *checker) checkOverlaps() {
	bookings := make([]rules.Booking, 0, len(c.jobs.list))
	for machine, name := range c.machines.list {
		bookings = bookings[:0]
		for job := range c.jobs.list {
			if at := c.row(job)[machine]; at.speed != nil {
				bookings = append(bookings, rules.Booking{From: at.task.Start, Row: *at.task})
			}
		}
		c.Overlaps("machine", map[string][]rules.Booking{name: bookings})
	}
}

// checkFlow holds each job to the order of the machines.
func (c *checker) checkFlow() {
	for job := range c.jobs.list {
		var previous *rules.Row
		for _, at := range c.row(job) {
			if at.speed == nil {
				continue
			}
			if previous != nil {
				c.Precedence(*previous, *at.task, at.task.Start)
			}
			previous = at.task
		}
	}
}

// commonOrder is the order that all machines keep, if there is one. Summing
// over the machines settles the ties that operations of no length leave on one.
func (c *checker) commonOrder() []int {
	order, timeSums := make([]int, len(c.jobs.list)), make([]float64, len(c.jobs.list))
	for job := range order {
		order[job] = job
		for _, at := range c.row(job) {
			timeSums[job] += at.task.Start + at.task.End
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(timeSums[a], timeSums[b]) })
	return order
}

// checkOrder reports a job that overtakes another. Tasks that overlap are reported as that.
func (c *checker) checkOrder(order []int) {
	for position := 1; position < len(order); position++ {
		ahead, behind := c.row(order[position-1]), c.row(order[position])
		for machine := range ahead {
			first, second := ahead[machine].task, behind[machine].task
			if rules.Before(second.Start, first.End) && !rules.Before(first.Start, second.End) {
				c.Between(*second, *first).Addf("order",
					"job %q comes before job %q on machine %q, but after it on another; all machines must keep one order",
					second.Job, first.Job, first.Machine)
			}
		}
	}
}

// energy is what the machines draw at work, and while they wait until the makespan.
func (c *checker) energy(makespan float64) float64 {
	energy, busy := 0.0, make([]float64, len(c.machines.list))
	for job := range c.jobs.list {
		for machine, at := range c.row(job) {
			energy += at.speed.Power * at.meanDuration()
			busy[machine] += at.meanDuration()
		}
	}
	for machine, row := range c.inst.Machines {
		energy += row.IdlePower * (makespan - busy[machine])
	}
	return energy
}
