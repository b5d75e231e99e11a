package lpsolve

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
)

func (r *run) setOptions() error {
	// At its depth limit lp_solve drops nodes and still says "optimal".
	if !r.mirror.endless {
		r.lib.setDepthLimit(r.lp, 0)
	}
	r.lib.setSplitLimit(r.lp, -infinity) // or it would mirror variables with very low bounds too
	for _, name := range slices.Sorted(maps.Keys(r.opts.Params)) {
		if err := r.setParam(name, r.opts.Params[name]); err != nil {
			return err
		}
	}
	if r.lib.presolve(r.lp) != 0 {
		return fmt.Errorf("%w: lp_solve's presolve is not supported, as it renumbers the model", backends.ErrBadOption)
	}
	return nil
}

// cutOffAbove prunes what is worse than a known objective. A margin keeps that
// value itself within reach, so that "infeasible" keeps its meaning.
func (r *run) cutOffAbove(objective float64) {
	cost := r.sign * (objective - r.model.Arrays().Constant)
	r.lib.setCutoff(r.lp, cost+backends.Tolerance*max(1, math.Abs(cost)))
}

// droppedNodes reports whether the search may have run into a depth limit.
func (r *run) droppedNodes() bool {
	const perVariable = 50
	limit := r.lib.depthLimit(r.lp)
	return limit != 0 && r.lib.depthReached(r.lp) >= min(max(limit, -limit), perVariable)
}

var paramLine = regexp.MustCompile(`^\w+=[\w.+| -]+$`)

// setParam goes through a parameter file, the only place where lp_solve's
// options and their values have names.
func (r *run) setParam(name, value string) error {
	line := name + "=" + value
	refusal := fmt.Errorf("%w: lp_solve refuses %q; `lp_solve -wpar FILE` writes the names and values it takes",
		backends.ErrBadOption, line)
	if !paramLine.MatchString(line) {
		return refusal
	}
	file, err := os.CreateTemp("", "milp-lpsolve-*.ini")
	if err != nil {
		return fmt.Errorf("passing options to lp_solve: %w", err)
	}
	defer func() { _ = os.Remove(file.Name()) }()
	_, err = fmt.Fprintf(file, "[Default]\n%s\n", line)
	if err := errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("passing options to lp_solve: %w", err)
	}
	if !r.lib.readParams(r.lp, native.CString(file.Name()), native.CString("")) {
		return refusal
	}
	return nil
}

// finalBound returns the bound that a completed search proves, which is looser
// than its objective if Params has widened lp_solve's own gaps.
func (r *run) finalBound(objective float64) *float64 {
	const negligible = 1e-8
	if r.lib.gap(r.lp, true) > negligible || r.lib.gap(r.lp, false) > negligible {
		return r.rootBound
	}
	return &objective
}
