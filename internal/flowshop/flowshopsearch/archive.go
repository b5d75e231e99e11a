package flowshopsearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/problems"
)

// Archive holds plans by makespan and energy cost.
type Archive struct {
	heuristics.Archive[flowdata.Plan]
}

// Keep stores a copy of a plan, unless it is dominated.
func (a *Archive) Keep(makespan, energy float64, plan flowdata.Plan) {
	a.Offer(makespan, energy, plan.Clone)
}

// Merge takes in the points of another archive.
func (a *Archive) Merge(other *Archive) {
	for _, point := range other.Points() {
		a.Offer(point.First, point.Second, func() flowdata.Plan { return point.Solution })
	}
}

// Thinned keeps at most count points, those that give most hypervolume.
func (a *Archive) Thinned(count int) (thin Archive) {
	all := a.Points()
	points := make([]fronts.Point, len(all))
	for i, point := range all {
		points[i] = fronts.Point{point.First, point.Second}
	}
	for _, i := range fronts.Pick(points, count) {
		thin.Offer(all[i].First, all[i].Second, func() flowdata.Plan { return all[i].Solution })
	}
	return thin
}

// Publish gives the run as many schedules as can be built in a moment.
func (a *Archive) Publish(menu *flowdata.Menu, run *heuristics.Run) {
	thin := a.Thinned(min(max(mostPublished/len(menu.Mean), 2), mostPoints))
	for _, point := range thin.Points() {
		run.Front.Offer(point.First, point.Second, func() problems.Schedule { return menu.Schedule(point.Solution) })
	}
}
