// Package proctest lets tests watch processes through Linux's /proc.
package proctest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// status returns a process's state and parent, or "" if there is no such process.
func status(pid int) (state string, parent int) {
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	// The fields follow the program's name, which is in brackets and may hold anything.
	_, _ = fmt.Sscan(string(data[strings.LastIndexByte(string(data), ')')+1:]), &state, &parent)
	return state, parent
}

// Running reports whether a process exists and has not ended.
func Running(pid int) bool {
	state, _ := status(pid)
	return state != "" && state != "Z" && state != "X"
}

// HasArgument reports whether a process was started with the argument.
func HasArgument(pid int, argument string) bool {
	data, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", pid))
	return slices.Contains(strings.Split(string(data), "\x00"), argument)
}

// Children returns the children of a process, ended or not.
func Children(pid int) []int {
	folders, _ := filepath.Glob("/proc/[0-9]*")
	var children []int
	for _, folder := range folders {
		child, _ := strconv.Atoi(filepath.Base(folder))
		if _, parent := status(child); parent == pid {
			children = append(children, child)
		}
	}
	return children
}

// Await waits for a condition, and fails the test if a minute is not enough.
func Await(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting for %s", what)
		}
	}
}
