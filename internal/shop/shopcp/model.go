package shopcp

import (
	"slices"

	"example.com/milp/internal/base/calendar"
	"example.com/milp/internal/base/numbering"
	"example.com/milp/internal/prover"
	"example.com/milp/internal/prover/cpmodel"
	"example.com/milp/internal/shop/shopdata"
)

// translation numbers its first tasks as the operations, and its resources as the machines and then the workers.
// The pools are the shop's, and then the power cap.
type translation struct {
	cpmodel.Translation
	data    *shopdata.Data
	horizon ticks
	kinds   numbering.Of[kind]
	setups  map[timedSetup][]prover.Slot
}

type timedSetup struct {
	calendar *calendar.Calendar
	time     ticks
}

// kind is all that decides an operation's setups on a machine. It is a family to the prover.
type kind struct {
	family       int
	setup, floor ticks
}

// translate states the plans that end by a horizon.
func translate(d *shopdata.Data, horizon ticks) *translation {
	t := &translation{data: d, horizon: horizon, setups: map[timedSetup][]prover.Slot{}}
	t.Tasks, t.Resources = make([]prover.Task, len(d.Ops)), make([]prover.Resource, len(d.Machines)+len(d.Workers))
	t.MakespanWeight, t.ChangeoverWeight, t.Offset = d.MakespanWeight, d.SetupWeight, d.HistoryCost
	t.Granularity = d.Granularity()
	for j := range d.Jobs {
		t.addJob(&d.Jobs[j])
	}
	for m := range d.Machines {
		if d.Machines[m].HasSetups {
			t.Resources[m].Changeovers = t.changeovers(m)
		}
	}
	t.addHistory()
	t.addCliques()
	// Slots are the only part that can be much larger than the instance, so they are counted first.
	t.Estimate = t.Size() + t.countSlots()/prover.SlotsPerClause
	if t.Estimate <= prover.MaxSize {
		t.addSlots()
	}
	return t
}

func (t *translation) newChoice(options int) int {
	t.Choices = append(t.Choices, make([]float64, options))
	return len(t.Choices) - 1
}

// addJob makes one choice of the route and its first operation's mode. A later operation
// with several modes has a choice of its own, whose last option is for the other routes.
func (t *translation) addJob(job *shopdata.Job) {
	first, alone := t.newChoice(0), len(job.Routes) == 1
	for _, route := range job.Routes {
		offset := len(t.Choices[first])
		for i, o := range route.Ops {
			switch modes := len(t.data.Ops[o].Modes); {
			case i == 0:
				t.Choices[first] = append(t.Choices[first], make([]float64, modes)...)
				t.addTask(o, first, offset, modes)
			case alone:
				t.addTask(o, t.newChoice(modes), 0, modes)
			case modes == 1:
				t.addTask(o, first, offset, len(t.Choices[first])-offset)
			default:
				t.addTask(o, t.newChoice(modes+1), 0, modes)
			}
		}
		for _, link := range job.Before {
			for _, earlier := range t.data.Jobs[link.Job].Routes {
				optional := !alone || len(t.data.Jobs[link.Job].Routes) > 1
				t.link(prover.Precedence{Before: earlier.Last, After: route.First, Lag: link.Lag, Optional: optional})
			}
		}
	}
	if len(t.Choices[first]) == 0 {
		t.Choices = t.Choices[:first]
	}
	t.addEnd(job)
}

func (t *translation) link(p prover.Precedence) { t.Precedences = append(t.Precedences, p) }

// addTask gives an operation a mode for each of some options. If it has fewer, they repeat.
func (t *translation) addTask(o, choice, firstOption, options int) {
	op, task := &t.data.Ops[o], &t.Tasks[o]
	task.Choice = choice
	wait := slices.MinFunc(op.Modes, func(a, b shopdata.Mode) int { return int(a.Wait - b.Wait) }).Wait
	for i := range options {
		own := &op.Modes[i%len(op.Modes)]
		mode := prover.Mode{Option: firstOption + i, Duration: own.Duration, Wait: own.Wait - wait}
		if own.Machine != none {
			mode.Resources = append(mode.Resources, own.Machine)
			mode.Family, _ = t.kinds.Add(kind{own.Family, own.Setup, t.data.SetupFloor(op)})
		}
		if own.Worker != none {
			mode.Resources = append(mode.Resources, len(t.data.Machines)+own.Worker)
		}
		if own.Duration > 0 {
			mode.Demands = t.demands(op.Demands, own)
		}
		task.Modes = append(task.Modes, mode)
	}
	if op.Next != none {
		t.link(prover.Precedence{Before: o, After: op.Next, Lag: wait})
	}
}

func (t *translation) demands(own []shopdata.Demand, mode *shopdata.Mode) (demands []prover.Demand) {
	for _, demand := range own {
		share := demand.Amount / t.data.Pools[demand.Pool].Capacity
		demands = append(demands, prover.Demand{Pool: demand.Pool, Share: share, Calendar: calendar.Always})
	}
	if t.data.IsCapped(mode) {
		share := mode.Power / t.data.PowerCap
		demands = append(demands, prover.Demand{Pool: len(t.data.Pools), Share: share, Calendar: mode.Calendar})
	}
	return demands
}

// addEnd puts a job's costs on its last operation or, if it has several routes, on a task of no length.
func (t *translation) addEnd(job *shopdata.Job) {
	last := job.Routes[0].Last
	if last == none || job.TardinessWeight+job.EarlinessWeight+t.data.FlowWeight == 0 {
		return
	}
	if len(job.Routes) > 1 {
		last = t.addMilestone(nil)
		for _, route := range job.Routes {
			t.link(prover.Precedence{Before: route.Last, After: last, Optional: true, Exact: job.EarlinessWeight > 0})
		}
	}
	task := &t.Tasks[last]
	task.Latest, task.TardinessWeight, task.EndWeight = job.Due, job.TardinessWeight, t.data.FlowWeight
	if job.Due > 0 && job.EarlinessWeight > 0 {
		task.Earliest, task.EarlinessWeight = job.Due, job.EarlinessWeight
	}
	t.Offset -= t.data.FlowWeight * float64(job.Release)
}

func (t *translation) addMilestone(slots []prover.Slot) int {
	t.Tasks = append(t.Tasks, prover.Task{Choice: t.newChoice(1), Modes: []prover.Mode{{Slots: slots}}})
	return len(t.Tasks) - 1
}

func (t *translation) changeovers(m int) *prover.Changeovers {
	machine := &t.data.Machines[m]
	time := func(from, to int) ticks {
		family, next := machine.Family, t.kinds.Keys[to]
		if from != prover.NoFamily {
			family = t.kinds.Keys[from].family
		}
		return t.data.Setup(family, &shopdata.Mode{Machine: m, Family: next.family, Setup: next.setup})
	}
	c := &prover.Changeovers{Time: time, FirstStart: func(k int) ticks {
		return machine.Calendar.After(max(machine.Free, t.kinds.Keys[k].floor), time(prover.NoFamily, k))
	}}
	if !machine.Calendar.IsAlwaysOpen() {
		c.Slots = func(time ticks) []prover.Slot {
			key := timedSetup{machine.Calendar, time}
			if t.setups[key] == nil {
				t.setups[key] = setupSlots(machine.Calendar, time, t.data.Now, t.horizon)
			}
			return t.setups[key]
		}
	}
	return c
}

// addHistory reserves what history still holds, and keeps the makespan from ending before it.
func (t *translation) addHistory() {
	t.Pools = make([]prover.Pool, len(t.data.Pools)+1)
	for _, past := range t.data.History {
		for _, d := range t.demands(past.Demands, &past.Mode) {
			if pool := &t.Pools[d.Pool]; past.End > t.data.Now {
				held := prover.Reservation{From: past.Start, To: past.End, Share: d.Share, Calendar: d.Calendar}
				pool.Reserved = append(pool.Reserved, held)
			}
		}
	}
	if end := t.data.HistoryEnd; end > 0 || len(t.Tasks) == 0 {
		t.addMilestone([]prover.Slot{{From: end, To: end}})
	}
}
