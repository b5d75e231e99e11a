package formulations

import (
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Extensible is a model that takes a user's own rules, through milp.Options.Extend.
//
// Built with [Options.Extended], it holds every valid schedule that ends by its horizon, with whatever waits, and
// no other. Its objective is never below the checker's, and can equal it. Neither Encode nor Decode is then used:
// schedules go in and out by the handles.
type Extensible interface {
	Built
	// Handles adds nothing to the model. Without Options.Extended only the Steps count, and they may be nil.
	Handles() Handles
}

// Handles say where a schedule stands in a model. Names and units are the instance's.
type Handles struct {
	// Steps lists each job's steps in the order in which they run.
	Steps []Step
	// Setups says that the steps have a SetupStart, and their ways a SetupTime.
	Setups bool
	// SetupsLastToStart says that a setup holds from its SetupStart to its step's Start, however long it pauses.
	// A way's SetupTime then only tells whether it has one, and is its longest.
	SetupsLastToStart bool
	// Orders is optional, and makes it quicker to complete a start.
	Orders []Order
	// Terms gives the checker's terms by name, but for the makespan.
	Terms map[string]Term
	// Discrete names the terms that follow from the integer variables alone.
	Discrete []string

	// Horizon is the time by which every step ends.
	Horizon float64
	// Closed says that no valid schedule ends after Horizon. Enough and Beyond then do not matter.
	Closed bool
	// Enough, unless it is 0, is a time T plus the longest that all work and compulsory waits can take, one by one.
	// Past T, all that follows an idle moment can move earlier together, which breaks no rule and raises no term.
	Enough float64
	// Compacted, if set, serves where idle time cannot be cut out as a whole, as among shifts. Any valid schedule ends
	// by the time that it gives, once single steps have moved earlier, but not before from, without raising a term.
	Compacted func(from float64) float64
	// Beyond is at most the objective of any schedule that ends after Horizon. It may be minus infinity.
	Beyond float64
	// Grid, unless it is 0, says that the model holds only the schedules whose times are multiples of it.
	// It divides every time in the instance.
	Grid float64
}

// Term gives an expression that equals one of the checker's terms at every feasible point, whatever the objective.
// It is called at most once, and may add variables and rows. The function that it gets gives the exact makespan.
type Term func(makespan func() model.Expr) model.Expr

// Step is a place for one row of a schedule.
type Step struct {
	// Ways are of one job. One of them is chosen, or at most one if the step is Optional.
	Ways     []Way
	Optional bool
	// Past marks history, which comes first, by its starts. Its times are constants, and may overlap any others.
	Past bool
	// The times are the row's if a way is chosen, and otherwise anything from 0 to the horizon.
	SetupStart, Start, End model.Expr
	// Rank orders the schedule's rows, for a checker that tells by them which of two instant steps came first.
	Rank model.Expr
}

// Way is one way to do a step.
type Way struct {
	// Task is the row without its times.
	Task problems.Task
	// Chosen is 0 or 1 at every feasible point. It is the zero Expr for a way that the model rules out.
	Chosen model.Expr
	// SetupTime and Time are the lengths of the setup and of the processing.
	SetupTime, Time float64
	// Setups and Runs are optional. A model on a grid that lists them for every way gets a far stronger limit on
	// what steps use at once.
	Setups, Runs []Placement
}

// Order is a binary variable that, for two Steps on one machine or with one worker, is 1 if First comes first.
type Order struct {
	First, Second int
	Holds         model.Var
}

// Placement is a variable that is 1 if a way is chosen and its setup, or its processing, begins at a certain time.
type Placement struct {
	Chosen model.Var
	Start  float64
}
