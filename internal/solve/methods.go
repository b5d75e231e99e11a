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
func (c *call) chooseMethod(ctx context.Context) (func(context.Context) error, error) {
	heuristic, withSolver := c.Heuristic, false
	switch {
	case heuristic != nil:
	case c.Method == MethodAuto && len(c.entry.Methods) > 0:
		return c.auto, c.prepareAuto(ctx)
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
	case findMethod(c.entry.AllMethods(nil), c.Method) == nil:
		names := c.entry.MethodNames(c.entry.AllMethods(nil))
		return nil, OptionError{schema.Unknown(c.entry.Name+" "+c.methodKind, c.Method, names)}
	case findMethod(c.entry.Methods, c.Method) != nil:
		heuristic = findMethod(c.entry.Methods, c.Method)
	default:
		if err := c.findSolver(); err != nil {
			return nil, err
		}
		solver := backends.WithSettings(c.Solver, func(options *backends.Options) {
			maps.Copy(options.Params, c.solverParams)
			options.Log = c.SolverLog
		})
		heuristic = findMethod(c.entry.AllMethods(solver), c.Method)
		withSolver, c.usedSolver = true, true
	}
	return func(ctx context.Context) error {
		return c.goal.runHeuristic(ctx, heuristic, c.Threads, source(heuristic.Name))
	}, c.splitParams(ctx, heuristic, withSolver)
}

func findMethod(methods []heuristics.Method, name string) *heuristics.Method {
	if at := slices.IndexFunc(methods, func(m heuristics.Method) bool { return m.Name == name }); at >= 0 {
		return &methods[at]
	}
	return nil
}
