package solve

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/internal/base/memory"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/problems"
)

// The largest model that is built. HiGHS needs some gigabytes at this size.
const (
	maxNonzeros  = 20e6
	maxVariables = 5e6
)

// Formulate builds an instance's model.
func Formulate(ctx context.Context, inst problems.Instance, options Options) (formulations.Built, error) {
	req, err := newRequest(inst, options)
	if err != nil {
		return nil, err
	}
	shape := formulations.Options{Scenarios: req.Scenarios, Seed: req.Seed}
	if req.Extend != nil {
		return req.formulateExtended(ctx, shape)
	}
	built, err := req.build(ctx, shape)
	if err != nil {
		return nil, err
	}
	return extension.NewEditable(inst, built.Built), nil
}

// chooseFormulation picks the named formulation, or the first that applies and fits.
func (r *request) chooseFormulation(shape formulations.Options) (formulations.Formulation, formulations.Plan, error) {
	var inapplicable, oversized error
	for _, formulation := range r.entry.Formulations {
		if r.Formulation != "" && formulation.Name != r.Formulation || slices.Contains(r.passedOver, formulation.Name) {
			continue
		}
		plan, err := formulation.Plan(r.inst, shape)
		switch {
		case err != nil:
			inapplicable = cmp.Or(inapplicable, BadOption("formulation %s: %w", formulation.Name, err))
		case plan.Outdone && r.Formulation == "" && !shape.Extended: // a later one is taken
		case plan.Nonzeros > maxNonzeros || plan.Variables > maxVariables:
			oversized = cmp.Or(oversized, tooLarge(formulation.Name, fmt.Errorf(
				"about %.0f variables and %.0f nonzeros, where the limits are %.0f and %.0f",
				plan.Variables, plan.Nonzeros, maxVariables, maxNonzeros)))
		default:
			return formulation, plan, checkRoom(formulation.Name, plan)
		}
	}
	err := cmp.Or(oversized, inapplicable, BadOption("%s has no formulation", r.entry.Name))
	return formulations.Formulation{}, formulations.Plan{}, err
}

// sizeError is the refusal of a model, without advice.
type sizeError struct{ error }

func (e sizeError) Unwrap() error { return e.error }

func tooLarge(name string, why error) error {
	return BadOption("%w; the methods auto and search need no model",
		sizeError{fmt.Errorf("the %s model is %w: %w", name, ErrTooLarge, why)})
}

// checkRoom never picks another formulation, so that the choice is the same on every machine.
func checkRoom(name string, plan formulations.Plan) error {
	// Peak bytes while a model is built and written, as measured on the largest ones.
	const perVariable, perNonzero = 250, 80
	if err := memory.Require(perVariable*plan.Variables + perNonzero*plan.Nonzeros); err != nil {
		return tooLarge(name, err)
	}
	return nil
}

// builtModel is a model with its formulation's name and plan.
type builtModel struct {
	formulations.Built
	name string
	plan formulations.Plan
}

func (r *request) build(ctx context.Context, shape formulations.Options) (builtModel, error) {
	formulation, plan, err := r.chooseFormulation(shape)
	if err != nil {
		return builtModel{}, err
	}
	built, err := formulation.Build(ctx, r.inst, shape)
	if err == nil {
		err = built.Model().Err()
	}
	if err != nil {
		return builtModel{}, fmt.Errorf("building the %s model: %w", formulation.Name, err)
	}
	return builtModel{built, formulation.Name, plan}, nil
}
