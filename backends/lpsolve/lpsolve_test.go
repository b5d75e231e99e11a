package lpsolve_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/internal/stub"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/model"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, lpsolve.Backend{}, map[string]string{"bb_floorfirst": "BRANCH_CEILING", "epsint": "1e-8"})
}

func TestTheDepthLimitProvesNothing(t *testing.T) {
	backendtest.Require(t, lpsolve.Backend{})
	m := model.New("")
	x := m.Family("x", model.Integer(math.Inf(-1), math.Inf(1)), 2).All()
	m.Add(x[0].Minus(x[1]).Times(2).Eq(1))
	s, err := backends.Solve(t.Context(), lpsolve.Backend{}, m,
		backends.Options{Params: map[string]string{"bb_depthlimit": "8"}})
	if err != nil || s.Status != backends.Unknown || len(s.Warnings) != 1 {
		t.Errorf("got %+v and %v, want a warning and no verdict", s, err)
	}
}

func TestOptionsThatWouldMisleadAreRefused(t *testing.T) {
	backendtest.Require(t, lpsolve.Backend{})
	for _, params := range []map[string]string{{"presolve": "PRESOLVE_ROWS"}, {"epsint": "1e-8\n[Other]"}} {
		if _, err := backends.Solve(t.Context(), lpsolve.Backend{}, backendtest.Hard(),
			backends.Options{Params: params}); !errors.Is(err, backends.ErrBadOption) {
			t.Errorf("%q: got %v", params, err)
		}
	}
}

func TestAnotherVersionIsRefused(t *testing.T) {
	t.Setenv("MILP_LPSOLVE_LIB", stub.Library(t,
		"void lp_solve_version(int *a, int *b, int *c, int *d) { *a = 5; *b = 1; *c = *d = 0; }"))
	_, err := lpsolve.Backend{}.Info()
	if !errors.Is(err, backends.ErrNotFound) || !strings.Contains(err.Error(), "version 5.1.0.0: 5.5 is needed") {
		t.Errorf("got %v", err)
	}
}

func TestARowWithoutBoundsLimitsNothing(t *testing.T) {
	backendtest.Require(t, lpsolve.Backend{})
	m := model.New("switched off")
	x, y := m.Var("x", model.NonNegative()), m.Var("y", model.NonNegative())
	m.Add(x.Times(3).Minus(y).Between(math.Inf(-1), math.Inf(1)))
	m.Maximize(x.Minus(y))
	s, err := backends.Solve(t.Context(), lpsolve.Backend{}, m, backends.Options{})
	if err != nil || s.Status != backends.Unbounded {
		t.Errorf("got %+v and %v, want unbounded", s, err)
	}
}
