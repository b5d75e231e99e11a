package backendtest

import (
	"context"
	"math"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/model"
)

func (s suite) start(t *testing.T) {
	nan := math.NaN()
	for _, start := range [][]float64{{0, 0, 1, 1}, {1, 1, 0, 0}, {0, nan, nan, 1}} {
		wantOptimum(t, s.solve(t, knapsack(), backends.Options{Start: start}), 123)
	}
	m := Hard()
	start := hardStart(m)
	solution := s.solveUntil(t.Context(), t, m, backends.Options{Start: start, TimeLimit: time.Millisecond},
		backends.TimeLimit)
	if solution.Values == nil || *solution.Objective > m.ObjectiveValue(start) {
		t.Errorf("with almost no time, got %+v, which is worse than the start", solution)
	}
	if backends.AbilitiesOf(s.backend).WarmStart {
		s.startReachesTheSolver(t)
	}
}

// startReachesTheSolver plants a perfect split that no solver finds unaided, and
// calls the back end directly, so that nothing else can supply it.
func (s suite) startReachesTheSolver(t *testing.T) {
	m := Hard()
	start := make([]float64, m.NumVars())
	for index := 0; index < m.NumVars()-m.NumRows(); index += 2 {
		start[index] = 1
	}
	for row := range m.NumRows() {
		side := m.RowExpr(row).Value(start)
		m.SetRowBounds(row, side, side)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	solution, err := s.backend.Solve(ctx, m, backends.Options{Start: start, Threads: 1})
	if err != nil || solution.Status != backends.Optimal || !near(m.ObjectiveValue(solution.Values), 1) {
		t.Errorf("got %+v and %v, want the start", solution, err)
	}
}

// callbacks calls the back end directly too, to see the solver's own figures.
func (s suite) callbacks(t *testing.T) {
	m := knapsack()
	var objectives, bounds []float64
	opts := backends.Options{
		OnIncumbent: func(values []float64, objective float64) {
			if err := m.Check(values, backends.Tolerance); err != nil || !near(m.ObjectiveValue(values), objective) {
				t.Errorf("the incumbent %v with objective %v: %v", values, objective, err)
			}
			objectives = append(objectives, objective)
		},
		OnBound: func(bound float64) {
			if bound < 123-1e-6 {
				t.Errorf("the bound %v cuts off the optimum 123", bound)
			}
			bounds = append(bounds, bound)
		},
	}
	if _, err := s.backend.Solve(t.Context(), m, opts); err != nil {
		t.Fatal(err)
	}
	if backends.AbilitiesOf(s.backend).Incumbents && len(objectives) == 0 {
		t.Error("no incumbent was reported")
	}
	objectives, bounds = nil, nil
	s.solve(t, m, opts)
	if len(objectives) == 0 || len(bounds) == 0 || !near(objectives[len(objectives)-1], 123) ||
		!near(bounds[len(bounds)-1], 123) {
		t.Errorf("got incumbents %v and bounds %v, want both to end at 123", objectives, bounds)
	}
}

// gap lets any point of a model pass that could not be solved exactly.
func (s suite) gap(t *testing.T) {
	for sense, sign := range map[model.Sense]float64{model.Minimize: 1, model.Maximize: -1} {
		m := Hard()
		m.SetObjective(sense, m.Objective().PlusConst(1e5).Times(sign))
		solution := s.solve(t, m, backends.Options{Gap: 0.2, Threads: 1, TimeLimit: time.Minute})
		if solution.Status != backends.Optimal || solution.Bound == nil {
			t.Fatalf("%v: got %+v, want an optimum within the gap", sense, solution)
		}
		objective, bound := sign**solution.Objective, sign**solution.Bound
		if objective-bound > 0.2*objective || bound > 1e5+1 && !near(bound, 1e5+1) {
			t.Errorf("%v: got objective %v and bound %v, want at most the relaxation's %v", sense, objective, bound, 1e5+1)
		}
	}
}

// solveUntil expects a solve to be stopped. It allows warnings, because a busy
// machine can make any solver late.
func (s suite) solveUntil(
	ctx context.Context, t *testing.T, m *model.Model, opts backends.Options, stop backends.StopReason,
) *backends.Solution {
	t.Helper()
	opts.Threads = 1
	solution, err := backends.Solve(ctx, s.backend, m, opts)
	if err != nil {
		t.Fatal(err)
	}
	status := backends.Feasible
	if solution.Values == nil {
		status = backends.Unknown
	}
	if solution.Stop != stop || solution.Status != status || (solution.Objective == nil) != (solution.Values == nil) {
		t.Fatalf("got %+v, want %s and %s", solution, status, stop)
	}
	return solution
}

func (s suite) timeLimit(t *testing.T) {
	const limit = 100 * time.Millisecond
	m := Hard()
	for range 2 {
		began := time.Now()
		s.solveUntil(t.Context(), t, m, backends.Options{TimeLimit: limit}, backends.TimeLimit)
		if took := time.Since(began); took < limit/2 {
			t.Errorf("a solve got only %v of its %v", took, limit)
		}
	}
	for row := range m.NumRows() {
		m.Fix(m.VarAt(m.NumVars()-1-row), 0) // without slack no point is ever found
	}
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	defer cancel()
	wantNoPoint(t, s.solveUntil(ctx, t, m, backends.Options{}, backends.TimeLimit), backends.Unknown, backends.TimeLimit)
}

// cancelOnWrite cancels a solve as soon as it logs.
type cancelOnWrite context.CancelFunc

func (cancel cancelOnWrite) Write(p []byte) (int, error) {
	cancel()
	return len(p), nil
}

func (s suite) cancel(t *testing.T) {
	t.Run("before", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		wantNoPoint(t, s.solveUntil(ctx, t, knapsack(), backends.Options{}, backends.Interrupted), backends.Unknown,
			backends.Interrupted)
	})
	t.Run("during an LP", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		// A solver in another process may finish before the request reaches it.
		solution, err := backends.Solve(ctx, s.backend, denseLP(), backends.Options{Log: cancelOnWrite(cancel)})
		if err != nil || (solution.Stop == backends.Interrupted) == (solution.Status == backends.Optimal) {
			t.Errorf("got %+v and %v, want an interruption", solution, err)
		}
	})
	t.Run("during a MIP", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer time.AfterFunc(50*time.Millisecond, cancel).Stop()
		s.solveUntil(ctx, t, Hard(), backends.Options{}, backends.Interrupted)
	})
	if !backends.AbilitiesOf(s.backend).Incumbents {
		return
	}
	t.Run("from the incumbent callback", func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		opts := backends.Options{OnIncumbent: func([]float64, float64) { cancel() }}
		if s.solveUntil(ctx, t, Hard(), opts, backends.Interrupted).Values == nil {
			t.Error("the incumbent was lost")
		}
	})
}
