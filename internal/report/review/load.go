package review

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"sort"

	"example.com/milp/internal/report/facts"
)

// Profile is a load over time. Each level holds until the next, and the last is 0.
type Profile []Level

// Level is a load and the moment at which it begins.
type Level struct{ From, Load float64 }

// loadRounding is more than a sum of loads drifts.
const loadRounding = 1e-9

// changes are the rises and falls of a load, in any order.
type changes []Level

func (c *changes) add(span facts.Span, amount float64) {
	if span.Length() > facts.Rounding && amount != 0 {
		*c = append(*c, Level{span.From, amount}, Level{span.To, -amount})
	}
}

// profile takes changes that only rounding parts for one, so that two tasks in a row make no peak.
func (c changes) profile() (p Profile) {
	slices.SortFunc(c, func(a, b Level) int { return cmp.Compare(a.From, b.From) })
	sum, last := 0.0, 0.0
	for i, change := range c {
		sum += change.Load
		if i+1 < len(c) && c[i+1].From <= change.From+facts.Rounding {
			continue
		}
		if load := math.Round(sum/loadRounding) / (1 / loadRounding); load != last {
			p, last = append(p, Level{change.From, load}), load
		}
	}
	return p
}

// at gives the load at t, and until when it stays so.
func (p Profile) at(t float64) (load, until float64) {
	next := sort.Search(len(p), func(k int) bool { return p[k].From > t+facts.Rounding })
	until = math.Inf(1)
	if next < len(p) {
		until = p[next].From
	}
	if next > 0 {
		load = p[next-1].Load
	}
	return load, until
}

// Peak is the highest load.
func (p Profile) Peak() (peak float64) {
	for _, level := range p {
		peak = max(peak, level.Load)
	}
	return peak
}

// area is the sum of load times length after a moment.
func (p Profile) area(from float64) (sum float64) {
	for k := 1; k < len(p); k++ {
		sum += p[k-1].Load * (max(from, p[k].From) - max(from, p[k-1].From))
	}
	return sum
}

func (r *Review) addLoads() {
	for _, machine := range r.Machines {
		r.measure(machine, true)
	}
	for _, worker := range r.Workers {
		r.measure(worker, false)
	}
	var power changes
	pools := map[string]changes{}
	for i := range r.Tasks {
		task := &r.Tasks[i]
		for _, piece := range task.Facts.Closed.Open(task.Run()) {
			power.add(piece, task.Facts.Power)
		}
		power.add(task.Facts.Setup, task.Facts.SetupPower)
		for _, demand := range task.Facts.Demands {
			pool := pools[demand.Pool]
			pool.add(task.Run(), demand.Amount)
			pools[demand.Pool] = pool
		}
	}
	r.Power, r.pools = power.profile(), map[string]Profile{}
	for name, pool := range pools {
		r.pools[name] = pool.profile()
	}
}

func (r *Review) measure(resource *Resource, withSetups bool) {
	ahead := func(s facts.Span) facts.Span { return facts.Span{From: max(s.From, r.Facts.Now), To: s.To} }
	var held changes
	for _, task := range resource.Tasks {
		if task.State != "done" {
			resource.ahead++
		}
		hold := task.Run()
		resource.Work += task.Facts.Closed.OpenTime(ahead(hold))
		if withSetups {
			resource.Setup += resource.Closed.OpenTime(ahead(task.Facts.Setup))
		}
		// A setup that depends on the task before is no obstacle in itself.
		if withSetups && r.Facts.Changeover == nil {
			hold.From = task.Begin()
		}
		held.add(hold, 1)
	}
	resource.Open, resource.held = resource.Closed.OpenTime(ahead(facts.Span{To: r.End})), held.profile()
}

// Load is the share of its open time in which a resource works or is set up.
func (r *Resource) Load() float64 {
	if r.Open == 0 {
		return 0
	}
	return (r.Work + r.Setup) / r.Open
}

// poolLoad is the mean share of a pool that is in use between now and the schedule's end.
func (r *Review) poolLoad(pool string) float64 {
	return r.meanShare(r.pools[pool], r.Facts.Capacities[pool])
}

func (r *Review) meanShare(load Profile, capacity float64) float64 {
	if available := capacity * (r.End - r.Facts.Now); available > 0 {
		return load.area(r.Facts.Now) / available
	}
	return 0
}

func (r *Review) poolNames() []string { return byNumbers(slices.Sorted(maps.Keys(r.pools))) }
