package shopdata

import (
	"cmp"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// matches reports whether a mode has the machine and the worker that a fixed row names, if it names them.
func (b *builder) matches(mode Mode, row shop.Fixed) bool {
	machine, worker := b.names(&mode)
	return cmp.Or(row.Machine, machine) == machine && cmp.Or(row.Worker, worker) == worker
}

// pin leaves an operation the modes that can keep its fixed row.
func (b *builder) pin(op *Op, row shop.Fixed) {
	op.Pinned, op.Pin = true, b.Clock.Floor(row.Start)
	op.Modes = keepIfAny(op.Modes, func(mode Mode) bool { return b.matches(mode, row) })
	op.Modes = keepIfAny(op.Modes, func(mode Mode) bool {
		start, end := mode.Calendar.Earliest(op.Pin, mode.Duration, mode.Pausable)
		const writtenPrecision = 2e-6
		miss := b.Clock.Time(end) - valueOr(row.End, b.Clock.Time(end))
		return start == op.Pin && max(miss, -miss) <= writtenPrecision
	})
}

// pastMode has the row's machine and worker, or else those of the only way that fits it. All else
// comes from the first way that fits, or else has its machine, or else its worker, or else exists.
func (b *builder) pastMode(row shop.Fixed, modes []Mode) Mode {
	modes = keepIfAny(modes, func(mode Mode) bool {
		machine, worker := b.names(&mode)
		return machine == row.Machine && worker == row.Worker
	})
	modes = keepIfAny(modes, func(mode Mode) bool { return b.matches(mode, shop.Fixed{Machine: row.Machine}) })
	modes = keepIfAny(modes, func(mode Mode) bool { return b.matches(mode, shop.Fixed{Worker: row.Worker}) })
	if len(modes) == 1 && b.matches(modes[0], row) {
		return modes[0]
	}
	machine, _ := b.names(&modes[0])
	return b.on(modes[0], cmp.Or(row.Machine, machine), row.Worker)
}

func (b *builder) addHistory(row shop.Fixed, route string, op *Op) Past {
	past := Past{Start: b.Clock.Floor(row.Start), Mode: b.pastMode(row, op.Modes), Demands: op.Demands}
	machine, worker := b.names(&past.Mode)
	past.End = past.Mode.Calendar.After(past.Start, past.Mode.Duration)
	if row.End != nil {
		past.End = b.Clock.Floor(*row.End)
	}
	past.Task = problems.Task{
		Job: row.Job, Route: route, Step: op.Step, Machine: machine, Worker: worker,
		SetupStart: row.Start, Start: row.Start, End: valueOr(row.End, b.Clock.Time(past.End)),
	}
	b.History = append(b.History, past)
	return past
}

// startFromHistory leaves each machine set up for the family that it started last. A tie goes to the
// later end, and then to the later row.
func (b *builder) startFromHistory(fixed []shop.Fixed) {
	rows := make(map[shop.Fixed]int, len(fixed))
	for i, row := range fixed {
		rows[shop.Fixed{Job: row.Job, Step: cmp.Or(row.Step, 1)}] = i
	}
	rowOf := func(past Past) int { return rows[shop.Fixed{Job: past.Task.Job, Step: past.Task.Step}] }
	slices.SortFunc(b.History, func(x, y Past) int {
		return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.End, y.End), rowOf(x)-rowOf(y))
	})
	for _, past := range b.History {
		b.HistoryEnd = max(b.HistoryEnd, past.End)
		b.HistoryCost += b.Energy(&past.Mode, past.Start, past.End)
		if m := past.Mode.Machine; m != None {
			b.Machines[m].Free, b.Machines[m].Family = max(b.Machines[m].Free, past.End), past.Mode.Family
		}
		if w := past.Mode.Worker; w != None {
			b.Workers[w].Free = max(b.Workers[w].Free, past.End)
		}
	}
}
