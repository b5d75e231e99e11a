package routemip

import (
	"math"

	"example.com/milp/formulations"
	"example.com/milp/formulations/internal/disjunctive"
	"example.com/milp/internal/jobshop/routedata"
	"example.com/milp/model"
)

type formulation struct {
	variant
	// shop has its times in units of unit.
	shop   *routedata.Shop
	unit   float64
	m      *model.Model
	layout *disjunctive.Shop
	takes  []model.Var // by route: the paper's X
	chains []chain
	slotOf []int // by step
	// serial is the time for the jobs to run one by one, each on its longest route.
	serial, leastEnergy float64
}

// chain is the slots from first up to end. The k-th holds the k-th step of
// whichever of its routes is taken, and has no length if there is none.
type chain struct {
	job, first, end int
	routes          []int
}

func (f *formulation) Model() *model.Model { return f.m }

// Objectives gives the makespan, and the energy cost of (8).
func (f *formulation) Objectives() (makespan, energy model.Expr) {
	energy = model.SumOver(len(f.takes), func(r int) model.Expr { return f.takes[r].Times(f.shop.Routes[r].Energy) })
	return f.layout.Makespan.Times(f.unit), energy
}

func (f *formulation) rescale() {
	total := 0.0
	for _, route := range f.shop.Routes {
		total += route.Time
	}
	f.unit = disjunctive.TimeUnit(total / float64(len(f.shop.Steps)))
	for s := range f.shop.Steps {
		f.shop.Steps[s].Time /= f.unit
	}
	for r := range f.shop.Routes {
		f.shop.Routes[r].Time /= f.unit
	}
}

// span gives the least and the most of a measure over a job's routes.
func (f *formulation) span(job routedata.Job, measure func(routedata.Route) float64) (least, most float64) {
	least = math.Inf(1)
	for _, r := range job.Routes {
		least, most = min(least, measure(f.shop.Routes[r])), max(most, measure(f.shop.Routes[r]))
	}
	return least, most
}

// limits gives the least makespan, and the horizon: the time for the jobs to run
// one by one, or the latest makespan that could match the incumbent.
func (f *formulation) limits(options formulations.Options) (least, horizon float64, err error) {
	var serial, leastEnergy float64
	for _, job := range f.shop.Jobs {
		shortest, longest := f.span(job, func(route routedata.Route) float64 { return route.Time })
		cheapest, _ := f.span(job, func(route routedata.Route) float64 { return route.Energy })
		least, serial, leastEnergy = max(least, shortest), serial+longest, leastEnergy+cheapest
	}
	f.serial, f.leastEnergy = serial, leastEnergy
	if options.Extended {
		return least, max(serial, options.Horizon/f.unit), nil
	}
	if !f.strong || options.Incumbent == nil || options.Front || f.shop.MakespanWeight == 0 {
		return least, serial, nil
	}
	plan, makespan, err := f.read(options.Incumbent)
	if err != nil {
		return 0, 0, err
	}
	saving := f.shop.EnergyWeight * max(0, f.shop.Energy(plan.Routes)-leastEnergy)
	return least, min(serial, makespan+saving/f.shop.MakespanWeight/f.unit), nil
}

// oneRoutePerJob is (2).
func (f *formulation) oneRoutePerJob() {
	f.takes = f.m.Family("takes", model.Binary(), len(f.shop.Routes)).All()
	for j := range f.shop.Jobs {
		f.m.Add(model.Sum(f.choices(j)...).Eq(1)).Named("one_route", j)
	}
}

func (f *formulation) choices(job int) []model.Var {
	var choices []model.Var
	for _, route := range f.shop.Jobs[job].Routes {
		choices = append(choices, f.takes[route])
	}
	return choices
}

// chainSteps gives each route its own times, as the paper does, or each job one set for all its routes.
func (f *formulation) chainSteps(horizon float64) {
	f.slotOf = make([]int, len(f.shop.Steps))
	for j, job := range f.shop.Jobs {
		if f.strong {
			f.addChain(j, job.Routes, horizon)
			continue
		}
		for r := range job.Routes {
			f.addChain(j, job.Routes[r:r+1], horizon)
		}
	}
}

// addChain is (3), (4) and (5).
func (f *formulation) addChain(job int, routes []int, horizon float64) {
	first := len(f.layout.Slots)
	for k, place := range f.claimMachines(first, routes) {
		if !f.strong {
			place.head, place.shortest, place.tail = 0, 0, 0 // the route may be left out
		}
		slot := f.layout.AddSlot(job, place.head, place.shortest, horizon-place.tail)
		f.m.Add(slot.End.EqExpr(slot.Start.Plus(place.time))).Named("duration", first+k)
		if k > 0 {
			f.m.Add(slot.Start.GeExpr(f.layout.Slots[first+k-1].End)).Named("after_previous", first+k)
		}
	}
	end := len(f.layout.Slots)
	f.m.Add(f.layout.Makespan.GeExpr(f.layout.Slots[end-1].End)).Named("ends_by_makespan", len(f.chains))
	f.chains = append(f.chains, chain{job: job, first: first, end: end, routes: routes})
}

// place is a slot's length, and the least time before, in and after it over the chain's routes.
type place struct {
	time                 model.Expr
	head, shortest, tail float64
}

// claimMachines puts the routes' steps in the slots from first on. A step's machine is given, so (6) needs no row.
func (f *formulation) claimMachines(first int, routes []int) []place {
	var places []place
	heads := make([]float64, len(routes))
	for k := 0; ; k++ {
		p, filled := place{head: math.Inf(1), shortest: math.Inf(1), tail: math.Inf(1)}, false
		for i, r := range routes {
			route := f.shop.Routes[r]
			claim := disjunctive.Claim{Slot: first + k, Chosen: f.takes[r], Head: heads[i]}
			if step := route.First + k; step < route.End {
				claim.Time = f.shop.Steps[step].Time
				claim.Tail = max(0, route.Time-(claim.Head+claim.Time))
				machine := f.shop.Steps[step].Machine
				f.layout.Claims[machine] = append(f.layout.Claims[machine], claim)
				f.slotOf[step], filled = claim.Slot, true
			}
			heads[i] += claim.Time
			p = place{
				p.time.PlusTimes(claim.Time, claim.Chosen), min(p.head, claim.Head),
				min(p.shortest, claim.Time), min(p.tail, claim.Tail),
			}
		}
		if !filled {
			return places
		}
		places = append(places, p)
	}
}
