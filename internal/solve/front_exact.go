package solve

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"example.com/milp/backends"
	"example.com/milp/backends/multiobj"
	"example.com/milp/formulations"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// modelTrace is what the solver has found of a front. It is kept apart from
// the tracing, which a solver that overruns must not touch later.
type modelTrace struct {
	*request
	mu          sync.Mutex
	formulation string
	sampled     bool
	schedules   []problems.Schedule
	outcome     *multiobj.Front
	undecoded   error
}

func (t *tracing) shape() formulations.Options {
	return formulations.Options{Front: true, Scenarios: t.Scenarios, Seed: t.Seed}
}

// runSolver traces the model's front, from the schedules found so far.
func (t *tracing) runSolver(ctx context.Context, threads int) error {
	options := multiobj.Options{Points: t.points, Resolution: t.resolution, Solver: t.solverOptions(threads)}
	t.mu.Lock()
	var starts []problems.Schedule
	for _, point := range t.found.Points() {
		starts = append(starts, point.Solution)
	}
	t.mu.Unlock()

	trace := &modelTrace{request: t.request}
	err := await(ctx, func() error { return trace.run(ctx, t.shape(), starts, options) }, func() {})
	t.absorb(trace)
	return err
}

// run takes a relative resolution in options.
func (m *modelTrace) run(
	ctx context.Context, shape formulations.Options, starts []problems.Schedule, options multiobj.Options,
) error {
	built, err := m.build(ctx, shape)
	if err != nil {
		return err
	}
	tradeOff, ok := built.Built.(formulations.TradeOff)
	if !ok {
		return BadOption("the %s model has one objective, so it gives no front", built.name)
	}
	m.mu.Lock()
	m.formulation, m.sampled = built.name, built.plan.Sampled
	m.mu.Unlock()

	for _, schedule := range starts {
		if values, err := built.Encode(schedule); err == nil {
			options.Starts = append(options.Starts, values)
		}
	}
	// A solver's tolerances are absolute, so the energy is scaled to a size that suits them.
	const energySize = 1000
	makespan, energy := tradeOff.Objectives()
	if least := m.relaxedMinimum(ctx, built.Model(), energy, options.Solver); least > 0 {
		energy, options.Resolution = energy.Times(energySize/least), energySize*options.Resolution
	} else {
		options.Resolution = 0
	}
	options.OnPoint = func(point multiobj.Point) { m.keep(built, nil, point) }
	first, second := multiobj.Objective{Expr: makespan}, multiobj.Objective{Expr: energy}
	outcome, err := multiobj.Pareto(ctx, m.Solver, built.Model(), first, second, options)
	if outcome != nil {
		m.keep(built, outcome, outcome.Points...)
	}
	return err
}

// relaxedMinimum is a lower bound on an expression, or 0 if none is found.
func (m *modelTrace) relaxedMinimum(
	ctx context.Context, whole *model.Model, expr model.Expr, options backends.Options,
) float64 {
	relaxed := whole.Clone()
	for index := range relaxed.NumVars() {
		relaxed.Relax(relaxed.VarAt(index))
	}
	relaxed.Minimize(expr)
	solution, err := backends.Solve(ctx, m.Solver, relaxed, options)
	if err != nil || solution.Status != backends.Optimal || *solution.Objective < zero*backends.CostUnit(relaxed) {
		return 0
	}
	return *solution.Objective
}

// keep adds points as they are found. An outcome's points replace them.
func (m *modelTrace) keep(built formulations.Built, outcome *multiobj.Front, points ...multiobj.Point) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if outcome != nil {
		m.outcome, m.schedules = outcome, nil
	}
	for _, point := range points {
		if schedule, err := built.Decode(point.Values); err != nil {
			m.undecoded = err
		} else {
			m.schedules = append(m.schedules, schedule)
		}
	}
}

func (t *tracing) absorb(trace *modelTrace) {
	trace.mu.Lock()
	defer trace.mu.Unlock()
	if trace.formulation == "" {
		return
	}
	certain, valid := true, trace.undecoded == nil
	if !valid {
		t.ledger.reject("a solution from %s is no schedule: %v", t.Solver.Name(), trace.undecoded)
	}
	for _, schedule := range trace.schedules {
		entry, ok := t.ledger.verify(source(t.Solver.Name()), schedule)
		if ok {
			t.admit(entry)
			certain = certain && entry.StandardError == 0
		}
		valid = valid && ok
	}
	if !certain {
		t.ledger.note(fmt.Sprintf(sampledNote, "front"))
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.formulation, t.usedSolver = trace.formulation, true
	if outcome := trace.outcome; outcome != nil {
		t.ledger.note(outcome.Warnings...)
		t.solverStop = outcome.Stop
		if outcome.Proven && certain && valid && !trace.sampled {
			t.proven, t.provenBy = slices.Clone(trace.schedules), source(t.Solver.Name())
		}
	}
}
