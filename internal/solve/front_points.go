package solve

import (
	"context"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/base/fronts"
	"example.com/milp/problems"
)

const (
	// A heuristic's front keeps as many points as hold mostTasks, which a page still draws
	// quickly, but between fewestPoints, which show its shape, and mostPoints.
	fewestPoints, mostPoints, mostTasks = 10, 500, 50_000
	// alwaysChecked covers the two ends and the warm start's match.
	alwaysChecked = 3
	// checkingGrace is how long checks go on after the deadline.
	checkingGrace = 200 * time.Millisecond
)

// conclude checks the schedules that make the front, and keeps those that the
// checker's figures leave undominated.
func (t *tracing) conclude(ctx context.Context) *Result {
	if t.proven != nil && t.refutesProof() {
		t.proven = nil
	}
	schedules := t.proven
	if schedules == nil {
		schedules = t.pickFound()
	}
	var kept heuristics.Archive[*Result]
	for _, entry := range t.checkAll(ctx, schedules) {
		if entry != nil {
			kept.Offer(entry.Terms[TermMakespan], entry.Terms[TermEnergy], func() *Result {
				return &Result{
					Status: backends.Feasible, Seconds: secondsSince(t.ledger.started), Schedule: entry.schedule,
					Objective: &entry.Objective, StandardError: entry.StandardError, Terms: entry.Terms,
				}
			})
		}
	}
	result := t.ledger.seal()
	for _, point := range kept.Points() {
		t.front, result.Status = append(t.front, point.Solution), backends.Feasible
	}
	if t.proven != nil {
		result.Status, result.ProvenBy = backends.Optimal, string(t.provenBy)
	}
	return result
}

// refutesProof looks for a valid schedule that clearly beats a point which the solver calls efficient.
func (t *tracing) refutesProof() bool {
	margin := 1 - 2*max(t.Gap, tolerance)
	for _, schedule := range t.proven {
		claimed := t.inst.Check(schedule).Terms
		makespan, energy := claimed[TermMakespan], claimed[TermEnergy]
		for _, rival := range t.found.Points() {
			noWorse := rival.First <= makespan && rival.Second <= energy
			better := rival.First < margin*makespan || rival.Second < margin*energy
			if noWorse && better && t.inst.Check(rival.Solution).Valid() {
				t.ledger.reject("%s called makespan %.10g at energy cost %.10g efficient, "+
					"but a schedule of %.10g at %.10g passed the checker",
					t.provenBy, makespan, energy, rival.First, rival.Second)
				return true
			}
		}
	}
	return false
}

// pickFound thins what was found, and puts the points that matter most first.
func (t *tracing) pickFound() []problems.Schedule {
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
	case t.Method == methodExact || t.Method == methodCP:
		count = len(found)
	default:
		count = min(max(mostTasks/max(1, len(found[0].Solution)), fewestPoints), mostPoints)
	}
	picked := fronts.Pick(points, count)
	if t.WarmStart != nil && t.points != 2 {
		picked = keepAhead(picked, matchOf(points, t.inst.Check(t.WarmStart).Terms[TermMakespan]))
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
// A schedule that is left out or invalid gives nil.
func (t *tracing) checkAll(ctx context.Context, schedules []problems.Schedule) []*verified {
	entries := make([]*verified, len(schedules))
	var group errgroup.Group
	group.SetLimit(t.Threads)
	lastOnTime := time.Now()
	for i, schedule := range schedules {
		if ctx.Err() == nil {
			lastOnTime = time.Now()
		} else if i >= alwaysChecked && t.proven == nil && time.Since(lastOnTime) > checkingGrace {
			break
		}
		group.Go(func() error {
			if entry, ok := t.ledger.verify(source(t.Method), schedule); ok {
				entries[i] = &entry
			}
			return nil
		})
	}
	_ = group.Wait() // no check returns an error
	return entries
}
