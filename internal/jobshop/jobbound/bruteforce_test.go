package jobbound

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/jobgraph"
	"example.com/milp/internal/jobshop/jobtest"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
)

func never() bool { return false }

// checkBounds draws a cost for each mode and route. It takes the best schedule of
// every choice of those, and fails if a bound passes the best of them.
func checkBounds(
	t *rapid.T, shop *jobgraph.Shop, schedules []problems.Schedule, read func(problems.Schedule) *jobgraph.Solution,
) {
	costs := func(count int) []float64 {
		return rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 2.5, 7}), count, count).Draw(t, "costs")
	}
	objective := Objective{PerTick: 1 / float64(shop.MeanTime), Modes: costs(len(shop.Modes))}
	objective.Routes = costs(len(shop.Routes))
	shortest, cheapest := math.Inf(1), math.Inf(1)
	for _, schedule := range schedules {
		solution, cost := read(schedule), objective.PerTick*schedule.Makespan()/shop.Unit
		for _, op := range solution.Order {
			cost += objective.Modes[solution.Modes[op]]
		}
		for _, route := range shop.RoutesOf(solution.Modes) {
			cost += objective.Routes[route]
		}
		shortest, cheapest = min(shortest, schedule.Makespan()), min(cheapest, cost)
	}
	bounds := New(shop)
	bounds.Tighten(never)
	makespan, relaxed := shop.Time(bounds.Makespan), bounds.Relax(objective, never).Bound
	if makespan > shortest*(1+1e-12) || relaxed > cheapest {
		t.Fatalf("the bounds are %v and %v, and the optima %v and %v", makespan, relaxed, shortest, cheapest)
	}
}

func TestBoundsWithRoutesNeverPassTheOptimum(t *testing.T) {
	casetest.Seeded(t, 200, func(t *rapid.T) {
		inst, schedules := jobtest.DrawRoutes(t)
		data := routedata.New(inst)
		shop := jobgraph.FromRoutes(data)
		checkBounds(t, shop, schedules, func(schedule problems.Schedule) *jobgraph.Solution {
			plan, _ := data.Read(schedule)
			return shop.ReadRoutePlan(plan)
		})
	})
}

// Where windows have no weight, the brute force minimises the makespan.
func TestBoundsWithWorkersNeverPassTheOptimum(t *testing.T) {
	casetest.Seeded(t, 150, func(t *rapid.T) {
		inst, schedules := jobtest.DrawDual(t)
		data := dualdata.New(inst)
		shop := jobgraph.FromDual(data)
		checkBounds(t, shop, schedules, func(schedule problems.Schedule) *jobgraph.Solution {
			plan, _ := data.Read(schedule)
			return shop.ReadDualPlan(plan)
		})
	})
}
