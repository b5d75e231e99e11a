// Package solvers chooses among the back ends that come with this library, and
// can run them in child processes.
package solvers

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"

	"example.com/milp/backends"
	"example.com/milp/backends/cbc"
	"example.com/milp/backends/highs"
	"example.com/milp/backends/internal/isolate"
	"example.com/milp/backends/lpsolve"
	"example.com/milp/backends/scip"
)

// Whether solvers run in children is a fact about the whole process.
var (
	isolating atomic.Bool
	children  isolate.Pool
)

// All returns the back ends, installed or not, in order of preference.
func All() []backends.Backend {
	all := []backends.Backend{highs.Backend{}, scip.Backend{}, lpsolve.Backend{}}
	if isolating.Load() {
		for i, b := range all {
			all[i] = children.Wrap(b)
		}
	}
	return append(all, cbc.Backend{}) // CBC is a process of its own anyway
}

// Named returns the back end of that name, installed or not. The error for an
// unknown name wraps [backends.ErrBadOption].
func Named(name string) (backends.Backend, error) {
	var names []string
	for _, b := range All() {
		if strings.EqualFold(b.Name(), strings.ReplaceAll(name, "_", "")) {
			return b, nil
		}
		names = append(names, b.Name())
	}
	return nil, fmt.Errorf("%w: there is no back end %q; choose from %s", backends.ErrBadOption, name,
		strings.Join(names, ", "))
}

// Best returns the first of [All] that is installed. If none is, the error
// wraps [backends.ErrNotFound] and says how to get each.
func Best() (backends.Backend, error) {
	var failures []error
	for _, b := range All() {
		_, err := b.Info()
		if err == nil {
			return b, nil
		}
		failures = append(failures, err)
	}
	return nil, errors.Join(failures...)
}

// Isolate makes the back ends that this package returns from now on run in
// child processes. A solver that crashes then costs one solve and not its
// incumbent, and one that ignores its deadline is killed within 300 ms. The
// children end when this process does, however it does.
//
// The children are copies of this program, so Isolate must be the first call in
// main or TestMain. In a child it does not return.
func Isolate() {
	isolate.Serve(Named)
	isolating.Store(true)
}

// Release ends the children that wait for another solve, and returns once they
// are gone. They also end by themselves, after two idle seconds or a moment
// after this process.
func Release() { children.Release() }
