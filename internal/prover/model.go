// Package prover finds optimal schedules, and proves them so, by constraint
// propagation and tree search. It knows no problem: a [Model] states tasks,
// their alternatives and the resources that they hold. docs/prover.md describes
// the method.
package prover

// Ticks is a time as a whole number.
type Ticks = int64

// MaxHorizon is the most ticks that all tasks in a row, after the latest wait, may take.
const MaxHorizon Ticks = 1 << 37

// NoTask stands before a resource's first task.
const NoTask = -1

// Model is a scheduling problem. A solution takes one option of each choice,
// and times the tasks that have a mode for that option. Its cost is the sum of
// the options' costs, the tasks' earliness and tardiness, the weighted makespan
// and the cost of the loads. No part of it is negative.
type Model struct {
	// Choices holds the cost of each option of each choice.
	Choices     [][]float64
	Tasks       []Task
	Precedences []Precedence
	Resources   []Resource
	// MakespanWeight is the cost of a tick of makespan.
	MakespanWeight float64
	// MaxMakespan, if set, is a time by which every task ends.
	MaxMakespan *Ticks
	// LoadCost may be nil.
	LoadCost *LoadCost
	// Granularity divides the cost of every solution, or is 0.
	Granularity float64
}

// Task is an interval of time. It is absent if its choice takes an option for which it has no mode.
type Task struct {
	Choice int
	Modes  []Mode
	// Each tick by which it ends before Earliest costs EarlinessWeight, and after Latest TardinessWeight.
	// A task that can be absent has no weights.
	Earliest, Latest                 Ticks
	EarlinessWeight, TardinessWeight float64
}

// Mode is how a task runs under one option of its choice.
type Mode struct {
	Option    int
	Duration  Ticks
	Resources []int
}

// Precedence makes a task start at least Lag after another has ended. The two
// are present under the same options, and precedences form no cycle.
type Precedence struct {
	Before, After int
	Lag           Ticks
}

// Resource is a machine or a worker: it holds one task at a time.
type Resource struct {
	// Setup, if set, gives the time by which a task is longer straight after another, or after NoTask.
	// A mode has at most one resource with setups.
	Setup func(before, task int) Ticks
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
	// Options holds the option of each choice, and Ends the end of each task that is present.
	Options []int
	Ends    []Ticks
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

// Size is about the number of clauses that the model needs.
func (m *Model) Size() int {
	// The precedences' closure and a task's durations take less than a clause for each pair.
	const tasksPerClause, modesPerClause = 4, 16
	size := len(m.Tasks) * len(m.Tasks) / tasksPerClause
	for _, task := range m.Tasks {
		size += len(task.Modes) * len(task.Modes) / modesPerClause
	}
	for r, tasks := range m.users() {
		n := len(tasks)
		size += n * n / 2
		if m.Resources[r].Setup != nil {
			size += n * n * n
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
