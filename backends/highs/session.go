package highs

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// Values of the option simplex_strategy.
const primalIfFeasible, dualSimplex = "0", "1"

// fewColumns is how many new columns and costs the primal method takes in faster than the dual. The dual needs
// fewer iterations, but must first compute a weight for every row.
const fewColumns = 25

// A session is a run that is used again. Its pool of workers lasts for one solve only, so that it needs no
// thread of its own in between.
type session struct {
	*run
	handle  uintptr
	release func()
	last    setup
}

// A setup holds what may differ between the solves of a session.
type setup struct {
	logged, watched bool
	timeLimit       float64
	strategy        string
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
	*s.run = run{lib: s.lib, highs: s.highs, ctx: ctx, model: m, opts: opts, sign: sense.Sign(m)}
	if err := s.configure(change); err != nil {
		return nil, err
	}
	if !s.apply(change) {
		return nil, fmt.Errorf("HiGHS refuses the model%s", s.reason())
	}
	s.lib.run(s.highs)
	return s.solution()
}

// configure sets the options that differ from those of the last solve.
func (s *session) configure(change backends.Change) error {
	next := setup{logged: s.needsLog(), watched: s.ctx.Done() != nil, timeLimit: s.timeLimit(), strategy: dualSimplex}
	if len(s.model.Arrays().Cost)-change.Vars+len(change.Costs) <= fewColumns {
		next.strategy = primalIfFeasible
	}
	last := s.last
	s.last = next
	if change.Vars == 0 || next.logged != last.logged || next.watched != last.watched {
		last = setup{}
		if err := s.start(); err != nil {
			return err
		}
	}
	if next.strategy != last.strategy && s.opts.Params["simplex_strategy"] == "" {
		s.lib.setOption(s.highs, "simplex_strategy", next.strategy)
	}
	if next.timeLimit != last.timeLimit {
		return s.setOption("time_limit", fmt.Sprint(next.timeLimit))
	}
	return nil
}

func (s *session) start() error {
	s.opts.Threads = 1 // the simplex method uses no more, and workers would be started for every solve
	s.lib.setOption(s.highs, "output_flag", fmt.Sprint(s.needsLog() || s.opts.Params["log_file"] != ""))
	s.listen(s.handle)
	if s.ctx.Done() == nil {
		s.lib.stopCallback(s.highs, eventSimplexPoll)
	}
	return s.setOptions()
}

// timeLimit allows for HiGHS's clock, which runs on from the earlier solves.
func (s *session) timeLimit() float64 {
	if own, err := strconv.ParseFloat(s.opts.Params["time_limit"], 64); err == nil {
		return s.lib.runTime(s.highs) + own
	}
	if s.opts.TimeLimit > 0 {
		return s.lib.runTime(s.highs) + s.opts.TimeLimit.Seconds()
	}
	return math.MaxFloat64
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
