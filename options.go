package milp

import (
	"cmp"
	"io"
	"math"
	"runtime"
	"time"

	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/solve"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/problems"
)

// The values that zero options stand for.
const (
	DefaultTimeLimit = 30 * time.Second
	DefaultGap       = 1e-6
)

// maxThreads is far above any machine's cores, and stops a slip from exhausting memory.
const maxThreads = 1024

// Options control a solve. The zero value runs the method auto on every core
// for at most [DefaultTimeLimit].
type Options struct {
	// Method is "auto", "exact" (the MILP alone), "cp" (the constraint prover alone, for multiroute,
	// dualresource and hybridflow), "search" (our best heuristic alone) or a paper's method; [Problems]
	// lists the heuristics.
	Method string
	// Heuristic, if set, is a method of your own, run in place of Method.
	Heuristic *heuristics.Method
	// StartWith names a heuristic that runs first, for at most a third of the time. The method auto, exact or cp goes
	// on from its schedule, which is the answer if the model is too large or the solver fails. If it is the name of
	// Heuristic, that runs before Method rather than in its place.
	StartWith string
	// Formulation and Backend name the model and the solver. Empty means the best there is.
	Formulation, Backend string
	// Solver, if set, is a back end of your own, used in place of Backend.
	Solver backends.Backend

	// TimeLimit covers the whole call. The context's deadline holds too.
	TimeLimit time.Duration
	// Gap is the relative gap at which a schedule counts as optimal. Zero
	// stands for [DefaultGap]; for no gap pass a tiny one.
	Gap float64
	// With equal Seed, Threads and Iterations, a heuristic that ends by its
	// iterations repeats exactly. Zero threads means every core, and zero
	// iterations no limit.
	Seed                uint64
	Threads, Iterations int
	// Evaluations and FullTime each stretch a paper's heuristic over a budget, in place of its own
	// number of iterations: so many evaluated solutions, repeatably and on one core, or the whole time
	// limit. A method that cannot use that budget is refused.
	Evaluations int
	FullTime    bool

	// WarmStart is a valid schedule. The answer is never worse.
	WarmStart problems.Schedule
	// Scenarios is the sample size of a model with uncertain times.
	Scenarios int
	// Params are the method's parameters and the solver's own options.
	Params map[string]string

	// Extend adds variables, rows and costs of your own to the model. The schedule keeps those rows, and its
	// objective is the checker's plus those costs. It needs a solver and the method auto or exact, and only [Solve]
	// and [Formulate] take it. It is called several times, each time with a new model, and must state the same rules.
	// Its error or panic is the error of the solve, and wraps [ErrBadOption].
	Extend func(*Extension) error

	// OnProgress is called, never concurrently, when the objective or the bound
	// improves. It must return quickly.
	OnProgress func(Progress)
	// SolverLog receives the solver's own log.
	SolverLog io.Writer
}

// ErrBadOption is wrapped by every error that a change of options would cure,
// such as an unknown method or a model that is too large.
var ErrBadOption = solve.ErrBadOption

// ErrTooLarge is wrapped, with [ErrBadOption], by the error of a model past the
// limits of 5 million variables and 20 million nonzeros, or too large for memory.
var ErrTooLarge = solve.ErrTooLarge

// completeWithRules is complete for the calls that keep a user's own rules.
func (o Options) completeWithRules() (solve.Options, error) {
	extend := o.Extend
	o.Extend = nil
	complete, err := o.complete()
	if extend != nil {
		complete.Extend = func(x *extension.Model) error { return extend(&Extension{x}) }
	}
	return complete, err
}

// complete refuses values out of range and fills in the zero ones.
func (o Options) complete() (solve.Options, error) {
	complete := solve.Options{
		Method: cmp.Or(o.Method, solve.MethodAuto), Heuristic: o.Heuristic, StartWith: o.StartWith,
		Formulation: o.Formulation, Backend: o.Backend, Solver: o.Solver,
		TimeLimit: cmp.Or(o.TimeLimit, DefaultTimeLimit), Gap: cmp.Or(o.Gap, DefaultGap),
		Seed: o.Seed, Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), Iterations: o.Iterations,
		Evaluations: o.Evaluations, FullTime: o.FullTime,
		WarmStart: o.WarmStart, Scenarios: o.Scenarios, Params: o.Params, SolverLog: o.SolverLog,
	}
	if o.Heuristic != nil && o.StartWith == "" {
		complete.Method = o.Heuristic.Name
	}
	if o.OnProgress != nil {
		complete.OnProgress = func(now solve.Progress) { o.OnProgress(Progress(now)) }
	}
	return complete, o.check()
}

func (o Options) check() error {
	switch {
	case o.Extend != nil:
		return solve.BadOption("only Solve and Formulate keep the rules of Extend")
	case o.TimeLimit < 0:
		return solve.BadOption("the time limit is %v, expected a positive one", o.TimeLimit)
	case o.Gap < 0 || math.IsNaN(o.Gap) || math.IsInf(o.Gap, 0):
		return solve.BadOption("the gap is %v, expected a fraction that is at least 0", o.Gap)
	case o.Threads < 0 || o.Threads > maxThreads:
		return solve.BadOption("threads is %d, expected 1 to %d", o.Threads, maxThreads)
	case o.Iterations < 0:
		return solve.BadOption("iterations is %d, expected at least 1", o.Iterations)
	case o.StartWith != "" && o.Heuristic != nil && o.Heuristic.Name != o.StartWith:
		return solve.BadOption("the start is %q, expected the name of the heuristic given, %q", o.StartWith, o.Heuristic.Name)
	case o.Scenarios < 0:
		return solve.BadOption("scenarios is %d, expected at least 1", o.Scenarios)
	}
	return nil
}
