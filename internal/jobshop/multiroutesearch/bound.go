package multiroutesearch

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/jobshop/jobbound"
)

// relax gives the better of the route bound and the load bound, rounded up to a value
// that the objective can take, and the routes that the load bound favours.
func (p *Problem) relax(bounds *jobbound.Bounds, stopped func() bool) (bound float64, balanced []int32) {
	bounds.Tighten(stopped)
	objective := jobbound.Objective{PerTick: p.weights.PerTick}
	for _, route := range p.shop.Routes {
		objective.Routes = append(objective.Routes, p.weights.PerEnergy*route.Energy)
	}
	loads := bounds.Relax(objective, stopped)
	bound = max(p.routeBound(bounds.Makespan), loads.Bound)
	if step := timegrid.Of(append(objective.Routes, objective.PerTick)).Step(); step > 0 {
		const roundoff = 1e-11 // must not lift the bound by a whole step
		bound = max(bound, step*math.Ceil(bound*(1-roundoff)/step))
	}
	return bound, loads.Routes
}

// routeBound tries every makespan from floor up: each job takes the cheapest of
// its routes that are no longer than that.
func (p *Problem) routeBound(floor ticks) float64 {
	byLength := numbering.Below(len(p.profiles))
	slices.SortFunc(byLength, func(a, b int) int { return cmp.Compare(p.profiles[a].length, p.profiles[b].length) })
	cheapest := slices.Repeat([]float64{math.Inf(1)}, len(p.shop.Jobs))
	bound, energy, unserved := math.Inf(1), 0.0, len(cheapest)
	for _, r := range byLength {
		route := p.shop.Routes[r]
		if known := cheapest[route.Job]; math.IsInf(known, 1) {
			energy, cheapest[route.Job], unserved = energy+route.Energy, route.Energy, unserved-1
		} else if route.Energy < known {
			energy, cheapest[route.Job] = energy+route.Energy-known, route.Energy
		}
		if unserved == 0 {
			bound = min(bound, p.weights.Cost(max(floor, p.profiles[r].length), energy))
		}
	}
	return bound
}
