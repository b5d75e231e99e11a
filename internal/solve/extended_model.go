package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/milp/backends"
	"example.com/milp/formulations"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/model"
	"example.com/milp/problems"
)

var errNoHandles = errors.New("it has no handles for rules of your own (formulations.Extensible)")

// extendedModel is a model with a user's rules, and what is known of the schedules that it leaves out.
type extendedModel struct {
	*extension.Model
	extension.Reach
	name string
	plan formulations.Plan
}

// buildExtended takes the best formulation that is exact under the user's rules, or else the best that takes them.
func (r *request) buildExtended(
	ctx context.Context, shape formulations.Options, horizon float64,
) (extendedModel, error) {
	shape.Extended, shape.Horizon = true, horizon
	var inexact extendedModel
	var refusal error
	for left := *r; ; {
		formulation, _, err := left.chooseFormulation(shape)
		if err != nil && inexact.Model != nil {
			return inexact, nil
		} else if err != nil {
			return inexact, cmp.Or(refusal, forExtend(err))
		}
		one := left
		one.Formulation = formulation.Name
		built, err := one.buildWithRoom(ctx, shape)
		switch {
		case errors.Is(err, errNoHandles):
			refusal = cmp.Or(refusal, err)
		case err != nil || built.OffGrid == "":
			return built, err
		case inexact.Model == nil:
			inexact = built
		}
		left.passedOver = append(left.passedOver, formulation.Name)
	}
}

// forExtend takes back the advice to do without a model.
func forExtend(err error) error {
	if large, ok := errors.AsType[sizeError](err); ok {
		return BadOption("%w; rules of your own need a model", large)
	}
	return err
}

// buildWithRoom builds a model again if the user's rows want a longer horizon, and a model that long fits.
func (r *request) buildWithRoom(ctx context.Context, shape formulations.Options) (extendedModel, error) {
	built, err := r.buildWithReach(ctx, shape)
	if err != nil || built.Wanted <= built.Horizon() {
		return built, err
	}
	shape.Horizon = built.Wanted
	longer, err := r.buildWithReach(ctx, shape)
	if errors.Is(err, ErrTooLarge) {
		return built, nil
	}
	return longer, err
}

func (r *request) buildWithReach(ctx context.Context, shape formulations.Options) (extendedModel, error) {
	built, err := r.buildWithRules(ctx, shape)
	if err != nil {
		return built, err
	}
	probe := built
	if !built.Closed() {
		shape.Horizon = 2*built.Horizon() + 1
		if probe, err = r.buildWithRules(ctx, shape); err != nil && !errors.Is(err, ErrBadOption) {
			return built, err
		}
	}
	built.Reach = built.Model.Reach(probe.Model)
	return built, nil
}

func (r *request) buildWithRules(ctx context.Context, shape formulations.Options) (extendedModel, error) {
	plain, err := r.build(ctx, shape)
	if err != nil {
		return extendedModel{}, err
	}
	extensible, ok := plain.Built.(formulations.Extensible)
	if !ok {
		return extendedModel{}, BadOption("formulation %s: %w", plain.name, errNoHandles)
	}
	x, err := extension.New(r.inst, extensible, r.Extend)
	if err != nil {
		return extendedModel{}, BadOption("Extend: %w", err)
	}
	plain.plan.Granularity = 0
	return extendedModel{Model: x, name: plain.name, plan: plain.plan}, nil
}

// cutsOff reports whether the model may lack a schedule that beats the best one known, which may be nil.
func (m extendedModel) cutsOff(best *verified) bool {
	if best == nil {
		return !m.Decides || !math.IsInf(m.Floor, 1)
	}
	return m.Floor < best.Objective
}

// mayGainFromLonger takes the best schedule before and after the model was solved.
func (m extendedModel) mayGainFromLonger(before, after *verified) bool {
	if m.Closed() || !m.cutsOff(after) {
		return false
	}
	return before == nil || !math.IsInf(m.Floor, -1) || after.Objective < before.Objective-zero*math.Abs(before.Objective)
}

func (m extendedModel) caveat() string {
	if m.OffGrid != "" {
		return fmt.Sprintf("the model %s holds only times on its grid, and %s may want others, so its optimum or "+
			"infeasibility proves nothing", m.name, m.OffGrid)
	}
	return fmt.Sprintf("the model holds only the schedules that end by %.10g, and your rules may favour a later one; "+
		"a row that bounds the makespan would allow a proof", m.Horizon())
}

// formulated is what Formulate gives for a model with a user's rules.
type formulated struct {
	rules   *extension.Model
	options Options
}

func (r *request) formulateExtended(ctx context.Context, shape formulations.Options) (formulations.Built, error) {
	built, err := r.buildExtended(ctx, shape, r.WarmStart.Makespan())
	if err != nil {
		return nil, err
	}
	if built.cutsOff(nil) {
		built.Model.Model().Warn(built.caveat())
	}
	return formulated{built.Model, r.Options}, nil
}

func (f formulated) Model() *model.Model { return f.rules.Model() }

func (f formulated) Decode(values []float64) (problems.Schedule, error) {
	outcome, err := f.rules.Judge(values)
	if err != nil {
		return nil, fmt.Errorf("the point is no schedule that keeps every rule: %w", err)
	}
	return outcome.Schedule, nil
}

// Encode needs a solver for the values of the user's variables.
func (f formulated) Encode(schedule problems.Schedule) ([]float64, error) {
	if err := cmp.Or(f.rules.Instance().Check(schedule).Err(), f.options.findSolver()); err != nil {
		return nil, err
	}
	solution, err := backends.Solve(context.Background(), f.options.Solver, f.rules.Start(schedule).AsItIs(),
		backends.Options{TimeLimit: f.options.TimeLimit})
	if err == nil && solution.Values == nil {
		err = errors.New("the schedule could not be completed to keep your rules")
	}
	if err != nil {
		return nil, err
	}
	return solution.Values, nil
}
