package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"example.com/milp/backends/backendtest"
	"example.com/milp/backends/highs"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"milp": main})
}

// TestScripts runs the command as a user does, in the scripts under testdata.
func TestScripts(t *testing.T) { runScripts(t, "testdata") }

func runScripts(t *testing.T, folder string) {
	t.Helper()
	backendtest.Require(t, highs.Backend{})
	solver, _ := highs.Backend{}.Info()
	examples, err := filepath.Abs("../../examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			env.Setenv("MILP_HIGHS_LIB", solver.Path)
			env.Setenv("EXAMPLES", examples)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Condition: func(path string) (bool, error) {
			_, err := os.Stat(path)
			return err == nil, nil
		},
	})
}

// exits runs a program and demands an exit status: exits 2 milp solve absent.json
func exits(script *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := script.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		script.Fatalf("exit status %d, want %s", status, args[0])
	}
}
