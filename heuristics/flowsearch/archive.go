package flowsearch

import (
	"example.com/milp/heuristics"
	"example.com/milp/internal/base/fronts"
	"example.com/milp/internal/flowshop/flowdata"
	"example.com/milp/problems"
)

// archive holds plans by makespan and energy cost.
type archive struct {
	heuristics.Archive[flowdata.Plan]
}

func (a *archive) keep(makespan, energy float64, plan flowdata.Plan) {
	a.Offer(makespan, energy, plan.Clone)
}

func (a *archive) merge(other *archive) {
	for _, point := range other.Points() {
		a.Offer(point.First, point.Second, func() flowdata.Plan { return point.Solution })
	}
}

// thinned keeps at most count points, those that give most hypervolume.
func (a *archive) thinned(count int) (thin archive) {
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

// publish gives the run as many schedules as can be built in a moment.
func (a *archive) publish(menu *flowdata.Menu, run *heuristics.Run) {
	const mostTasks = 200_000
	thin := a.thinned(min(max(mostTasks/len(menu.Mean), 2), 2000))
	for _, point := range thin.Points() {
		run.Front.Offer(point.First, point.Second, func() problems.Schedule { return menu.Schedule(point.Solution) })
	}
}
