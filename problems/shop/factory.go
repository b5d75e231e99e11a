package shop

import (
	"cmp"
	"iter"
	"math"
	"slices"
	"time"

	"example.com/milp/internal/files/walltime"
	"example.com/milp/problems/internal/rules"
)

const (
	week = 7 * walltime.Day
	year = 365*walltime.Day + walltime.Day/4
)

// factory is an instance's tables by name, for validating, checking and finding obstacles.
type factory struct {
	*Instance
	clock rules.Clock
	// horizon is the tariff's end, or infinite.
	horizon float64
	jobs    []job
	byName  map[string]*job
	members map[string][]string
	inGroup map[Group]bool
	fixed   map[stepKey]*Fixed
	demands map[demandKey][]Demand
}

type stepKey struct {
	job  string
	step int
}

type demandKey struct {
	stepKey
	product string
}

// job is an order with its ways cut into routes and steps.
type job struct {
	Order
	routes []route
	// fixedRoute is the route that fixed rows decide, or "".
	fixedRoute string
}

type route struct {
	name  string
	steps [][]Way
}

func newFactory(inst *Instance) *factory {
	orders := inst.Orders()
	f := &factory{
		Instance: inst, clock: rules.ClockOf(inst), horizon: math.Inf(1),
		jobs: make([]job, len(orders)), byName: make(map[string]*job, len(orders)),
		members: map[string][]string{}, inGroup: map[Group]bool{},
		fixed: make(map[stepKey]*Fixed, len(inst.Fixed)), demands: map[demandKey][]Demand{},
	}
	if prices := inst.Prices(); len(prices) > 0 {
		f.horizon = prices[len(prices)-1].End
	}
	shared := map[*Way][]route{}
	for j, order := range orders {
		f.jobs[j].Order, f.byName[order.Job] = order, &f.jobs[j]
		if len(order.Ways) > 0 {
			if shared[&order.Ways[0]] == nil {
				shared[&order.Ways[0]] = routesOf(order.Ways)
			}
			f.jobs[j].routes = shared[&order.Ways[0]]
		}
	}
	for _, row := range inst.Groups {
		f.members[row.Group], f.inGroup[row] = append(f.members[row.Group], row.Member), true
	}
	for _, row := range inst.Demands {
		key := demandKey{stepKey{row.Job, cmp.Or(row.Step, 1)}, row.Product}
		f.demands[key] = append(f.demands[key], row)
	}
	f.indexFixed()
	return f
}

func routesOf(ways []Way) (routes []route) {
	for first, i := 0, 1; first < len(ways); i++ {
		if i < len(ways) && ways[i].Route == ways[first].Route && ways[i].Step == ways[first].Step {
			continue
		}
		if first == 0 || ways[first].Route != ways[first-1].Route {
			routes = append(routes, route{name: ways[first].Route})
		}
		last := &routes[len(routes)-1]
		last.steps, first = append(last.steps, ways[first:i]), i
	}
	return routes
}

func (f *factory) indexFixed() {
	for i, row := range f.Fixed {
		f.fixed[stepKey{row.Job, cmp.Or(row.Step, 1)}] = &f.Fixed[i]
		if job := f.byName[row.Job]; job != nil {
			job.fixedRoute = cmp.Or(job.fixedRoute, row.Route)
		}
	}
	for _, row := range f.Fixed {
		if job := f.byName[row.Job]; job != nil {
			job.fixedRoute = job.defaultRoute()
		}
	}
}

// defaultRoute is what a row without a route means.
func (j *job) defaultRoute() string {
	if j.fixedRoute == "" && len(j.routes) == 1 {
		return j.routes[0].name
	}
	return cmp.Or(j.fixedRoute, "1")
}

// route finds a route by its name, or gives nil.
func (j *job) route(name string) *route {
	if r := slices.IndexFunc(j.routes, func(r route) bool { return r.name == name }); r >= 0 {
		return &j.routes[r]
	}
	return nil
}

// find gives a step's place in a route, which may be nil.
func (r *route) find(step int) (place int, found bool) {
	if r == nil {
		return 0, false
	}
	return slices.BinarySearchFunc(r.steps, step, func(ways []Way, step int) int { return ways[0].Step - step })
}

func (f *factory) membersOf(name string) []string {
	if members, isGroup := f.members[name]; isGroup {
		return members
	}
	return []string{name}
}

// standsFor reports whether a name in a table is a resource or a group that holds it.
func (f *factory) standsFor(name, resource string) bool {
	if f.members[name] != nil {
		return f.inGroup[Group{name, resource}]
	}
	return name == resource
}

// wayOf finds the way with a machine and a worker.
func (f *factory) wayOf(ways []Way, machine, worker string) (Way, bool) {
	for _, way := range ways {
		if f.standsFor(way.Machine, machine) && f.standsFor(way.Worker, worker) {
			way.Machine, way.Worker = machine, worker
			return way, true
		}
	}
	return Way{}, false
}

// writtenOut gives each way once for each member of its groups.
func (f *factory) writtenOut(ways []Way) iter.Seq[Way] {
	return func(yield func(Way) bool) {
		for _, way := range ways {
			machines, workers := f.membersOf(way.Machine), f.membersOf(way.Worker)
			for _, way.Machine = range machines {
				for _, way.Worker = range workers {
					if !yield(way) {
						return
					}
				}
			}
		}
	}
}

// waysWith writes out the ways that have a machine and a worker. An empty name stands for any.
func (f *factory) waysWith(ways []Way, machine, worker string) (fitting []Way) {
	for way := range f.writtenOut(ways) {
		if cmp.Or(machine, way.Machine) == way.Machine && cmp.Or(worker, way.Worker) == way.Worker {
			fitting = append(fitting, way)
		}
	}
	return fitting
}

// isHistory takes nil for a step that is not fixed.
func (f *factory) isHistory(row *Fixed) bool { return row != nil && row.Start < f.Now }

// pastWay is how a row of history was done. The machine and the worker are the row's, or those of the only way that
// fits it. All else comes from the first way that fits, or else has its machine, or else exists.
func (f *factory) pastWay(ways []Way, row *Fixed) Way {
	if way, listed := f.wayOf(ways, row.Machine, row.Worker); listed {
		return way
	}
	fitting := f.waysWith(ways, row.Machine, row.Worker)
	if len(fitting) == 1 {
		return fitting[0]
	}
	way := slices.Concat(fitting, f.waysWith(ways, row.Machine, ""), f.waysWith(ways, "", row.Worker),
		f.waysWith(ways, "", ""))[0]
	way.Machine, way.Worker = cmp.Or(row.Machine, way.Machine), row.Worker
	return way
}

// demandsOf lists a job's own rows for a step, and its product's for the other pools.
func (f *factory) demandsOf(j *job, step int) []Demand {
	own := f.demands[demandKey{stepKey: stepKey{j.Job, step}}]
	demands := slices.Clip(own)
	for _, demand := range f.demands[demandKey{stepKey{step: step}, j.Product}] {
		if !slices.ContainsFunc(own, func(d Demand) bool { return d.Pool == demand.Pool }) {
			demands = append(demands, demand)
		}
	}
	return demands
}

// timeOf is how much open time a way takes for a job.
func (j *job) timeOf(way Way) float64 { return way.Time + way.UnitTime*j.Quantity }

// origin is the start of history, or 0.
func (f *factory) origin() (first float64) {
	for _, row := range f.Fixed {
		first = min(first, row.Start)
	}
	return first
}

func (f *factory) inUnits(length time.Duration) float64 {
	return float64(length) / float64(f.clock.Unit)
}
