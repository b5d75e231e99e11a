package solvers_test

import (
	"os"
	"syscall"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/solvers"
	"example.com/milp/model"
)

func TestALiveSolverOutlivesItsChild(t *testing.T) {
	m := model.New("rising")
	x := m.Var("x", model.NonNegative())
	m.Minimize(x)
	live := backends.NewLive(installed(t, "highs"), m)
	for _, least := range []float64{1, 2, 3} {
		m.Add(x.Ge(least))
		if s, err := live.Solve(t.Context(), backends.Options{}); err != nil || *s.Objective != least {
			t.Fatalf("got %+v and %v, want %v", s, err, least)
		}
		solvers.Release() // which spares the live solver's child
		if least == 1 {
			signalChildren(t, os.Getpid(), syscall.SIGKILL)
		}
	}
	live.Close()
	solvers.Release()
	wantNoChildren(t)
}
