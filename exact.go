package milp

import (
	"context"
	"fmt"
	"math"

	"example.com/milp/backends"
	"example.com/milp/formulations"
)

// exact solves the model alone, from the warm start if there is one.
func (s *solving) exact(ctx context.Context) error {
	return s.runSolver(ctx, s.Scenarios, s.Threads)
}

// runSolver builds the model around the best known schedule and solves it.
func (s *solving) runSolver(ctx context.Context, scenarios, threads int) error {
	shape := formulations.Options{Scenarios: scenarios, Seed: s.Seed}
	if best, _ := s.ledger.state(); best != nil {
		shape.Incumbent, shape.Cutoff = best.schedule, best.Objective+3*best.StandardError
	}
	return await(ctx, func() error {
		formulation, plan, err := s.chooseFormulation(shape)
		if err != nil {
			return err
		}
		built, err := s.build(ctx, formulation, shape)
		if err != nil {
			return err
		}
		s.mu.Lock()
		s.formulation, s.usedSolver = formulation.Name, true
		s.mu.Unlock()
		attempt := solverAttempt{solving: s, built: built, plan: plan, from: source(s.Solver.Name())}
		return attempt.solve(ctx, shape, threads)
	}, func() {})
}

// solverAttempt translates between a solver and the ledger.
type solverAttempt struct {
	*solving
	built formulations.Built
	plan  formulations.Plan
	from  source
}

func (a solverAttempt) solve(ctx context.Context, shape formulations.Options, threads int) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	stopIfSettled := func() {
		if a.ledger.settled() {
			stop()
		}
	}
	options := a.solverOptions(threads)
	options.OnIncumbent = func(values []float64, _ float64) { a.submit(values); stopIfSettled() }
	options.OnBound = func(bound float64) { a.prove(bound); stopIfSettled() }
	if shape.Incumbent != nil {
		var err error
		if options.Start, err = a.built.Encode(shape.Incumbent); err != nil {
			a.ledger.note(fmt.Sprintf("%s ran without a start: %v", a.from, err))
		}
	}
	solution, err := backends.Solve(ctx, a.Solver, a.built.Model(), options)
	if solution != nil {
		a.conclude(solution)
	}
	return err
}

func (a solverAttempt) conclude(solution *backends.Solution) {
	a.ledger.note(solution.Warnings...)
	if solution.Values != nil {
		a.submit(solution.Values)
	}
	if solution.Bound != nil {
		a.prove(*solution.Bound)
	}
	switch solution.Status {
	case Infeasible:
		a.ledger.proveInfeasible(a.from, fmt.Sprintf("%s proved that no schedule keeps every rule", a.from))
	case Optimal:
		a.closeRoundingGap(*solution.Objective)
	}
	if a.plan.Sampled {
		a.ledger.note("the model saw a sample of the uncertain times, so its optimum proves nothing about their expectation")
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.solverStop = solution.Stop
}

func (a solverAttempt) submit(values []float64) {
	schedule, err := a.built.Decode(values)
	if err != nil {
		a.ledger.update(func() { a.ledger.conflict("a solution from %s is no schedule: %v", a.from, err) })
		return
	}
	if entry, ok := a.ledger.verify(a.from, schedule); ok {
		a.ledger.improve(entry)
	}
}

func (a solverAttempt) prove(bound float64) {
	if a.plan.Sampled {
		return
	}
	if step := a.plan.Granularity; step > 0 {
		// The margin keeps a solver's rounding error from lifting the bound a whole step.
		bound = max(bound, step*math.Ceil((bound-1e-6*max(1, math.Abs(bound)))/step))
	}
	a.ledger.prove(a.from, bound)
}

// closeRoundingGap accepts a proof whose bound misses the checker's figure only
// by the solver's tolerances, which let times overlap by a millionth.
func (a solverAttempt) closeRoundingGap(claimed float64) {
	best, bound := a.ledger.state()
	if best == nil || bound == nil || best.StandardError > 0 || a.plan.Sampled {
		return
	}
	tolerance := 1e-6 * math.Abs(best.Objective)
	if math.Abs(best.Objective) < 1e-9 {
		tolerance = 1e-6
	}
	if claimed-*bound < 1e-9 && best.Objective-*bound <= tolerance {
		a.ledger.prove(a.from, best.Objective)
	}
}
