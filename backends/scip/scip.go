// Package scip solves models with SCIP, whose C library is loaded at run time.
// [Install] fetches it.
//
// Options.Params takes SCIP's own parameter names, such as presolving/maxrounds=0.
package scip

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/model"
)

// infinity is where SCIP's numbers end.
const infinity = 1e20

// Backend is SCIP, in this process. The zero value is ready to use.
type Backend struct{}

// Name returns "scip".
func (Backend) Name() string { return "scip" }

// Abilities implements [backends.Capable]. SCIP searches on one thread.
func (Backend) Abilities() backends.Abilities {
	return backends.Abilities{WarmStart: true, Incumbents: true, Bounds: true, Duals: true, Seed: true,
		SOS: true, Indicators: true}
}

// IsCostParam implements [backends.CostParams].
func (Backend) IsCostParam(name string) bool {
	return name == "limits/absgap" || name == "limits/primal" || name == "limits/dual" || name == "limits/objectivestop"
}

// Info finds the library: at MILP_SCIP_LIB if that is set, and otherwise
// beside this program, in the user's cache or in the system's usual places.
func (Backend) Info() (backends.Info, error) {
	lib, err := findLibrary()
	if err != nil {
		return backends.Info{}, err
	}
	return backends.Info{Version: lib.version, Path: lib.path}, nil
}

// Solve implements [backends.Backend]. Call it through [backends.Solve].
func (Backend) Solve(ctx context.Context, m *model.Model, opts backends.Options) (*backends.Solution, error) {
	return (&run{ctx: ctx, model: m, opts: opts}).do()
}

func (r *run) do() (*backends.Solution, error) {
	lib, err := findLibrary()
	if err != nil {
		return nil, err
	}
	handle, release := runs.Add(r)
	defer release()
	r.lib, r.handle = lib, handle
	if !r.ok(lib.create(&r.scip)) {
		return nil, r.err
	}
	defer lib.free(&r.scip)
	for _, step := range []func(){r.setUp, r.includeHandler, r.setOptions, r.passModel, r.passStart, r.listen, r.solve} {
		if stop := backends.StopReasonOf(r.ctx); stop != backends.Finished {
			return &backends.Solution{Status: backends.Unknown, Stop: stop}, nil
		}
		step()
		if r.err != nil {
			return nil, r.err
		}
	}
	return r.solution()
}

// A run is one instance of SCIP, used for one solve.
type run struct {
	lib    *library
	scip   uintptr
	handle uintptr // by which callbacks find the run
	ctx    context.Context
	model  *model.Model
	opts   backends.Options

	vars, rows []uintptr
	// SCIP gives each indicator a variable for the excess of its row, which a start must set too.
	slacks     []uintptr
	slackStart []float64

	separate func([]float64) []backends.Cut // nil without lazy rows
	cuts     map[int]bool                   // those that were added, by ID

	lastBound *float64
	err       error // the first failure
}

// ok notes a failure, and reports whether all calls so far went well.
func (r *run) ok(code returnCode) bool {
	if code != okay && r.err == nil {
		r.err = fmt.Errorf("SCIP failed: %v", code)
	}
	return r.err == nil
}

func (r *run) setUp() {
	r.redirectLog()
	r.ok(r.lib.includePlugins(r.scip))
}

func (r *run) solve() {
	// SCIP's clock starts only now, and the smaller solves of its heuristics heed nothing else.
	if deadline, ok := r.ctx.Deadline(); ok && r.opts.Params[timeLimit] == "" {
		r.ok(r.lib.setReal(r.scip, native.CString(timeLimit), max(0, time.Until(deadline).Seconds())))
	}
	solved := make(chan struct{})
	var watcher sync.WaitGroup
	defer watcher.Wait()
	defer close(solved)
	watcher.Go(func() { r.interruptWhenAsked(solved) })
	r.ok(r.lib.solve(r.scip))
}

// interruptWhenAsked stops both the search and the LP at hand. It keeps asking, because SCIP forgets a
// request that comes as the solve begins.
func (r *run) interruptWhenAsked(solved <-chan struct{}) {
	const pause = 5 * time.Millisecond
	select {
	case <-solved:
		return
	case <-r.ctx.Done():
	}
	for {
		r.lib.interruptLP(r.scip, 1)
		select {
		case <-solved:
			return
		case <-time.After(pause):
		}
	}
}

func (r *run) solution() (*backends.Solution, error) {
	status := r.lib.status(r.scip)
	outcome, known := r.lib.outcomes[status]
	if !known {
		return nil, fmt.Errorf("SCIP failed with status %d", status)
	}
	s := &backends.Solution{Status: outcome.status, Stop: outcome.stop}
	if outcome == infeasible || outcome == unbounded {
		return s, nil
	}
	if point := r.lib.bestPoint(r.scip); point != 0 {
		s.Values = r.valuesOf(point)
		if outcome != optimal {
			s.Status = backends.Feasible
		}
	}
	s.Bound = r.bound()
	if outcome == optimal && !r.model.IsMIP() {
		r.readDuals(s)
	}
	return s, r.err
}

func (r *run) valuesOf(point uintptr) []float64 {
	values := make([]float64, len(r.vars))
	r.ok(r.lib.values(r.scip, point, int32(len(values)), native.Array(r.vars), native.Array(values)))
	return values
}

func (r *run) bound() *float64 {
	bound := r.lib.bound(r.scip)
	if math.Abs(bound) >= infinity {
		return nil
	}
	return &bound
}
