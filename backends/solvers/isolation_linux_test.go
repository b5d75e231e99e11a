package solvers_test

import (
	"bufio"
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/testkit/proctest"
	"example.com/milp/model"
)

func signalChildren(t *testing.T, parent int, signal syscall.Signal) []int {
	children := proctest.Children(parent)
	if len(children) != 1 {
		t.Errorf("got the children %v, want one", children)
	}
	for _, child := range children {
		_ = syscall.Kill(child, signal)
	}
	return children
}

func wantNoChildren(t *testing.T) {
	t.Helper()
	if children := proctest.Children(os.Getpid()); len(children) > 0 {
		t.Errorf("the children %v are left", children)
	}
}

func solveTrivial(t *testing.T, b backends.Backend) {
	t.Helper()
	m := model.New("")
	m.Minimize(m.Var("x", model.Binary()))
	if s, err := backends.Solve(t.Context(), b, m, backends.Options{}); err != nil || s.Status != backends.Optimal ||
		*s.Bound != 0 {
		t.Fatalf("got %+v and %v", s, err)
	}
}

func TestAKilledChildLeavesItsIncumbent(t *testing.T) {
	b := installed(t, "highs")
	solvers.Release()
	kill := sync.OnceFunc(func() { signalChildren(t, os.Getpid(), syscall.SIGKILL) })
	s, err := backends.Solve(t.Context(), b, backendtest.Hard(),
		backends.Options{OnIncumbent: func([]float64, float64) { kill() }})
	if err == nil || !strings.Contains(err.Error(), "signal: killed") || s.Status != backends.Feasible ||
		s.Stop != backends.SolverFailed {
		t.Errorf("got %+v and %v", s, err)
	}
	wantNoChildren(t)
	solveTrivial(t, b)
}

func TestAHangingChildIsKilled(t *testing.T) {
	b := installed(t, "highs")
	solvers.Release()
	ctx, cancel := context.WithCancel(t.Context())
	freeze := sync.OnceFunc(func() {
		signalChildren(t, os.Getpid(), syscall.SIGSTOP)
		cancel()
	})
	s, err := backends.Solve(ctx, b, backendtest.Hard(),
		backends.Options{OnIncumbent: func([]float64, float64) { freeze() }})
	if err != nil || s.Status != backends.Feasible || s.Stop != backends.Interrupted {
		t.Errorf("got %+v and %v", s, err)
	}
	proctest.Await(t, "the child to be killed", func() bool { return len(proctest.Children(os.Getpid())) == 0 })
}

func TestAChildThatHangsBeforeReadingItsModelIsKilled(t *testing.T) {
	b := installed(t, "highs")
	solvers.Release()
	solveTrivial(t, b)
	signalChildren(t, os.Getpid(), syscall.SIGSTOP)
	m := model.New("more than a pipe holds")
	m.Family("x", model.Binary(), 50_000)
	s, err := backends.Solve(t.Context(), b, m, backends.Options{TimeLimit: 200 * time.Millisecond})
	if err != nil || s.Status != backends.Unknown || s.Stop != backends.TimeLimit {
		t.Errorf("got %+v and %v", s, err)
	}
	proctest.Await(t, "the child to be killed", func() bool { return len(proctest.Children(os.Getpid())) == 0 })
}

func TestAChildIsReusedUntilItDiesOrIsReleased(t *testing.T) {
	b := installed(t, "highs")
	solvers.Release()
	solveTrivial(t, b)
	first := proctest.Children(os.Getpid())
	solveTrivial(t, installed(t, "lpsolve"))
	if second := signalChildren(t, os.Getpid(), syscall.SIGKILL); !slices.Equal(first, second) {
		t.Errorf("the children were %v and then %v", first, second)
	}
	proctest.Await(t, "the child to end", func() bool { return !slices.ContainsFunc(first, proctest.Running) })
	solveTrivial(t, b)
	solvers.Release()
	wantNoChildren(t)
}

// announcer prints a line for the test that watches this process.
type announcer struct{}

func (announcer) Write([]byte) (int, error) { return fmt.Println("solving") }

// The test runs itself again as the parent that is to be killed.
func TestNoChildOutlivesAKilledParent(t *testing.T) {
	if name := os.Getenv("DOOMED_SOLVER"); name != "" {
		_, err := backends.Solve(t.Context(), installed(t, name), backendtest.Hard(),
			backends.Options{Log: announcer{}, TimeLimit: time.Minute})
		t.Fatalf("the parent was not killed: %v", err)
	}
	for _, name := range []string{"highs", "cbc"} {
		installed(t, name)
		parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		parent.Env = append(os.Environ(), "DOOMED_SOLVER="+name, "TMPDIR="+t.TempDir())
		output, _ := parent.StdoutPipe()
		if err := parent.Start(); err != nil {
			t.Fatal(err)
		}
		if line, err := bufio.NewReader(output).ReadString('\n'); line != "solving\n" {
			t.Fatalf("got %q and %v", line, err)
		}
		children := signalChildren(t, parent.Process.Pid, syscall.SIGSTOP) // so that it cannot leave by itself
		_ = parent.Process.Kill()
		_ = parent.Wait()
		proctest.Await(t, name+" to end", func() bool { return !slices.ContainsFunc(children, proctest.Running) })
	}
}
