package benchtext

import (
	"cmp"
	"fmt"
	"slices"
)

// readMatrix reads a line for each machine, with a time for each job.
func readMatrix(c *cursor) {
	c.records("machine", c.machines.count, func(machine int) {
		for job := 1; job <= c.jobs && c.err == nil; job++ {
			c.add(Operation{Job: job, Step: machine, Machine: machine})
		}
	})
	// Under a bare header, wrapped lines could as well be a line for each job.
	if c.err == nil && !c.lineEach && len(c.header.values) == 2 {
		c.failAt(c.header.number, "found %d lines of times, expected one for each of %d machines", len(c.lines), c.machines.count)
	}
	if c.err == nil {
		slices.SortStableFunc(c.operations, func(a, b Operation) int { return cmp.Compare(a.Job, b.Job) })
		c.details = ", a line for each machine"
	}
}

// readJobShop reads a line for each job, of machine and time pairs.
func readJobShop(c *cursor) {
	c.records("job", c.jobs, func(job int) {
		for step := 1; step <= c.machines.count && c.err == nil; step++ {
			c.add(Operation{Job: job, Step: step, Machine: c.member("a machine", &c.machines)})
		}
	})
	c.countMachinesFromOne(!c.machines.sawTop)
}

func readFlowShop(c *cursor) {
	readJobShop(c)
	if op := c.firstDetour(); op != nil {
		c.failAt(op.Line, "job %d: step %d is not on the next machine, so this is a job shop; use --format jsp", op.Job, op.Step)
	}
}

// firstDetour is the first operation that a flow shop could not have.
func (c *cursor) firstDetour() *Operation {
	for i, op := range c.operations {
		if op.Machine != op.Step {
			return &c.operations[i]
		}
	}
	return nil
}

// eachChoice reads the nesting that both flexible layouts share: a job's
// steps, and each step's machines.
func (c *cursor) eachChoice(read func(Operation)) {
	c.records("job", c.jobs, func(job int) {
		c.repeat("a count of operations", maxCount, func(step int) {
			c.repeat("a count of machines", c.machines.count, func(int) {
				read(Operation{Job: job, Step: step, Machine: c.member("a machine", &c.machines)})
			})
		})
	})
	c.countMachinesFromOne(c.machines.sawZero)
}

func readFlexible(c *cursor) { c.eachChoice(c.add) }

func readWithWorkers(c *cursor) {
	c.workers.count = c.headerCount(2, "workers")
	c.eachChoice(func(op Operation) {
		c.repeat("a count of workers", c.workers.count, func(int) {
			op.Worker = c.member("a worker", &c.workers)
			c.add(op)
		})
	})
	c.details += fmt.Sprintf(", %d workers", c.workers.count)
	if c.workers.sawZero {
		for i := range c.operations {
			c.operations[i].Worker++
		}
	}
}

func (c *cursor) countMachinesFromOne(countedFromZero bool) {
	if !countedFromZero {
		c.details = " counted from 1"
		return
	}
	c.details = " counted from 0"
	for i := range c.operations {
		c.operations[i].Machine++
	}
}
