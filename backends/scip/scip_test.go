package scip_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/scip"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, scip.Backend{}, map[string]string{
		"presolving/maxrounds": "0", "limits/nodes": "1000000", "numerics/feastol": "1e-7", "lp/presolving": "FALSE",
		"lp/pricing": "s",
	})
}

func TestOwnLimitsStopWithoutAProof(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	for setting, stop := range map[string]backends.StopReason{
		"limits/nodes=1": backends.Iterations, "limits/solutions=1": backends.Iterations,
		"limits/time=0": backends.TimeLimit, "limits/primal=1e6": backends.Finished,
	} {
		name, value, _ := strings.Cut(setting, "=")
		s, err := backends.Solve(t.Context(), scip.Backend{}, backendtest.Hard(),
			backends.Options{Params: map[string]string{name: value}})
		if err != nil || s.Stop != stop || s.Status != backends.Feasible && s.Status != backends.Unknown {
			t.Errorf("%s: got %+v and %v, want %s", name, s, err, stop)
		}
	}
}

func TestBoundsArriveDuringTheSearch(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	opts := backends.Options{OnBound: func(float64) { cancel() }}
	s, err := backends.Solve(ctx, scip.Backend{}, backendtest.Hard(), opts)
	if err != nil || s.Stop != backends.Interrupted || s.Bound == nil || *s.Bound > 1+1e-6 {
		t.Errorf("got %+v and %v, want to be stopped by a bound of at most 1", s, err)
	}
}

// The test runs itself again, to see what the library writes and what becomes of Ctrl-C.
func TestTheProgramKeepsItsStreamsAndItsSignals(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	if os.Getenv("SOLVE_AND_EXIT") == "" {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "SOLVE_AND_EXIT=1")
		output, err := child.CombinedOutput()
		if err != nil || len(output) > 0 {
			t.Errorf("got %v and the output %q", err, output)
		}
		return
	}
	_, err := backends.Solve(t.Context(), scip.Backend{}, backendtest.Hard(),
		backends.Options{Params: map[string]string{"limits/nodes": "-7"}})
	if !errors.Is(err, backends.ErrBadOption) || !strings.Contains(err.Error(), "range") {
		t.Fatalf("got %v", err)
	}
	ctx, stop := signal.NotifyContext(t.Context(), os.Interrupt)
	defer stop()
	self, _ := os.FindProcess(os.Getpid())
	s, err := backends.Solve(ctx, scip.Backend{}, backendtest.Hard(), backends.Options{
		Params: map[string]string{"display/verblevel": "5"}, TimeLimit: time.Minute,
		OnIncumbent: func([]float64, float64) { _ = self.Signal(os.Interrupt) },
	})
	if err != nil || s.Stop != backends.Interrupted || ctx.Err() == nil {
		t.Fatalf("got %+v and %v, want the program to see the signal", s, err)
	}
	os.Exit(0)
}
