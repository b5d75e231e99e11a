package jobgraph

import (
	"cmp"
	"slices"

	"example.com/milp/internal/jobshop/dualdata"
	"example.com/milp/internal/jobshop/routedata"
)

// Solution is the decisions behind a graph. Each resource takes its operations
// as Order lists them. Modes and Holds are as in Graph.
type Solution struct {
	Order, Modes []int32
	Holds        []Ticks
}

// Blank makes a solution with no operations yet.
func (s *Shop) Blank() *Solution {
	return &Solution{Modes: slices.Repeat([]int32{Absent}, len(s.Ops))}
}

// RoutesOf lists the route that each job takes, given the modes.
func (s *Shop) RoutesOf(modes []int32) []int32 {
	routes := make([]int32, len(s.Jobs))
	for r, route := range s.Routes {
		if modes[route.First] != Absent {
			routes[route.Job] = int32(r)
		}
	}
	return routes
}

// RoutePlan gives the schedule of a graph made by FromRoutes.
func (g *Graph) RoutePlan() routedata.Plan {
	plan := routedata.Plan{Starts: g.Starts()}
	for _, route := range g.Shop.RoutesOf(g.Mode) {
		plan.Routes = append(plan.Routes, int(route))
	}
	return plan
}

// DualPlan gives the schedule of a graph made by FromDual.
func (g *Graph) DualPlan() dualdata.Plan {
	plan := dualdata.Plan{Starts: g.Starts(), Modes: make([]int, g.Shop.Steps)}
	for step := range plan.Modes {
		plan.Modes[step] = int(g.Shop.Modes[g.Mode[step+1]].Given)
	}
	return plan
}

// ReadRoutePlan takes the routes and the order of a valid schedule.
func (s *Shop) ReadRoutePlan(plan routedata.Plan) *Solution {
	routes := make([]int32, len(plan.Routes))
	for j, route := range plan.Routes {
		routes[j] = int32(route)
	}
	return s.follow(routes, plan.Starts, func(op int32) int32 { return s.Ops[op].FirstMode })
}

// ReadDualPlan takes the modes and the order of a valid schedule.
func (s *Shop) ReadDualPlan(plan dualdata.Plan) *Solution {
	return s.follow(s.FirstRoutes(), plan.Starts, func(op int32) int32 {
		mode := s.Ops[op].FirstMode
		for int(s.Modes[mode].Given) != plan.Modes[op-1] {
			mode++
		}
		return mode
	})
}

// follow sorts by midpoints, which keep a step of no length ahead of one that starts with it.
func (s *Shop) follow(routes []int32, starts []float64, modeOf func(op int32) int32) *Solution {
	return s.Dispatch(routes,
		func(op int32, _ Ticks) float64 { return starts[op-1] + s.Modes[modeOf(op)].Exact/2 },
		func(op int32, _ Ticks, _ []Ticks) int32 { return modeOf(op) })
}

// SortByTime rearranges Order by the middle of the time in which each operation
// can run. Every resource keeps its sequence.
func (g *Graph) SortByTime() {
	slices.SortFunc(g.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(g.End[a]-g.Tail[a], g.End[b]-g.Tail[b]), int(g.place[a]-g.place[b]))
	})
	for i, op := range g.Order {
		g.place[op] = int32(i)
	}
}
