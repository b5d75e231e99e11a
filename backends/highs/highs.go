// Package highs solves models with HiGHS, whose C library is loaded at run
// time. [Install] fetches it.
//
// Options.Params takes HiGHS's own option names, such as presolve=off.
package highs

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"strconv"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// Constants of the C API.
const (
	callFailed      = -1
	rowWise         = 2
	feasiblePoint   = 2
	statusOptimal   = 7
	statusNoPoint   = 8
	statusNoOptimum = 9 // unbounded or infeasible
	statusUnbounded = 10
	statusCutOff    = 11
	statusTarget    = 12
	statusTimeLimit = 13
	statusIterLimit = 14
	statusSolLimit  = 16
	statusInterrupt = 17
)

// Backend is HiGHS, in this process. The zero value is ready to use.
type Backend struct{}

// Name returns "highs".
func (Backend) Name() string { return "highs" }

// Abilities implements [backends.Capable]: HiGHS has them all.
func (Backend) Abilities() backends.Abilities {
	return backends.Abilities{WarmStart: true, Incumbents: true, Bounds: true, Duals: true, Threads: true, Seed: true,
		Incremental: true}
}

// IsCostParam implements [backends.CostParams].
func (Backend) IsCostParam(name string) bool {
	return name == "objective_bound" || name == "objective_target" || name == "mip_abs_gap"
}

// Info finds the library: at MILP_HIGHS_LIB if that is set, and otherwise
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
	lib, err := findLibrary()
	if err != nil {
		return nil, err
	}
	// HiGHS ties its pool of workers to the calling thread, and fixes its size until it is stopped.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer lib.stopWorkers(1)
	r := &run{lib: lib, ctx: ctx, model: m, opts: opts, sign: sense.Sign(m), highs: lib.create()}
	handle, release := runs.Add(r)
	defer release()
	defer lib.destroy(r.highs)
	defer lib.setOption(r.highs, "log_file", "") // older versions would leave it open
	if r.hasStart() {
		r.startStands, r.startObjective = true, m.ObjectiveValue(opts.Start)
	}
	r.listen(handle)
	if err := r.setOptions(); err != nil {
		return nil, err
	}
	if err := r.passModel(); err != nil {
		return nil, err
	}
	if !r.needsLog() && opts.Params["output_flag"] == "" && opts.Params["log_file"] == "" {
		lib.setOption(r.highs, "output_flag", "false")
	}
	lib.run(r.highs) // the model's status tells more than this call's
	s, err := r.solution()
	if r.needsConfirming(s) {
		return r.confirm(s)
	}
	return s, err
}

// A run is one instance of HiGHS, and the state of one solve.
type run struct {
	lib   *library
	highs uintptr
	ctx   context.Context
	model *model.Model
	opts  backends.Options
	sign  float64

	lastBound *float64
	complaint string // the first error in the log

	startObjective float64
	startStands    bool    // there is a start, and nothing has beaten it
	doubtfulStep   float64 // a step of the objective that the start may lie within
}

func (r *run) setOptions() error {
	number := func(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }
	settings := map[string]string{
		"mip_rel_gap": number(r.opts.Gap),
		"mip_abs_gap": "1e-9",
		"threads":     strconv.Itoa(min(r.opts.Threads, runtime.NumCPU())),
		"random_seed": strconv.Itoa(r.opts.Seed & math.MaxInt32),
	}
	if r.opts.TimeLimit > 0 {
		settings["time_limit"] = number(r.opts.TimeLimit.Seconds())
	}
	maps.Copy(settings, r.opts.Params)
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if err := r.setOption(name, settings[name]); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) setOption(name, value string) error {
	const wholeNumber, realNumber = 1, 2
	var kind int32
	if r.lib.optionType(r.highs, native.CString(name), &kind) == callFailed {
		return fmt.Errorf("%w: HiGHS %s has no option %q", backends.ErrBadOption, r.lib.version, name)
	}
	// HiGHS itself would read anything that is no number as 0.
	if _, err := strconv.ParseInt(value, 10, 32); kind == wholeNumber && err != nil {
		return fmt.Errorf("%w: %s needs a whole number, not %q", backends.ErrBadOption, name, value)
	}
	if number, err := strconv.ParseFloat(value, 64); kind == realNumber && (err != nil || math.IsNaN(number)) {
		return fmt.Errorf("%w: %s needs a number, not %q", backends.ErrBadOption, name, value)
	}
	if r.lib.setOption(r.highs, name, value) == callFailed {
		return fmt.Errorf("%w: HiGHS refuses %s=%s%s", backends.ErrBadOption, name, value, r.reason())
	}
	return nil
}

func (r *run) passModel() error {
	a := r.model.Arrays()
	var kinds []int32
	if r.model.IsMIP() {
		kinds = make([]int32, len(a.Kind))
		for index, kind := range a.Kind {
			kinds[index] = int32(kind) // HiGHS numbers them alike
		}
	}
	status := r.lib.passMIP(r.highs, int32(len(a.Cost)), int32(len(a.RowLower)), int32(len(a.Value)), rowWise,
		int32(r.sign), a.Constant, native.Array(a.Cost), native.Array(a.Lower), native.Array(a.Upper),
		native.Array(a.RowLower), native.Array(a.RowUpper),
		native.Array(a.RowStart), native.Array(a.Column), native.Array(a.Value), native.Array(kinds))
	if status == callFailed {
		return fmt.Errorf("HiGHS refuses the model%s", r.reason())
	}
	// The simplex method gains nothing from a point, and would skip its presolve.
	if r.hasStart() {
		r.lib.setSolution(r.highs, native.Array(r.opts.Start), nil, nil, nil)
	}
	return nil
}

func (r *run) reason() string {
	if r.complaint == "" {
		return ""
	}
	return ": " + r.complaint
}

func (r *run) solution() (*backends.Solution, error) {
	s := &backends.Solution{Status: backends.Unknown, Stop: backends.Finished}
	var err error
	switch status := r.lib.modelStatus(r.highs); status {
	case statusOptimal:
		s.Status = backends.Optimal
	case statusNoPoint:
		s.Status = backends.Infeasible
		return s, nil
	case statusUnbounded, statusNoOptimum:
		s.Status = backends.Unbounded
		return s, nil
	case statusCutOff, statusTarget:
	case statusTimeLimit:
		s.Stop = backends.TimeLimit
	case statusIterLimit, statusSolLimit:
		s.Stop = backends.Iterations
	case statusInterrupt:
		s.Stop = backends.Interrupted
	default:
		s.Stop, err = backends.SolverFailed, fmt.Errorf("HiGHS failed with model status %d%s", status, r.reason())
	}
	r.readPoint(s)
	var bound float64
	known := r.lib.floatInfo(r.highs, native.CString("mip_dual_bound"), &bound) != callFailed
	if err == nil && r.model.IsMIP() && known && !math.IsInf(bound, 0) {
		s.Bound = &bound
	}
	return s, err
}

func (r *run) readPoint(s *backends.Solution) {
	var pointStatus int32
	r.lib.intInfo(r.highs, native.CString("primal_solution_status"), &pointStatus)
	if pointStatus != feasiblePoint && s.Status != backends.Optimal {
		return
	}
	if s.Status != backends.Optimal {
		s.Status = backends.Feasible
	} else if !r.model.IsMIP() {
		s.Duals, s.ReducedCosts = make([]float64, r.model.NumRows()), make([]float64, r.model.NumVars())
	}
	s.Values = make([]float64, r.model.NumVars())
	r.lib.solution(r.highs, native.Array(s.Values), native.Array(s.ReducedCosts), nil, native.Array(s.Duals))
}
