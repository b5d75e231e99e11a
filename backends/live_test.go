package backends_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/model"
)

// A spy is HiGHS with sessions that the test sees into.
type spy struct {
	highs.Backend
	before func(backends.Change) error
	closed chan struct{}
}

type spiedSession struct {
	backends.Session
	spy spy
}

func (b spy) Open() (backends.Session, error) {
	s, err := b.Backend.Open()
	return spiedSession{s, b}, err
}

func (s spiedSession) Solve(
	ctx context.Context, m *model.Model, change backends.Change, opts backends.Options,
) (*backends.Solution, error) {
	if err := s.spy.before(change); err != nil {
		return nil, err
	}
	return s.Session.Solve(ctx, m, change, opts)
}

func (s spiedSession) Close() {
	s.Session.Close()
	s.spy.closed <- struct{}{}
}

func newSpy(t *testing.T, before func(backends.Change) error) spy {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	return spy{before: before, closed: make(chan struct{}, 10)}
}

// relaxedCover is [cover] without integers.
func relaxedCover() (m *model.Model, x, y model.Var) {
	m = cover()
	x, y = m.VarAt(0), m.VarAt(1)
	m.Relax(x)
	m.Relax(y)
	return m, x, y
}

func wantLiveOptimum(t *testing.T, live *backends.Live, want float64) {
	t.Helper()
	s, err := live.Solve(t.Context(), backends.Options{})
	if err != nil || s.Status != backends.Optimal || math.Abs(*s.Objective-want) > 1e-9 {
		t.Errorf("got %+v and %v, want the optimum %v", s, err, want)
	}
}

func TestASessionGetsOnlyWhatChanged(t *testing.T) {
	var last backends.Change
	m, x, y := relaxedCover()
	b := newSpy(t, func(c backends.Change) error {
		last = c
		return nil
	})
	live := backends.NewLive(backends.WithSettings(b, func(o *backends.Options) { o.Params["presolve"] = "off" }), m)
	defer live.Close()
	wantLiveOptimum(t, live, 4)
	m.SetCost(y, 1)
	m.SetBounds(x, 1, 5)
	m.AddColumn(model.Column{Domain: model.NonNegative(), Cost: 9,
		Entries: []model.Entry{{Row: m.RowAt(0), Coefficient: 7}}})
	wantLiveOptimum(t, live, 3)
	if last.Vars != 2 || last.Rows != 1 || !slices.Equal(last.Costs, []int32{1}) ||
		!slices.Equal(last.Bounds, []int32{0}) || last.RowBounds != nil || !slices.Equal(last.Value, []float64{7}) {
		t.Errorf("got %+v", last)
	}
	other := model.New("another matrix")
	z := other.Family("z", model.NonNegative(), 3).All()
	other.Add(model.Sum(z...).Times(4).Ge(2))
	other.Minimize(model.Sum(z...))
	*m = *other
	wantLiveOptimum(t, live, 0.5)
}

func TestAFailureFromTheLastBasisIsTriedAfresh(t *testing.T) {
	b := newSpy(t, func(c backends.Change) error {
		if c.Vars > 0 {
			return errors.New("a singular basis")
		}
		return nil
	})
	m, _, _ := relaxedCover()
	live := backends.NewLive(b, m)
	wantLiveOptimum(t, live, 4)
	wantLiveOptimum(t, live, 4)
	live.Close()
	if _, err := live.Solve(t.Context(), backends.Options{}); err == nil || len(b.closed) != 2 {
		t.Errorf("got %v after closing, and %d of 2 sessions closed", err, len(b.closed))
	}
}

func TestAnAbandonedSessionIsClosedWhenItEnds(t *testing.T) {
	hang := make(chan struct{})
	b := newSpy(t, func(c backends.Change) error {
		if c.Vars > 0 {
			<-hang
		}
		return nil
	})
	m, x, _ := relaxedCover()
	live := backends.NewLive(b, m)
	wantLiveOptimum(t, live, 4)
	s, err := live.Solve(t.Context(), backends.Options{TimeLimit: 200 * time.Millisecond})
	if err != nil || s.Stop != backends.TimeLimit {
		t.Fatalf("got %+v and %v", s, err)
	}
	m.SetCost(x, 1)
	wantLiveOptimum(t, live, 2)
	live.Close()
	close(hang)
	<-b.closed
	<-b.closed
}

func TestLiveSolversOverlapWithOthers(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	var group sync.WaitGroup
	for range 6 {
		group.Go(func() {
			m, x, _ := relaxedCover()
			live := backends.NewLive(highs.Backend{}, m)
			defer live.Close()
			for turn := range 20 {
				m.SetCost(x, float64(1+turn%3))
				wantLiveOptimum(t, live, float64(2+turn%3*2))
				if _, err := backends.Solve(t.Context(), highs.Backend{}, cover(), backends.Options{Threads: 2}); err != nil {
					t.Error(err)
				}
			}
		})
	}
	group.Wait()
}

func solveLazy(
	t *testing.T, m *model.Model, rows backends.LazyRows, opts backends.Options,
) (*backends.Solution, error) {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	live := backends.NewLive(highs.Backend{}, m)
	defer live.Close()
	return live.SolveLazy(t.Context(), rows, opts)
}

func TestLazyRowsThatThePointKeepsAreIgnored(t *testing.T) {
	m, x, y := relaxedCover()
	s, err := solveLazy(t, m, func([]float64) []model.Constraint {
		return []model.Constraint{x.Le(1), y.Le(4), x.Le(1), x.Plus(y).Ge(2 + backends.Tolerance/2)}
	}, backends.Options{})
	if err != nil || s.Status != backends.Optimal || *s.Objective != 5 || !slices.Equal(s.Duals, []float64{3, -1}) {
		t.Errorf("got %+v and %v, want 5 with the duals of two rows", s, err)
	}
	if m.NumRows() != 2 || m.RowName(1) != "lazy(1)" {
		t.Errorf("got %d rows, the second named %s", m.NumRows(), m.RowName(1))
	}
}

func TestEndlessLazyRowsLeaveABoundAndNoPoint(t *testing.T) {
	m := model.New("endless")
	x := m.Var("x", model.NonNegative())
	m.Minimize(x)
	s, err := solveLazy(t, m, func(point []float64) []model.Constraint {
		return []model.Constraint{x.Ge(x.Value(point) + 1)}
	}, backends.Options{TimeLimit: 100 * time.Millisecond, OnIncumbent: func([]float64, float64) { t.Error("a point") }})
	// The last round may have had time for a point and not for its proof.
	if err != nil || s.Status != backends.Unknown || s.Stop != backends.TimeLimit || s.Values != nil ||
		m.NumRows() > 1 && (*s.Bound < float64(m.NumRows()-2) || *s.Bound > float64(m.NumRows()-1)) {
		t.Errorf("got %+v and %v after %d rows", s, err, m.NumRows())
	}
}

func TestUnboundedWithoutLazyRowsProvesNothing(t *testing.T) {
	m := model.New("open")
	x := m.Var("x", model.NonNegative())
	m.Maximize(x)
	s, err := solveLazy(t, m, func([]float64) []model.Constraint { return []model.Constraint{x.Le(1)} },
		backends.Options{})
	if err != nil || s.Status != backends.Unknown {
		t.Fatalf("got %+v and %v", s, err)
	}
	wantWarning(t, s, "unbounded without its lazy rows")
}

func TestAFaultyLazyRowIsAnErrorAndSparesTheModel(t *testing.T) {
	m := cover()
	_, err := solveLazy(t, m, func([]float64) []model.Constraint {
		return []model.Constraint{cover().VarAt(0).Le(1)}
	}, backends.Options{})
	if err == nil || !strings.Contains(err.Error(), "row lazy(1): a variable belongs to another model") || m.Err() != nil {
		t.Errorf("got %v, and in the model %v", err, m.Err())
	}
}

func TestAPointThatALaterLazyRowForbidsIsDropped(t *testing.T) {
	m, x, y := relaxedCover()
	s, err := solveLazy(t, m, func(point []float64) []model.Constraint {
		if y.Value(point) > 0 {
			return nil
		}
		return []model.Constraint{x.Plus(y).Ge(4), y.Ge(1)}
	}, backends.Options{Start: []float64{0, 2}})
	if err != nil || s.Status != backends.Optimal || *s.Objective != 9 {
		t.Fatalf("got %+v and %v, want 9 at (3, 1)", s, err)
	}
	wantWarning(t, s, "a row of its own forbids")
}

// Benders decomposition does this: it solves a linear programme to find each row.
func TestACallbackMaySolveAnotherModel(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	ctx := context.WithoutCancel(t.Context())
	nested := func([]float64, float64) {
		m, _, _ := relaxedCover()
		live := backends.NewLive(highs.Backend{}, m)
		defer live.Close()
		if s, err := live.Solve(ctx, backends.Options{}); err != nil || *s.Objective != 4 {
			t.Errorf("got %+v and %v", s, err)
		}
	}
	s, err := backends.Solve(ctx, highs.Backend{}, backendtest.Hard(),
		backends.Options{Threads: 2, OnIncumbent: nested, Params: map[string]string{"mip_max_improving_sols": "2"}})
	if err != nil || s.Stop != backends.Iterations {
		t.Errorf("got %+v and %v", s, err)
	}
}
