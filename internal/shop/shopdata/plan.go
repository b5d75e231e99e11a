package shopdata

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/milp/problems"
)

// Placement is an operation with one of its modes and a start.
type Placement struct {
	Op, Mode int
	Start    Ticks
}

// Plan places the operations of one route of each job. Those of one machine are listed in their order on it.
type Plan []Placement

// Mode is the mode that a placement takes.
func (d *Data) Mode(p Placement) *Mode { return &d.Ops[p.Op].Modes[p.Mode] }

// End is when a placement has had its time.
func (d *Data) End(p Placement) Ticks { return d.Mode(p).Calendar.After(p.Start, d.Mode(p).Duration) }

// Setups gives the setup time before each placement.
func (d *Data) Setups(plan Plan) []Ticks {
	setups, families := make([]Ticks, len(plan)), make([]int, len(d.Machines))
	for m, machine := range d.Machines {
		families[m] = machine.Family
	}
	for i, p := range plan {
		if mode := d.Mode(p); mode.Machine != None {
			setups[i], families[mode.Machine] = d.Setup(families[mode.Machine], mode), mode.Family
		}
	}
	return setups
}

// Cost is a plan's objective.
func (d *Data) Cost(plan Plan) float64 {
	cost, makespan := d.HistoryCost, d.HistoryEnd
	for i, setup := range d.Setups(plan) {
		p := plan[i]
		op, end := &d.Ops[p.Op], d.End(p)
		cost += d.SetupWeight*float64(setup) + d.Energy(d.Mode(p), p.Start, end)
		if job := &d.Jobs[op.Job]; job.Routes[op.Route].Last == p.Op {
			cost += d.JobCost(job, end)
		}
		makespan = max(makespan, end)
	}
	return cost + d.MakespanWeight*float64(makespan)
}

// Schedule gives the rows of history and of a plan.
func (d *Data) Schedule(plan Plan) problems.Schedule {
	schedule := make(problems.Schedule, 0, len(d.History)+len(plan))
	for _, past := range d.History {
		schedule = append(schedule, past.Task)
	}
	for i, setup := range d.Setups(plan) {
		p := plan[i]
		mode, setupStart := d.Mode(p), p.Start
		if setup > 0 {
			setupStart = d.Machines[mode.Machine].Calendar.Before(p.Start, setup)
		}
		task := d.Task(p.Op, p.Mode)
		task.SetupStart, task.Start, task.End = d.Clock.Time(setupStart), d.Clock.Time(p.Start), d.Clock.Time(d.End(p))
		schedule = append(schedule, task)
	}
	return schedule
}

// Task is the row of an operation in a mode, without its times.
func (d *Data) Task(o, mode int) problems.Task {
	op := &d.Ops[o]
	task := problems.Task{Job: d.Jobs[op.Job].Name, Route: d.Jobs[op.Job].Routes[op.Route].Name, Step: op.Step}
	task.Machine, task.Worker = d.names(&op.Modes[mode])
	return task
}

func (d *Data) names(mode *Mode) (machine, worker string) {
	if mode.Machine != None {
		machine = d.Machines[mode.Machine].Name
	}
	if mode.Worker != None {
		worker = d.Workers[mode.Worker].Name
	}
	return machine, worker
}

// Read gives the plan of a valid schedule, in order of time, and in the order of the rows where times are equal.
func (d *Data) Read(schedule problems.Schedule) (Plan, error) {
	plan := d.ReadKnown(schedule)
	if len(plan)+len(d.History) != len(schedule) {
		return nil, fmt.Errorf("only %d of the schedule's %d rows are steps of the instance on one of their machines",
			len(plan)+len(d.History), len(schedule))
	}
	return plan, nil
}

// ReadKnown is Read for any schedule: it leaves out each row that is no mode of an operation, or repeats one.
func (d *Data) ReadKnown(schedule problems.Schedule) Plan {
	type key struct {
		job, route string
		step       int
	}
	ops := make(map[key]int, len(d.Ops))
	for o, op := range d.Ops {
		job := &d.Jobs[op.Job]
		ops[key{job.Name, job.Routes[op.Route].Name, op.Step}] = o
	}
	only := make(map[string]string, len(d.Jobs))
	for _, job := range d.Jobs {
		if len(job.Routes) == 1 {
			only[job.Name] = job.Routes[0].Name
		}
	}
	plan := make(Plan, 0, len(schedule))
	for _, task := range schedule {
		k := key{task.Job, cmp.Or(task.Route, only[task.Job], "1"), cmp.Or(task.Step, 1)}
		o, known := ops[k]
		if !known {
			continue
		}
		m := slices.IndexFunc(d.Ops[o].Modes, func(mode Mode) bool {
			machine, worker := d.names(&mode)
			return machine == task.Machine && worker == task.Worker
		})
		if m >= 0 {
			delete(ops, k)
			plan = append(plan, Placement{o, m, d.Clock.Floor(task.Start)})
		}
	}
	slices.SortStableFunc(plan, func(a, b Placement) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(d.Mode(a).Duration, d.Mode(b).Duration))
	})
	return plan
}
