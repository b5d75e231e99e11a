// Package shopcp states the shop for the prover.
package shopcp

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

type ticks = prover.Ticks

const none = shopdata.None

const offGrid = "its times have no common step that is long enough to count in"

// New states an instance. One that is plainly too large costs no more than counting its steps.
func New(inst *shop.Instance) *cpmodel.Translation {
	t := whole(inst)
	t.InParts = func(schedule problems.Schedule, settings prover.Settings) (cpmodel.Improver, error) {
		d := shopdata.New(inst)
		if d.Clock.Rounded {
			return nil, errors.New(offGrid)
		}
		plan, err := d.Read(schedule)
		return newWindows(d, plan, settings), err
	}
	return t
}

func whole(inst *shop.Instance) *cpmodel.Translation {
	if size := prover.LeastSize(countSteps(inst)); size > prover.MaxSize {
		return &cpmodel.Translation{Estimate: size}
	}
	d := shopdata.New(inst)
	horizon, safe := d.SafeHorizon()
	if d.Clock.Rounded || !countable(d, horizon) {
		return &cpmodel.Translation{Refusal: offGrid}
	}
	t := translate(d, horizon)
	if !safe {
		t.Ceiling = new(leastCostBeyond(d, horizon))
	}
	if gainsOffTheGrid(d) {
		t.Caveat = fmt.Sprintf("the prover's bound is for plans whose times are multiples of %.6g, like the instance's; "+
			"a step that ends an instant away from a pause might save a little more", d.Clock.Time(1))
	}
	t.Read = func(schedule problems.Schedule) (*prover.Solution, error) {
		plan, err := d.Read(schedule)
		return t.solution(plan), err
	}
	t.Write = func(solution *prover.Solution) problems.Schedule { return d.Schedule(t.plan(solution)) }
	return &t.Translation
}

// countSteps is at most the number of operations that are not history.
func countSteps(inst *shop.Instance) int {
	count := -len(inst.Fixed)
	for _, order := range inst.Orders() {
		for i, way := range order.Ways {
			if i == 0 || way.Route == order.Ways[0].Route && way.Step != order.Ways[i-1].Step {
				count++
			}
		}
	}
	return max(0, count)
}

// countable reports whether the horizon, the dates and all work in a row stay within the prover's range of times.
func countable(d *shopdata.Data, horizon ticks) bool {
	latest, inARow := max(horizon, d.HistoryEnd), 0.0
	for _, op := range d.Ops {
		latest = max(latest, op.Release)
		for _, mode := range op.Modes {
			inARow += float64(mode.Duration + mode.Wait)
		}
	}
	for _, job := range d.Jobs {
		if job.EarlinessWeight > 0 {
			latest = max(latest, job.Due)
		}
		for _, link := range job.Before {
			inARow += float64(link.Lag) * float64(len(job.Routes)*len(d.Jobs[link.Job].Routes))
		}
	}
	return 2*float64(latest)+inARow <= float64(prover.MaxHorizon)
}

// leastCostBeyond is at most the objective of any plan that ends after a time. There is no tariff then.
func leastCostBeyond(d *shopdata.Data, horizon ticks) float64 {
	least := math.Inf(1)
	// Where a job goes on in history, an operation can end late without making it so.
	if slices.ContainsFunc(d.Ops, func(op shopdata.Op) bool { return op.Next == none && !d.EndsJob(&op) }) {
		least = 0
	}
	for _, job := range d.Jobs {
		job.EarlinessWeight = 0
		if job.Deadline > horizon {
			least = min(least, d.JobCost(&job, horizon))
		}
	}
	return d.HistoryCost + d.MakespanWeight*float64(horizon) + max(0, least)
}

// gainsOffTheGrid reports whether a plan between the ticks could be cheaper. That takes a reason to be late,
// and a limit that cannot be reached: an end just after a pause, or a step of no length just before one.
func gainsOffTheGrid(d *shopdata.Data) bool {
	early := func(job shopdata.Job) bool { return job.EarlinessWeight > 0 }
	mayWait := d.Tariff != nil || slices.ContainsFunc(d.Jobs, early)
	for _, op := range d.Ops {
		endsEarly := early(d.Jobs[op.Job]) && d.EndsJob(&op)
		for _, mode := range op.Modes {
			if !mode.Calendar.IsAlwaysOpen() && (endsEarly && mode.Pausable || mayWait && mode.Duration == 0) {
				return true
			}
		}
	}
	return false
}

// solution gives a plan's options and times. The tasks that end jobs need none.
func (t *translation) solution(plan shopdata.Plan) *prover.Solution {
	s := &prover.Solution{Starts: make([]ticks, len(t.Tasks)), Ends: make([]ticks, len(t.Tasks))}
	for _, costs := range t.Choices {
		s.Options = append(s.Options, len(costs)-1) // the option of an operation that is absent
	}
	// A job's first operation comes last, since the others of its route may share its choice.
	slices.SortStableFunc(plan, func(a, b shopdata.Placement) int { return cmp.Compare(b.Op, a.Op) })
	for _, p := range plan {
		task := &t.Tasks[p.Op]
		s.Options[task.Choice], s.Starts[p.Op], s.Ends[p.Op] = task.Modes[p.Mode].Option, p.Start, t.data.End(p)
	}
	return s
}

// plan lists the machines' operations in their order, and then the others.
func (t *translation) plan(s *prover.Solution) (plan shopdata.Plan) {
	place := func(o int) (shopdata.Placement, bool) {
		task := &t.Tasks[o]
		m := slices.IndexFunc(task.Modes, func(mode prover.Mode) bool { return mode.Option == s.Options[task.Choice] })
		return shopdata.Placement{Op: o, Mode: m % len(t.data.Ops[o].Modes), Start: s.Starts[o]}, m >= 0
	}
	for _, sequence := range s.Sequences[:len(t.data.Machines)] {
		for _, o := range sequence {
			p, _ := place(o)
			plan = append(plan, p)
		}
	}
	for o := range t.data.Ops {
		if p, present := place(o); present && t.data.Mode(p).Machine == none {
			plan = append(plan, p)
		}
	}
	slices.SortStableFunc(plan, func(a, b shopdata.Placement) int { return cmp.Compare(a.Start, b.Start) })
	return plan
}
