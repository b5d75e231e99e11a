package scip_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/scip"
	"example.com/milp/model"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, scip.Backend{}, map[string]string{
		"presolving/maxrounds": "0", "limits/nodes": "1000000", "numerics/feastol": "1e-7", "lp/presolving": "FALSE",
		"lp/pricing": "s",
	})
}

// roundedLoads assigns jobs to machines, and pays for each load in whole shifts. It returns the optimum too.
func roundedLoads(rng *rand.Rand) (*model.Model, float64) {
	const jobs, machines, assignments = 6, 3, 729
	m := model.New("rounded loads")
	runs := m.Family("runs", model.Binary(), jobs*machines).All()
	for job := range jobs {
		m.Add(model.Sum(runs[job*machines : (job+1)*machines]...).Eq(1))
	}
	var cost model.Expr
	var costs [assignments]float64 // an assignment has a digit for each job, its machine
	for machine := range machines {
		var work model.Expr
		var loads [assignments]float64
		for job, digit := 0, 1; job < jobs; job, digit = job+1, digit*machines {
			v, length, price := runs[job*machines+machine], float64(4+rng.IntN(22)), 3*rng.Float64()
			work, cost = work.PlusTimes(length, v), cost.PlusTimes(price, v)
			for choice := range assignments {
				if choice/digit%machines == machine {
					loads[choice], costs[choice] = loads[choice]+length, costs[choice]+price
				}
			}
		}
		load := m.Var("load", model.Continuous(0, 200), machine)
		m.Add(work.Minus(load).Eq(0))
		for crew := range 2 {
			length, price := float64(20+rng.IntN(90)), 6*rng.Float64()-1
			shifts := m.Var("shifts", model.Integer(0, 23), machine, crew)
			spare := shifts.Times(length).PlusTimes(-3, load)
			m.Add(spare.Ge(0))
			m.Add(spare.Le(length - 1))
			cost = cost.PlusTimes(price, shifts)
			for choice := range assignments {
				costs[choice] += price * math.Ceil(3*loads[choice]/length)
			}
		}
	}
	m.Minimize(cost)
	return m, slices.Min(costs[:])
}

// With its defaults, SCIP 10 proves false optima for some of these.
func TestCutsKeepTheOptimumOfRoundedLoads(t *testing.T) {
	backendtest.Require(t, scip.Backend{})
	for seed := range uint64(30) {
		m, want := roundedLoads(rand.New(rand.NewPCG(seed, 1)))
		s, err := backends.Solve(t.Context(), scip.Backend{}, m, backends.Options{})
		if err != nil || s.Status != backends.Optimal || math.Abs(*s.Objective-want) > 1e-6 {
			t.Errorf("seed %d: got %+v and %v, want %v", seed, s, err, want)
		}
	}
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
