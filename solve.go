package milp

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/problems"
)

// ErrInvalidSchedule is wrapped by the error of a solve whose method found
// schedules, all of which the checker rejected.
var ErrInvalidSchedule = errors.New("no valid schedule")

// Solve schedules an instance. Running out of time, a cancelled context and a
// solver that dies are no errors: the result keeps the best schedule and says
// why the run stopped. An error wraps [problems.Faults] for a bad instance,
// [ErrBadOption], or [backends.ErrNotFound] for a method that needs a missing solver.
//
// Solvers run in this process unless the program has called solvers.Isolate. One
// that overruns the time limit is then left to finish in the background.
func Solve(ctx context.Context, inst problems.Instance, options Options) (*Result, error) {
	started := time.Now()
	req, err := newRequest(inst, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithDeadline(ctx, started.Add(req.TimeLimit))
	defer cancel()
	s := &solving{request: req, ledger: newLedger(inst, req.Options)}
	s.ledger.started = started
	method, err := s.chooseMethod(ctx)
	if err != nil {
		return nil, err
	}
	if err := s.admitWarmStart(); err != nil {
		return nil, err
	}
	if obstacle := obstacleOf(inst); obstacle != "" {
		s.ledger.proveInfeasible("the instance's check", obstacle)
	} else {
		s.fail(method(ctx))
	}
	return s.result(ctx)
}

// solving is one call of Solve.
type solving struct {
	*request
	ledger *ledger

	mu          sync.Mutex
	formulation string // of the model that was solved
	usedSolver  bool
	solverStop  StopReason
	failure     error
}

func obstacleOf(inst problems.Instance) string {
	if screened, ok := inst.(problems.Screened); ok {
		return screened.Obstacle()
	}
	return ""
}

func (s *solving) admitWarmStart() error {
	if s.WarmStart == nil {
		return nil
	}
	evaluation, err := s.checkWarmStart()
	if err == nil {
		s.ledger.replace(verified{evaluation, s.WarmStart, "the warm start"})
	}
	return err
}

// fail records a method's error, if it has one.
func (s *solving) fail(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.failure = errors.Join(s.failure, err)
}

func (s *solving) result(ctx context.Context) (*Result, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	result := s.blankResult()
	result.Formulation = s.formulation
	if s.usedSolver {
		result.Backend = s.Solver.Name()
	}
	s.ledger.seal(result)
	result.StopReason = s.stopReason(ctx, result.Status)
	switch {
	case errors.Is(s.failure, backends.ErrBadOption):
		return nil, optionError{s.failure}
	case errors.Is(s.failure, ErrBadOption), s.failure != nil && result.Status == Unknown:
		return nil, s.failure
	case result.Status == Unknown && len(result.Conflicts) > 0:
		return nil, fmt.Errorf("%w: %s", ErrInvalidSchedule, result.Conflicts[0])
	case s.failure != nil:
		result.Notes = append(result.Notes, s.failure.Error())
	}
	return result, nil
}

func (s *solving) stopReason(ctx context.Context, status Status) StopReason {
	byContext := backends.StopReasonOf(ctx)
	switch {
	case status == Optimal || status == Infeasible:
		return Finished
	case byContext != Finished:
		return byContext
	case s.failure != nil:
		return SolverFailed
	case s.solverStop != "":
		return s.solverStop
	case s.Iterations > 0:
		return Iterations
	}
	return Finished
}
