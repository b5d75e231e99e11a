package highs

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/native"
	"example.com/milp/model"
)

// When its presolved objective takes only multiples of some step, HiGHS rounds
// the start's cost to one of them and looks a whole step further. But presolve
// may have removed the start, whose cost then lies between two multiples, and
// the better of the two is never looked at. So "the start is optimal" is
// confirmed by a second run wherever that can have happened.

// noteStep reads the step from the log, the only place that gives it.
func (r *run) noteStep(line string) {
	var scale float64
	if _, err := fmt.Sscanf(line, "Objective function is integral with scale %g", &scale); err != nil || scale <= 0 {
		return
	}
	if scale < 1 || !isWhole(r.model, r.opts.Start) {
		r.doubtfulStep = max(r.doubtfulStep, 1/scale)
	}
}

// isWhole reports whether a model and a point hold only whole numbers, so that
// the point's cost is a multiple of any step that divides 1.
func isWhole(m *model.Model, point []float64) bool {
	a := m.Arrays()
	for _, numbers := range [][]float64{point, a.Cost, a.Lower, a.Upper, a.RowLower, a.RowUpper, a.Value} {
		if slices.ContainsFunc(numbers, func(number float64) bool { return number != math.Round(number) }) {
			return false
		}
	}
	return true
}

func (r *run) hasStart() bool { return r.model.IsMIP() && len(r.opts.Start) == r.model.NumVars() }

// margin is the least gain on the start that is more than noise.
func (r *run) margin() float64 { return max(1e-6, 1e-7*math.Abs(r.startObjective)) }

func (r *run) gainOnStart(objective float64) float64 { return r.sign * (r.startObjective - objective) }

// doubts reports whether a bound may come from the step having been skipped.
func (r *run) doubts(bound float64) bool {
	return r.startStands && r.gainOnStart(bound) < max(r.margin(), r.doubtfulStep-r.margin())
}

// needsConfirming also covers an objective that presolve has emptied, for which
// no step is logged and no branching is done.
func (r *run) needsConfirming(s *backends.Solution) bool {
	if s.Status != backends.Optimal || s.Bound == nil || !r.doubts(*s.Bound) ||
		r.gainOnStart(r.model.ObjectiveValue(s.Values)) > r.margin() {
		return false
	}
	var nodes int64
	r.lib.longInfo(r.highs, native.CString("mip_node_count"), &nodes)
	return r.doubtfulStep > 0 || nodes <= 1
}

// confirm looks for anything better than the start, with its cost as a mere
// cutoff, which HiGHS does not round.
func (r *run) confirm(claim *backends.Solution) (*backends.Solution, error) {
	minimising := r.model.Clone()
	minimising.Minimize(r.model.Objective().Times(r.sign))
	opts := r.opts
	opts.Start, opts.OnBound = nil, nil
	opts.Params = map[string]string{"objective_bound": fmt.Sprint(r.sign*r.startObjective - r.margin())}
	maps.Copy(opts.Params, r.opts.Params)
	if deadline, ok := r.ctx.Deadline(); ok {
		opts.TimeLimit = max(time.Until(deadline), time.Nanosecond)
	}
	if report := r.opts.OnIncumbent; report != nil {
		opts.OnIncumbent = func(values []float64, objective float64) { report(values, r.sign*objective) }
	}
	s, err := Backend{}.Solve(r.ctx, minimising, opts)
	switch {
	case s == nil:
		return nil, err
	case s.Values != nil && r.gainOnStart(r.model.ObjectiveValue(s.Values)) > r.margin():
		if s.Bound != nil {
			*s.Bound *= r.sign
		}
		return s, err
	case s.Stop == backends.Finished:
		return claim, nil
	}
	return &backends.Solution{Status: backends.Feasible, Stop: s.Stop, Values: claim.Values}, err
}
