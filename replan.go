package milp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/report/review"
	"example.com/milp/internal/shop/shopreplan"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

// ReplanOptions control a replanning. WarmStart must be empty.
type ReplanOptions struct {
	Options
	// Now is the moment from which to plan, in the instance's time unit. [shop.Instance.At] converts a clock time.
	Now float64
	// Freeze pins what the old plan starts within so many time units of Now.
	Freeze float64
}

const (
	// pinnedShare is the part of the time in which a plan with the old plan's pins must be found.
	pinnedShare = 3
	// settlingRuns is how many times as long as its preparation a replanning keeps for after the search.
	settlingRuns = 10
	// mostSettling is the part of the time that this may be at most.
	mostSettling = 4
	// mostReplanNotes keeps a breakdown from burying the other notes.
	mostReplanNotes = 20
)

// Replan schedules a changed shop again. What had begun by Now in the old schedule, its setup included, is kept,
// unless the instance's table fixed says otherwise. The search starts from the old schedule, which may be partial or
// no longer valid, and moves nothing without gain. [Result.Replan] tells what changed. Errors are those of [Solve].
func Replan(
	ctx context.Context, inst problems.Instance, old problems.Schedule, options ReplanOptions,
) (*Result, error) {
	started := time.Now()
	complete, err := options.complete()
	if err := cmp.Or(err, catalog.Validate(inst)); err != nil {
		return nil, err
	}
	today, err := options.admit(inst, old)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithDeadline(ctx, started.Add(complete.TimeLimit))
	defer cancel()
	replan, notes := today.Keep(old, options.Now, options.Freeze)
	kept := today.Replanned(&replan)
	if faults, found := errors.AsType[problems.Faults](kept.Validate()); found {
		for i := range faults {
			faults[i].Row = 0 // since the table fixed has grown; the job and the step are still named
		}
		return nil, fmt.Errorf("with what has begun by now as history:\n%w", faults)
	}
	r := &replanning{Options: complete, replan: replan, planner: shopreplan.New(kept, old)}
	r.Earlier, r.preparation = old, time.Since(started)
	found, err := r.solve(ctx, today)
	if err != nil {
		return nil, err
	}
	result := resultOf(inst, complete, found)
	if result.Schedule != nil {
		notes = append(notes, r.conclude(ctx, result)...)
	}
	if more := len(notes) - mostReplanNotes; more > 0 {
		notes = append(notes[:mostReplanNotes], fmt.Sprintf("and %d more notes on the old plan", more))
	}
	result.Notes, result.Warnings = today.Before(append(notes, found.Notes...), nil)
	result.Seconds = time.Since(started).Seconds()
	return result, nil
}

func (o ReplanOptions) admit(inst problems.Instance, old problems.Schedule) (*shop.Instance, error) {
	today, isShop := inst.(*shop.Instance)
	switch {
	case !isShop:
		return nil, solve.BadOption("found an instance of %s, but only a shop can be replanned", inst.Problem())
	case !(o.Now >= today.Now) || math.IsInf(o.Now, 0):
		return nil, solve.BadOption("now is %s, expected a moment from %s on, where the instance's own plan begins",
			review.ClockOf(inst).Moment(o.Now), review.ClockOf(inst).Moment(today.Now))
	case !(o.Freeze >= 0):
		return nil, solve.BadOption("freeze is %v, expected at least 0", o.Freeze)
	case o.WarmStart != nil:
		return nil, solve.BadOption("a replanning starts from the old plan, and takes no warm start")
	case len(old) == 0:
		return nil, solve.BadOption("the old plan has no rows")
	}
	later := *today
	later.Now, later.Fixed = o.Now, nil
	return today, later.Validate()
}

// replanning is one call of Replan.
type replanning struct {
	solve.Options
	replan      problems.Replan
	planner     *shopreplan.Planner
	preparation time.Duration
	// unpinned holds the old plan's pins if no plan was found that keeps them all.
	unpinned problems.Schedule
}

// solve leaves time to conclude.
func (r *replanning) solve(ctx context.Context, today *shop.Instance) (*solve.Result, error) {
	deadline, _ := ctx.Deadline()
	left := time.Until(deadline)
	ctx, cancel := context.WithTimeout(ctx, left-min(settlingRuns*r.preparation, left/mostSettling))
	defer cancel()
	r.WarmStart = r.planner.Start
	pins := slices.DeleteFunc(slices.Clone(r.replan.Fixed), func(task problems.Task) bool {
		return task.Start < r.replan.Now || slices.ContainsFunc(today.Fixed, func(own shop.Fixed) bool {
			return own.Job == task.Job && cmp.Or(own.Step, 1) == task.Step
		})
	})
	if r.WarmStart == nil && len(pins) > 0 {
		first, err := r.firstPlan(ctx, left/pinnedShare)
		if err != nil {
			return nil, err
		}
		r.WarmStart = first
		if first == nil && ctx.Err() == nil {
			r.unpinned = pins
			r.replan.Fixed = slices.DeleteFunc(r.replan.Fixed, func(t problems.Task) bool { return slices.Contains(pins, t) })
			r.planner = shopreplan.New(today.Replanned(&r.replan), r.Earlier)
			r.WarmStart = r.planner.Start
		}
	}
	return solve.Solve(ctx, r.planner.Instance, r.Options)
}

// firstPlan gives any valid schedule, or nil.
func (r *replanning) firstPlan(ctx context.Context, limit time.Duration) (problems.Schedule, error) {
	ctx, stop := context.WithTimeout(ctx, limit)
	defer stop()
	options := r.Options
	options.OnProgress = func(now solve.Progress) {
		if now.Objective != nil && r.Iterations == 0 { // with a limit on them, a run must repeat
			stop()
		}
	}
	found, err := solve.Solve(ctx, r.planner.Instance, options)
	if err != nil {
		return nil, err
	}
	return found.Schedule, nil
}

// conclude takes back the moves that gain nothing, and records the rest.
func (r *replanning) conclude(ctx context.Context, result *Result) (notes []string) {
	schedule, verdict, complete := r.planner.Settle(ctx, result.Schedule)
	result.Schedule, result.Objective, result.Terms = schedule, &verdict.Objective, verdict.Terms
	result.Gap = solve.RelativeGap(result.Objective, result.Bound)
	result.Replan = &r.replan
	r.planner.Compare(result.Replan, r.Earlier, schedule)
	if !complete && r.replan.Moved != nil {
		notes = append(notes, "time ran out while steps were being put back, so some may have moved without gain")
	}
	if r.unpinned != nil {
		r.replan.Released = append(r.replan.Released, r.unpinned...)
		notes = append(notes, fmt.Sprintf("the old plan's %d pins are released: no plan was found that keeps them "+
			"together with every deadline and every row of table fixed", len(r.unpinned)))
	}
	return notes
}

// Planned gives the instance that a result is a schedule of. That is inst, but for a result of [Replan], which also
// has a later now and more fixed work. [Recheck] and [SaveResult] call it themselves.
func (r *Result) Planned(inst problems.Instance) problems.Instance {
	if today, isShop := inst.(*shop.Instance); isShop && r != nil && r.Replan != nil && catalog.Validate(inst) == nil {
		return today.Replanned(r.Replan)
	}
	return inst
}

// timelineOf is empty but for a shop with a start. Other problems' schedules may serve any day.
func timelineOf(inst problems.Instance) (start, unit string) {
	if today, isShop := inst.(*shop.Instance); isShop && today.Start != "" {
		return today.Start, cmp.Or(today.TimeUnit, "hour")
	}
	return "", ""
}

// recount keeps a result's clock times where the instance counts from another start or in another unit.
// warn may be nil.
func (r *Result) recount(inst problems.Instance, warn func(string)) {
	oldStart, oldUnit := (&shop.Instance{Start: r.Start, TimeUnit: r.TimeUnit}).Clock()
	r.Start, r.TimeUnit = timelineOf(inst)
	start, unit := (&shop.Instance{Start: r.Start, TimeUnit: r.TimeUnit}).Clock()
	if oldStart.IsZero() || start.IsZero() || oldUnit == 0 || oldStart.Equal(start) && oldUnit == unit {
		return
	}
	recount := func(moments ...*float64) {
		for _, moment := range moments {
			if moment != nil {
				*moment = (*moment*oldUnit.Seconds() + oldStart.Sub(start).Seconds()) / unit.Seconds()
			}
		}
	}
	recountTask := func(task *problems.Task) {
		if task.SetupStart != 0 { // which stands for none given
			recount(&task.SetupStart)
		}
		recount(&task.Start, &task.End)
	}
	replan := cmp.Or(r.Replan, new(problems.Replan))
	recount(&replan.Now)
	for _, schedule := range []problems.Schedule{r.Schedule, replan.Fixed, replan.Released} {
		for i := range schedule {
			recountTask(&schedule[i])
		}
	}
	for i := range replan.Moved {
		recountTask(&replan.Moved[i].From)
		recountTask(&replan.Moved[i].To)
	}
	for i := range replan.BecameLate {
		recount(&replan.BecameLate[i].Due, &replan.BecameLate[i].End, replan.BecameLate[i].OldEnd)
	}
	note := fmt.Sprintf("the plan counts its times from %s, the instance in its own way; each stays at its clock time",
		oldStart.Format(time.RFC3339))
	r.Notes = append(slices.Clip(r.Notes), note)
	if warn != nil {
		warn(note)
	}
}
