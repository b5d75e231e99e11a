package highs

import (
	"context"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// A session is a run that is used again. Its pool of workers lasts for one solve only, so that it needs no
// thread of its own in between.
type session struct {
	*run
	handle  uintptr
	release func()
	started bool
}

// Open implements [backends.Incremental].
func (Backend) Open() (backends.Session, error) {
	lib, err := findLibrary()
	if err != nil {
		return nil, err
	}
	s := &session{run: &run{lib: lib, highs: lib.create()}}
	s.handle, s.release = runs.Add(s.run)
	return s, nil
}

func (s *session) Close() {
	s.lib.setOption(s.highs, "log_file", "")
	s.lib.destroy(s.highs)
	s.release()
}

func (s *session) Solve(
	ctx context.Context, m *model.Model, change backends.Change, opts backends.Options,
) (*backends.Solution, error) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer s.lib.stopWorkers(1)
	logged := s.opts.Log != nil
	*s.run = run{lib: s.lib, highs: s.highs, ctx: ctx, model: m, opts: opts, sign: sense.Sign(m)}
	if !s.started || logged != s.needsLog() {
		if err := s.configure(); err != nil {
			return nil, err
		}
	}
	if err := s.limitTime(); err != nil {
		return nil, err
	}
	if !s.apply(change) {
		return nil, fmt.Errorf("HiGHS refuses the model%s", s.reason())
	}
	s.started = true
	s.lib.run(s.highs)
	return s.solution()
}

func (s *session) configure() error {
	params := map[string]string{
		// HiGHS then chooses the primal method if the basis is still feasible, as after new columns or costs.
		"simplex_strategy": "0",
		"output_flag":      fmt.Sprint(s.needsLog() || s.opts.Params["log_file"] != ""),
	}
	maps.Copy(params, s.opts.Params)
	s.opts.Params = params
	s.opts.Threads = 1 // the simplex method uses no more, and workers would be started for every solve
	s.listen(s.handle)
	return s.setOptions()
}

// limitTime allows for HiGHS's clock, which runs on from the earlier solves.
func (s *session) limitTime() error {
	limit := math.MaxFloat64
	if s.opts.TimeLimit > 0 {
		limit = s.opts.TimeLimit.Seconds()
	}
	if own, ok := s.opts.Params["time_limit"]; ok {
		_, _ = fmt.Sscan(own, &limit) // setOptions has checked it
	}
	return s.setOption("time_limit", fmt.Sprint(s.lib.runTime(s.highs)+limit))
}

// apply reports whether HiGHS accepts the change.
func (s *session) apply(c backends.Change) bool {
	a, lib, array := s.model.Arrays(), s.lib, native.Array[float64]
	statuses := []int32{lib.setSense(s.highs, int32(s.sign)), lib.setOffset(s.highs, a.Constant)}
	if count := len(a.Cost) - c.Vars; count > 0 {
		statuses = append(statuses, lib.addColumns(s.highs, int32(count), array(a.Cost[c.Vars:]), array(a.Lower[c.Vars:]),
			array(a.Upper[c.Vars:]), int32(len(c.Value)), native.Array(c.ColumnStart), native.Array(c.Row), array(c.Value)))
	}
	if count := len(a.RowLower) - c.Rows; count > 0 {
		first, starts := a.RowStart[c.Rows], slices.Clone(a.RowStart[c.Rows:])
		for i := range starts {
			starts[i] -= first
		}
		statuses = append(statuses, lib.addRows(s.highs, int32(count), array(a.RowLower[c.Rows:]),
			array(a.RowUpper[c.Rows:]), starts[count], native.Array(starts), native.Array(a.Column[first:]),
			array(a.Value[first:])))
	}
	if set := c.Costs; len(set) > 0 {
		statuses = append(statuses, lib.setCosts(s.highs, int32(len(set)), &set[0], pick(a.Cost, set)))
	}
	if set := c.Bounds; len(set) > 0 {
		statuses = append(statuses, lib.setBounds(s.highs, int32(len(set)), &set[0], pick(a.Lower, set), pick(a.Upper, set)))
	}
	if set := c.RowBounds; len(set) > 0 {
		statuses = append(statuses,
			lib.setRowBounds(s.highs, int32(len(set)), &set[0], pick(a.RowLower, set), pick(a.RowUpper, set)))
	}
	return !slices.Contains(statuses, callFailed)
}

// pick returns the values at the indices, as a C array.
func pick(values []float64, indices []int32) *float64 {
	picked := make([]float64, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return native.Array(picked)
}
