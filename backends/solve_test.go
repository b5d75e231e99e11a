package backends_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

// A mock is a back end that says whatever the test needs.
type mock func(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error)

func (mock) Name() string                 { return "mock" }
func (mock) Info() (backends.Info, error) { return backends.Info{}, nil }
func (f mock) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	return f(ctx, m, opts)
}

func claiming(status backends.Status, bound *float64, values ...float64) mock {
	return func(context.Context, *model.Model, backends.Options) (*backends.Solution, error) {
		return &backends.Solution{Status: status, Stop: backends.Finished, Values: values, Bound: bound,
			Objective: new(-1.0)}, nil
	}
}

// cover minimises 2x + 3y over whole x + y ≥ 2. The optimum is 4, at (2, 0).
func cover() *model.Model {
	m := model.New("cover")
	x, y := m.Var("x", model.Integer(0, 5)), m.Var("y", model.Integer(0, 5))
	m.Add(x.Plus(y).Ge(2)).Named("demand")
	m.Minimize(x.Times(2).PlusTimes(3, y))
	return m
}

func wantWarning(t *testing.T, s *backends.Solution, text string) {
	t.Helper()
	if !strings.Contains(strings.Join(s.Warnings, "\n"), text) {
		t.Errorf("got the warnings %q, want one about %q", s.Warnings, text)
	}
}

func TestAFalsePointIsAnError(t *testing.T) {
	for text, values := range map[string][]float64{
		"row demand":         {1, 0},
		"not a whole number": {1.5, 0.5},
		"has no value":       {math.NaN(), 2},
		"1 values for 2":     {2},
		"gives no point":     nil,
	} {
		s, err := backends.Solve(t.Context(), claiming(backends.Optimal, new(2.0), values...), cover(), backends.Options{})
		if !errors.Is(err, backends.ErrBadSolution) || !strings.Contains(err.Error(), text) {
			t.Errorf("%v: got %v, want an error about %q", values, err, text)
		}
		if s.Status != backends.Unknown || s.Stop != backends.SolverFailed || s.Values != nil || s.Objective != nil ||
			s.Bound != nil {
			t.Errorf("%v: got %+v", values, s)
		}
	}
}

func TestThePointIsRoundedAndEvaluatedHere(t *testing.T) {
	s, err := backends.Solve(t.Context(), claiming(backends.Optimal, new(4.0000001), 2.0000004, -1e-9), cover(),
		backends.Options{})
	if err != nil || s.Status != backends.Optimal || !slices.Equal(s.Values, []float64{2, 0}) ||
		math.Signbit(s.Values[1]) ||
		*s.Objective != 4 || *s.Bound != 4 {
		t.Errorf("got %+v and %v", s, err)
	}
}

func TestAFeasibleStartRefutesFalseClaims(t *testing.T) {
	for warning, b := range map[string]mock{
		"calls the model infeasible": claiming(backends.Infeasible, nil),
		"seems to be neither":        claiming(backends.Unbounded, nil),
		"nothing beats 6":            claiming(backends.Optimal, nil, 0, 2),
		"nothing beats 5.5":          claiming(backends.Feasible, new(5.5), 0, 2),
	} {
		s, err := backends.Solve(t.Context(), b, cover(), backends.Options{Start: []float64{1, 1}})
		if err != nil || s.Status != backends.Feasible || *s.Objective != 5 || s.Bound != nil {
			t.Fatalf("got %+v and %v, want the start", s, err)
		}
		wantWarning(t, s, warning)
	}
}

func TestABadStartNamesItsRowAndNeverReachesTheSolver(t *testing.T) {
	b := mock(func(_ context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
		if opts.Start != nil || m.StartPoint() != nil {
			t.Error("the solver was given the bad start")
		}
		return &backends.Solution{Status: backends.Unknown, Stop: backends.Iterations}, nil
	})
	m := cover()
	m.SetStartPoint([]float64{1, 0})
	s, err := backends.Solve(t.Context(), b, m, backends.Options{})
	if err != nil || s.Values != nil || s.Stop != backends.Iterations {
		t.Fatalf("got %+v and %v", s, err)
	}
	wantWarning(t, s, "row demand")
}

func TestAStartIsCompletedOrRepaired(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	m := model.New("")
	open, flow := m.Var("open", model.Binary()), m.Var("flow", model.Continuous(0, 9))
	m.Add(flow.GeExpr(open.Times(3)))
	m.Minimize(flow)
	for _, start := range [][]float64{{1, math.NaN()}, {1, 2}} {
		var incumbents []float64
		_, err := backends.Solve(t.Context(), highs.Backend{}, m, backends.Options{
			Start:       start,
			OnIncumbent: func(_ []float64, objective float64) { incumbents = append(incumbents, objective) },
		})
		if err != nil || !slices.Equal(incumbents, []float64{3, 0}) {
			t.Errorf("%v: got the incumbents %v and %v, want 3 and then 0", start, incumbents, err)
		}
	}
}

func TestADyingSolverLeavesItsIncumbent(t *testing.T) {
	crash := errors.New("crash")
	b := mock(func(_ context.Context, _ *model.Model, opts backends.Options) (*backends.Solution, error) {
		opts.OnBound(3)
		opts.OnIncumbent([]float64{1, 1}, 5)
		opts.OnIncumbent([]float64{0, 0}, 0) // infeasible
		opts.OnIncumbent([]float64{0, 2}, 6)
		return nil, crash
	})
	var seen []float64
	s, err := backends.Solve(t.Context(), b, cover(),
		backends.Options{OnIncumbent: func(_ []float64, objective float64) { seen = append(seen, objective) }})
	if !errors.Is(err, crash) || s.Status != backends.Feasible || s.Stop != backends.SolverFailed || *s.Objective != 5 ||
		*s.Bound != 3 {
		t.Errorf("got %+v and %v", s, err)
	}
	if !slices.Equal(seen, []float64{5}) {
		t.Errorf("the callback saw %v, want only the checked improvement", seen)
	}
}

func TestAHangingSolverIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	wake, done := make(chan struct{}), make(chan struct{})
	b := mock(func(_ context.Context, _ *model.Model, opts backends.Options) (*backends.Solution, error) {
		defer close(done)
		opts.OnIncumbent([]float64{1, 1}, 5)
		<-wake
		opts.OnIncumbent([]float64{2, 0}, 4)
		return nil, nil
	})
	calls := 0
	s, err := backends.Solve(ctx, b, cover(),
		backends.Options{OnIncumbent: func([]float64, float64) { calls++; cancel() }})
	close(wake)
	<-done
	if err != nil || s.Stop != backends.Interrupted || *s.Objective != 5 || calls != 1 {
		t.Errorf("got %+v and %v after %d callbacks", s, err, calls)
	}
	wantWarning(t, s, "abandoned")
}

// The mock leans on its tolerance for as long as the binary is free.
func TestAnOptimumThatLeansOnToleranceIsSplit(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	b := mock(func(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
		if a := m.Arrays(); a.Lower[0] < a.Upper[0] {
			return claiming(backends.Optimal, nil, 1e-8, 1)(ctx, m, opts)
		}
		return highs.Backend{}.Solve(ctx, m, opts)
	})
	m := model.New("")
	open, flow := m.Var("open", model.Binary()), m.Var("flow", model.Continuous(1, 2))
	m.Add(flow.LeExpr(open.Times(1e8)))
	m.Minimize(flow.PlusTimes(100, open))
	if s, err := backends.Solve(t.Context(), b, m, backends.Options{}); err != nil || s.Status != backends.Optimal ||
		*s.Objective != 101 || *s.Bound != 101 {
		t.Errorf("got %+v and %v, want the optimum 101", s, err)
	}
	m.Add(open.Le(0.5))
	if s, err := backends.Solve(t.Context(), b, m, backends.Options{}); err != nil || s.Status != backends.Infeasible ||
		s.Values != nil {
		t.Errorf("got %+v and %v, want infeasible", s, err)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	b := claiming(backends.Optimal, nil, 2, 0)
	for _, opts := range []backends.Options{
		{TimeLimit: -time.Second}, {Gap: -1}, {Gap: math.NaN()}, {Threads: -1}, {Start: []float64{1}},
		{Start: []float64{1, math.Inf(1)}},
	} {
		if s, err := backends.Solve(t.Context(), b, cover(), opts); s != nil || !errors.Is(err, backends.ErrBadOption) {
			t.Errorf("%+v: got %+v and %v", opts, s, err)
		}
	}
	faulty := cover()
	faulty.Add(faulty.VarAt(0).Le(math.NaN()))
	for _, m := range []*model.Model{nil, faulty} {
		if s, err := backends.Solve(t.Context(), b, m, backends.Options{}); s != nil || err == nil {
			t.Errorf("got %+v and %v for a faulty model", s, err)
		}
	}
}

func TestAModelWithoutVariables(t *testing.T) {
	m := model.New("")
	m.Maximize(model.Const(7))
	if s, err := backends.Solve(t.Context(), mock(nil), m, backends.Options{}); err != nil ||
		s.Status != backends.Optimal || s.Values == nil || *s.Objective != 7 {
		t.Errorf("got %+v and %v", s, err)
	}
}
