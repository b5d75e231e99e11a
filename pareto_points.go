package milp

import (
	"context"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/milp/heuristics"
	"example.com/milp/internal/base/fronts"
	"example.com/milp/problems"
)

// collect checks the schedules that make the front, and keeps those that the
// checker's figures leave undominated.
func (t *tracing) collect(ctx context.Context, started time.Time) {
	if t.proven != nil && t.refutesProof() {
		t.proven = nil
	}
	schedules := t.proven
	if schedules == nil {
		schedules = t.pickFound()
	}
	var kept heuristics.Archive[*Result]
	for i, evaluation := range t.checkAll(ctx, schedules) {
		switch {
		case evaluation == nil:
		case !evaluation.Valid():
			t.rejected(*evaluation)
		default:
			kept.Offer(evaluation.Terms[termMakespan], evaluation.Terms[termEnergy], func() *Result {
				point := t.blankResult()
				point.Status, point.StopReason, point.Seconds = Feasible, t.front.StopReason, secondsSince(started)
				point.Objective, point.StandardError, point.Terms = &evaluation.Objective, evaluation.StandardError, evaluation.Terms
				point.Schedule = schedules[i]
				return point
			})
		}
	}
	for _, point := range kept.Points() {
		t.front.Points, t.front.Status = append(t.front.Points, point.Solution), Feasible
	}
	if t.proven != nil {
		t.front.Status, t.front.Resolution = Optimal, t.resolution
	}
}

// refutesProof looks for a valid schedule that clearly beats a point which the solver calls efficient.
func (t *tracing) refutesProof() bool {
	margin := 1 - 2*max(t.Gap, DefaultGap)
	for _, schedule := range t.proven {
		claimed := t.inst.Check(schedule).Terms
		makespan, energy := claimed[termMakespan], claimed[termEnergy]
		for _, rival := range t.found.Points() {
			noWorse, better := rival.First <= makespan && rival.Second <= energy, rival.First < margin*makespan || rival.Second < margin*energy
			if noWorse && better && t.inst.Check(rival.Solution).Valid() {
				t.front.Conflicts = append(t.front.Conflicts, fmt.Sprintf(
					"%s called makespan %.10g at energy cost %.10g efficient, but a schedule of %.10g at %.10g passed the checker",
					t.Solver.Name(), makespan, energy, rival.First, rival.Second))
				return true
			}
		}
	}
	return false
}

// pickFound thins what was found, and puts the points that matter most first.
func (t *tracing) pickFound() []problems.Schedule {
	const fewest, most, mostTasks = 10, 500, 50_000
	found := t.found.Points()
	if len(found) == 0 {
		return nil
	}
	points := make([]fronts.Point, len(found))
	for i, point := range found {
		points[i] = fronts.Point{point.First, point.Second}
	}
	count := t.points
	switch {
	case count > 0:
	case t.Method == methodExact:
		count = len(found)
	default:
		count = min(max(mostTasks/max(1, len(found[0].Solution)), fewest), most)
	}
	picked := fronts.Pick(points, count)
	if t.WarmStart != nil && t.points != 2 {
		picked = keepAhead(picked, matchOf(points, t.inst.Check(t.WarmStart).Terms[termMakespan]))
	}
	schedules := make([]problems.Schedule, len(picked))
	for i, index := range picked {
		schedules[i] = found[index].Solution
	}
	return schedules
}

// matchOf is the point of least energy among those that keep to a makespan.
func matchOf(points []fronts.Point, makespan float64) int {
	match := 0
	for match+1 < len(points) && points[match+1][0] <= makespan*(1+1e-10) {
		match++
	}
	return match
}

// keepAhead puts a point right after the two ends, in place of the last if it is new.
func keepAhead(picked []int, point int) []int {
	at := slices.Index(picked, point)
	switch {
	case at == 0 || at == 1:
		return picked
	case at < 0:
		at = len(picked) - 1
	}
	return slices.Insert(slices.Delete(picked, at, at+1), 2, point)
}

// checkAll runs the checker on every core. Once ctx has ended and a short grace
// has passed, it leaves out all but the first few schedules of an unproven front.
func (t *tracing) checkAll(ctx context.Context, schedules []problems.Schedule) []*problems.Evaluation {
	const always, lateness = 3, 200 * time.Millisecond
	evaluations := make([]*problems.Evaluation, len(schedules))
	var group errgroup.Group
	group.SetLimit(t.Threads)
	lastOnTime := time.Now()
	for i, schedule := range schedules {
		if ctx.Err() == nil {
			lastOnTime = time.Now()
		} else if i >= always && t.proven == nil && time.Since(lastOnTime) > lateness {
			break
		}
		group.Go(func() error {
			evaluations[i] = new(t.inst.Check(schedule))
			return nil
		})
	}
	_ = group.Wait() // no check returns an error
	return evaluations
}

// rejected records the first schedule that fails the checker.
func (t *tracing) rejected(evaluation problems.Evaluation) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.front.Conflicts) == 0 {
		t.front.Conflicts = append(t.front.Conflicts, "the checker rejected a point: "+evaluation.Violations[0].Message)
	}
}
