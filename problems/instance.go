// Package problems says what an instance and a schedule are, whatever the problem.
//
// Each package below it defines one problem: its instance as plain tables, the
// rules that an instance must keep, the checker that judges a schedule, and a
// generator. None of them solves anything.
package problems

// Instance is the data of one scheduling problem: a pointer to a struct of
// settings and tables, such as *tou.Instance. Nothing in this module changes an
// instance that it is given, so goroutines may share one.
type Instance interface {
	// Problem is the problem's name in files, such as "tou".
	Problem() string
	// Title is the instance's own name. It may be empty.
	Title() string
	// Validate returns nil, or Faults that list what is wrong with the data.
	Validate() error
	// Check judges any schedule, however malformed, against a valid instance.
	Check(Schedule) Evaluation
}

// Screened is an instance that can be plainly infeasible.
type Screened interface {
	// Obstacle says why no schedule exists, naming the job at fault. It is
	// empty when no quick proof is found.
	Obstacle() string
}
