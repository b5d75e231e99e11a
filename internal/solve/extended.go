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
	"example.com/milp/model"
)

const (
	// A horizon that may be too short grows so many times over, at most so often. That makes it some thousands of
	// times what all the work and lags need, and a big-M far larger would defeat a solver's tolerances.
	widening, mostWidenings = 4, 6
	// Each try to complete a start may take a sixth of the time that is left.
	completionDivisor = 6
	// tidyTime is for the linear programmes that come after the solver, and fits within the grace.
	tidyTime = 300 * time.Millisecond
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
		if errors.Is(err, ErrTooLarge) || ctx.Err() != nil {
			break
		} else if err != nil {
			return err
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
	if a.over(ctx) {
		return nil
	}
	solving, stop := context.WithCancel(ctx)
	defer stop()
	stopIfSettled := func() {
		if a.ledger.settled() {
			stop()
		}
	}
	options := a.solverOptions(a.Threads)
	options.Start = a.point
	options.OnIncumbent = func(values []float64, _ float64) { _ = a.submit(values); stopIfSettled() }
	options.OnBound = func(bound float64) { a.prove(min(bound, a.rules.Floor)); stopIfSettled() }
	solution, err := backends.Solve(solving, a.Solver, a.rules.Model.Model(), options)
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

// completeStarts makes schedules that keep the user's rules out of those that may not. Each serves as it is if it can,
// then in its order at other times, and then with the jobs that the rules concern placed anew.
func (a *extendedAttempt) completeStarts(ctx context.Context) {
	if best, _ := a.ledger.state(); best != nil { // from a shorter horizon
		a.complete(ctx, a.rules.Start(best.schedule).AsItIs())
		return
	}
	var starts []*extension.Start
	var holds []bool
	for _, given := range a.goal.starts {
		start := a.rules.Start(given.schedule)
		starts, holds = append(starts, start), append(holds, a.admitAlone(ctx, start, given.from))
	}
	for i, start := range starts {
		completed := !a.over(ctx) && a.complete(ctx, start.AsItIs())
		if !holds[i] && !completed && a.goal.starts[i].from == warmStartSource && !a.over(ctx) {
			a.ledger.note("the warm start could not be completed to keep your rules as it is, so the answer may be worse")
		}
		if !a.over(ctx) {
			a.complete(ctx, start.Retimed(nil))
		}
		if free := start.Concerned(); len(free) > 0 && len(free) < len(a.rules.Jobs()) && !a.over(ctx) {
			a.complete(ctx, start.Retimed(free))
		}
	}
}

// admitAlone does without the formulation's rows, and so is quick however large they are.
func (a *extendedAttempt) admitAlone(ctx context.Context, start *extension.Start, from source) bool {
	ctx, cancel := withOvertime(ctx)
	defer cancel()
	outcome, err := start.Judge(func(alone *model.Model) []float64 { return a.solveAside(ctx, alone, nil) })
	if err == nil {
		a.ledger.improve(verified{outcome.Evaluation, outcome.Schedule, from, outcome})
	}
	return err == nil
}

// complete solves a restriction of the model, in a share of the time.
func (a *extendedAttempt) complete(ctx context.Context, m *model.Model) bool {
	ctx, cancel := context.WithTimeout(ctx, timeLeft(ctx)/completionDivisor)
	defer cancel()
	var start []float64
	if a.point != nil && m.Check(a.point, backends.Tolerance) == nil {
		start = a.point
	}
	values := a.solveAside(ctx, m, start)
	return values != nil && a.submitOrMend(ctx, values) == nil
}

// solveAside gives a point or nil, and leaves it to the main solve to report a solver that fails.
func (a *extendedAttempt) solveAside(ctx context.Context, m *model.Model, start []float64) []float64 {
	options := a.quietOptions()
	options.Start = start
	if solution, _ := backends.Solve(ctx, a.Solver, m, options); solution != nil {
		return solution.Values
	}
	return nil
}

func (a *extendedAttempt) quietOptions() backends.Options {
	options := a.solverOptions(a.Threads)
	options.Log = nil
	return options
}

// submit passes a point to the ledger if its schedule keeps every rule, and is no worse than the last.
func (a *extendedAttempt) submit(values []float64) error {
	outcome, err := a.rules.Judge(values)
	if err == nil && outcome.Objective <= a.cost+zero*max(a.unit, math.Abs(a.cost)) {
		a.point, a.cost = values, outcome.Objective
		a.ledger.enter(verified{outcome.Evaluation, outcome.Schedule, a.from, outcome}, zero*max(a.unit, math.Abs(a.cost)))
	}
	return err
}

// submitOrMend times a point again, with its integers fixed, if the solver's tolerances have left an overlap.
func (a *extendedAttempt) submitOrMend(ctx context.Context, values []float64) error {
	if values == nil {
		return nil
	}
	err := a.submit(values)
	if err == nil {
		return nil
	}
	ctx, cancel := withOvertime(ctx)
	defer cancel()
	mended, _ := backends.SolveFixed(ctx, a.Solver, a.rules.Model.Model(), values, a.quietOptions())
	if mended == nil || mended.Values == nil {
		return err
	}
	return a.submit(mended.Values)
}

// tidy removes the waits that serve nothing, which a solver leaves wherever they cost nothing.
func (a *extendedAttempt) tidy(ctx context.Context) {
	if a.point == nil {
		return
	}
	ctx, cancel := withOvertime(ctx)
	defer cancel()
	earliest := a.rules.Earliest(a.rules.Model.Model().ObjectiveValue(a.point))
	solution, _ := backends.SolveFixed(ctx, a.Solver, earliest, a.point, a.quietOptions())
	if solution != nil && solution.Values != nil {
		_ = a.submit(solution.Values) // a failure leaves the schedule as it was
	}
}

// withOvertime gives a context that ends with ctx, or after tidyTime if ctx has ended.
func withOvertime(ctx context.Context) (context.Context, context.CancelFunc) {
	if backends.StopReasonOf(ctx) == backends.Finished {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(context.WithoutCancel(ctx), tidyTime)
}
