// Package shoptest draws tiny shops with every feature, and finds their optima by brute force.
package shoptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"example.com/milp/problems/shop"
	"example.com/milp/problems/tou"
)

// Coarse draws a valid instance of at most five steps, which may have no schedule. All its times are small
// multiples of one step, such as 1, 0.1 or 2/3. Each feature is in about a third of the instances.
func Coarse(seed uint64) *shop.Instance { return draw(seed, false) }

// Tiny is Coarse, but for one seed in five the step is irrational, so that the times have no grid of decimals.
func Tiny(seed uint64) *shop.Instance { return draw(seed, seed%5 == 4) }

type drawer struct {
	*shop.Instance
	*rand.Rand
	step float64
	// The features that reach into the rows of operations.
	workers, groups, setups, power, zeros, waits, routes, onePiece bool
}

var (
	machines = []string{"M", "N"}
	families = []string{"a", "b", "c"}
)

func pick[T any](d *drawer, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d *drawer) oneIn(count int) bool { return d.IntN(count) == 0 }

// steps draws a time of least to most steps.
func (d *drawer) steps(least, most int) float64 { return float64(least+d.IntN(most-least+1)) * d.step }

func draw(seed uint64, irrational bool) *shop.Instance {
	d := &drawer{Instance: &shop.Instance{Name: fmt.Sprint("tiny-", seed)}, Rand: rand.New(rand.NewPCG(seed, 6))}
	for _, feature := range []*bool{&d.workers, &d.groups, &d.power, &d.zeros, &d.waits, &d.routes, &d.onePiece} {
		*feature = d.oneIn(3)
	}
	d.setups, d.step = d.oneIn(2), pick(d, 1, 1, 0.1, 0.25, 2.0/3, 30)
	closures, earliness := d.oneIn(3), d.oneIn(3)
	if irrational {
		// On a fine grid, work that starts or ends a moment before a closure would beat any schedule on ours.
		d.step, closures = math.Pi/4, closures && !earliness && !d.zeros
	} else if d.oneIn(3) {
		d.addShifts()
	}
	d.MakespanWeight, d.FlowWeight = pick(d, nil, nil, new(0.0), new(0.5)), pick(d, 0, 0, 0, 0.25, 1)
	d.addJobs(earliness)
	if closures {
		d.addClosures()
	}
	if d.setups {
		d.addSetups()
	}
	if d.power {
		d.addEnergy()
	}
	for _, add := range []func(){d.addPools, d.addPrecedence, d.addFixed} {
		if d.oneIn(3) {
			add()
		}
	}
	return d.Instance
}

func (d *drawer) addShifts() {
	length := pick(d, time.Hour, time.Hour, 2*time.Hour, 90*time.Minute, 40*time.Minute)
	start := time.Date(2026, time.March, pick(d, 5, 6), 0, 0, 0, 0, time.UTC).Add(time.Duration(d.IntN(12)) * length)
	if length == time.Hour && d.oneIn(3) {
		// The eve of a change of the clocks. Work in one piece might fit only that night, once a year.
		d.TimeZone, d.onePiece = "Europe/Berlin", false
		start = pick(d, time.Date(2026, 3, 28, 21, 0, 0, 0, time.UTC), time.Date(2026, 10, 24, 21, 0, 0, 0, time.UTC))
	}
	d.Start, d.step = start.Format(time.RFC3339), length.Hours()
	if d.oneIn(3) {
		d.TimeUnit, d.step = "minute", length.Minutes()
	}
	start, _ = d.Clock()
	clock := func(steps int) string { return start.Add(time.Duration(steps) * length).Format("15:04") }
	for _, resource := range pick(d, []string{""}, []string{"", "M"}, []string{"M", "V"}, []string{"", "N", "W"}) {
		days, from := pick(d, "Mon-Sun", "Mon-Sun", "Mon-Fri", "Thu-Mon"), d.IntN(4)-2
		for range 1 + d.IntN(2) {
			to := from + 3 + d.IntN(5)
			d.Shifts = append(d.Shifts, shop.Shift{Resource: resource, Days: days, From: clock(from), To: clock(to)})
			from = to + d.IntN(3)
		}
	}
}

func (d *drawer) addJobs(earliness bool) {
	if d.groups {
		d.Groups = []shop.Group{
			{Group: "MN", Member: "M"}, {Group: "MN", Member: "N"}, {Group: "VW", Member: "V"}, {Group: "VW", Member: "W"},
		}
	}
	sizes := [][]int{{2, 2}, {2, 1, 1}, {1, 1, 1}, {3, 1}, {1, 1, 1, 1}, {2, 2, 1}, {3, 2}}
	if d.power { // since every start may then be worth a try
		sizes = sizes[:5]
	}
	dues, releases, deadlines := earliness || d.oneIn(2), d.oneIn(3), d.oneIn(4)
	for j, steps := range pick(d, sizes...) {
		job := shop.Job{Job: "J" + strconv.Itoa(j+1)}
		if dues && !d.oneIn(4) {
			job.Due, job.TardinessWeight = new(d.steps(0, 10)), pick(d, nil, new(0.0), new(2.0), new(0.5))
			if earliness {
				job.EarlinessWeight = pick(d, nil, new(1.5), new(3.0))
			}
		}
		if releases {
			job.Release = new(d.steps(-1, 4))
		}
		if deadlines && d.oneIn(2) {
			job.Deadline = new(d.steps(3*steps+1, 14))
		}
		if d.oneIn(4) {
			job.Product, job.Quantity = "P"+job.Job, pick(d, nil, new(2.0))
		}
		d.Jobs = append(d.Jobs, job)
		d.addRoute(job, "", steps)
		if d.routes && j < 2 && d.oneIn(2) {
			d.addRoute(job, "other", max(1, steps-d.IntN(2)))
		}
	}
	// One time of a single step keeps every method on the same grid.
	if len(d.Operations) > 0 {
		d.Operations[0].Time, d.Operations[0].UnitTime = new(d.step), nil
	} else {
		d.Routings[0].Time, d.Routings[0].UnitTime = new(d.step), nil
	}
}

func (d *drawer) addRoute(job shop.Job, route string, steps int) {
	// Two steps of no length at one moment could swap places on a machine to save a setup, which no method tries.
	zeroStep := d.IntN(steps + 1)
	for step := range steps {
		for _, pair := range d.drawPairs() {
			way := shop.Routing{
				Product: job.Product, Route: route, Step: step + 1, Machine: pair[0], Worker: pair[1], Time: new(d.steps(1, 4)),
			}
			switch {
			case d.zeros && (step == zeroStep || !d.setups && d.oneIn(3)):
				way.Time = new(0.0)
			case d.oneIn(5):
				way.Time, way.UnitTime = pick(d, nil, new(d.step)), new(d.step)
			}
			d.addWay(job, d.withFeatures(way))
		}
	}
}

// drawPairs draws the machines and workers of one step's ways.
func (d *drawer) drawPairs() (pairs [][2]string) {
	choices := [][]string{{"M"}, {"M"}, {"N"}, {"M", "N"}, {"M"}, {"N"}, {"N", "M"}, {""}, {"M", ""}}
	if d.groups {
		choices = append(choices, []string{"MN"}, []string{"MN"}, []string{"MN"})
	}
	for _, machine := range pick(d, choices...) {
		worker := ""
		if d.workers {
			worker = pick(d, "", "V", "V", "W")
		}
		if d.workers && d.groups && machine != "MN" && d.oneIn(3) {
			worker = "VW"
		}
		pairs = append(pairs, [2]string{machine, worker})
	}
	return pairs
}

func (d *drawer) withFeatures(way shop.Routing) shop.Routing {
	if d.setups {
		way.Family, way.SetupTime = pick(d, "a", "b", "c", "a", "b", ""), d.steps(0, 2)
	}
	if d.power {
		way.Power = pick(d, 0, 1, 2, 2.5, 3)
	}
	if d.waits {
		way.WaitAfter = d.steps(0, 2)
	}
	if d.onePiece && d.oneIn(2) {
		way.Pausable = new(false)
	}
	return way
}

func (d *drawer) addWay(job shop.Job, way shop.Routing) {
	if job.Product != "" {
		d.Routings = append(d.Routings, way)
		return
	}
	d.Operations = append(d.Operations, shop.Operation{
		Job: job.Job, Route: way.Route, Step: way.Step, Machine: way.Machine, Worker: way.Worker, Time: way.Time,
		UnitTime: way.UnitTime, Family: way.Family, SetupTime: way.SetupTime, Power: way.Power, WaitAfter: way.WaitAfter,
		Pausable: way.Pausable,
	})
}

func (d *drawer) addClosures() {
	for _, resource := range pick(d, []string{""}, []string{"M"}, []string{"M", "N"}, []string{"", "V"}) {
		from := d.IntN(8) - 1
		d.Closed = append(d.Closed, shop.Closure{
			Resource: resource, From: d.steps(from, from), To: d.steps(from+1, from+3),
		})
	}
}

// addSetups pays no heed to the triangle inequality.
func (d *drawer) addSetups() {
	d.SetupWeight = pick(d, 0, 0, 0.5, 2)
	for _, machine := range pick(d, nil, []string{""}, []string{"M"}, []string{"", "N"}) {
		for _, from := range append([]string{""}, families...) {
			for _, to := range families {
				if d.oneIn(2) && (from != to || d.oneIn(3)) {
					time := pick(d, 0, d.steps(1, 2), d.steps(1, 5))
					d.Setups = append(d.Setups, shop.Setup{Machine: machine, From: from, To: to, Time: time})
				}
			}
		}
	}
}

func (d *drawer) addEnergy() {
	d.PowerCap = pick(d, nil, nil, new(2.5), new(3.0), new(4.0))
	if d.PowerCap != nil && d.oneIn(2) {
		return
	}
	d.EnergyWeight = pick(d, nil, nil, new(0.0), new(3.0))
	perHour := 1.0
	if d.TimeUnit == "minute" {
		perHour = 60
	}
	for left := 12 + d.IntN(9); left > 0; {
		length := min(left, 1+d.IntN(5))
		price := perHour * pick(d, -0.5, 0, 0.25, 1, 2)
		d.Tariff, left = append(d.Tariff, tou.Period{Length: d.steps(length, length), Price: price}), left-length
	}
}

func (d *drawer) addPools() {
	d.Pools = []shop.Pool{{Pool: "tools", Capacity: pick(d, 1, 2, 2, 2.5, 3)}}
	for _, job := range d.Jobs {
		for step := 1; step <= d.stepsOf(job.Job); step++ {
			amount := pick(d, nil, nil, new(0.0), new(min(1.5, d.Pools[0].Capacity)), new(min(2, d.Pools[0].Capacity)))
			if d.oneIn(40) {
				amount = new(4.0)
			}
			if job.Product != "" {
				d.Demands = append(d.Demands, shop.Demand{Product: job.Product, Step: step, Pool: "tools"})
			}
			if !d.oneIn(3) {
				d.Demands = append(d.Demands, shop.Demand{Job: job.Job, Step: step, Pool: "tools", Amount: amount})
			}
		}
	}
}

func (d *drawer) waysOf(job string) []shop.Way {
	orders := d.Orders()
	return orders[slices.IndexFunc(orders, func(order shop.Order) bool { return order.Job == job })].Ways
}

func (d *drawer) stepsOf(job string) (most int) {
	for _, way := range d.waysOf(job) {
		most = max(most, way.Step)
	}
	return most
}

func (d *drawer) addPrecedence() {
	order, lag := d.Perm(len(d.Jobs)), d.steps(0, 2)
	if d.zeros && d.setups { // as in addRoute
		lag = d.steps(1, 2)
	}
	d.Precedences = []shop.Precedence{{Before: d.Jobs[order[0]].Job, After: d.Jobs[order[1]].Job, Lag: lag}}
}

// addFixed draws pins, and history that heeds no rule.
func (d *drawer) addFixed() {
	now := d.IntN(4)
	d.Now = d.steps(now, now)
	for _, job := range d.Jobs {
		ways := d.waysOf(job.Job)
		route, step := pick(d, ways...).Route, 0
		for _, way := range ways {
			if way.Route != route || way.Step == step {
				continue
			}
			step = way.Step
			row := shop.Fixed{Job: job.Job, Route: route, Step: step, Machine: way.Machine, Worker: way.Worker}
			if row.Machine == "MN" {
				row.Machine = pick(d, machines...)
			}
			if row.Worker == "VW" || d.oneIn(4) {
				row.Worker = ""
			}
			switch {
			case d.oneIn(2 + 4*(step-1)):
				d.addHistory(row, now)
			case d.oneIn(5):
				row.Start, row.Machine = d.steps(now+3*(step-1), now+3*step+2), pick(d, row.Machine, row.Machine, "")
				if d.oneIn(5) && way.UnitTime == 0 {
					row.End = new(row.Start + way.Time)
				}
				d.Fixed = append(d.Fixed, row)
			}
		}
	}
}

func (d *drawer) addHistory(row shop.Fixed, now int) {
	start := now - 1 - d.IntN(3)
	row.Start = d.steps(start, start)
	if row.Machine == "" || d.oneIn(5) {
		row.Machine = pick(d, machines...)
	}
	if len(d.Shifts) > 0 && d.workers || d.oneIn(2) { // the two may share no shift
		row.End = new(d.steps(start, start+5))
	}
	d.Fixed = append(d.Fixed, row)
}
