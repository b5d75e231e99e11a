// Package prover finds optimal schedules, and proves them so, by constraint
// propagation and tree search. It knows no problem: a [Model] states tasks,
// their alternatives and the resources that they hold. docs/prover.md describes
// the method.
package prover

import "example.com/milp/internal/base/calendar"

// Ticks is a time as a whole number.
type Ticks = int64

// MaxHorizon is the most ticks that all tasks in a row, after the latest wait, may take.
const MaxHorizon Ticks = 1 << 37

// These stand before a resource's first task.
const (
	NoTask   = -1
	NoFamily = -1
)

// Model is a scheduling problem. A solution takes one option of each choice,
// and times the tasks that have a mode for that option. Its cost is the sum of
// the costs of its options, slots, ends, changeovers, makespan and loads. No
// part of it is negative.
type Model struct {
	// Choices holds the cost of each option of each choice.
	Choices     [][]float64
	Tasks       []Task
	Precedences []Precedence
	Resources   []Resource
	Pools       []Pool
	// These are the costs of a tick of makespan and of changeover.
	MakespanWeight, ChangeoverWeight float64
	// MaxMakespan, if set, is a time by which every task ends.
	MaxMakespan *Ticks
	// LoadCost may be nil.
	LoadCost *LoadCost
	// Granularity divides the cost of every solution, or is 0.
	Granularity float64
	// Offset plus the cost is the objective, of which a gap is a share. It may be negative.
	Offset float64
}

// Task is an interval of time. It is absent if its choice takes an option for which it has no mode.
type Task struct {
	Choice int
	Modes  []Mode
	// Each tick by which it ends before Earliest costs EarlinessWeight, and after Latest TardinessWeight.
	// Each tick until its end costs EndWeight. A task that can be absent has no weights.
	Earliest, Latest                            Ticks
	EarlinessWeight, TardinessWeight, EndWeight float64
}

// Mode is how a task runs under one option of its choice.
type Mode struct {
	Option    int
	Duration  Ticks
	Resources []int
	Demands   []Demand
	// Slots, if there are any, hold all its starts, in order. A later start has a later end.
	Slots []Slot
	// Wait adds to the lag of each precedence after it.
	Wait Ticks
	// Family decides its changeovers.
	Family int
}

// Slot is a range of starts, from From to To inclusive, which may be empty. Releases, deadlines,
// calendars and tariffs all come down to slots.
type Slot struct {
	From, To Ticks
	// Length is the time from start to end: the duration and any pauses.
	Length Ticks
	// Cost is that of starting at From, and each tick later adds Slope.
	Cost, Slope float64
}

// Demand is a share of a pool, held from start to end while a calendar is open. Its mode takes some time.
type Demand struct {
	Pool     int
	Share    float64
	Calendar *calendar.Calendar
}

// Pool serves tasks whose shares sum to at most 1, with what is reserved at the time.
type Pool struct{ Reserved []Reservation }

// Reservation takes a share of a pool like a task that cannot move. Reservations alone may overfill it.
type Reservation struct {
	From, To Ticks
	Share    float64
	Calendar *calendar.Calendar
}

// Precedence makes a task start at least Lag after another has ended. Precedences form no cycle.
type Precedence struct {
	Before, After int
	Lag           Ticks
	// Optional says that it holds only if both tasks are present. Otherwise both are, or neither.
	Optional bool
	// Exact says that the task starts no later either.
	Exact bool
}

// Resource is a machine or a worker: it holds one task at a time.
type Resource struct {
	// Setup, if set, gives the time by which a task is longer straight after another, or after NoTask.
	// A mode has at most one resource with setups.
	Setup func(before, task int) Ticks
	// Changeovers may be nil. A mode has at most one resource with changeovers, and then has slots.
	Changeovers *Changeovers
}

// Changeovers keep a resource's tasks apart. Unlike a setup, a changeover holds nothing but that resource.
type Changeovers struct {
	// Time is what a family needs straight after another, or after NoFamily.
	Time func(from, to int) Ticks
	// FirstStart is the earliest start of a family that comes first, after its changeover.
	FirstStart func(family int) Ticks
	// Slots, if set, gives the length of a changeover of some time from each moment at which
	// a task can end. It pauses only while no task on the resource can advance.
	Slots func(time Ticks) []Slot
}

// LoadCost prices the loads of the first len(Steps) resources. A load is the sum of the modes' durations.
type LoadCost struct {
	// Steps lists for each resource the rising loads at which the cost jumps.
	Steps [][]Ticks
	// NewBound makes a function for one goroutine. That gives at most the cost of
	// any loads within two limits, and their cost where the limits are equal.
	NewBound func() func(least, most []Ticks) float64
	// Slopes are such that the cost is at least the sum of each load times its slope.
	Slopes []float64
	// Most is at least any cost.
	Most float64
}

// Solution is a schedule of a model.
type Solution struct {
	Cost float64
	// Options holds the option of each choice, and Starts and Ends the times of each task that is present.
	// A solution given to the prover needs Starts only if there are slots or pools.
	Options      []int
	Starts, Ends []Ticks
	// Sequences lists each resource's tasks in order. A solution given to the prover needs none.
	Sequences [][]int
}

// mode gives a task's mode under the options taken, or nil if it is absent.
func (t *Task) mode(options []int) *Mode {
	for i := range t.Modes {
		if t.Modes[i].Option == options[t.Choice] {
			return &t.Modes[i]
		}
	}
	return nil
}

// SlotsPerClause is how many slots take the room of a clause.
const SlotsPerClause = 4

// LeastSize is the size of a model with some tasks and nothing else: the closure of its precedences.
func LeastSize(tasks int) int {
	const pairsPerClause = 4
	return tasks * tasks / pairsPerClause
}

// Size is about the number of clauses that the model needs.
func (m *Model) Size() int {
	// A task's durations take less than a clause for each pair.
	const modesPerClause = 16
	size := LeastSize(len(m.Tasks))
	for _, task := range m.Tasks {
		size += len(task.Modes) * len(task.Modes) / modesPerClause
		for _, mode := range task.Modes {
			size += len(mode.Slots) / SlotsPerClause
		}
	}
	for r, tasks := range m.users() {
		n := len(tasks)
		size += n * n / 2
		if m.Resources[r].Setup != nil {
			size += n * n * n
		}
		if m.Resources[r].Changeovers != nil && size <= MaxSize {
			size += m.changeoverSize(r, tasks)
		}
	}
	return size
}

// users lists the tasks that can hold each resource.
func (m *Model) users() [][]int {
	users := make([][]int, len(m.Resources))
	for t, task := range m.Tasks {
		for _, mode := range task.Modes {
			for _, r := range mode.Resources {
				if last := len(users[r]) - 1; last < 0 || users[r][last] != t {
					users[r] = append(users[r], t)
				}
			}
		}
	}
	return users
}

// Makespan is the last end of a solution's tasks.
func (m *Model) Makespan(solution *Solution) (last Ticks) {
	for t := range m.Tasks {
		if m.Tasks[t].mode(solution.Options) != nil {
			last = max(last, solution.Ends[t])
		}
	}
	return last
}
