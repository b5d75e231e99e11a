// Package review answers a planner's questions about a schedule of any problem: which orders are late and why,
// when all is done, what the bottleneck is, and what each machine and worker does. The page, the workbook and the
// command's summary all show one review, and so agree.
package review

import (
	"cmp"
	"math"
	"slices"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/report/facts"
	"example.com/milp/problems"
)

// Review is a schedule, arranged by order, machine and worker.
type Review struct {
	Clock
	Instance problems.Instance
	Facts    facts.Facts
	// Columns are the schedule's, by their names in files, and Carried the user's own.
	Columns, Carried []string
	// Tasks are in the order of the schedule's rows.
	Tasks []Task
	// Orders are the jobs that have tasks, and Late those of them that end after they are due, the latest first.
	Orders, Late      []*Order
	Machines, Workers []*Resource
	// Unassigned holds the tasks that need no machine.
	Unassigned []*Task
	// Power is in kW. It is empty where the problem does not tell what tasks draw.
	Power Profile
	// End is the latest end of a task.
	End float64

	carriedByOrders   []string
	orders            map[string]*Order
	machines, workers map[string]*Resource
	pools             map[string]Profile
	// priceUpTo sums the price over time. It is nil unless a step may wait for a lower one.
	priceUpTo func(float64) float64
	delays    []Delay
}

// Task is a row of the schedule, with all that is known of it.
type Task struct {
	problems.Task
	Order       *Order
	Facts       facts.Step
	SpeedFactor float64
	// Row counts the schedule's rows from 1.
	Row     int
	Carried []string
	// State is "done", "begun", "pinned" or empty.
	State string

	// previous is the task before it on its machine, or nil.
	previous *Task
	// frees is the latest end on its machine up to and with this task, since history may overlap.
	frees float64
}

// Order is a job and its tasks, in the order of its steps.
type Order struct {
	facts.Job
	Name    string
	Tasks   []*Task
	Carried []string
	End     float64
	// Window is nil for an order that may end at any time.
	Window *problems.Window
}

// Resource is a machine or a worker and its tasks, in order of time.
type Resource struct {
	Name   string
	Closed facts.Closed
	Tasks  []*Task
	// Open, Work and Setup are times between now and the schedule's end.
	Open, Work, Setup float64

	// ahead counts the tasks that are not done.
	ahead int
	held  Profile
}

// New reviews a schedule of a valid instance. The schedule may break rules only if it says so.
func New(inst problems.Instance, schedule problems.Schedule, broken bool) (*Review, error) {
	entry, err := catalog.Find(inst.Problem())
	if err != nil {
		return nil, err
	}
	r := &Review{Clock: ClockOf(inst), Instance: inst, Columns: entry.Columns, End: schedule.Makespan()}
	if entry.Facts != nil && len(schedule) > 0 {
		r.Facts = entry.Facts(inst, schedule)
	}
	if prices := tariff.PricesOf(inst); len(prices) > 0 && r.Facts.WeighsEnergy {
		r.priceUpTo = tariff.Integral(prices)
	}
	r.Tasks = make([]Task, len(schedule))
	for i, task := range schedule {
		r.Tasks[i] = Task{Task: task, Row: i + 1}
	}
	for i, step := range r.Facts.Steps {
		task := &r.Tasks[i]
		switch task.Facts = step; {
		case step.History && task.End <= r.Facts.Now:
			task.State = "done"
		case step.History:
			task.State = "begun"
		case step.Pinned:
			task.State = "pinned"
		}
	}
	// A registered problem has promised details of valid schedules only.
	if detailed, ok := inst.(problems.Detailed); ok && len(schedule) > 0 && (entry.BuiltIn || !broken) {
		for i, detail := range detailed.Details(schedule) {
			task := &r.Tasks[i]
			task.SpeedFactor = detail.SpeedFactor
			task.Facts.Setup = facts.Span{From: task.SetupStart, To: task.SetupStart + detail.SetupTime}
		}
	}
	inTime := make([]*Task, len(r.Tasks))
	for i := range r.Tasks {
		inTime[i] = &r.Tasks[i]
	}
	slices.SortStableFunc(inTime, func(a, b *Task) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	r.addOrders(inTime)
	r.addResources(inTime)
	r.addLoads()
	r.addCarried()
	return r, nil
}

func (r *Review) addOrders(inTime []*Task) {
	r.orders = map[string]*Order{}
	for _, task := range inTime {
		order := r.orders[task.Job]
		if order == nil {
			order = &Order{Job: r.Facts.Jobs[task.Job], Name: task.Job}
			r.orders[task.Job] = order
		}
		task.Order, order.Tasks = order, append(order.Tasks, task)
	}
	for _, order := range r.orders {
		slices.SortStableFunc(order.Tasks, func(a, b *Task) int { return a.Position() - b.Position() })
		order.End = order.Tasks[len(order.Tasks)-1].End
	}
	if dated, ok := r.Instance.(problems.Dated); ok {
		for _, window := range dated.Windows() {
			if order := r.orders[window.Job]; order != nil {
				order.Window = &window
			}
		}
	}
	for _, name := range r.namesOf("job", nil, func(task *Task) string { return task.Job }).Keys {
		if order := r.orders[name]; order != nil {
			r.Orders = append(r.Orders, order)
			if order.Lateness() > 0 {
				r.Late = append(r.Late, order)
			}
		}
	}
	slices.SortStableFunc(r.Late, func(a, b *Order) int { return cmp.Compare(b.Lateness(), a.Lateness()) })
}

func (r *Review) addResources(inTime []*Task) {
	gather := func(column string, given []string, nameOf func(*Task) string) ([]*Resource, map[string]*Resource) {
		var list []*Resource
		byName := map[string]*Resource{}
		for _, name := range r.namesOf(column, given, nameOf).Keys {
			resource := &Resource{Name: name, Closed: r.Facts.Closed[name]}
			list, byName[name] = append(list, resource), resource
		}
		for _, task := range inTime {
			if resource := byName[nameOf(task)]; resource != nil {
				resource.Tasks = append(resource.Tasks, task)
			}
		}
		return list, byName
	}
	r.Machines, r.machines = gather("machine", r.Facts.Machines, func(task *Task) string { return task.Machine })
	r.Workers, r.workers = gather("worker", r.Facts.Workers, func(task *Task) string { return task.Worker })
	for _, machine := range r.Machines {
		var previous *Task
		frees := 0.0
		for _, task := range machine.Tasks {
			frees = max(frees, task.End)
			task.previous, task.frees, previous = previous, frees, task
		}
	}
	r.Unassigned = slices.DeleteFunc(inTime, func(task *Task) bool { return task.Machine != "" })
}

// ByMachine lists the tasks machine by machine, and last those that need none.
func (r *Review) ByMachine() []*Task {
	tasks := make([]*Task, 0, len(r.Tasks))
	for _, machine := range r.Machines {
		tasks = append(tasks, machine.Tasks...)
	}
	return append(tasks, r.Unassigned...)
}

// Lateness is the time by which an order ends after it is due, or 0.
func (o *Order) Lateness() float64 {
	if o.Window == nil || o.End <= o.Window.Latest+facts.Rounding {
		return 0
	}
	return o.End - o.Window.Latest
}

// Earliness is the time by which an order ends before its due date or its window, or 0.
func (o *Order) Earliness() float64 {
	if o.Window == nil || o.End >= o.Window.Earliest-facts.Rounding {
		return 0
	}
	return o.Window.Earliest - o.End
}

// isDue reports whether an order can be late.
func (o *Order) isDue() bool { return o.Window != nil && !math.IsInf(o.Window.Latest, 1) }

// Run is the time from a task's start to its end.
func (t *Task) Run() facts.Span { return facts.Span{From: t.Start, To: t.End} }

// Work is the time for which a task advances.
func (t *Task) Work() float64 { return t.Facts.Closed.OpenTime(t.Run()) }

// HasSetup reports whether a setup of some length comes before a task.
func (t *Task) HasSetup() bool { return t.Facts.Setup.Length() > facts.Rounding }

// Begin is when a task takes its machine.
func (t *Task) Begin() float64 {
	if t.HasSetup() {
		return min(t.Facts.Setup.From, t.Start)
	}
	return t.Start
}

// Position is a task's step or stage, or 0.
func (t *Task) Position() int { return cmp.Or(t.Step, t.Stage) }
