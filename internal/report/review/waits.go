package review

import (
	"iter"
	"math"
	"sort"

	"example.com/milp/internal/report/facts"
)

// cause is a reason to wait, and the machine, worker, pool or order to which it applies.
type cause struct {
	kind causeKind
	name string
}

type causeKind int

const (
	closed causeKind = iota
	workerAway
	tooLongForShift
	machineBusy
	workerBusy
	poolFull
	powerCapped
	changeover
	otherOrder
	pinned
	dearEnergy
	heldBack
)

// isCalendar reports whether an order would meet the cause in an empty shop too.
func (c cause) isCalendar() bool { return c.kind <= tooLongForShift }

// isQueue reports whether other work stands in the way.
func (c cause) isQueue() bool { return machineBusy <= c.kind && c.kind <= powerCapped }

// wait is the time lost to a cause.
type wait struct {
	cause
	length float64
}

// waits has each cause once, in the order in which they arose.
type waits []wait

func (ws *waits) add(c cause, length float64) {
	if length <= facts.Rounding {
		return
	}
	for i := range *ws {
		if (*ws)[i].cause == c {
			(*ws)[i].length += length
			return
		}
	}
	*ws = append(*ws, wait{c, length})
}

// longest is the zero wait if no cause passes.
func (ws waits) longest(passes func(cause) bool) (most wait) {
	for _, w := range ws {
		if passes(w.cause) && w.length > most.length {
			most = w
		}
	}
	return most
}

// test tells whether something keeps a task from starting at a moment, and until when that stays so.
type test func(t float64) (blocks bool, until float64)

type obstacle struct {
	cause
	at test
}

// stretches parts the time from ready to a task's start among its causes. Where several hold, the first counts.
func (r *Review) stretches(task *Task, ready float64) iter.Seq2[cause, facts.Span] {
	unforced, obstacles := cause{kind: pinned}, []obstacle(nil)
	if !task.Facts.Pinned {
		unforced, obstacles = cause{kind: heldBack}, r.obstacles(task)
	}
	return func(yield func(cause, facts.Span) bool) {
		for t := ready; t < task.Start-facts.Rounding; {
			blocker, until := unforced, task.Start
			for _, o := range obstacles {
				blocks, changes := o.at(t)
				until = min(until, changes)
				if blocks {
					blocker = o.cause
					break
				}
			}
			if !yield(blocker, facts.Span{From: t, To: until}) {
				return
			}
			t = until
		}
	}
}

// obstacles lists the calendars, then the work under way, then what a task would run into before it ended.
func (r *Review) obstacles(task *Task) (list []obstacle) {
	machine, worker := r.machines[task.Machine], r.workers[task.Worker]
	if machine != nil {
		list = append(list, obstacle{cause{closed, machine.Name}, machine.Closed.At})
	}
	if worker != nil {
		list = append(list, obstacle{cause{workerAway, worker.Name}, worker.Closed.At})
	}
	list = append(list, obstacle{cause{kind: closed}, task.Facts.Closed.At})
	queues, work := r.queues(task), task.Work()
	list = append(list, queues...)
	if task.HasSetup() && machine != nil {
		list = append(list, obstacle{cause{changeover, machine.Name}, facts.Closed{r.earliestSetup(machine, task)}.At})
	}
	if task.Facts.InOnePiece {
		list = append(list, obstacle{cause{kind: tooLongForShift}, tooLate(task.Facts.Closed, work)})
	}
	if machine != nil {
		list = append(list, obstacle{cause{machineBusy, machine.Name}, r.gapTooShort(machine, task, work)})
	}
	if worker != nil {
		list = append(list, obstacle{cause{workerBusy, worker.Name}, func(t float64) (bool, float64) {
			_, next := worker.around(t)
			return next != task && task.Facts.Closed.End(t, work, false) > next.Start+facts.Rounding, next.Start
		}})
	}
	for _, queue := range queues {
		if queue.kind == poolFull || queue.kind == powerCapped {
			list = append(list, obstacle{queue.cause, queue.beforeTheEnd(task, work)})
		}
	}
	if r.priceUpTo != nil && task.Facts.Power > 0 {
		list = append(list, obstacle{cause{kind: dearEnergy}, r.dearer(task, work)})
	}
	return list
}

// dearer blocks a start at which a task's energy would cost more than it does.
func (r *Review) dearer(task *Task, work float64) test {
	costFrom := func(start float64) (cost float64) {
		for _, piece := range task.Facts.Closed.Open(facts.Span{From: start, To: task.Facts.Closed.End(start, work, false)}) {
			cost += r.priceUpTo(piece.To) - r.priceUpTo(piece.From)
		}
		return cost
	}
	own := costFrom(task.Start)
	return func(t float64) (bool, float64) { return costFrom(t) > own+facts.Rounding, math.Inf(1) }
}

// queues are what a task shares with other work.
func (r *Review) queues(task *Task) (list []obstacle) {
	add := func(c cause, p Profile, room, ownFrom float64) {
		list = append(list, obstacle{c, func(t float64) (bool, float64) {
			if t >= ownFrom-facts.Rounding {
				return false, math.Inf(1)
			}
			load, until := p.at(t)
			return load > room+loadRounding, min(until, ownFrom)
		}})
	}
	if machine := r.machines[task.Machine]; machine != nil {
		add(cause{machineBusy, machine.Name}, machine.held, 0, task.Begin())
	}
	if worker := r.workers[task.Worker]; worker != nil {
		add(cause{workerBusy, worker.Name}, worker.held, 0, task.Start)
	}
	if task.Run().Length() <= facts.Rounding {
		return list
	}
	for _, demand := range task.Facts.Demands {
		add(cause{poolFull, demand.Pool}, r.pools[demand.Pool], r.Facts.Capacities[demand.Pool]-demand.Amount, task.Start)
	}
	if r.Facts.PowerCap != nil && task.Facts.Power > 0 {
		add(cause{kind: powerCapped}, r.Power, *r.Facts.PowerCap-task.Facts.Power, task.Start)
	}
	return list
}

// beforeTheEnd blocks a start from which a task would run into a queue. A pause draws no power.
func (queue obstacle) beforeTheEnd(task *Task, work float64) test {
	return func(start float64) (bool, float64) {
		end := task.Facts.Closed.End(start, work, false)
		for t := start; t < end-facts.Rounding; {
			blocks, until := queue.at(t)
			if paused, opens := task.Facts.Closed.At(t); paused && queue.kind == powerCapped {
				blocks, until = false, opens
			}
			if blocks {
				return true, t
			}
			t = until
		}
		return false, math.Inf(1)
	}
}

// tooLate blocks a start from which work would not end before its calendar closes.
func tooLate(calendar facts.Closed, work float64) test {
	return func(t float64) (bool, float64) {
		_, closes := calendar.At(t)
		if t+work <= closes+facts.Rounding {
			return false, math.Inf(1)
		}
		return true, closes
	}
}

// gapTooShort blocks a start in an earlier gap of a machine, unless that holds a task and the setups on both sides.
func (r *Review) gapTooShort(machine *Resource, task *Task, work float64) test {
	return func(t float64) (bool, float64) {
		before, next := machine.around(t)
		if next == task {
			return false, math.Inf(1)
		}
		if setUp := r.setupAfter(machine, before, task).To; t < setUp-facts.Rounding {
			return true, min(setUp, next.Start)
		}
		free, limit := task.Facts.Closed.End(t, work, false), next.Begin()
		if r.Facts.Changeover != nil {
			limit = next.Start
			if setup := r.Facts.Changeover(task.Row-1, next.Row-1); setup > 0 {
				free = machine.Closed.End(free, setup, false)
			}
		}
		return free > limit+facts.Rounding, next.Start
	}
}

// around gives the last task that has started by a moment, or nil, and the next, of which there must be one.
func (r *Resource) around(t float64) (before, next *Task) {
	k := sort.Search(len(r.Tasks), func(k int) bool { return t < r.Tasks[k].Start-facts.Rounding })
	if k > 0 {
		before = r.Tasks[k-1]
	}
	return before, r.Tasks[k]
}

// earliestSetup is a task's own setup, as early as the machine allows where the problem lets it run ahead.
func (r *Review) earliestSetup(machine *Resource, task *Task) facts.Span {
	if r.Facts.Changeover == nil {
		return task.Facts.Setup
	}
	return r.setupAfter(machine, task.previous, task)
}

// setupAfter is the setup that a task would need right after another, or after none.
func (r *Review) setupAfter(machine *Resource, before, task *Task) facts.Span {
	from, row, length := r.Facts.Now, -1, task.Facts.Setup.Length()
	if before != nil {
		from, row = max(from, before.frees), before.Row-1
	}
	if r.Facts.Changeover != nil {
		length = r.Facts.Changeover(row, task.Row-1)
	}
	if length <= 0 {
		return facts.Span{From: from, To: from}
	}
	return facts.Span{From: from, To: machine.Closed.End(from, length, false)}
}
