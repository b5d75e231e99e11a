package shop

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// addLimits adds what could make a shop infeasible: the power cap, deadlines, the tariff's end and fixed work.
// They are fitted to a first-come, first-served schedule, which it returns.
func (g *generator) addLimits(busy float64) problems.Schedule {
	if g.has["power_cap"] {
		const share = 0.8 // of the power of all machines together
		connected, most := 0.0, 0.0
		for m := range g.config.Machines {
			power := g.centres[m%len(g.centres)].power
			connected, most = connected+power, max(most, power)
		}
		g.PowerCap = new(max(most, math.Round(share*connected)))
	}
	// Even one operation at a time is done by then.
	schedule := firstComeFirstServed(newFactory(g.Instance), float64(len(workCentres))*2*busy+20*weekMinutes)
	ends := map[string]float64{}
	for _, task := range schedule {
		ends[task.Job] = task.End
	}
	for j, job := range g.Jobs {
		if g.oneIn(10) && g.has["deadlines"] {
			g.Jobs[j].Deadline = new(max(*job.Due, math.Ceil(ends[job.Job]/dayMinutes)*dayMinutes) + dayMinutes)
		}
	}
	if g.has["fixed"] {
		g.addFixed(schedule)
	}
	if g.has["tariff"] {
		g.addTariff(schedule.Makespan() + weekMinutes)
	}
	return schedule
}

// addFixed lets the first two hours of work pass, and pins a few orders' first steps.
func (g *generator) addFixed(schedule problems.Schedule) {
	g.Now = 8 * hourMinutes
	waits := map[string]bool{}
	for _, row := range g.Precedences {
		waits[row.After] = true
	}
	for _, task := range schedule {
		if task.SetupStart < g.Now || !waits[task.Job] && task.Start < weekMinutes && g.oneIn(30) {
			g.Fixed = append(g.Fixed, Fixed{
				Job: task.Job, Step: task.Step, Machine: task.Machine, Worker: task.Worker, Start: task.Start,
			})
		}
		waits[task.Job] = true
	}
}

// addTariff draws hourly prices with a morning and an evening peak.
func (g *generator) addTariff(horizon float64) {
	g.EnergyWeight = new(10.0)
	for hour := 0.0; hour*hourMinutes < horizon; hour++ {
		cents := 14 + 6*math.Cos(2*math.Pi*(hour-7)/12) + g.between(-3, 3)
		g.Tariff = append(g.Tariff, tou.Period{Length: hourMinutes, Price: math.Round(cents) / 100})
	}
}

// dispatcher appends operations to a generated shop's resources. A step there has one row, and at most one demand.
type dispatcher struct {
	*factory
	calendars *calendars
	setups    setupTable
	// free says when each machine and worker is, and poolFree when each unit of the one pool is.
	free     map[string]float64
	poolFree []float64
	families map[string]string
	// running holds the last operation of each machine, in order of their ends.
	running []use
}

// firstComeFirstServed takes each job's first route, and always the step that has been ready for longest.
func firstComeFirstServed(f *factory, extent float64) (schedule problems.Schedule) {
	d := &dispatcher{
		factory: f, calendars: f.newCalendars(span{0, extent}), setups: f.setupTable(),
		free: map[string]float64{}, families: map[string]string{},
	}
	for _, pool := range f.Pools {
		d.poolFree = make([]float64, int(pool.Capacity))
	}
	type arrival struct {
		job   *job
		place int
		ready float64
	}
	// The queue's head is its last element.
	var queue []arrival
	join := func(next arrival) {
		at, _ := slices.BinarySearchFunc(queue, next, func(a, b arrival) int { return cmp.Compare(b.ready, a.ready) })
		queue = slices.Insert(queue, at, next)
	}
	followers, waits := map[string][]Precedence{}, map[string]bool{}
	for _, row := range f.Precedences {
		followers[row.Before], waits[row.After] = append(followers[row.Before], row), true
	}
	for j, job := range slices.Backward(f.jobs) {
		if !waits[job.Job] {
			queue = append(queue, arrival{&f.jobs[j], 0, job.Release})
		}
	}
	for len(queue) > 0 {
		head := queue[len(queue)-1]
		steps := head.job.routes[0].steps
		task := d.place(head.job, steps[head.place][0], head.ready)
		queue, schedule = queue[:len(queue)-1], append(schedule, task)
		if head.place+1 < len(steps) {
			join(arrival{head.job, head.place + 1, task.End + steps[head.place][0].WaitAfter})
			continue
		}
		for _, row := range followers[head.job.Job] {
			join(arrival{f.byName[row.After], 0, max(f.byName[row.After].Release, task.End+row.Lag)})
		}
	}
	return schedule
}

func (d *dispatcher) place(j *job, way Way, ready float64) problems.Task {
	firstFree := func(group string) string {
		return slices.MinFunc(d.membersOf(group), func(a, b string) int { return cmp.Compare(d.free[a], d.free[b]) })
	}
	way.Machine, way.Worker = firstFree(way.Machine), firstFree(way.Worker)
	setupStart, poolFree := max(ready, d.free[way.Machine]), new(0.0)
	ready = d.calendars.of(way.Machine, "").finish(setupStart, d.setups.time(d.families[way.Machine], way))
	if len(d.demandsOf(j, way.Step)) > 0 {
		poolFree = &d.poolFree[slices.Index(d.poolFree, slices.Min(d.poolFree))]
	}
	if way.Worker != "" {
		ready = max(ready, d.free[way.Worker])
	}
	ready = max(ready, *poolFree, d.powerFree(way))
	run := d.calendars.of(way.Machine, way.Worker).earliest(ready, j.timeOf(way), way.Pausable)
	d.free[way.Machine], d.free[way.Worker], *poolFree, d.families[way.Machine] = run.to, run.to, run.to, way.Family
	d.running = slices.DeleteFunc(d.running, func(u use) bool { return u.op.way.Machine == way.Machine })
	at, _ := slices.BinarySearchFunc(d.running, run.to, func(u use, end float64) int { return cmp.Compare(u.to, end) })
	d.running = slices.Insert(d.running, at, use{run, &operation{way: way}, way.Power})
	return problems.Task{
		Job: j.Job, Route: way.Route, Step: way.Step, Machine: way.Machine, Worker: way.Worker,
		SetupStart: setupStart, Start: run.from, End: run.to,
	}
}

// powerFree is a moment from which the cap has room for a way, even if each machine draws until it is free.
func (d *dispatcher) powerFree(way Way) float64 {
	load := way.Power
	for _, u := range slices.Backward(d.running) {
		if u.op.way.Machine != way.Machine {
			load += u.amount
		}
		if load > valueOr(d.PowerCap, math.Inf(1)) {
			return u.to
		}
	}
	return 0
}
