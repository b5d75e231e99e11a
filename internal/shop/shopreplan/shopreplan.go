// Package shopreplan keeps a shop's new plan close to its old one, and tells how the two differ.
package shopreplan

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"example.com/milp/internal/shop/factorysearch"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

const (
	// sameTime is how far two times may differ that were written to six decimals.
	sameTime = 2e-6
	// sameCost is the share by which rounding lets two sums of the same costs differ.
	sameCost = 1e-9
	// leastSettling is granted even after the time limit. It is enough for a week's plan.
	leastSettling = 200 * time.Millisecond
)

// Planner holds an instance with what it must keep, and the old schedule.
type Planner struct {
	*shop.Instance
	data *shopdata.Data
	old  shopdata.Plan
	// Start is the valid schedule that is closest to the old one, or nil.
	Start problems.Schedule
}

type stepKey struct {
	job  string
	step int
}

func keyOf(task problems.Task) stepKey { return stepKey{task.Job, cmp.Or(task.Step, 1)} }

// New takes a valid instance.
func New(inst *shop.Instance, old problems.Schedule) *Planner {
	p := &Planner{Instance: inst}
	if inst.Obstacle() != "" {
		return p
	}
	p.data = shopdata.New(inst)
	p.old = p.data.ReadKnown(old)
	// Someone else's plan may lie between the ticks, and be better there.
	asItWas, begun := p.data.Schedule(nil), map[stepKey]bool{}
	for _, task := range asItWas {
		begun[keyOf(task)] = true
	}
	for _, task := range old {
		if !begun[keyOf(task)] {
			asItWas = append(asItWas, task)
		}
	}
	p.Start, _ = p.firstOfTheBest(p.data.Schedule(factorysearch.Repair(p.data, p.old)), asItWas)
	return p
}

// Settle gives a schedule that is no worse than a valid one, and in which nothing has moved without gain. It reports
// false if the context has ended before every step was tried.
func (p *Planner) Settle(ctx context.Context, found problems.Schedule) (problems.Schedule, problems.Evaluation, bool) {
	began, complete := time.Now(), true
	restored := factorysearch.Restore(p.data, p.old, p.data.ReadKnown(found), func() bool {
		complete = ctx.Err() == nil || time.Since(began) < leastSettling
		return !complete
	})
	schedule, verdict := p.firstOfTheBest(p.Start, p.data.Schedule(restored), found)
	return schedule, verdict, complete
}

// firstOfTheBest gives nil if no schedule is valid.
func (p *Planner) firstOfTheBest(schedules ...problems.Schedule) (best problems.Schedule, least problems.Evaluation) {
	for _, schedule := range schedules {
		if schedule == nil {
			continue
		}
		verdict := p.Check(schedule)
		if verdict.Valid() && (best == nil || verdict.Objective < least.Objective-sameCost*math.Abs(least.Objective)) {
			best, least = schedule, verdict
		}
	}
	return best, least
}

// Compare fills in how a valid schedule differs from the old one, and gives the fixed rows as it has them.
func (p *Planner) Compare(replan *problems.Replan, old, schedule problems.Schedule) {
	was, fixed := make(map[stepKey]problems.Task, len(old)), map[stepKey]int{}
	for _, task := range old {
		was[keyOf(task)] = task
	}
	replan.Fixed = make(problems.Schedule, len(p.Fixed))
	for i, row := range p.Fixed {
		fixed[stepKey{row.Job, cmp.Or(row.Step, 1)}] = i
	}
	for _, task := range schedule {
		if i, isFixed := fixed[keyOf(task)]; isFixed {
			replan.Fixed[i] = task
		}
		if before, known := was[keyOf(task)]; known && task.Start >= p.Now && hasMoved(before, task) {
			replan.Moved = append(replan.Moved, problems.Move{From: before, To: task})
		}
	}
	slices.SortStableFunc(replan.Moved, func(a, b problems.Move) int {
		return cmp.Compare(min(a.From.Start, a.To.Start), min(b.From.Start, b.To.Start))
	})
	p.compareJobs(replan, old, schedule)
}

// hasMoved reports whether a step has another start, route, machine or worker.
func hasMoved(from, to problems.Task) bool {
	return math.Abs(from.Start-to.Start) > sameTime || cmp.Or(from.Route, to.Route) != to.Route ||
		from.Machine != to.Machine || from.Worker != to.Worker
}

func (p *Planner) compareJobs(replan *problems.Replan, old, schedule problems.Schedule) {
	before, after := lastSteps(old), lastSteps(schedule)
	for _, order := range p.Orders() {
		late := problems.LateJob{Job: order.Job, Due: order.Due, End: after[order.Job].End}
		last, planned := before[order.Job]
		if planned {
			late.OldEnd = &last.End
		} else {
			replan.Added = append(replan.Added, order.Job)
		}
		if late.End > late.Due+sameTime && (!planned || last.End <= late.Due+sameTime) {
			replan.BecameLate = append(replan.BecameLate, late)
		}
		delete(before, order.Job)
	}
	slices.SortStableFunc(replan.BecameLate, func(a, b problems.LateJob) int {
		return cmp.Compare(b.End-b.Due, a.End-a.Due)
	})
	for job, last := range before {
		if last.End > p.Now+sameTime {
			replan.Cancelled = append(replan.Cancelled, job)
		}
	}
	slices.Sort(replan.Cancelled)
}

func lastSteps(schedule problems.Schedule) map[string]problems.Task {
	lasts := map[string]problems.Task{}
	for _, task := range schedule {
		if task.Step >= lasts[task.Job].Step {
			lasts[task.Job] = task
		}
	}
	return lasts
}
