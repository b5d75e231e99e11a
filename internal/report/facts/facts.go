// Package facts is what a problem may tell reports about a schedule, beyond the rows and the optional
// interfaces of package problems. Every zero value means that the problem has no such rule.
package facts

import "example.com/milp/problems"

// Source gives the facts of any schedule, however broken, of a valid instance.
type Source func(problems.Instance, problems.Schedule) Facts

// For wraps a function that takes a problem's own instance.
func For[I problems.Instance](source func(I, problems.Schedule) Facts) Source {
	return func(inst problems.Instance, schedule problems.Schedule) Facts { return source(inst.(I), schedule) }
}

// Facts are the rules that shaped a schedule.
type Facts struct {
	// Now is the moment before which nothing more can start.
	Now      float64
	PowerCap *float64
	// WeighsEnergy says that a step may wait for a lower price.
	WeighsEnergy bool
	// Machines and Workers are given where the tables' columns do not list them, as with groups.
	Machines, Workers []string
	// Closed has each machine's and worker's calendar.
	Closed map[string]Closed
	// Capacities has each pool's.
	Capacities map[string]float64
	Jobs       map[string]Job
	// Steps is empty, or has an entry for each row of the schedule.
	Steps []Step
	// Changeover gives the setup that a row would need after another on its machine, or after -1 for none. It is
	// set where a setup needs only the machine, and so may run before its job arrives.
	Changeover func(before, row int) float64
}

// Job is what is known of an order.
type Job struct {
	Product  string
	Quantity *float64
	Release  float64
	// Follows are the jobs that must end before it starts.
	Follows []Link
}

// Link is a job that another waits for, and the least time between the two.
type Link struct {
	Job string
	Lag float64
}

// Step is what is known of a row.
type Step struct {
	// Family decides its changeovers. It is empty where it is just the product or the job.
	Family string
	// Setup runs while the machine is open.
	Setup Span
	// Closed is when the work itself cannot advance.
	Closed                       Closed
	Power, SetupPower, WaitAfter float64
	Demands                      []Demand
	// InOnePiece forbids a pause. History began before now, and a pinned step keeps a start that was given.
	InOnePiece, History, Pinned bool
}

// Demand is what a step holds of a pool.
type Demand struct {
	Pool   string
	Amount float64
}
