package shopcp

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
)

const (
	// A window gets windowRounds of the prover, some ten milliseconds. The next frees more
	// operations if that was enough for a proof, and else fewer.
	windowRounds, firstWindow, windowGrowth = 10, 12, 1.05
	// leastWindow still lets operations change places.
	leastWindow = 4
)

// windows improves a plan of any size by solving small parts of it again, while all else stays where it is.
type windows struct {
	data     *shopdata.Data
	settings prover.Settings
	random   *rand.Rand
	// plan is in order of time, and places holds each operation's index in it, or none.
	plan   shopdata.Plan
	places []int
	cost   float64
	size   float64
}

func newWindows(d *shopdata.Data, plan shopdata.Plan, settings prover.Settings) *windows {
	w := &windows{data: d, settings: settings, random: rand.New(rand.NewPCG(settings.Seed, 0)), size: firstWindow}
	w.adopt(plan, d.Cost(plan))
	return w
}

func (w *windows) adopt(plan shopdata.Plan, cost float64) {
	w.plan, w.cost, w.places = plan, cost, slices.Repeat([]int{none}, len(w.data.Ops))
	for at, p := range plan {
		w.places[p.Op] = at
	}
}

// Schedule is the best so far.
func (w *windows) Schedule() problems.Schedule { return w.data.Schedule(w.plan) }

// Step solves one window.
func (w *windows) Step() {
	if len(w.plan) == 0 {
		return
	}
	part := w.cut(w.random.IntN(len(w.plan)))
	if !countable(&part.Data, part.Horizon) {
		return
	}
	t := translate(&part.Data, part.Horizon)
	proven := false
	if t.Size() <= prover.MaxSize {
		p, known := prover.New(&t.Model, w.settings), t.solution(slices.Clone(part.plan))
		known.Cost = part.Cost(part.plan) - t.Offset
		p.Offer(known)
		for round := 0; round < windowRounds && !p.Done(); round++ {
			p.CloseGap()
		}
		proven = p.Done()
		if p.Best() != known {
			w.merge(part, t.plan(p.Best()))
		}
	}
	if proven {
		w.size = min(w.size*windowGrowth, float64(len(w.plan)))
	} else {
		w.size = max(w.size/windowGrowth, leastWindow)
	}
}

// merge puts a window's new plan in the place of its old one, unless the whole would cost more.
func (w *windows) merge(part *window, solved shopdata.Plan) {
	plan := append(make(shopdata.Plan, 0, len(w.plan)), w.plan[:part.first]...)
	replaced := map[int]bool{}
	for _, p := range solved {
		if own := part.origins[p.Op]; own.free || part.Mode(p).Machine != none {
			plan = append(plan, shopdata.Placement{Op: w.plan[own.place].Op, Mode: own.modes[p.Mode], Start: p.Start})
			replaced[own.place] = true
		}
	}
	for at := part.first; at < len(w.plan); at++ {
		if !replaced[at] {
			plan = append(plan, w.plan[at])
		}
	}
	slices.SortStableFunc(plan[part.first:], func(a, b shopdata.Placement) int { return cmp.Compare(a.Start, b.Start) })
	if cost := w.data.Cost(plan); cost <= w.cost {
		w.adopt(plan, cost)
	}
}

// window is a small shop in which each job is one operation of the large one. It has the operations that
// are free to move, and those that stand in their way. All that came before is its history.
type window struct {
	shopdata.Data
	plan    shopdata.Plan
	origins []origin
	// first is the place of the first free operation. They run on some machines, and from one time to another.
	first    int
	machines map[int]bool
	from, to ticks
}

// origin finds a window's operation and its modes in the whole plan.
type origin struct {
	place int
	modes []int
	free  bool
}

// cut frees the next operations from a place on that run on the machines which its job can use.
func (w *windows) cut(first int) *window {
	d := w.data
	part := &window{Data: *d, first: first, from: w.plan[first].Start, machines: w.machinesNear(w.plan[first].Op)}
	part.Jobs, part.Ops, part.History = nil, nil, slices.Clone(d.History)
	part.Machines, part.Workers = slices.Clone(d.Machines), slices.Clone(d.Workers)
	free := map[int]int{} // from a place to its number in the window
	for at := first; at < len(w.plan) && len(free) < int(w.size); at++ {
		if p := w.plan[at]; part.machines[d.Mode(p).Machine] {
			free[at], part.to = len(free), max(part.to, d.End(p))
			part.origins = append(part.origins, origin{place: at, free: true})
		}
	}
	part.Horizon = part.to
	workers := map[int]bool{}
	for i := range part.origins {
		for _, mode := range w.addFree(part, i, free).Modes {
			workers[mode.Worker] = mode.Worker != none
		}
	}
	w.addOthers(part, free, workers)
	return part
}

// machinesNear holds none too, for the work that needs no machine.
func (w *windows) machinesNear(o int) map[int]bool {
	op, machines := &w.data.Ops[o], map[int]bool{none: true}
	for _, other := range w.data.Jobs[op.Job].Routes[op.Route].Ops {
		for _, mode := range w.data.Ops[other].Modes {
			machines[mode.Machine] = true
		}
	}
	return machines
}

func (part *window) add(job shopdata.Job, op shopdata.Op, p shopdata.Placement) *shopdata.Op {
	p.Op, op.Job, op.Route, op.Prev, op.Next = len(part.Ops), len(part.Jobs), 0, none, none
	job.Routes = []shopdata.Route{{Ops: []int{p.Op}, First: p.Op, Last: p.Op}}
	part.Jobs, part.Ops, part.plan = append(part.Jobs, job), append(part.Ops, op), append(part.plan, p)
	return &part.Ops[p.Op]
}

// addFree lets an operation move between those that it waits for and those that wait for it.
func (w *windows) addFree(part *window, i int, free map[int]int) *shopdata.Op {
	d, own := w.data, &part.origins[i]
	p := w.plan[own.place]
	op, job := d.Ops[p.Op], shopdata.Job{Due: calendar.Forever, Deadline: part.to}
	if whole := &d.Jobs[op.Job]; d.EndsJob(&op) {
		job.Due, job.Deadline = whole.Due, min(part.to, whole.Deadline)
		job.TardinessWeight, job.EarlinessWeight = whole.TardinessWeight, whole.EarlinessWeight
	}
	op.Release, op.Modes = max(op.Release, part.from), nil
	for m, mode := range d.Ops[p.Op].Modes {
		// The wait is the lag of a precedence here, which cannot depend on the mode.
		if part.machines[mode.Machine] && mode.Wait == d.Mode(p).Wait {
			op.Modes, own.modes = append(op.Modes, mode), append(own.modes, m)
		}
	}
	before, after := w.neighbours(p)
	for _, link := range before {
		if other, isFree := free[link.place]; isFree {
			job.Before = append(job.Before, shopdata.Link{Job: other, Lag: link.lag})
		} else {
			op.Release = max(op.Release, d.End(w.plan[link.place])+link.lag)
		}
	}
	for _, link := range after {
		if _, isFree := free[link.place]; !isFree {
			job.Deadline = min(job.Deadline, w.plan[link.place].Start-link.lag)
		}
	}
	return part.add(job, op, shopdata.Placement{Mode: slices.Index(own.modes, p.Mode), Start: p.Start})
}

type neighbour struct {
	place int
	lag   ticks
}

// neighbours finds what a placement directly waits for, and what directly waits for it.
func (w *windows) neighbours(p shopdata.Placement) (before, after []neighbour) {
	d := w.data
	op, job := &d.Ops[p.Op], &d.Jobs[d.Ops[p.Op].Job]
	if op.Prev != none {
		before = append(before, neighbour{w.places[op.Prev], d.Mode(w.plan[w.places[op.Prev]]).Wait})
	}
	if op.Next != none {
		after = append(after, neighbour{w.places[op.Next], d.Mode(p).Wait})
	}
	for _, link := range job.Before {
		for _, route := range d.Jobs[link.Job].Routes {
			if job.Routes[op.Route].First == p.Op && w.places[route.Last] != none {
				before = append(before, neighbour{w.places[route.Last], link.Lag})
			}
		}
	}
	for _, link := range job.After {
		for _, route := range d.Jobs[link.Job].Routes {
			if job.Routes[op.Route].Last == p.Op && w.places[route.First] != none {
				after = append(after, neighbour{w.places[route.First], link.Lag})
			}
		}
	}
	return before, after
}

// addOthers has the operations that are not free hold their resources and pools. The first
// on each machine after the window is there too, since its setup depends on the window's last.
func (w *windows) addOthers(part *window, free map[int]int, workers map[int]bool) {
	d, passed := w.data, map[int]bool{}
	for at, p := range w.plan {
		if _, isFree := free[at]; isFree {
			continue
		}
		mode, end := *d.Mode(p), d.End(p)
		part.HistoryEnd = max(part.HistoryEnd, end)
		if end > part.from && p.Start < part.to {
			past := shopdata.Past{Start: p.Start, End: end, Mode: mode, Demands: d.Ops[p.Op].Demands}
			part.History = append(part.History, past)
		}
		onMachine := mode.Machine != none && part.machines[mode.Machine] && !passed[mode.Machine]
		switch {
		case at < part.first:
			part.addPast(&mode, end)
		case onMachine || p.Start <= part.to && workers[mode.Worker]:
			mode.Power = 0 // it draws that as history
			if !onMachine {
				mode.Machine = none
			}
			passed[mode.Machine], part.Horizon = p.Start > part.to, max(part.Horizon, end)
			part.origins = append(part.origins, origin{place: at, modes: []int{p.Mode}})
			op := shopdata.Op{Release: p.Start, Modes: []shopdata.Mode{mode}, Pinned: d.Ops[p.Op].Pinned, Pin: p.Start}
			part.add(shopdata.Job{Due: calendar.Forever, Deadline: end}, op, shopdata.Placement{Start: p.Start})
		}
	}
}

func (part *window) addPast(mode *shopdata.Mode, end ticks) {
	if mode.Machine != none {
		part.Machines[mode.Machine].Free, part.Machines[mode.Machine].Family = end, mode.Family
	}
	if mode.Worker != none {
		part.Workers[mode.Worker].Free = max(part.Workers[mode.Worker].Free, end)
	}
}
