package solvers_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/solvers"
)

func TestMain(m *testing.M) {
	solvers.Isolate()
	code := m.Run()
	solvers.Release()
	os.Exit(code)
}

func installed(t testing.TB, name string) backends.Backend {
	t.Helper()
	b, err := solvers.Named(name)
	if err != nil {
		t.Fatal(err)
	}
	backendtest.Require(t, b)
	return b
}

func TestConformanceInChildren(t *testing.T) {
	t.Run("highs", func(t *testing.T) { backendtest.Run(t, installed(t, "HiGHS"), map[string]string{"presolve": "off"}) })
	t.Run("scip", func(t *testing.T) { backendtest.Run(t, installed(t, "SCIP"), map[string]string{"lp/pricing": "s"}) })
	t.Run("lpsolve", func(t *testing.T) {
		backendtest.Run(t, installed(t, "lp_solve"),
			map[string]string{"epsint": "1e-8"})
	})
}

func TestAnUnknownNameListsTheChoices(t *testing.T) {
	if _, err := solvers.Named("gurobi"); !errors.Is(err, backends.ErrBadOption) ||
		!strings.Contains(err.Error(), "highs, scip, lpsolve, cbc") {
		t.Errorf("got %v", err)
	}
}

func TestBestFallsBackAndThenExplains(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	for _, next := range []struct{ name, variable string }{
		{"highs", "MILP_HIGHS_LIB"}, {"scip", "MILP_SCIP_LIB"},
		{"lpsolve", "MILP_LPSOLVE_LIB"}, {"cbc", "MILP_CBC_PROGRAM"},
	} {
		b := installed(t, next.name)
		if best, err := solvers.Best(); err != nil || best.Name() != next.name {
			t.Fatalf("got %v and %v, want %s", best, err, next.name)
		}
		t.Setenv(next.variable, missing)
		if _, err := backends.Solve(t.Context(), b, backendtest.Hard(), backends.Options{}); !errors.Is(err,
			backends.ErrNotFound) {
			t.Errorf("%s: got %v", next.name, err)
		}
	}
	_, err := solvers.Best()
	for _, remedy := range []string{"milp backends install", "install scip", "lp-solve", "coinor-cbc"} {
		if !errors.Is(err, backends.ErrNotFound) || !strings.Contains(err.Error(), remedy) {
			t.Errorf("the error lacks %q: %v", remedy, err)
		}
	}
}
