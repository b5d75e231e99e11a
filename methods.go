package milp

import (
	"context"
	"maps"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/schema"
	"example.com/milp/model"
)

// The methods that every problem has.
const (
	methodAuto   = "auto"
	methodExact  = "exact"
	methodSearch = "search"
)

// chooseMethod finds what the method needs and checks its parameters.
func (s *solving) chooseMethod(ctx context.Context) (func(context.Context) error, error) {
	heuristic, withSolver := s.Heuristic, false
	switch {
	case heuristic != nil:
	case s.Method == methodAuto:
		return s.auto, s.prepareAuto(ctx, s.entry.Methods, s.ledger.note)
	case s.Method == methodExact:
		if err := s.findSolver(); err != nil {
			return nil, err
		}
		return s.exact, s.splitParams(ctx, nil, true)
	case findMethod(solverMethods(s.entry, nil), s.Method) != nil:
		if err := s.findSolver(); err != nil {
			return nil, err
		}
		heuristic, withSolver, s.usedSolver = findMethod(s.solverMethods(), s.Method), true, true
	default:
		if heuristic = findMethod(s.entry.Methods, s.Method); heuristic == nil {
			return nil, optionError{schema.Unknown(s.entry.Name+" method", s.Method, methodNames(s.entry))}
		}
	}
	return func(ctx context.Context) error {
		return s.runHeuristic(ctx, heuristic, s.runSettings(s.Threads), source(heuristic.Name))
	}, s.splitParams(ctx, heuristic, withSolver)
}

func findMethod(methods []heuristics.Method, name string) *heuristics.Method {
	if at := slices.IndexFunc(methods, func(m heuristics.Method) bool { return m.Name == name }); at >= 0 {
		return &methods[at]
	}
	return nil
}

func solverMethods(entry catalog.Entry, solver backends.Backend) []heuristics.Method {
	if entry.SolverMethods == nil {
		return nil
	}
	return entry.SolverMethods(solver)
}

func methodNames(entry catalog.Entry) []string {
	names := []string{methodAuto, methodExact}
	for _, method := range slices.Concat(entry.Methods, solverMethods(entry, nil)) {
		names = append(names, method.Name)
	}
	return names
}

// solverMethods gives the heuristics that call a solver, each call with the user's solver options.
func (r *request) solverMethods() []heuristics.Method {
	return solverMethods(r.entry, configuredSolver{r.Solver, r})
}

type configuredSolver struct {
	backends.Backend
	request *request
}

func (c configuredSolver) Abilities() backends.Abilities { return backends.AbilitiesOf(c.Backend) }

func (c configuredSolver) Solve(ctx context.Context, m *model.Model, options backends.Options) (*backends.Solution, error) {
	params := map[string]string{}
	maps.Copy(params, options.Params)
	maps.Copy(params, c.request.solverParams)
	options.Params = params
	if c.request.SolverLog != nil {
		options.Log = c.request.SolverLog
	}
	return c.Backend.Solve(ctx, m, options)
}

// runHeuristic runs a method, and carries schedules and bounds between it and the ledger.
func (s *solving) runHeuristic(ctx context.Context, method *heuristics.Method, settings heuristics.Settings, from source) error {
	run := heuristics.NewRun(settings)
	var seen heuristics.Incumbent
	exchange := func() {
		if latest := run.Best(); latest.Schedule != nil && latest.Found != seen.Found || latest.Cost < seen.Cost {
			seen = latest
			if entry, ok := s.ledger.verify(from, latest.Schedule); ok {
				s.ledger.replace(entry)
			}
		}
		s.ledger.prove(from, run.Bound())
		s.share(run, from)
	}
	s.share(run, from)
	err := await(ctx, func() error { return method.Solve(ctx, s.inst, run) }, exchange)
	exchange()
	s.ledger.note(run.Notes()...)
	if obstacle := run.Obstacle(); obstacle != "" {
		s.ledger.proveInfeasible(from, obstacle)
	}
	return err
}

// share tells a run what the others have found.
func (s *solving) share(run *heuristics.Run, from source) {
	best, bound := s.ledger.state()
	if best != nil && best.from != from {
		run.Import(best.Objective, best.schedule)
	}
	if bound != nil && (best == nil || best.StandardError == 0) && s.Iterations == 0 {
		run.Prove(*bound)
	}
}
