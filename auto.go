package milp

import (
	"context"
	"errors"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/heuristics"
)

// reach is how many time limits of estimated effort are still worth a try: the
// estimate is rough, and a solver's bound helps before its proof is complete.
const reach = 3

// prepareAuto looks for a solver, and goes on without one unless it was named.
func (r *request) prepareAuto(ctx context.Context, methods []heuristics.Method, note func(...string)) error {
	err := r.findSolver()
	if errors.Is(err, backends.ErrNotFound) && r.Backend == "" && r.Solver == nil {
		note("no solver was found, so search ran alone; `milp backends install` fetches HiGHS, and `milp backends` shows where we looked")
	} else if err != nil {
		return err
	}
	return r.splitParams(ctx, findMethod(methods, methodSearch), r.Solver != nil)
}

// auto is the portfolio: search alone where a solver cannot help, and otherwise
// a head start for search, then both side by side.
func (s *solving) auto(ctx context.Context) error {
	deadline, _ := ctx.Deadline()
	budget := time.Until(deadline)
	plan, worthwhile, err := s.planModel(budget)
	if err != nil {
		return err
	}
	if !worthwhile {
		return s.search(ctx, s.Threads, methodSearch)
	}
	headStart := min(budget/10, max(50*time.Millisecond, time.Duration(min(plan.Effort/2, budget.Seconds())*float64(time.Second))))
	if s.Iterations > 0 {
		headStart = budget
	}
	s.fail(within(ctx, headStart, func(ctx context.Context) error { return s.search(ctx, s.Threads, methodSearch) }))
	switch {
	case s.over(ctx):
		return nil
	case s.Iterations > 0:
		return s.runSolver(ctx, s.autoScenarios(), s.Threads)
	case s.Threads == 1:
		return s.inTurn(ctx, budget)
	}
	return s.sideBySide(ctx)
}

func (s *solving) over(ctx context.Context) bool { return s.ledger.settled() || ctx.Err() != nil }

// planModel decides whether a solver is worth a core.
func (s *solving) planModel(budget time.Duration) (plan formulations.Plan, worthwhile bool, err error) {
	if s.Solver == nil {
		return plan, false, nil
	}
	_, plan, err = s.chooseFormulation(formulations.Options{Scenarios: s.autoScenarios(), Seed: s.Seed})
	switch {
	case errors.Is(err, ErrTooLarge):
		if s.Formulation != "" {
			s.ledger.note(err.Error())
		}
		return plan, false, nil
	case s.Formulation != "":
		return plan, err == nil, err
	}
	return plan, err == nil && plan.Effort <= reach*budget.Seconds(), nil
}

// autoScenarios prefers mean times, where the model gives a bound; search is better at the rest.
func (s *solving) autoScenarios() int { return max(1, s.Scenarios) }

func (s *solving) search(ctx context.Context, threads int, from source) error {
	return s.runHeuristic(ctx, findMethod(s.entry.Methods, methodSearch), s.runSettings(threads), from)
}

// secondSearch has an entry of its own, so that it cannot displace the first.
const secondSearch source = "the second search"

// sideBySide gives the solver one core, which is all that its tree search uses.
// If it fails, search carries on.
func (s *solving) sideBySide(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for _, party := range []func() error{
		func() error { return s.runSolver(ctx, s.autoScenarios(), 1) },
		func() error { return s.search(ctx, s.Threads-1, secondSearch) },
	} {
		group.Go(func() {
			s.fail(party())
			if s.ledger.settled() {
				stop()
			}
		})
	}
	group.Wait()
	return nil
}

// inTurn shares a single core.
func (s *solving) inTurn(ctx context.Context, budget time.Duration) error {
	s.fail(within(ctx, budget/2, func(ctx context.Context) error { return s.runSolver(ctx, s.autoScenarios(), 1) }))
	if s.over(ctx) {
		return nil
	}
	return s.search(ctx, 1, secondSearch)
}

func within(ctx context.Context, limit time.Duration, work func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	return work(ctx)
}
