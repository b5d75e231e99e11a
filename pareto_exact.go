package milp

import (
	"context"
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

// exact traces the model's front, from the schedules found so far.
func (t *tracing) exact(ctx context.Context, threads int) error {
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
func (m *modelTrace) run(ctx context.Context, shape formulations.Options, starts []problems.Schedule, options multiobj.Options) error {
	formulation, plan, err := m.chooseFormulation(shape)
	if err != nil {
		return err
	}
	built, err := m.build(ctx, formulation, shape)
	if err != nil {
		return err
	}
	tradeOff, ok := built.(formulations.TradeOff)
	if !ok {
		return badOption("the %s model has one objective, so it gives no front", formulation.Name)
	}
	m.mu.Lock()
	m.formulation, m.sampled = formulation.Name, plan.Sampled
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
	outcome, err := multiobj.Pareto(ctx, m.Solver, built.Model(), multiobj.Objective{Expr: makespan}, multiobj.Objective{Expr: energy}, options)
	if outcome != nil {
		m.keep(built, outcome, outcome.Points...)
	}
	return err
}

// relaxedMinimum is a lower bound on an expression, or 0 if none is found.
func (m *modelTrace) relaxedMinimum(ctx context.Context, whole *model.Model, expr model.Expr, options backends.Options) float64 {
	relaxed := whole.Clone()
	for index := range relaxed.NumVars() {
		relaxed.Relax(relaxed.VarAt(index))
	}
	relaxed.Minimize(expr)
	solution, err := backends.Solve(ctx, m.Solver, relaxed, options)
	if err != nil || solution.Status != Optimal || *solution.Objective < 1e-9 {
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
	certain := true
	for _, schedule := range trace.schedules {
		evaluation := t.inst.Check(schedule)
		if !evaluation.Valid() {
			t.rejected(evaluation)
			continue
		}
		certain = certain && evaluation.StandardError == 0
		t.offer(evaluation.Terms[termMakespan], evaluation.Terms[termEnergy], schedule)
	}
	if !certain {
		t.note("the model saw a sample of the uncertain times, so its front proves nothing about their expectation")
	}
	if trace.outcome != nil {
		t.note(trace.outcome.Warnings...)
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.front.Formulation, t.front.Backend = trace.formulation, t.Solver.Name()
	if trace.undecoded != nil {
		t.front.Conflicts = append(t.front.Conflicts, "a solution from "+t.Solver.Name()+" is no schedule: "+trace.undecoded.Error())
	}
	if outcome := trace.outcome; outcome != nil {
		t.front.StopReason = outcome.Stop
		if outcome.Proven && certain && !trace.sampled && len(t.front.Conflicts) == 0 {
			t.proven = slices.Clone(trace.schedules)
		}
	}
}
