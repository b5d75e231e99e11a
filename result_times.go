package milp

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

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
