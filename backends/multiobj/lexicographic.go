// Package multiobj solves a model under several objectives: in order of
// priority with [Lexicographic], or for the trade-off between two with [Pareto].
// The model's own objective is ignored, and the model is not changed.
package multiobj

import (
	"context"
	"fmt"
	"math"
	"time"

	"example.com/milp/backends"
	"example.com/milp/internal/base/timeshare"
	"example.com/milp/model"
)

// An Objective is an expression to minimise, or to maximise.
type Objective struct {
	Expr     model.Expr
	Maximize bool
	// Slack is the share of its best value that Lexicographic may give up for
	// the sake of later objectives.
	Slack float64
}

// cost returns the objective as an expression to minimise.
func (o Objective) cost() model.Expr {
	if o.Maximize {
		return o.Expr.Times(-1)
	}
	return o.Expr
}

func (o Objective) sense() model.Sense {
	if o.Maximize {
		return model.Maximize
	}
	return model.Minimize
}

// Lexicographic optimises each objective in turn, keeping the earlier ones at
// their best. Each stage starts from the point of the one before, so no stage
// loses what has been won, and the time limit is shared among them.
//
// The solution is optimal only if every stage was. Its Objective and Bound, and
// the callbacks in opts, concern the first objective; [model.Expr.Value] gives
// the others. Errors are as for [backends.Solve].
func Lexicographic(
	ctx context.Context, b backends.Backend, m *model.Model, objectives []Objective, opts backends.Options,
) (*backends.Solution, error) {
	if err := validate(m, objectives, opts); err != nil {
		return nil, err
	}
	ctx, cancel := backends.WithTimeLimit(ctx, opts.TimeLimit)
	defer cancel()
	staged := m.Clone()
	var result *backends.Solution
	for stage, objective := range objectives {
		staged.SetObjective(objective.sense(), objective.Expr)
		s, err := timeshare.UntilPoint(ctx, timeshare.First(ctx, len(objectives)-stage),
			func(limit time.Duration) (*backends.Solution, error) {
				opts.TimeLimit = limit
				return backends.Solve(ctx, b, staged, opts)
			})
		if s == nil || stage == 0 && s.Values == nil {
			return s, err
		}
		if stage == 0 {
			result = &backends.Solution{Status: backends.Optimal, Stop: backends.Finished, Bound: s.Bound}
			result.Bind(m)
		}
		absorb(result, s, objectives[0])
		if err != nil || s.Values == nil {
			return result, err
		}
		best := objective.cost().Value(s.Values)
		staged.Add(objective.cost().Le(best+objective.Slack*math.Abs(best)+rounding(best))).Named("objective", stage)
		opts.Start, opts.OnIncumbent, opts.OnBound = s.Values, nil, nil
	}
	return result, nil
}

// rounding is the error that summing an objective in another order may make.
func rounding(value float64) float64 { return 1e-11 * math.Abs(value) }

func validate(m *model.Model, objectives []Objective, opts backends.Options) error {
	if err := opts.Validate(m); err != nil {
		return err
	}
	if len(objectives) == 0 {
		return fmt.Errorf("%w: there is no objective", backends.ErrBadOption)
	}
	trial := m.Clone()
	for index, objective := range objectives {
		trial.Minimize(objective.Expr)
		if trial.Err() != nil {
			return fmt.Errorf("objective %d of %d: %w", index+1, len(objectives), trial.Err())
		}
		if !(objective.Slack >= 0) || math.IsInf(objective.Slack, 0) {
			return fmt.Errorf("%w: the slack of an objective must be a number from 0 up, not %v", backends.ErrBadOption,
				objective.Slack)
		}
	}
	return nil
}

// absorb adds one stage to the result.
func absorb(result, stage *backends.Solution, first Objective) {
	result.Warnings = append(result.Warnings, stage.Warnings...)
	if stage.Stop != backends.Finished {
		result.Stop = stage.Stop
	}
	if stage.Status == backends.Unbounded {
		result.Status, result.Values, result.Objective, result.Bound = stage.Status, nil, nil, nil
		return
	}
	if stage.Status != backends.Optimal {
		result.Status = backends.Feasible
	}
	if stage.Values != nil {
		result.Values, result.Objective = stage.Values, new(first.Expr.Value(stage.Values))
	}
}
