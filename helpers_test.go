package milp_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"example.com/milp"
	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
	"example.com/milp/problems"
	"example.com/milp/problems/multiroute"
)

// crossing is a job shop whose optimum, 7, is the load of the saw.
func crossing() *multiroute.Instance {
	return &multiroute.Instance{Name: "crossing", Operations: []multiroute.Operation{
		{Job: "table", Step: 1, Machine: "saw", Time: 3}, {Job: "table", Step: 2, Machine: "drill", Time: 2},
		{Job: "chair", Step: 1, Machine: "drill", Time: 2}, {Job: "chair", Step: 2, Machine: "saw", Time: 4},
	}}
}

// oneAfterAnother is a valid schedule of crossing with makespan 11.
func oneAfterAnother() problems.Schedule {
	return problems.Schedule{
		{Job: "table", Route: "1", Step: 1, Machine: "saw", Start: 0, End: 3},
		{Job: "table", Route: "1", Step: 2, Machine: "drill", Start: 3, End: 5},
		{Job: "chair", Route: "1", Step: 1, Machine: "drill", Start: 5, End: 7},
		{Job: "chair", Route: "1", Step: 2, Machine: "saw", Start: 7, End: 11},
	}
}

func requireSolver(t testing.TB, name string) backends.Backend {
	t.Helper()
	solver, err := solvers.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	backendtest.Require(t, solver)
	return solver
}

func mustLoad(t testing.TB, path string) problems.Instance {
	t.Helper()
	inst, err := milp.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

// mustSolve also holds the result against the checker.
func mustSolve(t testing.TB, inst problems.Instance, options milp.Options) *milp.Result {
	t.Helper()
	result, err := milp.Solve(t.Context(), inst, options)
	if err != nil {
		t.Fatal(err)
	}
	if result.Schedule == nil {
		return result
	}
	if verdict := inst.Check(result.Schedule); !verdict.Valid() || verdict.Objective != *result.Objective {
		t.Fatalf("the result claims %v; the checker says %v, %v", *result.Objective, verdict.Objective, verdict.Err())
	}
	return result
}

func wantBadOption(t testing.TB, err error, want string) {
	t.Helper()
	if !errors.Is(err, milp.ErrBadOption) || !strings.Contains(err.Error(), want) {
		t.Errorf("error = %v, want a bad option with %q", err, want)
	}
}

// scriptedSolver is a back end that does what a test tells it to.
type scriptedSolver func(context.Context, *model.Model, backends.Options) (*backends.Solution, error)

func (scriptedSolver) Name() string                 { return "scripted" }
func (scriptedSolver) Info() (backends.Info, error) { return backends.Info{}, nil }

func (s scriptedSolver) Solve(
	ctx context.Context, m *model.Model, options backends.Options,
) (*backends.Solution, error) {
	return s(ctx, m, options)
}
