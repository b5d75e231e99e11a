package solve

import (
	"context"
	"maps"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/heuristics"
	"example.com/milp/internal/schema"
)

// The methods that are no problem's own.
const (
	MethodAuto   = "auto"
	methodExact  = "exact"
	methodSearch = "search"
	methodCP     = "cp"
)

// chooseMethod finds what the method needs and checks its parameters.
func (c *call) chooseMethod(ctx context.Context) (party, error) {
	switch {
	case c.Heuristic != nil && c.StartWith == "":
	case c.Method == MethodAuto && len(c.entry.Methods) > 0:
		return c.auto, c.prepareAuto(ctx)
	case c.Method == methodExact && c.efficient != nil:
		return c.solver(c.Threads), nil
	case c.Method == methodExact && len(c.entry.Formulations) == 0:
		return nil, BadOption("%s has no formulation, which the method exact needs", c.entry.Name)
	case c.Method == MethodAuto, c.Method == methodExact:
		if err := c.findSolver(); err != nil {
			return nil, err
		}
		exact := func(ctx context.Context) error { return c.goal.runSolver(ctx, c.Threads) }
		return exact, c.splitParams(ctx, nil, true)
	case c.Method == methodCP && c.entry.Translate != nil:
		if len(c.Params) > 0 {
			return nil, BadOption("the method cp has no parameters")
		}
		return func(ctx context.Context) error { return c.goal.runProver(ctx, c.Threads) }, nil
	}
	heuristic, withSolver, err := c.findHeuristic(c.Method, c.entry.MethodNames(c.entry.AllMethods(nil)))
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context) error {
		return c.goal.runHeuristic(ctx, heuristic, c.Threads, source(heuristic.Name))
	}, c.splitParams(ctx, heuristic, withSolver)
}

// findHeuristic also finds the solver of a heuristic that calls one. An unknown name's error offers the choices.
func (c *call) findHeuristic(name string, choices []string) (method *heuristics.Method, withSolver bool, err error) {
	switch {
	case c.Heuristic != nil:
		return c.Heuristic, false, nil
	case findMethod(c.entry.AllMethods(nil), name) == nil:
		return nil, false, OptionError{schema.Unknown(c.entry.Name+" "+c.methodKind, name, choices)}
	case findMethod(c.entry.Methods, name) != nil:
		return findMethod(c.entry.Methods, name), false, nil
	}
	if err := c.findSolver(); err != nil {
		return nil, false, err
	}
	solver := backends.WithSettings(c.Solver, func(options *backends.Options) {
		maps.Copy(options.Params, c.solverParams)
		options.Log = c.SolverLog
	})
	c.usedSolver = true
	return findMethod(c.entry.AllMethods(solver), name), true, nil
}

func findMethod(methods []heuristics.Method, name string) *heuristics.Method {
	if at := slices.IndexFunc(methods, func(m heuristics.Method) bool { return m.Name == name }); at >= 0 {
		return &methods[at]
	}
	return nil
}
