package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/solvers"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/schema"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// Options are those of milp.Options, checked and with no default left open.
type Options struct {
	Method, Formulation, Backend   string
	StartWith                      string
	Heuristic                      *heuristics.Method
	Solver                         backends.Backend
	TimeLimit                      time.Duration
	Gap                            float64
	Seed                           uint64
	Threads, Iterations, Scenarios int
	Evaluations                    int
	FullTime                       bool
	WarmStart, Earlier             problems.Schedule
	Params                         map[string]string
	OnProgress                     func(Progress)
	SolverLog                      io.Writer
	Extend                         func(*extension.Model) error
}

// request is a valid instance with its problem and complete options.
type request struct {
	Options
	inst  problems.Instance
	entry catalog.Entry
	// Options.Params, divided by findStart and splitParams.
	startParams, methodParams, solverParams map[string]string
	// passedOver names the formulations that do not suit the user's own rules.
	passedOver []string
}

func newRequest(inst problems.Instance, options Options) (*request, error) {
	if err := catalog.Validate(inst); err != nil {
		return nil, err
	}
	entry, err := catalog.Find(inst.Problem())
	if err != nil {
		return nil, fmt.Errorf("%w; milp.Register adds a problem", err)
	}
	names := entry.FormulationNames()
	if options.Formulation != "" && !slices.Contains(names, options.Formulation) {
		return nil, OptionError{schema.Unknown(entry.Name+" formulation", options.Formulation, names)}
	}
	return &request{Options: options, inst: inst, entry: entry}, options.checkBackendName()
}

func (o Options) checkBackendName() error {
	var names []string
	for _, backend := range solvers.All() {
		names = append(names, backend.Name())
	}
	if o.Solver != nil || o.Backend == "" || slices.Contains(names, o.Backend) {
		return nil
	}
	return OptionError{schema.Unknown("back end", o.Backend, names)}
}

// findSolver sets Solver to the one that was asked for, or to the best installed.
func (o *Options) findSolver() error {
	var err error
	solver := o.Solver
	switch {
	case solver != nil:
	case o.Backend == "":
		solver, err = solvers.Best()
	default:
		solver, err = solvers.Named(o.Backend)
	}
	if err == nil {
		_, err = solver.Info()
	}
	if err == nil {
		o.Solver = solver
	}
	return err
}

// splitParams gives the method the parameters that it knows, and the solver, if
// one is in play, the rest. Both are checked now rather than after a long search.
func (r *request) splitParams(ctx context.Context, method *heuristics.Method, withSolver bool) error {
	r.methodParams, r.solverParams = map[string]string{}, maps.Clone(r.Params)
	if method == nil {
		return r.checkSolverParams(ctx)
	}
	for name, value := range r.Params {
		known := slices.ContainsFunc(method.Params, func(p heuristics.Param) bool { return p.Name == name })
		if known || !withSolver {
			r.methodParams[name] = value
			delete(r.solverParams, name)
		}
	}
	if err := method.CheckParams(r.methodParams); err != nil {
		return OptionError{err}
	}
	return r.checkSolverParams(ctx)
}

func (r *request) checkSolverParams(ctx context.Context) error {
	if len(r.solverParams) == 0 {
		return nil
	}
	probe := model.New("probe")
	probe.Minimize(probe.Var("x", model.Binary()))
	_, err := backends.Solve(ctx, r.Solver, probe, backends.Options{Params: r.solverParams})
	if errors.Is(err, backends.ErrBadOption) {
		return OptionError{err}
	}
	return nil
}

func (r *request) runSettings(threads int, from source) heuristics.Settings {
	params := r.methodParams
	if from.isStart() {
		params = r.startParams
	}
	return heuristics.Settings{
		Seed: r.Seed, Threads: threads, Iterations: r.Iterations, Gap: r.Gap, Params: params, Earlier: r.Earlier,
		Evaluations: r.Evaluations, FullTime: r.FullTime,
	}
}

func (r *request) solverOptions(threads int) backends.Options {
	// Half the gap leaves room for the checker's figure to differ from the solver's.
	return backends.Options{
		Gap: r.Gap / 2, Threads: threads, Seed: int(r.Seed % math.MaxInt32), Params: r.solverParams, Log: r.SolverLog,
	}
}
