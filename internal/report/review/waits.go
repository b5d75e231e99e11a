package review

import (
	"math"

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

// obstacle tells whether its cause keeps a task from starting at a moment, and until when that stays so.
type obstacle struct {
	cause
	at func(t float64) (blocks bool, until float64)
}

// obstacles lists what may keep a task from starting. Where several do, the first counts.
func (r *Review) obstacles(task *Task, work float64) (list []obstacle) {
	add := func(kind causeKind, name string, at func(float64) (bool, float64)) {
		list = append(list, obstacle{cause{kind, name}, at})
	}
	above := func(p Profile, amount, limit float64) func(float64) (bool, float64) {
		return func(t float64) (bool, float64) {
			const rounding = 1e-9
			load, until := p.at(t)
			return load+amount > limit*(1+rounding), until
		}
	}
	machine, worker := r.machines[task.Machine], r.workers[task.Worker]
	if machine != nil {
		add(closed, machine.Name, machine.Closed.At)
	}
	if worker != nil {
		add(workerAway, worker.Name, worker.Closed.At)
	}
	add(closed, "", task.Facts.Closed.At)
	if task.HasSetup() {
		add(changeover, task.Machine, facts.Closed{task.Facts.Setup}.At)
		// Where the start need not follow the setup at once, the machine is the task's own in between.
		add(heldBack, "", facts.Closed{{From: task.Facts.Setup.To, To: math.Inf(1)}}.At)
	}
	if machine != nil {
		add(machineBusy, machine.Name, above(machine.held, 1, 1))
	}
	if worker != nil {
		add(workerBusy, worker.Name, above(worker.held, 1, 1))
	}
	for _, demand := range task.Facts.Demands {
		add(poolFull, demand.Pool, above(r.pools[demand.Pool], demand.Amount, r.Facts.Capacities[demand.Pool]))
	}
	if r.Facts.PowerCap != nil && task.Facts.Power > 0 {
		add(powerCapped, "", above(r.Power, task.Facts.Power, *r.Facts.PowerCap))
	}
	if task.Facts.InOnePiece {
		add(tooLongForShift, "", func(t float64) (bool, float64) {
			_, closes := task.Facts.Closed.At(t)
			if lastStart := closes - work; t+facts.Rounding < lastStart {
				return false, lastStart
			}
			return true, closes
		})
	}
	return list
}

// waitsOf parts the time from ready to a task's start among its causes. A gap that
// is too short for the task counts for the other work that ends the gap.
func (r *Review) waitsOf(task *Task, ready float64) (ws waits) {
	work, unforced := task.Work(), cause{kind: heldBack}
	if task.Facts.Pinned {
		unforced.kind = pinned
	}
	needed := work + r.Facts.Closed[task.Machine].OpenTime(task.Facts.Setup)
	obstacles, gap := r.obstacles(task, work), 0.0
	for t := ready; t < task.Start-facts.Rounding; {
		blocker, until := firstBlocking(obstacles, t)
		until = min(until, task.Start)
		switch {
		case blocker == nil:
			gap += until - t
		case blocker.isQueue() && gap < needed:
			ws.add(blocker.cause, gap+until-t)
			gap = 0
		case blocker.isQueue():
			ws.add(unforced, gap)
			gap = 0
			fallthrough
		default:
			ws.add(blocker.cause, until-t)
		}
		t = until
	}
	ws.add(unforced, gap)
	return ws
}

// firstBlocking gives nil if nothing blocks at t. Its answer holds until the moment that it gives, which is after t.
func firstBlocking(obstacles []obstacle, t float64) (*obstacle, float64) {
	until := math.Inf(1)
	for i := range obstacles {
		blocks, changes := obstacles[i].at(t)
		until = min(until, changes)
		if blocks {
			return &obstacles[i], until
		}
	}
	return nil, until
}
