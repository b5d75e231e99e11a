package shopdata

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/base/numbering"
	"example.com/milp/problems/shop"
)

type builder struct {
	*Data
	calendars                   *calendars
	members                     map[string][]string
	machines, workers, families numbering.Of[string]
	demands                     map[demandKey][]Demand
	fixed                       map[string][]shop.Fixed
	// ended holds the end of each job whose last step is history.
	ended map[int]Ticks
}

type demandKey struct {
	job, product string
	step         int
}

// New numbers a valid instance.
func New(inst *shop.Instance) *Data { return newData(inst, Room{}) }

// Room is what a user's own rules need beyond the instance, in its unit of time.
type Room struct {
	// Horizon is a time to which dates and calendars must reach, unless a tariff ends before.
	Horizon float64
	// Step is to be a whole number of ticks, unless that leaves the times no grid.
	Step float64
}

// NewWithRoom is New with more time, or shorter ticks. It keeps a tariff whose weight is 0.
func NewWithRoom(inst *shop.Instance, room Room) *Data {
	d := newData(inst, room)
	if d.Clock.Rounded && room.Step > 0 {
		d = newData(inst, Room{Horizon: room.Horizon})
	}
	if len(inst.Tariff) > 0 {
		d.Tariff, d.unweighted = d.newTariff(inst, valueOr(inst.EnergyWeight, 1)), d.newTariff(inst, 1)
	}
	return d
}

func newData(inst *shop.Instance, room Room) *Data {
	orders := inPrecedenceOrder(inst)
	t := newTimeline(inst, orders, room)
	clock := t.clock()
	b := &builder{
		Data: &Data{
			Clock: clock, Now: clock.Floor(inst.Now), Horizon: clock.Ceil(t.horizon), lastEvent: clock.Ceil(t.lastEvent),
			PowerCap: valueOr(inst.PowerCap, math.Inf(1)), MakespanWeight: clock.PerTick(valueOr(inst.MakespanWeight, 1)),
			SetupWeight: clock.PerTick(inst.SetupWeight), FlowWeight: clock.PerTick(inst.FlowWeight),
			hasShifts: len(inst.Shifts) > 0, hasHorizon: len(inst.Tariff) > 0,
		},
		members: map[string][]string{}, fixed: map[string][]shop.Fixed{}, ended: map[int]Ticks{},
	}
	for _, row := range inst.Groups {
		b.members[row.Group] = append(b.members[row.Group], row.Member)
	}
	for _, row := range inst.Fixed {
		b.fixed[row.Job] = append(b.fixed[row.Job], row)
	}
	b.calendars, b.Enough = b.newCalendars(inst, t), clock.Ceil(t.enough)
	if weight := valueOr(inst.EnergyWeight, 1); weight > 0 && len(inst.Tariff) > 0 {
		b.Tariff = b.newTariff(inst, weight)
	}
	b.addPools(inst)
	for _, order := range orders {
		b.addJob(order, inst.Now, max(t.horizon, t.lastEvent))
	}
	b.addPrecedences(inst)
	b.addSetups(inst)
	b.startFromHistory(inst.Fixed)
	b.Families = b.families.Keys
	return b.Data
}

// inPrecedenceOrder keeps the orders as they are listed, but for moving each behind those that it waits for.
func inPrecedenceOrder(inst *shop.Instance) []shop.Order {
	orders, before := inst.Orders(), map[string][]string{}
	for _, precedence := range inst.Precedences {
		before[precedence.After] = append(before[precedence.After], precedence.Before)
	}
	unlisted := make(map[string]*shop.Order, len(orders))
	for j := range orders {
		unlisted[orders[j].Job] = &orders[j]
	}
	sorted := make([]shop.Order, 0, len(orders))
	var list func(job string)
	list = func(job string) {
		if order := unlisted[job]; order != nil {
			delete(unlisted, job)
			for _, earlier := range before[job] {
				list(earlier)
			}
			sorted = append(sorted, *order)
		}
	}
	for _, order := range orders {
		list(order.Job)
	}
	return sorted
}

func (b *builder) membersOf(name string) []string {
	if members, isGroup := b.members[name]; isGroup {
		return members
	}
	return []string{name}
}

func (b *builder) addPools(inst *shop.Instance) {
	var pools numbering.Of[string]
	for _, pool := range inst.Pools {
		pools.Add(pool.Pool)
		b.Pools = append(b.Pools, Pool{pool.Pool, pool.Capacity})
	}
	b.demands = map[demandKey][]Demand{}
	for _, row := range inst.Demands {
		key := demandKey{row.Job, row.Product, cmp.Or(row.Step, 1)}
		pool, _ := pools.Find(row.Pool)
		b.demands[key] = append(b.demands[key], Demand{pool, valueOr(row.Amount, 1)})
	}
}

func (b *builder) demandsOf(order shop.Order, step int) []Demand {
	own := b.demands[demandKey{job: order.Job, step: step}]
	demands := slices.Clone(own)
	for _, demand := range b.demands[demandKey{product: order.Product, step: step}] {
		if !slices.ContainsFunc(own, func(d Demand) bool { return d.Pool == demand.Pool }) {
			demands = append(demands, demand)
		}
	}
	return slices.DeleteFunc(demands, func(d Demand) bool { return d.Amount == 0 })
}

// addJob takes dates after the last moment that can matter for none.
func (b *builder) addJob(order shop.Order, now, last float64) {
	job := Job{Name: order.Job, Release: b.Clock.Floor(order.Release), Due: calendar.Forever, Deadline: calendar.Forever}
	if order.Due <= last {
		job.Due = b.Clock.Floor(order.Due)
		job.TardinessWeight = b.Clock.PerTick(order.TardinessWeight)
		job.EarlinessWeight = b.Clock.PerTick(order.EarlinessWeight)
	}
	if order.Deadline <= last {
		job.Deadline = b.Clock.Ceil(order.Deadline)
	}
	b.Jobs = append(b.Jobs, job)
	routes := slices.Collect(runs(order.Ways, func(a, b shop.Way) bool { return a.Route == b.Route }))
	if fixed := b.fixed[order.Job]; fixed != nil && len(routes) > 1 {
		named := slices.MaxFunc(fixed, func(a, b shop.Fixed) int { return cmp.Compare(a.Route, b.Route) }).Route
		routes = slices.DeleteFunc(routes, func(ways []shop.Way) bool { return ways[0].Route != cmp.Or(named, "1") })
	}
	for _, ways := range routes {
		b.addRoute(order, ways, now)
	}
}

func (b *builder) addRoute(order shop.Order, ways []shop.Way, now float64) {
	j := len(b.Jobs) - 1
	job, route := &b.Jobs[j], Route{Name: ways[0].Route, First: None, Last: None}
	release := max(b.Now, job.Release)
	prev, ready, firstStep := None, release, ways[0].Step
	for ways, last := range steps(ways) {
		op := Op{Job: j, Route: len(job.Routes), Step: ways[0].Step, Prev: prev, Next: None, Release: ready}
		op.Modes, op.Demands = b.modes(order, ways, last), b.demandsOf(order, op.Step)
		k := slices.IndexFunc(b.fixed[order.Job], func(f shop.Fixed) bool { return cmp.Or(f.Step, 1) == op.Step })
		if k >= 0 && b.fixed[order.Job][k].Start < now {
			past := b.addHistory(b.fixed[order.Job][k], route.Name, &op)
			release = max(release, past.End)
			prev, ready = None, max(release, past.End+past.Mode.Wait)
			if last {
				b.ended[j] = past.End
				b.HistoryCost += b.JobCost(job, past.End)
			}
			continue
		}
		if k >= 0 {
			b.pin(&op, b.fixed[order.Job][k])
		}
		op.Modes = keepIfAny(op.Modes, func(mode Mode) bool { return b.canRun(&op, &mode) })
		if prev != None {
			b.Ops[prev].Next = len(b.Ops)
		}
		if op.Step == firstStep {
			route.First = len(b.Ops)
		}
		route.Ops = append(route.Ops, len(b.Ops))
		prev, ready = len(b.Ops), release
		b.Ops = append(b.Ops, op)
	}
	route.Last = prev
	job.Routes = append(job.Routes, route)
}

func (b *builder) modes(order shop.Order, ways []shop.Way, last bool) (modes []Mode) {
	for _, way := range ways {
		family, _ := b.families.Add(way.Family)
		mode := Mode{
			Family: family, Duration: b.Clock.Floor(way.Time + way.UnitTime*order.Quantity),
			Setup: b.Clock.Floor(way.SetupTime), Power: way.Power, Pausable: way.Pausable,
		}
		if !last {
			mode.Wait = b.Clock.Floor(way.WaitAfter)
		}
		for _, machine := range b.membersOf(way.Machine) {
			for _, worker := range b.membersOf(way.Worker) {
				modes = append(modes, b.on(mode, machine, worker))
			}
		}
	}
	return modes
}

// on gives a mode its machine, its worker and their calendar.
func (b *builder) on(mode Mode, machine, worker string) Mode {
	mode.Machine, mode.Worker = b.resource(&b.Machines, &b.machines, machine), b.resource(&b.Workers, &b.workers, worker)
	switch {
	case machine != "" && worker != "":
		mode.Calendar = b.calendars.both(b.Machines[mode.Machine].Calendar, b.Workers[mode.Worker].Calendar)
	case machine != "":
		mode.Calendar = b.Machines[mode.Machine].Calendar
	default:
		mode.Calendar = b.calendars.of(worker)
	}
	if machine != "" && mode.Setup > 0 {
		b.Machines[mode.Machine].HasSetups = true
	}
	return mode
}

func (b *builder) resource(list *[]Resource, names *numbering.Of[string], name string) int {
	if name == "" {
		return None
	}
	number, added := names.Add(name)
	if added {
		*list = append(*list, Resource{Name: name, Calendar: b.calendars.of(name), Family: None})
	}
	return number
}

func (b *builder) canRun(op *Op, mode *Mode) bool {
	_, end := mode.Calendar.Earliest(op.Release, mode.Duration, mode.Pausable)
	return end <= b.Horizon && (mode.Duration == 0 || !Exceeds(mode.Power, b.PowerCap))
}

// addPrecedences turns a wait for history into a release, and drops a wait of history.
func (b *builder) addPrecedences(inst *shop.Instance) {
	numbers := make(map[string]int, len(b.Jobs))
	for j, job := range b.Jobs {
		numbers[job.Name] = j
	}
	for _, row := range inst.Precedences {
		before, after, lag := numbers[row.Before], numbers[row.After], b.Clock.Floor(row.Lag)
		switch end, ended := b.ended[before]; {
		case b.Jobs[after].Routes[0].First == None:
		case ended:
			for _, route := range b.Jobs[after].Routes {
				b.Ops[route.First].Release = max(b.Ops[route.First].Release, end+lag)
			}
		default:
			b.Jobs[before].After = append(b.Jobs[before].After, Link{after, lag})
			b.Jobs[after].Before = append(b.Jobs[after].Before, Link{before, lag})
		}
	}
}

// addSetups leaves out rows for machines and families that no operation has.
func (b *builder) addSetups(inst *shop.Instance) {
	find := func(names *numbering.Of[string], name string) (int32, bool) {
		if name == "" {
			return None, true
		}
		number, known := names.Find(name)
		return int32(number), known
	}
	b.setups = make(map[setupKey]Ticks, len(inst.Setups))
	everywhere := false
	for _, row := range inst.Setups {
		from, fromKnown := find(&b.families, row.From)
		to, toKnown := find(&b.families, row.To)
		for _, name := range b.membersOf(row.Machine) {
			if machine, known := find(&b.machines, name); known && fromKnown && toKnown {
				key := setupKey{machine, from, to}
				b.setups[key] = b.Clock.Floor(row.Time)
				b.setupFilter[key.hash()>>6] |= 1 << (key.hash() & 63)
				everywhere = everywhere || machine == None && row.Time > 0
				if machine != None && row.Time > 0 {
					b.Machines[machine].HasSetups = true
				}
			}
		}
	}
	for m := range b.Machines {
		b.Machines[m].HasSetups = b.Machines[m].HasSetups || everywhere
	}
}

// steps gives the ways of each step, and whether they are the last of all.
func steps(ways []shop.Way) iter.Seq2[[]shop.Way, bool] {
	return func(yield func([]shop.Way, bool) bool) {
		left := len(ways)
		for run := range runs(ways, func(a, b shop.Way) bool { return a.Route == b.Route && a.Step == b.Step }) {
			left -= len(run)
			if !yield(run, left == 0) {
				return
			}
		}
	}
}

// runs cuts a list wherever two neighbours are not alike.
func runs[T any](list []T, alike func(a, b T) bool) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for from, to := 0, 1; from < len(list); to++ {
			if to == len(list) || !alike(list[from], list[to]) {
				if !yield(list[from:to]) {
					return
				}
				from = to
			}
		}
	}
}

// keepIfAny keeps the modes that pass a test, or all if none does.
func keepIfAny(modes []Mode, passes func(Mode) bool) []Mode {
	if !slices.ContainsFunc(modes, passes) {
		return modes
	}
	return slices.DeleteFunc(modes, func(mode Mode) bool { return !passes(mode) })
}

func valueOr[T any](given *T, absent T) T {
	if given == nil {
		return absent
	}
	return *given
}
