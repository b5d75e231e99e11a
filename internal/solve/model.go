package solve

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
	"example.com/milp/backends/sensitivity"
	"example.com/milp/frh"
	"example.com/milp/internal/schema"
	"example.com/milp/model"
)

const (
	methodFRH = "frh"
	// Unless told otherwise, fix-and-relax keeps two of ten blocks whole at a time.
	defaultBlocks, defaultWindow = 10, 2
	// traceGrowth spaces a trace's bounds geometrically in time, which keeps it short.
	traceGrowth = 1.05
	// quickRanges is the product of a model's rows and its size up to which ranges take about a second at most.
	quickRanges = 2e8
)

// ModelResult adds to a Result what only a model has, in the model's order.
type ModelResult struct {
	Result
	Solution    *backends.Solution
	Ranges      *sensitivity.Ranges
	Explanation *conflict.Conflict
}

// ModelWishes ask for what may take long: why a model is infeasible, and the ranges of a large one.
type ModelWishes struct{ Explain, Ranges bool }

// Model solves a valid model from a start, which may be nil.
func Model(
	ctx context.Context, m *model.Model, options Options, start []float64, wishes ModelWishes,
) (*ModelResult, error) {
	s := &modelSolving{Options: options, model: m, started: time.Now()}
	if err := cmp.Or(s.checkForModel(), s.checkBackendName()); err != nil {
		return nil, err
	}
	if err := s.findSolver(); err != nil {
		return nil, err
	}
	solverOptions := backends.Options{
		Gap: s.Gap, Threads: s.Threads, Seed: int(s.Seed % math.MaxInt32), Start: start,
		Params: maps.Clone(s.Params), Log: s.SolverLog,
		OnIncumbent: func(_ []float64, objective float64) { s.record(&objective, s.latest.Bound) },
		OnBound:     func(bound float64) { s.record(s.latest.Objective, &bound) },
	}
	ctx, cancel := context.WithDeadline(ctx, s.started.Add(s.TimeLimit))
	defer cancel()
	solution, err := s.solve(ctx, solverOptions)
	if errors.Is(err, backends.ErrBadOption) || errors.Is(err, backends.ErrNoBound) {
		return nil, OptionError{err}
	}
	if solution == nil || err != nil && solution.Values == nil {
		return nil, err
	}
	result := s.result(solution)
	if err != nil {
		result.Notes = append(result.Notes, err.Error())
	}
	result.addRanges(ctx, m, wishes.Ranges)
	if wishes.Explain && result.Status == backends.Infeasible {
		result.Explanation, err = conflict.Find(ctx, s.Solver, m, solverOptions)
		if err != nil {
			result.Notes = append(result.Notes, "no explanation was found: "+err.Error())
		}
	}
	result.Seconds = time.Since(s.started).Seconds()
	return result, nil
}

// addRanges gives an optimal linear program its ranges, or a note on why it has none.
func (r *ModelResult) addRanges(ctx context.Context, m *model.Model, asked bool) {
	if !asked && (m.IsMIP() || r.Solution.ReducedCosts == nil) {
		return
	}
	if rows := float64(m.NumRows()); !asked && rows*(rows+float64(m.NumVars()+m.NumNonzeros())) > quickRanges {
		r.Notes = append(r.Notes, "sensitivity ranges may take long for a model of this size; --ranges asks for them")
		return
	}
	var err error
	r.Ranges, err = sensitivity.Analyze(ctx, m, r.Solution)
	if err != nil && errors.Is(err, ctx.Err()) {
		err = errors.New("the run was stopped first")
	}
	if err != nil {
		r.Notes = append(r.Notes, "there are no sensitivity ranges: "+err.Error())
	}
}

// modelSolving is one call of Model.
type modelSolving struct {
	Options
	model   *model.Model
	started time.Time
	latest  Progress
	trace   []Progress
}

func (o Options) checkForModel() error {
	switch {
	case o.Heuristic != nil || o.StartWith != "" || o.WarmStart != nil:
		return BadOption("a model takes no scheduling heuristic or schedule; give start values by name")
	case o.Formulation != "" || o.Scenarios != 0 || o.Iterations != 0:
		return BadOption("formulation, scenarios and iterations apply to scheduling instances, not to a model")
	case o.Evaluations != 0 || o.FullTime:
		return BadOption("evaluations and the full time apply to the papers' heuristics, not to a model")
	case o.Method != MethodAuto && o.Method != methodExact && o.Method != methodFRH:
		return OptionError{schema.Unknown("model method", o.Method, []string{MethodAuto, methodExact, methodFRH})}
	}
	return nil
}

// record passes progress on. The trace takes every objective, and a bound only as often as keeps it short.
func (s *modelSolving) record(objective, bound *float64) {
	improved := objective != s.latest.Objective
	s.latest = Progress{Seconds: time.Since(s.started).Seconds(), Objective: objective, Bound: bound}
	if improved || len(s.trace) == 0 || s.latest.Seconds > traceGrowth*s.trace[len(s.trace)-1].Seconds {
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
		return nil, frh.Options{}, BadOption("give frh either blocks or pattern, not both")
	}
	delete(params, "pattern")
	count, countErr := takeCount(params, "blocks", 1, defaultBlocks)
	overlap, overlapErr := takeCount(params, "overlap", 0, -1)
	window, windowErr := takeCount(params, "window", 1, max(defaultWindow, overlap+1))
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
		return fallback, BadOption("parameter %s is %q, expected a whole number from %d up", name, text, least)
	}
	return int(count), nil
}

func (s *modelSolving) result(solution *backends.Solution) *ModelResult {
	result := &ModelResult{Solution: solution, Result: Result{
		Backend: s.Solver.Name(), Status: solution.Status, StopReason: solution.Stop, Notes: solution.Warnings,
		Objective: solution.Objective, Bound: solution.Bound,
	}}
	if solution.Objective != nil && s.model.IsMIP() {
		result.Trace = append(s.trace, Progress{time.Since(s.started).Seconds(), solution.Objective, solution.Bound})
	}
	return result
}
