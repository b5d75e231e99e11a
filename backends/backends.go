// Package backends says what a mixed-integer solver is to the rest of the
// library, and checks what one returns.
//
// Pick a [Backend] from the packages highs, scip, lpsolve or cbc, or let
// package solvers pick one, and call [Solve].
package backends

import (
	"context"
	"errors"
	"io"
	"time"

	"example.com/milp/model"
)

var (
	// ErrNotFound means that a solver is not installed, or that what is
	// installed cannot be used.
	ErrNotFound = errors.New("solver not found")
	// ErrBadOption means that an option is unknown or its value out of range.
	ErrBadOption = errors.New("bad solver option")
	// ErrBadSolution means that a solver returned a point that breaks the model.
	ErrBadSolution = errors.New("the solver's solution breaks the model")
)

// A Backend adapts one solver. Its methods are safe for concurrent use.
type Backend interface {
	// Name is the solver's short name in lower case.
	Name() string
	// Info finds the solver. Its error wraps [ErrNotFound] and lists the
	// places tried and the remedy.
	Info() (Info, error)
	// Solve reports the solver's own word, unchecked; programs call the
	// function [Solve] instead. That function passes a valid model with at
	// least one variable, all of them continuous or integer and with room
	// between their bounds, and with costs scaled to a moderate size; a start
	// that is nil, or complete and feasible; and the time limit both in opts
	// and as the deadline of ctx. The model has sets and indicators only if
	// [Abilities] says so. Then each set has more members than its type, and
	// each indicator has a binary variable that is not fixed, and a row with
	// at least one variable and one bound. The method may leave Objective out,
	// and may answer Unbounded where the solver only knows "unbounded or
	// infeasible".
	Solve(ctx context.Context, m *model.Model, opts Options) (*Solution, error)
}

// Info describes an installed solver.
type Info struct {
	Version string
	Path    string // the library or program in use
}

// Abilities lists what a solver does by itself. [Solve] stands in for what it
// lacks as far as it can: a start is always a fallback, and the final point
// and bound always reach the callbacks.
type Abilities struct {
	WarmStart  bool // searches on from Options.Start
	Incumbents bool // reports improving points while it runs
	Bounds     bool // reports an improving bound while it runs
	Duals      bool // gives duals and reduced costs for a linear programme
	Threads    bool // heeds Options.Threads
	Seed       bool // heeds Options.Seed
	// Incremental says that under [Live] a changed linear programme is solved from the last basis.
	Incremental bool
	SOS         bool // takes the special ordered sets in [model.Arrays], of both types and with any bounds
	Indicators  bool // takes the indicators in [model.Arrays], whose rows may have two bounds
}

// Capable is a [Backend] that states its abilities.
type Capable interface {
	Abilities() Abilities
}

// AbilitiesOf returns what b states, or no abilities if it is not [Capable].
func AbilitiesOf(b Backend) Abilities {
	if capable, ok := b.(Capable); ok {
		return capable.Abilities()
	}
	return Abilities{}
}

// Options control one solve. The zero value solves to optimality in silence.
//
// Under [Solve], the callbacks and Log are never used concurrently, nor after
// it has returned. They may be called on another goroutine, and the solver
// waits for them.
type Options struct {
	// TimeLimit is in wall-clock time. Zero means none.
	TimeLimit time.Duration
	// Gap is the relative gap between objective and bound at which a point
	// counts as optimal.
	Gap float64
	// Threads limits the solver's threads. Zero leaves the choice to it.
	Threads int
	// Seed seeds the solver's random choices.
	Seed int
	// Start holds a value for each variable, or NaN where the solver is to
	// find one. Nil stands for the model's own start values.
	Start []float64
	// Params are the solver's own options, under its own names. They override
	// the fields above.
	Params map[string]string
	// Log receives the solver's log.
	Log io.Writer
	// OnIncumbent receives each improving point, and may keep the slice.
	OnIncumbent func(values []float64, objective float64)
	// OnBound receives each improvement of the bound on the objective.
	OnBound func(bound float64)
}

// Status says what is known about a model.
type Status string

// The statuses. Optimal, Infeasible and Unbounded are proven.
const (
	Optimal    Status = "optimal" // to the gap asked for
	Feasible   Status = "feasible"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Unknown    Status = "unknown"
)

// StopReason says why a solve ended, which is independent of what it found.
type StopReason string

// The stop reasons.
const (
	Finished     StopReason = "finished"
	TimeLimit    StopReason = "time_limit"
	Iterations   StopReason = "iterations" // a limit on iterations, nodes or solutions
	Interrupted  StopReason = "interrupted"
	SolverFailed StopReason = "solver_failed"
)

// StopReasonOf returns TimeLimit if the deadline of ctx has passed,
// Interrupted if ctx was cancelled, and Finished otherwise.
func StopReasonOf(ctx context.Context) StopReason {
	if errors.Is(ctx.Err(), context.Canceled) {
		return Interrupted
	}
	// The clock is read because the context's own timer may not have fired yet.
	if deadline, ok := ctx.Deadline(); ok && !time.Now().Before(deadline) {
		return TimeLimit
	}
	return Finished
}

// WithTimeLimit returns a context that ends after limit, or only with ctx if
// limit is zero.
func WithTimeLimit(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}

// A Solution is the outcome of a solve. What is not known is nil, never zero.
type Solution struct {
	Status Status
	Stop   StopReason
	// Values holds the best point, one value for each variable in order.
	Values []float64
	// Objective is the model's objective at Values.
	Objective *float64
	// Bound is a proven limit on the objective of any feasible point.
	Bound *float64
	// Duals and ReducedCosts are given for a linear programme solved to
	// optimality: the objective's rate of change with each row's active side,
	// and with each variable's active bound.
	Duals, ReducedCosts []float64
	// Warnings tell of a rejected start, and of claims by the solver that the
	// checks refuted.
	Warnings []string

	scope *model.Scope // nil until Bind
}
