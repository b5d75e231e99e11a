package cbc_test

import (
	"errors"
	"os"
	"runtime"
	"testing"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/cbc"
	"example.com/milp/backends/internal/stub"
	"example.com/milp/model"
)

func TestConformance(t *testing.T) {
	backendtest.Run(t, cbc.Backend{}, map[string]string{"cuts": "off", "maxNodes": "100000"})
}

// CBC 2.10 with its preprocessing calls -2 optimal here. Without it, it crashes
// on being asked for the solution once the last row is added.
func TestModelsThatTripCBC(t *testing.T) {
	backendtest.Require(t, cbc.Backend{})
	m := model.New("")
	x, y := m.Var("x", model.Integer(0, 4)), m.Var("y", model.Integer(-2, -1))
	m.Add(x.Times(-6).PlusTimes(-5, y).Between(1, 9))
	m.Add(x.Times(3).PlusTimes(-4, y).Ge(-4))
	m.Minimize(x.Times(3).PlusTimes(4, y).PlusConst(2))
	if s, err := backends.Solve(t.Context(), cbc.Backend{}, m, backends.Options{}); err != nil ||
		s.Status != backends.Optimal || *s.Objective != -3 {
		t.Errorf("got %+v and %v, want -3 at (1, -2)", s, err)
	}
	m.Add(y.Times(2).Eq(-3))
	if s, err := backends.Solve(t.Context(), cbc.Backend{}, m, backends.Options{}); err != nil ||
		s.Status != backends.Infeasible {
		t.Errorf("got %+v and %v, want infeasible", s, err)
	}
}

func TestAFaultyProgram(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the false programs are shell scripts")
	}
	const introduction = "echo 'CBC MILP Solver Version: 9'\n"
	for name, script := range map[string]string{
		"is something else": "echo hello",
		"writes nothing":    introduction,
		"writes nonsense":   introduction + `[ "$1" = -quit ] || echo Optimal | tee status.txt > values.bin`,
		"crashes":           introduction + `[ "$1" = -quit ] || kill -KILL $$`,
	} {
		t.Run(name, func(t *testing.T) {
			temporary := t.TempDir()
			t.Setenv("MILP_CBC_PROGRAM", stub.File(t, []byte("#!/bin/sh\n"+script)))
			t.Setenv("TMPDIR", temporary)
			s, err := backends.Solve(t.Context(), cbc.Backend{}, backendtest.Hard(), backends.Options{})
			if err == nil || errors.Is(err, backends.ErrNotFound) != (name == "is something else") ||
				s != nil && s.Stop != backends.SolverFailed {
				t.Errorf("got %+v and %v", s, err)
			}
			if left, _ := os.ReadDir(temporary); len(left) > 0 {
				t.Errorf("left behind: %v", left)
			}
		})
	}
}
