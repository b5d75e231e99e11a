// Package solve is the machinery behind package milp. It picks the method, runs
// searches and solvers within the time limit, carries schedules and bounds
// between them, and admits only what the checker accepts.
package solve

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
)

// goal is what a call looks for: the best schedule, or a front.
type goal interface {
	chooseStartAndMethod(ctx context.Context) (party, error)
	// admit takes the warm start.
	admit(verified)
	runHeuristic(ctx context.Context, method *heuristics.Method, threads int, from source) error
	// shape says what kind of model the goal needs.
	shape() formulations.Options
	// runSolver builds the model from what is known so far, and solves it.
	runSolver(ctx context.Context, threads int) error
	// runProver runs the prover alone, from what is known so far.
	runProver(ctx context.Context, threads int) error
	// divideTime plans the method auto. Nil means that a solver is not worth a core.
	divideTime(budget time.Duration) (*timetable, error)
	// settled reports whether nothing is left to find.
	settled() bool
	// reserve is the last part of the time, which the method leaves to conclude.
	reserve(budget time.Duration) time.Duration
	// conclude seals the ledger and gives the findings.
	conclude(ctx context.Context) *Result
}

// call is one call of Solve or Pareto.
type call struct {
	*request
	goal   goal
	ledger *ledger
	// methodKind names the call's methods in an error.
	methodKind string
	// efficient, if set, traces a front in place of a solver.
	efficient catalog.Efficient

	mu          sync.Mutex
	formulation string // of the model that was solved
	usedSolver  bool
	evaluations int
	solverStop  backends.StopReason
	failure     error
}

func newCall(inst problems.Instance, options Options) (*call, error) {
	ledger := newLedger(inst, options) // first, because it starts the clock
	req, err := newRequest(inst, options)
	return &call{request: req, ledger: ledger, methodKind: "method"}, err
}

// run pursues a goal by the method that the options name.
func (c *call) run(ctx context.Context, goal goal) (*Result, error) {
	c.goal = goal
	ctx, cancel := context.WithDeadline(ctx, c.ledger.started.Add(c.TimeLimit))
	defer cancel()
	method, err := goal.chooseStartAndMethod(ctx)
	if err != nil {
		return nil, err
	}
	if err := c.checkBudget(); err != nil {
		return nil, err
	}
	if err := c.admitWarmStart(); err != nil {
		return nil, err
	}
	budget := timeLeft(ctx)
	searching, stop := context.WithTimeout(ctx, budget-goal.reserve(budget))
	defer stop()
	if obstacle := obstacleOf(c.inst); obstacle != "" {
		c.ledger.proveInfeasible("the instance's check", obstacle)
	} else {
		c.fail(method(searching))
	}
	byContext := backends.StopReasonOf(searching)
	return c.complete(goal.conclude(ctx), byContext)
}

func timeLeft(ctx context.Context) time.Duration {
	deadline, _ := ctx.Deadline()
	return time.Until(deadline)
}

func obstacleOf(inst problems.Instance) string {
	if screened, ok := inst.(problems.Screened); ok {
		return screened.Obstacle()
	}
	return ""
}

func (c *call) admitWarmStart() error {
	if c.WarmStart == nil {
		return nil
	}
	evaluation := c.inst.Check(c.WarmStart)
	if !evaluation.Valid() {
		return BadOption("the warm start is no valid schedule of this instance:\n%w", evaluation.Err())
	}
	c.goal.admit(verified{Evaluation: evaluation, schedule: c.WarmStart, from: warmStartSource})
	return nil
}

// record changes the fields that the parties share.
func (c *call) record(change func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	change()
}

// fail records a method's error, if it has one.
func (c *call) fail(err error) { c.record(func() { c.failure = errors.Join(c.failure, err) }) }

// complete adds how the call went to what it found. A failure is an error only if nothing was found.
func (c *call) complete(result *Result, byContext backends.StopReason) (*Result, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	result.Formulation, result.StopReason = c.formulation, c.stopReason(result.Status, byContext)
	result.Evaluations = c.evaluations
	if c.evaluations < c.Evaluations && result.StopReason == backends.TimeLimit {
		result.Notes = append(result.Notes, "the time limit came before the evaluations were used up")
	}
	if c.usedSolver {
		result.Backend = c.Solver.Name()
	}
	switch {
	case errors.Is(c.failure, backends.ErrBadOption):
		return nil, OptionError{c.failure}
	case errors.Is(c.failure, ErrBadOption), c.failure != nil && result.Status == backends.Unknown:
		return nil, c.failure
	case result.Status == backends.Unknown && len(result.Conflicts) > 0:
		return nil, fmt.Errorf("%w: %s", ErrInvalidSchedule, result.Conflicts[0])
	case c.failure != nil:
		result.Notes = append(result.Notes, c.failure.Error())
	}
	return result, nil
}

func (c *call) stopReason(status backends.Status, byContext backends.StopReason) backends.StopReason {
	switch {
	case status == backends.Optimal || status == backends.Infeasible:
		return backends.Finished
	case byContext != backends.Finished:
		return byContext
	case c.failure != nil:
		return backends.SolverFailed
	case c.solverStop != "":
		return c.solverStop
	case c.Iterations > 0, c.Evaluations > 0:
		return backends.Iterations
	case c.FullTime && c.evaluations > 0: // a method may see the deadline just before its context does
		return backends.TimeLimit
	}
	return backends.Finished
}
