package solve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/milp/backends"
	"example.com/milp/internal/solve/extension"
)

const (
	// A horizon that may be too short grows so many times over, at most so often. That makes it some thousands of
	// times what all the work and lags need, and a big-M far larger would defeat a solver's tolerances.
	widening, mostWidenings = 4, 6
	// A model that grows with its horizon may do so for two widenings, or until it has smallModel nonzeros.
	// Rules that leave no schedule would else use up the time limit.
	mostGrowth, smallModel = 20, 20_000
	// tidyTime is for each of the two linear programmes that come after the solver, and fits within the grace.
	tidyTime = 100 * time.Millisecond
)

// extending is the goal of Solve with a user's own rules, which only a solver can keep.
type extending struct {
	solving
	// starts keep the instance's rules, and perhaps not the user's.
	starts []verified
	// plainBound, unless nil, bounds the checker's objective.
	plainBound *float64
}

func (e *extending) admit(warmStart verified) { e.starts = append(e.starts, warmStart) }

func (e *extending) chooseStartAndMethod(ctx context.Context) (party, error) {
	if e.Method != MethodAuto && e.Method != methodExact || e.Heuristic != nil && e.StartWith == "" {
		return nil, BadOption("the method %s cannot keep rules of your own; with Extend, expected auto or exact, "+
			"which a heuristic can serve through StartWith", e.Method)
	}
	plain := e.Options
	plain.Extend, plain.OnProgress, plain.SolverLog, plain.Params = nil, nil, nil, nil
	plain.Method, plain.StartWith, plain.Formulation, plain.Backend = e.StartWith, "", "", ""
	if e.StartWith != "" {
		if _, err := e.findStart(); err != nil {
			return nil, err
		}
		plain.Params = e.startParams
	}
	if err := e.findSolver(); err != nil {
		return nil, fmt.Errorf("only a solver can keep rules of your own: %w", err)
	}
	switch {
	case e.StartWith != "":
		plain.Solver = e.Solver
	case e.Method == methodExact || len(e.entry.Methods) == 0:
	case e.entry.Translate != nil: // search and the prover
		plain.Method, plain.Solver = MethodAuto, nil
	default:
		plain.Method = e.searchMethod().Name
	}
	return func(ctx context.Context) error {
		return await(ctx, func() error { return e.solve(ctx, plain) }, func() {})
	}, e.splitParams(ctx, nil, true)
}

func (e *extending) solve(ctx context.Context, plain Options) error {
	horizon := 0.0
	for _, start := range e.starts {
		horizon = max(horizon, start.schedule.Makespan())
	}
	built, err := e.buildExtended(ctx, e.shape(), horizon)
	if err != nil {
		return err
	}
	if plain.Method != "" {
		plain.TimeLimit = timeLeft(ctx) / startDivisor
		if plain.Iterations == 0 && (e.StartWith == "" || e.StartWith == methodSearch) {
			plain.TimeLimit = headStart(built.plan, timeLeft(ctx))
		}
		e.fail(e.searchWithoutRules(ctx, plain))
	}
	largest := max(mostGrowth*built.plan.Nonzeros, smallModel)
	for round := 0; !e.over(ctx); round++ {
		before, _ := e.ledger.state()
		if err := e.attempt(built).solve(ctx); err != nil {
			return err
		}
		after, _ := e.ledger.state()
		if e.over(ctx) || round == mostWidenings || !built.mayGainFromLonger(before, after) {
			break
		}
		longer, err := e.buildExtended(ctx, e.shape(), widening*built.Horizon())
		if errors.Is(err, ErrBadOption) || ctx.Err() != nil { // too large, or too long for the formulation
			break
		} else if err != nil {
			return err
		}
		stalled := before != nil && after.Objective >= before.Objective && longer.Floor <= built.Floor
		if stalled || longer.plan.Nonzeros > largest {
			break
		}
		built = longer
	}
	if best, _ := e.ledger.state(); !e.settled() && built.cutsOff(best) {
		e.ledger.note(built.caveat())
	}
	return nil
}

// searchWithoutRules finds a start, and a bound and perhaps an obstacle, which further rules cannot undo.
func (e *extending) searchWithoutRules(ctx context.Context, plain Options) error {
	found, err := Solve(ctx, e.inst, plain)
	if err != nil {
		return err
	}
	if found.Status == backends.Infeasible {
		e.ledger.proveInfeasible(methodSearch, "no schedule exists, even without your own rules")
		e.ledger.note(found.Notes...)
	}
	known := func(start verified) bool { return slices.Equal(start.schedule, found.Schedule) }
	if found.Schedule != nil && !slices.ContainsFunc(e.starts, known) {
		e.starts = append(e.starts, verified{schedule: found.Schedule, from: source(startPrefix + plain.Method)})
	}
	e.plainBound = found.Bound
	return nil
}

// extendedAttempt is one model's turn with the solver.
type extendedAttempt struct {
	solverAttempt
	goal  *extending
	rules extendedModel
	// point is the best so far, at cost.
	point []float64
	cost  float64
}

func (e *extending) attempt(built extendedModel) *extendedAttempt {
	e.record(func() { e.formulation, e.usedSolver, e.solverStop = built.name, true, "" })
	unit := backends.CostUnit(built.Model.Model())
	e.ledger.allowFor(unit)
	if e.plainBound != nil {
		e.ledger.prove(methodSearch, *e.plainBound+built.LeastAdded)
	}
	plain := solverAttempt{e.call, builtModel{plan: built.plan}, source(e.Solver.Name()), unit}
	return &extendedAttempt{solverAttempt: plain, goal: e, rules: built, cost: math.Inf(1)}
}

func (a *extendedAttempt) solve(ctx context.Context) error {
	defer a.tidy(ctx)
	a.completeStarts(ctx)
	if a.Method == MethodAuto {
		a.improve(ctx)
	}
	if a.over(ctx) {
		return nil
	}
	options := a.solverOptions(a.Threads)
	options.Start = a.point
	solution, err := a.solveUntilSettled(ctx, a.rules.Model.Model(), options,
		func(values []float64) { _ = a.submit(values) },
		func(bound float64) { a.prove(min(bound, a.rules.Floor)) })
	if solution != nil {
		a.conclude(ctx, solution)
	}
	return err
}

func (a *extendedAttempt) conclude(ctx context.Context, solution *backends.Solution) {
	a.ledger.note(solution.Warnings...)
	if err := a.submitOrMend(ctx, solution.Values); err != nil {
		a.ledger.reject("a solution from %s is no schedule that keeps your rules: %v", a.from, err)
	}
	if solution.Bound != nil {
		a.prove(min(*solution.Bound, a.rules.Floor))
	}
	switch {
	case solution.Status == backends.Unbounded:
		a.fail(BadOption("the costs added by Extend have no lower limit"))
	case a.built.plan.Sampled:
		a.ledger.note(fmt.Sprintf(sampledNote, "optimum"))
	case solution.Status == backends.Infeasible && a.rules.Decides:
		a.ledger.proveInfeasible(a.from, fmt.Sprintf("%s proved that no schedule keeps every rule and your own", a.from))
	case solution.Status == backends.Infeasible:
		a.prove(a.rules.Floor)
	case solution.Status == backends.Optimal:
		a.closeRoundingGap(*solution.Objective)
		a.closeCancellationGap()
	}
	a.record(func() { a.solverStop = solution.Stop })
}

// closeCancellationGap measures the solver's tolerance by the objective's parts, where they cancel.
func (a *extendedAttempt) closeCancellationGap() {
	best, bound := a.ledger.state()
	if best == nil || bound == nil || best.StandardError > 0 {
		return
	}
	for _, cost := range best.extended.Costs {
		if math.Abs(cost) > math.Abs(best.Objective) && best.Objective-*bound <= min(a.Gap, tolerance)*math.Abs(cost) {
			a.ledger.prove(a.from, best.Objective)
		}
	}
}

func (a *extendedAttempt) quietOptions() backends.Options {
	options := a.solverOptions(a.Threads)
	options.Log = nil
	return options
}

func (a *extendedAttempt) entry(outcome *extension.Outcome) verified {
	return verified{outcome.Evaluation, outcome.Schedule, a.from, outcome}
}

// submit passes a point to the ledger if its schedule keeps every rule.
func (a *extendedAttempt) submit(values []float64) error {
	outcome, err := a.rules.Judge(values)
	if err == nil && outcome.Objective < a.cost {
		a.point, a.cost = values, outcome.Objective
		a.ledger.improve(a.entry(outcome))
	}
	return err
}

// submitOrMend times a point again, with its integers fixed, if the solver's tolerances have left an overlap.
func (a *extendedAttempt) submitOrMend(ctx context.Context, values []float64) error {
	if values == nil || a.submit(values) == nil {
		return nil
	}
	return a.submit(a.solveFixed(ctx, a.rules.Model.Model(), values))
}

// tidy gives the best point exact times, and removes the waits that a solver leaves wherever they cost nothing.
func (a *extendedAttempt) tidy(ctx context.Context) {
	best, bound := a.ledger.state()
	if a.point == nil {
		return
	}
	m := a.rules.Model.Model()
	exact := a.solveFixed(ctx, m, a.point)
	for _, point := range [][]float64{a.solveFixed(ctx, a.rules.Earliest(m.ObjectiveValue(exact)), exact), exact} {
		outcome, err := a.rules.Judge(point)
		if err != nil || outcome.Objective > best.Objective+tolerance*max(a.unit, math.Abs(best.Objective)) {
			continue
		}
		wasOptimal := a.ledger.settled()
		a.ledger.replace(a.entry(outcome))
		if wasOptimal && !a.ledger.settled() { // by what the tolerances had saved
			a.ledger.prove(a.from, *bound+outcome.Objective-best.Objective)
		}
		return
	}
}

// withOvertime gives a context that ends with ctx, or after tidyTime if ctx has ended.
func withOvertime(ctx context.Context) (context.Context, context.CancelFunc) {
	if backends.StopReasonOf(ctx) == backends.Finished {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(context.WithoutCancel(ctx), tidyTime)
}
