// Package backendtest is the suite that every back end passes, and holds
// helpers for tests that need a solver.
package backendtest

import (
	"bytes"
	"errors"
	"math"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/model"
)

// Run tests b through [backends.Solve]. It expects of b what
// [backends.AbilitiesOf] says, and counts any warning as a failure, since a
// warning means that Solve had to correct the back end. The params are some of
// the solver's own options that do not change its answers.
func Run(t *testing.T, b backends.Backend, params map[string]string) {
	Require(t, b)
	s := suite{b, params}
	for _, test := range []struct {
		name string
		run  func(*testing.T)
	}{
		{"Info", s.info},
		{"KnownAnswers", s.knownAnswers},
		{"Enumeration", s.enumeration},
		{"Logic", s.logic},
		{"Duals", s.duals},
		{"StrongDuality", s.strongDuality},
		{"CostScale", s.costScale},
		{"HugeBounds", s.hugeBounds},
		{"Start", s.start},
		{"Callbacks", s.callbacks},
		{"Gap", s.gap},
		{"TimeLimit", s.timeLimit},
		{"Cancel", s.cancel},
		{"Threads", s.threads},
		{"Log", s.log},
		{"Params", s.ownOptions},
		{"LiveChanges", s.liveChanges},
		{"LiveBasis", s.liveBasis},
		{"LiveStops", s.liveStops},
		{"LiveOptions", s.liveOptions},
		{"Lazy", s.lazy},
	} {
		t.Run(test.name, test.run)
	}
}

type suite struct {
	backend backends.Backend
	params  map[string]string
}

func (s suite) solve(t *testing.T, m *model.Model, opts backends.Options) *backends.Solution {
	t.Helper()
	solution, err := backends.Solve(t.Context(), s.backend, m, opts)
	if err != nil {
		t.Fatal(err)
	}
	if len(solution.Warnings) > 0 {
		t.Errorf("warnings: %q", solution.Warnings)
	}
	return solution
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

func wantOptimum(t *testing.T, s *backends.Solution, objective float64) {
	t.Helper()
	if s.Status != backends.Optimal || s.Stop != backends.Finished || s.Bound == nil {
		t.Fatalf("got %+v, want the optimum %v with its bound", s, objective)
	}
	if !near(*s.Objective, objective) || !near(*s.Bound, objective) {
		t.Fatalf("got objective %v and bound %v, want %v", *s.Objective, *s.Bound, objective)
	}
}

func wantNoPoint(t *testing.T, s *backends.Solution, status backends.Status, stop backends.StopReason) {
	t.Helper()
	if s.Status != status || s.Stop != stop || s.Values != nil || s.Objective != nil {
		t.Fatalf("got %+v, want %s, %s and no point", s, status, stop)
	}
}

func (s suite) info(t *testing.T) {
	if info, _ := s.backend.Info(); info.Version == "" || info.Path == "" || s.backend.Name() == "" {
		t.Errorf("got the name %q and %+v", s.backend.Name(), info)
	}
}

func (s suite) threads(t *testing.T) {
	for _, threads := range []int{1, 2, 1} {
		wantOptimum(t, s.solve(t, knapsack(), backends.Options{Threads: threads, Seed: -threads}), 123)
	}
}

func (s suite) log(t *testing.T) {
	var log bytes.Buffer
	s.solve(t, knapsack(), backends.Options{Log: &log})
	if log.Len() == 0 {
		t.Error("the log is empty")
	}
}

func (s suite) ownOptions(t *testing.T) {
	wantOptimum(t, s.solve(t, knapsack(), backends.Options{Params: s.params}), 123)
	refused := []map[string]string{{"no_such_option": "1"}}
	for name := range s.params {
		refused = append(refused, map[string]string{name: "nonsense"})
	}
	for _, params := range refused {
		_, err := backends.Solve(t.Context(), s.backend, knapsack(), backends.Options{Params: params})
		if !errors.Is(err, backends.ErrBadOption) {
			t.Errorf("%v: got %v, want ErrBadOption", params, err)
		}
	}
}
