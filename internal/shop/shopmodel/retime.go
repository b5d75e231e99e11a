package shopmodel

import (
	"cmp"
	"slices"

	"example.com/milp/internal/shop/shopdata"
)

// timing is a shop in which a plan is placed one operation after another.
type timing struct {
	*shopdata.Data
	placed            []*shopdata.Placement
	machines, workers []shopdata.Resource
	loads             []load
}

// load is what may still hold a capacity after the last start on it.
type load struct {
	capacity
	lastStart ticks
	holds     []hold
}

type hold struct {
	end    ticks
	amount float64
}

// Retime keeps a plan's modes and its order of starts on everything that is shared, and starts each operation as early
// as it can, or no earlier than before if waiting may pay. It gives nil if the order breaks a rule.
func Retime(d *shopdata.Data, plan shopdata.Plan) shopdata.Plan {
	return placeInOrder(d, inOrderOfTime(d, plan), false)
}

// Dispatch gives a plan whose cost limits the windows of a model, or nil. It takes each job's first route, the
// operations by their earliest starts, and for each the mode that ends first. The checker must still pass it.
func Dispatch(d *shopdata.Data) shopdata.Plan {
	plan, heads, lasts := shopdata.Plan{}, Until(d, d.Horizon).EarliestStarts(), make([]ticks, len(d.Jobs))
	for j, job := range d.Jobs {
		for _, link := range job.Before {
			lasts[j] = max(lasts[j], lasts[link.Job])
		}
		for _, o := range job.Routes[0].Ops {
			lasts[j] = max(lasts[j], heads[o])
			plan, heads[o] = append(plan, shopdata.Placement{Op: o, Start: d.Ops[o].Pin}), lasts[j]
		}
	}
	slices.SortStableFunc(plan, func(a, b shopdata.Placement) int { return cmp.Compare(heads[a.Op], heads[b.Op]) })
	return placeInOrder(d, plan, true)
}

func placeInOrder(d *shopdata.Data, plan shopdata.Plan, anyMode bool) shopdata.Plan {
	t := timing{
		Data: d, placed: make([]*shopdata.Placement, len(d.Ops)),
		machines: slices.Clone(d.Machines), workers: slices.Clone(d.Workers),
	}
	for _, c := range capacities(d) {
		l := load{capacity: c}
		for _, past := range d.History {
			l.holds = append(l.holds, hold{past.End, c.share(past.Demands, &past.Mode)})
		}
		t.loads = append(t.loads, l)
	}
	for i, p := range plan {
		best := t.earliest(p)
		for p.Mode = 1; anyMode && p.Mode < len(d.Ops[p.Op].Modes); p.Mode++ {
			if other := t.earliest(p); d.End(other) < d.End(best) {
				best = other
			}
		}
		plan[i] = best
		if !t.place(&plan[i]) {
			return nil
		}
	}
	return inOrderOfTime(d, plan)
}

func inOrderOfTime(d *shopdata.Data, plan shopdata.Plan) shopdata.Plan {
	plan = append(shopdata.Plan{}, plan...)
	slices.SortStableFunc(plan, func(a, b shopdata.Placement) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(min(1, d.Mode(a).Duration), min(1, d.Mode(b).Duration)))
	})
	return plan
}

// earliest moves a placement to its first start behind all that is placed.
func (t *timing) earliest(p shopdata.Placement) shopdata.Placement {
	op, mode := &t.Ops[p.Op], t.Mode(p)
	ready := t.jobReady(p.Op)
	if op.Pinned || waitingPays(t.Data, p.Op, mode) {
		ready = max(ready, p.Start)
	}
	if m := mode.Machine; m != none {
		machine := &t.machines[m]
		ready = max(ready, machine.Calendar.After(max(machine.Free, t.SetupFloor(op)), t.Setup(machine.Family, mode)))
	}
	if w := mode.Worker; w != none {
		ready = max(ready, t.workers[w].Free)
	}
	t.forEachLoad(op, mode, func(l *load, amount float64) { ready = max(ready, l.firstRoom(amount)) })
	p.Start, _ = mode.Calendar.Earliest(ready, mode.Duration, mode.Pausable)
	return p
}

// place reports whether a placement keeps its pin, its deadline and the horizon.
func (t *timing) place(p *shopdata.Placement) bool {
	op, mode, start, end := &t.Ops[p.Op], t.Mode(*p), p.Start, t.End(*p)
	t.placed[p.Op] = p
	if m := mode.Machine; m != none {
		t.machines[m].Free, t.machines[m].Family = end, mode.Family
	}
	if w := mode.Worker; w != none {
		t.workers[w].Free = end
	}
	t.forEachLoad(op, mode, func(l *load, amount float64) {
		l.holds = slices.DeleteFunc(l.holds, func(h hold) bool { return h.end <= start })
		l.lastStart, l.holds = start, append(l.holds, hold{end, amount})
	})
	return end <= t.Horizon && (!op.Pinned || start == op.Pin) &&
		(!t.EndsJob(op) || end <= t.Jobs[op.Job].Deadline)
}

// jobReady is past the horizon if an operation comes before one that it waits for.
func (t *timing) jobReady(o int) ticks {
	ready := t.Ops[o].Release
	if prev := t.Ops[o].Prev; prev != none {
		if t.placed[prev] == nil {
			return t.Horizon + 1
		}
		ready = max(ready, readyAfter(t.Data, *t.placed[prev]))
	}
	for _, link := range linksTo(t.Data, o) {
		last := lastPlaced(t.Data, t.placed, link.Job)
		if last == nil {
			return t.Horizon + 1
		}
		ready = max(ready, t.End(*last)+link.Lag)
	}
	return ready
}

func (t *timing) forEachLoad(op *shopdata.Op, mode *shopdata.Mode, visit func(l *load, amount float64)) {
	for k := range t.loads {
		if amount := t.loads[k].share(op.Demands, mode); amount > 0 && mode.Duration > 0 {
			visit(&t.loads[k], amount)
		}
	}
}

// firstRoom is the first moment, from the last start on, at which an amount fits.
func (l *load) firstRoom(amount float64) ticks {
	slices.SortFunc(l.holds, func(a, b hold) int { return cmp.Compare(b.end, a.end) })
	for _, h := range l.holds {
		amount += h.amount
		if shopdata.Exceeds(amount, l.limit) {
			return max(l.lastStart, h.end)
		}
	}
	return l.lastStart
}

func readyAfter(d *shopdata.Data, p shopdata.Placement) ticks { return d.End(p) + d.Mode(p).Wait }

// linksTo lists the precedences that bind an operation.
func linksTo(d *shopdata.Data, o int) []shopdata.Link {
	if job := &d.Jobs[d.Ops[o].Job]; job.Routes[d.Ops[o].Route].First == o {
		return job.Before
	}
	return nil
}

// lastPlaced is the placement that ends a job, or nil.
func lastPlaced(d *shopdata.Data, placed []*shopdata.Placement, job int) *shopdata.Placement {
	for _, route := range d.Jobs[job].Routes {
		if p := placed[route.Last]; p != nil {
			return p
		}
	}
	return nil
}
