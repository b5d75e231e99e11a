package solvers_test

import (
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"runtime/pprof"
	"testing"

	"golang.org/x/sync/errgroup"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/backends/scip"
	"example.com/milp/internal/testkit/proctest"
	"example.com/milp/model"
)

// foreignThreads counts the threads that Go did not start, where the system tells.
func foreignThreads() int {
	threads, err := os.ReadDir("/proc/self/task")
	if err != nil {
		return 0
	}
	return len(threads) - pprof.Lookup("threadcreate").Count()
}

func TestHundredsOfOverlappingSolves(t *testing.T) {
	all := []backends.Backend{highs.Backend{}, lpsolve.Backend{}, scip.Backend{}, installed(t, "highs")}
	backendtest.Require(t, lpsolve.Backend{})
	backendtest.Require(t, scip.Backend{})
	threads := foreignThreads()
	var group errgroup.Group
	group.SetLimit(12)
	for seed := range 200 {
		m := backendtest.Random(rand.New(rand.NewPCG(uint64(seed), 7)))
		m.Minimize(m.Objective())
		best := math.Inf(1)
		for _, point := range backendtest.Points(m) {
			best = min(best, m.ObjectiveValue(point))
		}
		for _, b := range all {
			group.Go(func() error {
				s, err := backends.Solve(t.Context(), b, m, backends.Options{Threads: 1 + seed%3})
				if err == nil && (s.Objective == nil) != math.IsInf(best, 1) ||
					err == nil && s.Objective != nil && math.Abs(*s.Objective-best) > 1e-6 {
					t.Errorf("seed %d on %s: got %+v, want %v", seed, b.Name(), s, best)
				}
				return err
			})
		}
		if seed%10 == 0 {
			runtime.GC()
		}
	}
	if err := group.Wait(); err != nil {
		t.Error(err)
	}
	proctest.Await(t, "the solvers' threads to end", func() bool { return foreignThreads() <= max(threads, 0) })
}

// BenchmarkSmallSolve shows what a child process adds to a solve.
func BenchmarkSmallSolve(b *testing.B) {
	m := model.New("")
	x := m.Family("x", model.Continuous(0, 1), 100).All()
	m.Add(model.Sum(x...).Le(7))
	m.Maximize(model.SumOver(len(x), func(i int) model.Expr { return x[i].Times(float64(i)) }))
	for name, backend := range map[string]backends.Backend{"in process": highs.Backend{},
		"in a child": installed(b, "highs")} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := backends.Solve(b.Context(), backend, m, backends.Options{Threads: 1}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
