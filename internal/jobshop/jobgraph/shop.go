// Package jobgraph is the disjunctive graph that the searches of both job
// shops share: operations linked along their job, their machine and their
// worker, with heads and tails kept current as operations move.
package jobgraph

import (
	"math"

	"example.com/milp/internal/base/timegrid"
)

// Ticks is a time as a whole number. Times that are not whole ticks are rounded down.
type Ticks = timegrid.Ticks

// mostTicks keeps every sum of a few path lengths exact as a float64.
const mostTicks = 1 << 50

// None is the operation that stands for a missing neighbour. It has a slot in
// every array, with no time, so that the inner loops need no test for it.
const None = 0

// The three chains through an operation. The first two also index Mode.Uses.
const (
	OnMachine = iota
	OnWorker
	InJob
)

// Absent is the resource of a mode that needs none, and the mode of an
// operation whose route is not taken.
const Absent = -1

// Never is later than any schedule ends, yet safe to add to itself.
const Never = math.MaxInt64 / 4

// Shop is an instance in whole ticks. Operation i+1 is step i of the numbered
// view that it was made from. After the steps come the dummies: two operations of
// no length for each precedence between jobs, one in each job's chain and joined
// by their machine links, so that no operation has more than three predecessors.
type Shop struct {
	timegrid.Clock
	// Unit is the length of a tick.
	Unit   float64
	Ops    []Op
	Modes  []Mode
	Routes []Route
	Jobs   []Job
	// Steps counts the operations that are neither None nor a dummy.
	Steps int
	// Resources counts the machines, which come first, and the workers.
	Machines, Resources int
	// MeanTime is the mean over the steps of their shortest time, and at least 1.
	MeanTime Ticks

	fixed []Node // the links that no move changes
}

// Op is an operation with the modes Shop.Modes[FirstMode:EndMode], sorted by
// machine and then time.
type Op struct {
	Job, Route         int32
	FirstMode, EndMode int32
	Shortest           Ticks
}

// Mode is one way to do an operation.
type Mode struct {
	Time Ticks
	Uses [2]int32
	// Given is the mode's index among its step's in the numbered view.
	Given int32
	// NextMachine is the operation's first mode on another machine, or its EndMode.
	NextMachine int32
	// Exact is the time in the instance's own unit.
	Exact float64
}

// Route is the chain of the operations from First to Last.
type Route struct {
	Job, First, Last int32
	Energy           float64
}

// Job takes one of its routes, and should end from Earliest to Latest.
type Job struct {
	Routes           []int32
	Earliest, Latest Ticks
}

// Node is an operation's place in the graph. Two fit in a cache line.
type Node struct {
	Pred, Succ [3]int32
	Time       Ticks
}

// IsDummy reports whether an operation only carries a precedence between jobs.
func (s *Shop) IsDummy(op int32) bool { return int(op) > s.Steps }

// HasWorkers reports whether any mode needs a worker.
func (s *Shop) HasWorkers() bool { return s.Resources > s.Machines }

// Flexible reports whether any operation has a choice of modes.
func (s *Shop) Flexible() bool { return len(s.Modes) > len(s.Ops)-1 }

// Fixed gives the links of an operation that hold in every schedule.
func (s *Shop) Fixed(op int32) Node { return s.fixed[op] }

// FirstRoutes gives each job's first route.
func (s *Shop) FirstRoutes() []int32 {
	routes := make([]int32, len(s.Jobs))
	for j, job := range s.Jobs {
		routes[j] = job.Routes[0]
	}
	return routes
}
