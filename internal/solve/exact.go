package solve

import (
	"context"
	"fmt"
	"math"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/model"
)

const sampledNote = "the model saw a sample of the uncertain times, so its %s proves nothing about their expectation"

// shape gives the method auto mean times, where the model proves a bound; search is better at the rest.
func (s solving) shape() formulations.Options {
	if s.Method == MethodAuto {
		return formulations.Options{Scenarios: max(1, s.Scenarios), Seed: s.Seed}
	}
	return formulations.Options{Scenarios: s.Scenarios, Seed: s.Seed}
}

// runSolver builds the model around the best known schedule and solves it.
func (s solving) runSolver(ctx context.Context, threads int) error {
	shape := s.shape()
	if best, _ := s.ledger.state(); best != nil {
		shape.Incumbent, shape.Cutoff = best.schedule, best.Objective+standardErrors*best.StandardError
	}
	return await(ctx, func() error {
		built, err := s.build(ctx, shape)
		if err != nil {
			return err
		}
		s.record(func() { s.formulation, s.usedSolver = built.name, true })
		unit := backends.CostUnit(built.Model())
		s.ledger.allowFor(unit)
		return solverAttempt{s.call, built, source(s.Solver.Name()), unit}.solve(ctx, shape, threads)
	}, func() {})
}

// solverAttempt translates between a solver and the ledger.
type solverAttempt struct {
	*call
	built builtModel
	from  source
	unit  float64 // of the model's costs
}

func (a solverAttempt) solve(ctx context.Context, shape formulations.Options, threads int) error {
	options := a.solverOptions(threads)
	if shape.Incumbent != nil {
		start, err := a.built.Encode(shape.Incumbent)
		options.Start = start
		if err != nil {
			a.ledger.note(fmt.Sprintf("%s ran without a start: %v", a.from, err))
		}
	}
	solution, err := a.solveUntilSettled(ctx, a.built.Model(), options, a.submit, a.prove)
	if solution != nil {
		a.conclude(solution)
	}
	return err
}

// solveUntilSettled passes on the solver's points and bounds, and stops it once nothing is left to find.
func (c *call) solveUntilSettled(
	ctx context.Context, m *model.Model, options backends.Options, submit func([]float64), prove func(float64),
) (*backends.Solution, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	stopIfSettled := func() {
		if c.ledger.settled() {
			stop()
		}
	}
	options.OnIncumbent = func(values []float64, _ float64) { submit(values); stopIfSettled() }
	options.OnBound = func(bound float64) { prove(bound); stopIfSettled() }
	return backends.Solve(ctx, c.Solver, m, options)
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
	case backends.Infeasible:
		a.ledger.proveInfeasible(a.from, fmt.Sprintf("%s proved that no schedule keeps every rule", a.from))
	case backends.Optimal:
		a.closeRoundingGap(*solution.Objective)
	}
	if a.built.plan.Sampled {
		a.ledger.note(fmt.Sprintf(sampledNote, "optimum"))
	}
	a.record(func() { a.solverStop = solution.Stop })
}

func (a solverAttempt) submit(values []float64) {
	schedule, err := a.built.Decode(values)
	if err != nil {
		a.ledger.reject("a solution from %s is no schedule: %v", a.from, err)
		return
	}
	if entry, ok := a.ledger.verify(a.from, schedule); ok {
		a.ledger.improve(entry)
	}
}

func (a solverAttempt) prove(bound float64) {
	if a.built.plan.Sampled {
		return
	}
	if step := a.built.plan.Granularity; step > 0 {
		// The margin keeps a solver's rounding error from lifting the bound a whole step.
		bound = max(bound, step*math.Ceil((bound-tolerance*max(a.unit, step, math.Abs(bound)))/step))
	}
	a.ledger.prove(a.from, bound)
}

// closeRoundingGap accepts a proof whose bound misses the checker's figure only
// by the solver's tolerances, which let times overlap by a millionth.
func (a solverAttempt) closeRoundingGap(claimed float64) {
	best, bound := a.ledger.state()
	if best == nil || bound == nil || best.StandardError > 0 || a.built.plan.Sampled {
		return
	}
	allowance := tolerance * math.Abs(best.Objective)
	if math.Abs(best.Objective) < zero*a.unit {
		allowance = tolerance * a.unit
	}
	if claimed-*bound < zero*max(a.unit, math.Abs(claimed)) && best.Objective-*bound <= allowance {
		a.ledger.prove(a.from, best.Objective)
	}
}
