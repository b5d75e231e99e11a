// Package processtest runs the command as a process, and signals it and its solver.
package processtest

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/solvers"
	"example.com/milp/internal/cli"
	"example.com/milp/internal/testkit/proctest"
	"example.com/milp/model/modelfile"
)

// TestMain lets this binary be the command, when it is called by that name.
func TestMain(m *testing.M) {
	solvers.Isolate()
	if os.Args[0] == "milp" {
		os.Exit(cli.Main())
	}
	os.Exit(m.Run())
}

func command(t *testing.T, args ...string) *exec.Cmd {
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Args[0] = "milp"
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // as a shell does
	return cmd
}

func mustRun(t *testing.T, args ...string) {
	t.Helper()
	if output, err := command(t, args...).CombinedOutput(); err != nil {
		t.Fatalf("milp %s: %v: %s", strings.Join(args, " "), err, output)
	}
}

// A solve is a running command with its one solver process.
type solve struct {
	t                       *testing.T
	cmd                     *exec.Cmd
	input, result, progress string
	solver                  int
}

func start(t *testing.T, input string, flags ...string) *solve {
	backendtest.Require(t, highs.Backend{})
	dir := t.TempDir()
	s := &solve{t: t, input: input, result: filepath.Join(dir, "result.json"), progress: filepath.Join(dir, "progress")}
	args := []string{"solve", input, "-o", s.result, "--threads", "1", "--backend", "highs"}
	s.cmd = command(t, append(args, flags...)...)
	progress, err := os.Create(s.progress)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = progress.Close() }()
	s.cmd.Stderr = progress
	if err := s.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	proctest.Await(t, "the solver to start", func() bool {
		// Go's first start of a process is preceded by a short-lived probe.
		children := slices.DeleteFunc(proctest.Children(s.cmd.Process.Pid),
			func(pid int) bool { return !proctest.HasArgument(pid, "solver-process") })
		if len(children) > 0 {
			s.solver = children[0]
		}
		return s.solver != 0
	})
	return s
}

func (s *solve) awaitIncumbent() {
	proctest.Await(s.t, "an incumbent", func() bool {
		text, _ := os.ReadFile(s.progress)
		return bytes.Contains(text, []byte(" best "))
	})
}

func (s *solve) signal(pid int, signal syscall.Signal) {
	if err := syscall.Kill(pid, signal); err != nil {
		s.t.Fatal(err)
	}
}

// wantKept waits for the command, and wants a checked answer and no solver left.
func (s *solve) wantKept(stopReason string) {
	s.t.Helper()
	if err := s.cmd.Wait(); err != nil {
		text, _ := os.ReadFile(s.progress)
		s.t.Fatalf("%v: %s", err, text)
	}
	proctest.Await(s.t, "the solver to end", func() bool { return !proctest.Running(s.solver) })
	var result struct {
		Status     string
		StopReason string `json:"stop_reason"`
	}
	text, _ := os.ReadFile(s.result)
	if err := json.Unmarshal(text, &result); err != nil || result.Status != "feasible" || result.StopReason != stopReason {
		s.t.Errorf("got %+v and %v, want feasible and %s", result, err, stopReason)
	}
	mustRun(s.t, "check", s.input, s.result)
}

// hardModel keeps the solver busy, and only the solver can find its points.
func hardModel(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "hard.lp")
	if err := modelfile.Write(path, backendtest.Hard(), modelfile.Options{}); err != nil {
		t.Fatal(err)
	}
	return path
}

// hardShop returns an instance that is not proven soon, and a schedule to start from.
func hardShop(t *testing.T) (instance, schedule string) {
	instance, schedule = filepath.Join(t.TempDir(), "shop.json"), filepath.Join(t.TempDir(), "start.json")
	mustRun(t, "generate", "tou", "--jobs", "30", "--seed", "1", "-o", instance)
	mustRun(t, "solve", instance, "--method", "search", "--iterations", "1", "--threads", "1", "-o", schedule)
	return instance, schedule
}

func TestTheBestAnswerSurvives(t *testing.T) {
	for name, fault := range map[string]struct {
		strike     func(s *solve)
		stopReason string
	}{
		"Ctrl-C":          {func(s *solve) { s.signal(-s.cmd.Process.Pid, syscall.SIGINT) }, "interrupted"},
		"a killed solver": {func(s *solve) { s.signal(s.solver, syscall.SIGKILL) }, "solver_failed"},
		"SIGTERM to both": {func(s *solve) {
			s.signal(s.solver, syscall.SIGTERM)
			s.signal(s.cmd.Process.Pid, syscall.SIGTERM)
		}, "interrupted"},
		"Ctrl-C while the solver hangs": {func(s *solve) {
			s.signal(s.solver, syscall.SIGSTOP)
			s.signal(-s.cmd.Process.Pid, syscall.SIGINT)
		}, "interrupted"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := start(t, hardModel(t), "--time-limit", "5m")
			s.awaitIncumbent()
			fault.strike(s)
			s.wantKept(fault.stopReason)
		})
	}
}

func TestAScheduleSurvivesItsSolver(t *testing.T) {
	instance, schedule := hardShop(t)
	for stopReason, fault := range map[string]struct {
		signal syscall.Signal
		limit  string
	}{"time_limit": {syscall.SIGSTOP, "4s"}, "solver_failed": {syscall.SIGKILL, "5m"}} {
		t.Run(stopReason, func(t *testing.T) {
			t.Parallel()
			s := start(t, instance, "--method", "exact", "--formulation", "pdsm1", "--warm-start", schedule,
				"--time-limit", fault.limit)
			s.signal(s.solver, fault.signal)
			s.wantKept(stopReason)
		})
	}
}

func TestNoSolverOutlivesAKilledCommand(t *testing.T) {
	t.Parallel()
	s := start(t, hardModel(t), "--time-limit", "5m")
	s.signal(s.solver, syscall.SIGSTOP) // so that it cannot leave by itself
	s.signal(s.cmd.Process.Pid, syscall.SIGKILL)
	_ = s.cmd.Wait()
	proctest.Await(t, "the solver to end", func() bool { return !proctest.Running(s.solver) })
}
