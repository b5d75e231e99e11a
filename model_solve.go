package milp

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"strconv"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/conflict"
	"example.com/milp/frh"
	"example.com/milp/internal/schema"
	"example.com/milp/model"
)

const (
	problemModel = "model"
	methodFRH    = "frh"
)

// ModelOptions control [SolveModel].
type ModelOptions struct {
	// Options apply as for [Solve], but Heuristic, Formulation, Scenarios, Iterations and WarmStart are refused.
	//
	// Method is "auto" or "exact", which are the same here, or "frh": fix-and-relax, then fix-and-optimize.
	// The Params of frh are "blocks", a number of blocks in column order (10 by default), or else
	// "pattern", as for [frh.ByPattern]; "window" (2); and "overlap" (half the window).
	Options
	// Start gives values by name, for some variables or all. If they are feasible the answer is never worse.
	Start map[string]float64
	// Explain asks, if the model is infeasible, for [Result.Explanation].
	Explain bool
}

// SolveModel solves any model, such as one read by package modelfile, and gives the answer by name.
// A name that an earlier variable or row has taken gets "~" and its index. A linear program that
// is solved to optimality also has duals and reduced costs. Errors are as for [Solve].
func SolveModel(ctx context.Context, m *model.Model, options ModelOptions) (*Result, error) {
	s := &modelSolving{model: m, started: time.Now()}
	solverOptions, err := s.prepare(options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithDeadline(ctx, s.started.Add(s.TimeLimit))
	defer cancel()
	solution, err := s.solve(ctx, solverOptions)
	if errors.Is(err, backends.ErrBadOption) {
		return nil, optionError{err}
	}
	if solution == nil || err != nil && solution.Values == nil {
		return nil, err
	}
	result := s.result(solution)
	if err != nil {
		result.Notes = append(result.Notes, err.Error())
	}
	if options.Explain && result.Status == Infeasible {
		if result.Explanation, err = conflict.Find(ctx, s.Solver, m, solverOptions); err != nil {
			result.Notes = append(result.Notes, "no explanation was found: "+err.Error())
		}
	}
	result.Seconds = time.Since(s.started).Seconds()
	return result, nil
}

// modelSolving is one call of SolveModel.
type modelSolving struct {
	Options
	model   *model.Model
	started time.Time
	latest  Progress
	trace   []Progress
}

// prepare checks the options, finds the solver and returns what to pass to it.
func (s *modelSolving) prepare(options ModelOptions) (solverOptions backends.Options, err error) {
	if err := solverOptions.Validate(s.model); err != nil {
		return solverOptions, err
	}
	if s.Options, err = options.withDefaults(); err != nil {
		return solverOptions, err
	}
	if err := cmp.Or(s.checkForModel(), s.checkBackendName()); err != nil {
		return solverOptions, err
	}
	solverOptions = backends.Options{
		Gap: s.Gap, Threads: s.Threads, Seed: int(s.Seed % math.MaxInt32), Params: maps.Clone(s.Params), Log: s.SolverLog,
		OnIncumbent: func(_ []float64, objective float64) { s.record(&objective, s.latest.Bound) },
		OnBound:     func(bound float64) { s.record(s.latest.Objective, &bound) },
	}
	if options.Start != nil {
		var unknown []string
		if solverOptions.Start, unknown = pointOf(s.model, options.Start); len(unknown) > 0 {
			return solverOptions, badOption("the warm start gives a value for %q, which is no variable of the model", unknown[0])
		}
	}
	return solverOptions, s.findSolver()
}

func (o Options) checkForModel() error {
	switch {
	case o.Heuristic != nil || o.WarmStart != nil:
		return badOption("a model takes no scheduling heuristic or schedule; give start values by name")
	case o.Formulation != "" || o.Scenarios != 0 || o.Iterations != 0:
		return badOption("formulation, scenarios and iterations apply to scheduling instances, not to a model")
	case o.Method != methodAuto && o.Method != methodExact && o.Method != methodFRH:
		return optionError{schema.Unknown("model method", o.Method, []string{methodAuto, methodExact, methodFRH})}
	}
	return nil
}

// record passes progress on. The trace takes every objective, and a bound only as often as keeps it short.
func (s *modelSolving) record(objective, bound *float64) {
	const growth = 1.05
	improved := objective != s.latest.Objective
	s.latest = Progress{Seconds: time.Since(s.started).Seconds(), Objective: objective, Bound: bound}
	if improved || len(s.trace) == 0 || s.latest.Seconds > growth*s.trace[len(s.trace)-1].Seconds {
		s.trace = append(s.trace, s.latest)
	}
	if s.OnProgress != nil {
		s.OnProgress(s.latest)
	}
}

func (s *modelSolving) solve(ctx context.Context, solverOptions backends.Options) (*backends.Solution, error) {
	if s.Method != methodFRH {
		return backends.Solve(ctx, s.Solver, s.model, solverOptions)
	}
	blocks, options, err := planFRH(s.model, solverOptions)
	if err != nil {
		return nil, err
	}
	if !s.model.IsMIP() {
		return backends.Solve(ctx, s.Solver, s.model, options.Solver)
	}
	outcome, err := frh.Solve(ctx, s.Solver, s.model, blocks, options)
	if outcome == nil {
		return nil, err
	}
	return &outcome.Solution, err
}

// planFRH takes the parameters of frh out of the solver's.
func planFRH(m *model.Model, solverOptions backends.Options) ([]frh.Block, frh.Options, error) {
	params := solverOptions.Params
	pattern, byPattern := params["pattern"]
	if _, byOrder := params["blocks"]; byOrder && byPattern {
		return nil, frh.Options{}, badOption("give frh either blocks or pattern, not both")
	}
	delete(params, "pattern")
	count, countErr := takeCount(params, "blocks", 1, 10)
	overlap, overlapErr := takeCount(params, "overlap", 0, -1)
	window, windowErr := takeCount(params, "window", 1, max(2, overlap+1))
	if overlap < 0 {
		overlap = window / 2
	}
	options := frh.Options{Window: window, Overlap: overlap, Solver: solverOptions}
	if err := cmp.Or(countErr, overlapErr, windowErr); err != nil {
		return nil, options, err
	}
	if !byPattern {
		return frh.ByOrder(m, count), options, nil
	}
	blocks, err := frh.ByPattern(m, pattern)
	return blocks, options, err
}

func takeCount(params map[string]string, name string, least, fallback int) (int, error) {
	text, given := params[name]
	if !given {
		return fallback, nil
	}
	delete(params, name)
	count, err := strconv.ParseInt(text, 10, 32)
	if err != nil || int(count) < least {
		return fallback, badOption("parameter %s is %q, expected a whole number from %d up", name, text, least)
	}
	return int(count), nil
}

func (s *modelSolving) result(solution *backends.Solution) *Result {
	result := &Result{
		Problem: problemModel, Instance: s.model.Name(), Method: s.Method, Backend: s.Solver.Name(), Seed: s.Seed,
		Status: solution.Status, StopReason: solution.Stop, Notes: solution.Warnings,
		Objective: solution.Objective, Bound: solution.Bound, Gap: relativeGap(solution.Objective, solution.Bound),
	}
	if solution.Values != nil {
		names := variableKeys(s.model)
		result.Values, result.ReducedCosts = byName(names, solution.Values), byName(names, solution.ReducedCosts)
	}
	if solution.Duals != nil {
		result.Duals = byName(rowKeys(s.model), solution.Duals)
	}
	if solution.Objective != nil && s.model.IsMIP() {
		result.Trace = append(s.trace, Progress{time.Since(s.started).Seconds(), solution.Objective, solution.Bound})
	}
	return result
}
