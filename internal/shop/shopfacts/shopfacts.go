// Package shopfacts tells reports the rules that shaped a shop's schedule.
package shopfacts

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/report/facts"
	"example.com/milp/internal/shop/shopdata"
	"example.com/milp/problems"
	"example.com/milp/problems/shop"
)

type translator struct {
	*shopdata.Data
	calendars map[*calendar.Calendar]facts.Closed
}

// Of gives the facts of any schedule. A row that is no step of the instance has none.
func Of(inst *shop.Instance, schedule problems.Schedule) facts.Facts {
	t := translator{shopdata.New(inst), map[*calendar.Calendar]facts.Closed{}}
	f := facts.Facts{
		Now: inst.Now, PowerCap: inst.PowerCap, Jobs: jobs(inst), Steps: make([]facts.Step, len(schedule)),
		WeighsEnergy: inst.EnergyWeight == nil || *inst.EnergyWeight > 0,
		Closed:       map[string]facts.Closed{}, Capacities: map[string]float64{},
	}
	rows := t.rows(schedule)
	for i, row := range rows {
		f.Steps[i] = row.Step
		if job := schedule[i].Job; row.Family == job || row.Family == f.Jobs[job].Product {
			f.Steps[i].Family = ""
		}
	}
	f.Changeover = func(before, next int) float64 {
		mode := rows[next].mode
		if mode == nil || mode.Machine == shopdata.None {
			return 0
		}
		family := t.Machines[mode.Machine].Family
		if before >= 0 && rows[before].mode != nil && !rows[before].History {
			family = rows[before].mode.Family
		}
		return t.Clock.Time(t.Setup(family, mode))
	}
	for _, machine := range t.Machines {
		f.Machines, f.Closed[machine.Name] = append(f.Machines, machine.Name), t.closed(machine.Calendar)
	}
	for _, worker := range t.Workers {
		f.Workers, f.Closed[worker.Name] = append(f.Workers, worker.Name), t.closed(worker.Calendar)
	}
	if len(inst.Routings) == 0 {
		f.Machines = byFirstStep(inst, f.Machines, func(row shop.Operation) string { return row.Machine })
		f.Workers = byFirstStep(inst, f.Workers, func(row shop.Operation) string { return row.Worker })
	}
	for _, pool := range t.Pools {
		f.Capacities[pool.Name] = pool.Capacity
	}
	return f
}

// byFirstStep orders resources by their lowest step, and then by the name of their work centre or crew,
// since the rows of an export come in another order every day.
func byFirstStep(inst *shop.Instance, names []string, nameOf func(shop.Operation) string) []string {
	lowest, members := map[string]int{}, map[string][]string{}
	for _, row := range inst.Operations {
		step := cmp.Or(row.Step, 1)
		lowest[nameOf(row)] = min(step, cmp.Or(lowest[nameOf(row)], step))
	}
	for _, row := range inst.Groups {
		members[row.Group] = append(members[row.Group], row.Member)
	}
	var ordered numbering.Of[string]
	for _, name := range slices.SortedFunc(maps.Keys(lowest), func(a, b string) int {
		return cmp.Or(lowest[a]-lowest[b], cmp.Compare(a, b))
	}) {
		ordered.Add(name)
		for _, member := range members[name] {
			ordered.Add(member)
		}
	}
	places := map[string]int{}
	for _, name := range names { // history may name others, which go last
		places[name], _ = ordered.Add(name)
	}
	slices.SortFunc(names, func(a, b string) int { return places[a] - places[b] })
	return names
}

// jobs gives quantities only where some order has another than 1.
func jobs(inst *shop.Instance) map[string]facts.Job {
	orders, follows := inst.Orders(), map[string][]facts.Link{}
	for _, p := range inst.Precedences {
		follows[p.After] = append(follows[p.After], facts.Link{Job: p.Before, Lag: p.Lag})
	}
	counted := slices.ContainsFunc(orders, func(order shop.Order) bool { return order.Quantity != 1 })
	jobs := make(map[string]facts.Job, len(orders))
	for _, order := range orders {
		job := facts.Job{Product: order.Product, Release: order.Release, Follows: follows[order.Job]}
		if counted {
			job.Quantity = new(order.Quantity)
		}
		jobs[order.Job] = job
	}
	return jobs
}

// row is what is known of a schedule's row. Its mode is nil if the instance has no such step.
type row struct {
	facts.Step
	mode *shopdata.Mode
}

// rows works out the setups, since a schedule need not state them.
func (t translator) rows(schedule problems.Schedule) []row {
	type key struct {
		job, machine string
		step         int
	}
	keyOf := func(task problems.Task) key { return key{task.Job, task.Machine, cmp.Or(task.Step, 1)} }
	known := make(map[key]row, len(schedule))
	for _, past := range t.History {
		step := t.step(&past.Mode, past.Demands)
		step.History = true
		known[keyOf(past.Task)] = step
	}
	plan := t.ReadKnown(slices.DeleteFunc(slices.Clone(schedule), func(task problems.Task) bool {
		return t.Clock.PerUnit(math.Abs(task.Start)) > float64(calendar.Forever)/2
	}))
	for i, task := range t.Schedule(plan)[len(t.History):] {
		op := &t.Ops[plan[i].Op]
		step := t.step(t.Mode(plan[i]), op.Demands)
		// In a broken schedule a setup may not fit after time 0.
		step.Setup, step.Pinned = facts.Span{From: max(task.SetupStart, min(0, task.Start)), To: task.Start}, op.Pinned
		known[keyOf(task)] = step
	}
	rows := make([]row, len(schedule))
	for i, task := range schedule {
		rows[i] = known[keyOf(task)]
		delete(known, keyOf(task))
	}
	return rows
}

func (t translator) step(mode *shopdata.Mode, demands []shopdata.Demand) row {
	step := facts.Step{
		Closed: t.closed(mode.Calendar), Power: mode.Power, WaitAfter: t.Clock.Time(mode.Wait), InOnePiece: !mode.Pausable,
		Family: t.Families[mode.Family],
	}
	for _, demand := range demands {
		step.Demands = append(step.Demands, facts.Demand{Pool: t.Pools[demand.Pool].Name, Amount: demand.Amount})
	}
	return row{step, mode}
}

func (t translator) closed(c *calendar.Calendar) facts.Closed {
	closed, known := t.calendars[c]
	if !known {
		for _, span := range c.Closed() {
			closed = append(closed, facts.Span{From: t.Clock.Time(span.From), To: t.Clock.Time(span.To)})
		}
		t.calendars[c] = closed
	}
	return closed
}
