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
		c.failAt(c.header.number, "found %d lines of times, expected one for each of %d machines",
			len(c.lines), c.machines.count)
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

// endOfRoute is the mark that may follow a job's last operation, once or more.
const endOfRoute = -1

// readRoutes reads jobs of any length. Each ends at its mark, or else with its line.
func readRoutes(c *cursor) {
	isMark := func(value float64) bool { return value == endOfRoute }
	onlyMarks := func(l line) bool { return !slices.ContainsFunc(l.values, func(v float64) bool { return !isMark(v) }) }
	// One more mark may end the file.
	if last := len(c.lines) - 1; last >= c.jobs && onlyMarks(c.lines[last]) {
		c.lines = c.lines[:last]
	}
	var lengths []int
	marked := 0
	c.records("job", c.jobs, func(job int) {
		steps := 0
		for c.err == nil && (steps == 0 || !c.atEnd() && !isMark(c.peek())) {
			steps++
			c.add(Operation{Job: job, Step: steps, Machine: c.member("a machine", &c.machines)})
		}
		if c.err == nil && !c.atEnd() {
			marked++
			c.next("the end of the route")
		}
		for c.err == nil && c.column < len(c.lines[c.row].values) && isMark(c.peek()) {
			c.column++
		}
		lengths = append(lengths, steps)
	})
	if c.err == nil && !c.lineEach && marked == 0 {
		c.failAt(c.header.number, "found %d lines, expected one for each of %d jobs", len(c.lines), c.jobs)
	}
	if c.err != nil {
		return
	}
	c.countMachinesFromOne(!c.machines.sawTop)
	c.details += fmt.Sprintf(", %d to %d operations a job", slices.Min(lengths), slices.Max(lengths))
	if marked == 0 && 2*slices.Min(lengths) == c.machines.count && slices.Min(lengths) == slices.Max(lengths) {
		c.doubts = append(c.doubts, "each line has a number for each machine, as a matrix of times would, "+
			"but is read as pairs of a machine and a time; if that is right, end each job with -1 -1")
	}
	irregular := slices.IndexFunc(lengths, func(steps int) bool { return steps != c.machines.count })
	others := slices.ContainsFunc(lengths[irregular+1:], func(steps int) bool { return steps != c.machines.count })
	if irregular >= 0 && !others && marked < c.jobs && c.jobs > 1 {
		c.doubts = append(c.doubts, fmt.Sprintf(
			"job %d alone has %d operations for %d machines; if the file is not damaged, end each job with -1 -1",
			irregular+1, lengths[irregular], c.machines.count))
	}
}

// isMachinesCaption holds for the first line of the machines in Taillard's job shops.
func isMachinesCaption(l line) bool { return l.caption == "machines" }

// readTwoMatrices reads a line of times for each job, and then a line of machines for each.
func readTwoMatrices(c *cursor) {
	c.blocks = 2
	steps := c.machines.count
	c.records("job", c.jobs, func(job int) {
		for step := 1; step <= steps && c.err == nil; step++ {
			c.add(Operation{Job: job, Step: step})
		}
	})
	captioned := c.row < len(c.lines) && isMachinesCaption(c.lines[c.row])
	c.records("job", c.jobs, func(job int) {
		visited := map[int]bool{}
		for step := 0; step < steps && c.err == nil; step++ {
			machine := c.member("a machine", &c.machines)
			// Without the caption, only this tells machines from times.
			if visited[machine] && !captioned {
				c.fail(fmt.Sprintf("machine %d twice", machine), "each machine once")
			}
			visited[machine], c.operations[(job-1)*steps+step].Machine = true, machine
		}
	})
	c.countMachinesFromOne(c.machines.sawZero)
	if c.err == nil && c.jobs == steps && c.lines[0].caption == "processing times" {
		c.doubts = append(c.doubts, "its captions are those of Taillard's open shops, but it is read as a job shop, "+
			"in which each job keeps the order given")
	}
}

func readFlowShop(c *cursor) {
	readJobShop(c)
	if op := c.firstOutOfOrder(); op != nil {
		c.failAt(op.Line, "job %d: step %d is not on the next machine, so this is a job shop; use --format jsp",
			op.Job, op.Step)
	}
}

func (c *cursor) isFlowShop() bool {
	return c.firstOutOfOrder() == nil && len(c.operations) == c.jobs*c.machines.count
}

// firstOutOfOrder is the first operation that a flow shop could not have.
func (c *cursor) firstOutOfOrder() *Operation {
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
