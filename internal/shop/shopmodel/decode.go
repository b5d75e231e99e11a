package shopmodel

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// decoding is a solver's point on its way to a plan.
type decoding struct {
	*Formulation
	values []float64
	// placed holds each operation's placement, or nil, and turn its place on its machine.
	placed []*shopdata.Placement
	turn   []int
	links  []link
}

// link makes one operation start some open time after another ends.
type link struct {
	before, after int
	lag           ticks
	open          *calendar.Calendar
}

// Decode gives the schedule of a solver's point.
func (f *Formulation) Decode(values []float64) (problems.Schedule, error) {
	plan, err := f.Plan(values)
	if err != nil {
		return nil, err
	}
	return f.Schedule(plan), nil
}

// Plan reads the modes and the orders, and works out the times again in whole ticks.
func (f *Formulation) Plan(values []float64) (shopdata.Plan, error) {
	if len(values) != f.m.NumVars() {
		return nil, fmt.Errorf("found %d values, expected %d", len(values), f.m.NumVars())
	}
	if v := slices.IndexFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); v >= 0 {
		return nil, fmt.Errorf("%s is %v, expected a finite number", f.m.VarName(f.m.VarAt(v)), values[v])
	}
	d := &decoding{Formulation: f, values: values, placed: make([]*shopdata.Placement, len(f.Ops))}
	d.turn = make([]int, len(f.Ops))
	if err := d.readSlots(); err != nil {
		return nil, err
	}
	d.readPrecedences()
	d.readHandovers()
	for r := range f.resources {
		d.readSequence(r)
	}
	d.push()
	plan := shopdata.Plan{}
	for _, p := range d.placed {
		if p != nil {
			plan = append(plan, *p)
		}
	}
	slices.SortStableFunc(plan, func(a, b shopdata.Placement) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(f.End(a), f.End(b)), d.turn[a.Op]-d.turn[b.Op])
	})
	return plan, nil
}

func isSet(value float64) bool { return value > 0.5 }

// readSlots starts each operation as early as its window allows, unless its time is a decision of its own.
func (d *decoding) readSlots() error {
	for o, step := range d.steps {
		if !isSet(step.taken.Value(d.values)) {
			continue
		}
		k := slices.IndexFunc(step.slots, func(s slot) bool { return isSet(s.chosen.Value(d.values)) })
		if k < 0 {
			return fmt.Errorf("step %d of job %q has no start", d.Ops[o].Step, d.Jobs[d.Ops[o].Job].Name)
		}
		s := step.slots[k]
		start := s.first
		switch waits := waitingPays(d.Data, o, s.mode); {
		case waits && s.delay != (model.Var{}):
			start += ticks(math.Round(min(max(0, s.delay.Value(d.values)*d.unit), float64(s.last-s.first))))
		case !waits && d.kind == Disjunctive:
			start, _ = d.starts(o, s.mode)
		}
		d.placed[o] = &shopdata.Placement{Op: o, Mode: s.number, Start: start}
	}
	return nil
}

func (d *decoding) readPrecedences() {
	for _, p := range d.precedences {
		for _, before := range p.before {
			for _, after := range p.after {
				if d.placed[before] != nil {
					d.links = append(d.links, link{before, after, p.lag + d.Mode(*d.placed[before]).Wait, calendar.Always})
				}
			}
		}
	}
}

func (d *decoding) readHandovers() {
	for pair, gate := range d.handovers {
		if isSet(gate.Value(d.values)) && d.placed[pair[0]] != nil {
			d.links = append(d.links, link{pair[0], pair[1], 0, calendar.Always})
		}
	}
	for _, r := range d.releases {
		if isSet(r.gate.Value(d.values)) {
			d.delay(r.op, r.at)
		}
	}
}

func (d *decoding) readSequence(r int) {
	res := &d.resources[r]
	var ops []int
	for _, c := range res.claims {
		if d.placed[c.op] != nil && isSet(sum(c.slots, one).Value(d.values)) {
			ops = append(ops, c.op)
		}
	}
	slices.SortFunc(ops, d.compare)
	family := res.Family
	for i, o := range ops {
		var setup ticks
		if mode := d.Mode(*d.placed[o]); r < len(d.Machines) {
			setup, family, d.turn[o] = d.Setup(family, mode), mode.Family, i
		}
		if i == 0 {
			d.delay(o, res.Calendar.After(max(res.Free, d.SetupFloor(&d.Ops[o])), setup))
		} else {
			d.links = append(d.links, link{ops[i-1], o, setup, res.Calendar})
		}
	}
}

// compare orders two operations on one resource. The time-indexed model's times are exact, and its binaries only
// break ties. In the disjunctive one, two operations without a binary are steps of one route.
func (d *decoding) compare(a, b int) int {
	if a > b {
		return -d.compare(b, a)
	}
	x, y := *d.placed[a], *d.placed[b]
	if byTime := cmp.Compare(x.Start+d.End(x), y.Start+d.End(y)); byTime != 0 && d.kind == TimeIndexed {
		return byTime
	}
	if order, known := d.orders[[2]int{a, b}]; known {
		return cmp.Compare(0.5, order.Value(d.values))
	}
	return a - b
}

// delay reports whether it had to move an operation.
func (d *decoding) delay(o int, ready ticks) bool {
	p := d.placed[o]
	if p == nil || d.Ops[o].Pinned || ready <= p.Start {
		return false
	}
	p.Start, _ = d.Mode(*p).Calendar.Earliest(ready, d.Mode(*p).Duration, d.Mode(*p).Pausable)
	return true
}

// push makes every link hold. Steps of no time can link in a circle, so there may be no order in which one pass does.
func (d *decoding) push() {
	slices.SortFunc(d.links, func(a, b link) int {
		return cmp.Compare(d.steps[a.after].start.Value(d.values), d.steps[b.after].start.Value(d.values))
	})
	for pass, moved := 0, true; moved && pass <= len(d.Ops); pass++ {
		moved = false
		for _, l := range d.links {
			moved = d.delay(l.after, l.open.After(d.End(*d.placed[l.before]), l.lag)) || moved
		}
	}
}
