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
	"example.com/milp/internal/testkit/problemtest"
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
	// frh retime true
}

// A window of two periods meets dead ends even on these sizes.
func TestNeverFailsOnAFeasibleInstance(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	casetest.Seeded(t, 30, func(t *rapid.T) {
		inst := toutest.Draw(t, 4, 7)
		optimum, schedule := toutest.Optimum(inst)
		params := map[string]string{"window": "2", "stride": "1", "retime": fmt.Sprint(rapid.Bool().Draw(t, "retime"))}
		run := heuristics.NewRun(heuristics.Settings{Threads: 1, Params: params})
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

// Without retiming, this holds only if the times are read from the model at no loss.
func TestOneWindowOnOneMachineIsExact(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	for seed := range uint64(8) {
		inst, err := tou.Generate(tou.Config{
			Jobs: 3, Machines: 1, SetupMode: []string{"detached", "attached"}[seed%2], Setups: "long", Alpha: 1.5, Seed: seed,
		})
		if err != nil {
			t.Fatal(err)
		}
		inst.TimeUnit = "hour"
		want, _ := toutest.Optimum(inst)
		params := map[string]string{"subproblem_gap": "0", "window": "12", "retime": fmt.Sprint(seed < 2)}
		run := heuristics.NewRun(heuristics.Settings{Params: params})
		if err := toufrh.Methods(highs.Backend{})[0].Solve(context.Background(), inst, run); err != nil ||
			!toutest.Near(inst, run.Best().Cost, want) {
			t.Errorf("seed %d: got %v and %v, want %v", seed, run.Best().Cost, err, want)
		}
	}
}

func TestRetimingNeverLosesAndSometimesGains(t *testing.T) {
	backendtest.Require(t, highs.Backend{})
	gained := false
	for seed := uint64(2); seed <= 4; seed++ {
		inst, err := tou.Generate(tou.Config{Jobs: 4, Machines: 1, Alpha: 2, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		cost := func(retime string) float64 {
			settings := heuristics.Settings{Params: map[string]string{"window": "1", "stride": "1", "retime": retime}}
			return problemtest.Search(t.Context(), t, toufrh.Methods(highs.Backend{})[0], inst, settings, nil).Best().Cost
		}
		gain := cost("false") - cost("true")
		if gain < -1e-9 {
			t.Errorf("seed %d: retiming loses %v", seed, -gain)
		}
		gained = gained || gain > 1e-6
	}
	if !gained {
		t.Error("the schedules are the same with and without retiming")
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
