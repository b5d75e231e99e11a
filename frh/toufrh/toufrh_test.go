package toufrh_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/frh/toufrh"
	"example.com/milp/heuristics"
	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/internal/tou/toutest"
	"example.com/milp/model"
	"example.com/milp/problems/tou"
)

func Example() {
	method := toufrh.Methods(highs.Backend{})[0]
	for _, param := range method.Params {
		fmt.Println(method.Name, param.Name, param.Default)
	}
	// Output:
	// frh window 5
	// frh stride 3
	// frh subproblem_gap 0.0001
}

// A window of two periods meets dead ends even on these sizes.
func TestNeverFailsOnAFeasibleInstance(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	casetest.Seeded(t, 30, func(t *rapid.T) {
		inst := toutest.Draw(t, 4, 7)
		optimum, schedule := toutest.Optimum(inst)
		run := heuristics.NewRun(heuristics.Settings{Threads: 1, Params: map[string]string{"window": "2", "stride": "1"}})
		if err := toufrh.Methods(highs.Backend{})[0].Solve(context.Background(), inst, run); err != nil {
			t.Fatal(err)
		}
		if (run.Obstacle() != "") != (schedule == nil) || len(run.Notes()) > 0 {
			t.Fatalf("got the obstacle %q and the notes %q, but the optimum is %v", run.Obstacle(), run.Notes(), optimum)
		}
		verdict := inst.Check(run.Best().Schedule)
		if schedule != nil && (!verdict.Valid() || !toutest.Near(inst, verdict.Objective, run.Best().Cost) ||
			run.Bound() > optimum+toutest.Slack(inst)) {
			t.Fatalf("got %+v with the bound %v, but the optimum is %v", verdict, run.Bound(), optimum)
		}
	})
}

func TestOneWindowOnOneMachineIsExact(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	inst, err := tou.Generate(tou.Config{Jobs: 5, Machines: 1})
	if err != nil {
		t.Fatal(err)
	}
	inst.TimeUnit = "hour"
	want, _ := toutest.Optimum(inst)
	run := heuristics.NewRun(heuristics.Settings{Params: map[string]string{"subproblem_gap": "0"}})
	if err := toufrh.Methods(highs.Backend{})[0].Solve(context.Background(), inst, run); err != nil ||
		!toutest.Near(inst, run.Best().Cost, want) {
		t.Errorf("got %v and %v, want %v", run.Best().Cost, err, want)
	}
}

// timingOut is a solver that always runs out of time.
type timingOut struct{}

func (timingOut) Name() string                 { return "slow" }
func (timingOut) Info() (backends.Info, error) { return backends.Info{}, nil }
func (timingOut) Solve(context.Context, *model.Model, backends.Options) (*backends.Solution, error) {
	return &backends.Solution{Status: backends.Unknown, Stop: backends.TimeLimit}, nil
}

func TestOutOfTimeIsGreedyAndSaysSo(t *testing.T) {
	inst, err := tou.Generate(tou.Config{})
	if err != nil {
		t.Fatal(err)
	}
	run := heuristics.NewRun(heuristics.Settings{})
	if err := toufrh.Methods(timingOut{})[0].Solve(context.Background(), inst, run); err != nil {
		t.Fatal(err)
	}
	if err := inst.Check(run.Best().Schedule).Err(); err != nil || len(run.Notes()) != 2 {
		t.Errorf("got %v and the notes %q, want a valid schedule and a note for each stage", err, run.Notes())
	}
	run = heuristics.NewRun(heuristics.Settings{Params: map[string]string{"stride": "6"}})
	if err := toufrh.Methods(timingOut{})[0].Solve(context.Background(), inst, run); !errors.Is(err,
		backends.ErrBadOption) {
		t.Errorf("a stride past the window gave %v", err)
	}
}
