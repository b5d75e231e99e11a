package shopcp

import (
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/shop/shopdata"
)

// countSlots is at least the number of the modes' slots: a start and an end each pass every closure and price.
func (t *translation) countSlots() (count int) {
	closures := map[*calendar.Calendar]int{}
	for _, op := range t.data.Ops {
		for _, mode := range op.Modes {
			if _, known := closures[mode.Calendar]; !known {
				beyond := func(closed calendar.Span) bool { return closed.To < t.data.Now || closed.From > t.horizon }
				closures[mode.Calendar] = len(slices.DeleteFunc(mode.Calendar.Closed(), beyond))
			}
			count += 1 + 2*closures[mode.Calendar]
			if tariff := t.data.Tariff; tariff != nil && mode.Power > 0 {
				count += 2 * (tariff.Period(t.horizon) - tariff.Period(min(op.Release, t.horizon)))
			}
		}
	}
	return count
}

// addSlots leaves no cost negative: a task's least goes to its options, and a choice's least to the offset.
func (t *translation) addSlots() {
	for o := range t.data.Ops {
		op, task, least := &t.data.Ops[o], &t.Tasks[o], math.Inf(1)
		for i := range task.Modes {
			task.Modes[i].Slots = t.slots(op, &op.Modes[i%len(op.Modes)])
			for _, slot := range task.Modes[i].Slots {
				least = min(least, slot.Cost, slot.Cost+slot.Slope*float64(slot.To-slot.From))
			}
		}
		for i, mode := range task.Modes {
			if mode.Slots == nil {
				task.Modes[i].Slots = []prover.Slot{{From: 1, To: 0, Length: mode.Duration}}
				continue
			}
			for k := range mode.Slots {
				mode.Slots[k].Cost -= least
			}
			t.Choices[task.Choice][mode.Option] += least
		}
	}
	for _, costs := range t.Choices {
		least := slices.Min(costs)
		for i := range costs {
			costs[i] -= least
		}
		t.Offset += least
	}
}

// starts gives the range of a mode's starts, and its last end.
func (t *translation) starts(op *shopdata.Op, mode *shopdata.Mode) (first, last, deadline ticks) {
	d := t.data
	first, last, deadline = op.Release, t.horizon, t.horizon
	if mode.Machine != none {
		first = max(first, d.Machines[mode.Machine].Free)
	}
	if mode.Worker != none {
		first = max(first, d.Workers[mode.Worker].Free)
	}
	if op.Pinned {
		first, last = max(first, op.Pin), op.Pin
	}
	if d.EndsJob(op) {
		deadline = min(deadline, d.Jobs[op.Job].Deadline)
	}
	overfills := func(demand prover.Demand) bool { return shopdata.Exceeds(demand.Share, 1) }
	if mode.Duration > 0 && slices.ContainsFunc(t.demands(op.Demands, mode), overfills) {
		last = -1
	}
	return first, last, deadline
}

// slots cuts a mode's starts wherever its start or its end meets a closure or a change of price.
func (t *translation) slots(op *shopdata.Op, mode *shopdata.Mode) (slots []prover.Slot) {
	open, tariff := mode.Calendar, t.data.Tariff
	for from, last, deadline := t.starts(op, mode); ; from = slots[len(slots)-1].To + 1 {
		start, end := open.Earliest(from, mode.Duration, mode.Pausable)
		room := min(last-start, deadline-end, open.Window(start).To-1-start)
		if room < 0 {
			break
		}
		slot := prover.Slot{From: start, Length: end - start}
		if mode.Duration > 0 {
			room = min(room, open.Window(end-1).To-end)
		}
		if tariff != nil && mode.Power > 0 && mode.Duration > 0 {
			room = min(room, untilNextPrice(tariff, start), untilNextPrice(tariff, end))
			slot.Cost = t.data.Energy(mode, start, end)
			slot.Slope = mode.Power * (tariff.Prices[tariff.Period(end)] - tariff.Prices[tariff.Period(start)])
		}
		slot.To = start + room
		slots = append(slots, slot)
	}
	return slots
}

func untilNextPrice(tariff *shopdata.Tariff, at ticks) ticks {
	if next := tariff.Period(at) + 1; next < len(tariff.Starts) {
		return tariff.Starts[next] - at
	}
	return calendar.Forever
}

// setupSlots times a setup from each moment at which an operation can end: an open one, or the start of a closure.
func setupSlots(open *calendar.Calendar, time, from, horizon ticks) (slots []prover.Slot) {
	for slots == nil || from <= horizon {
		window := open.Window(from - 1)
		from = max(from, window.From)
		end := open.After(from, time)
		room := max(0, min(window.To-from, open.Window(end-1).To-end, horizon-from))
		slots = append(slots, prover.Slot{From: from, To: from + room, Length: end - from})
		from += room + 1
	}
	return slots
}
