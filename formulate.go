package milp

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/milp/formulations"
	"example.com/milp/internal/base/memory"
	"example.com/milp/internal/catalog"
	"example.com/milp/problems"
)

// The largest model that is built. HiGHS needs some gigabytes at this size.
const (
	maxNonzeros  = 20e6
	maxVariables = 5e6
)

// ErrTooLarge is wrapped, with [ErrBadOption], by the error of a model past the
// limits of 5 million variables and 20 million nonzeros, or too large for memory.
var ErrTooLarge = errors.New("too large")

// Formulate builds an instance's mixed-integer model, to export or to extend.
// Of the options it heeds Formulation, Scenarios and Seed.
func Formulate(ctx context.Context, inst problems.Instance, options Options) (formulations.Built, error) {
	req, err := newRequest(inst, options)
	if err != nil {
		return nil, err
	}
	shape := formulations.Options{Scenarios: req.Scenarios, Seed: req.Seed}
	formulation, _, err := req.chooseFormulation(shape)
	if err != nil {
		return nil, err
	}
	return req.build(ctx, formulation, shape)
}

// chooseFormulation picks the named formulation, or the first that applies and fits.
func (r *request) chooseFormulation(shape formulations.Options) (formulations.Formulation, formulations.Plan, error) {
	var inapplicable, oversized error
	for _, formulation := range r.entry.Formulations {
		if r.Formulation != "" && formulation.Name != r.Formulation {
			continue
		}
		plan, err := formulation.Plan(r.inst, shape)
		switch {
		case err != nil:
			inapplicable = cmp.Or(inapplicable, badOption("formulation %s: %w", formulation.Name, err))
		case plan.Nonzeros > maxNonzeros || plan.Variables > maxVariables:
			oversized = cmp.Or(oversized, badOption(
				"the %s model is %w: about %.0f variables and %.0f nonzeros, where the limits are %.0f and %.0f; the methods auto and search need no model",
				formulation.Name, ErrTooLarge, plan.Variables, plan.Nonzeros, maxVariables, maxNonzeros))
		default:
			return formulation, plan, checkRoom(formulation.Name, plan)
		}
	}
	return formulations.Formulation{}, formulations.Plan{}, cmp.Or(oversized, inapplicable, badOption("%s has no formulation", r.entry.Name))
}

// checkRoom never picks another formulation, so that the choice is the same on every machine.
func checkRoom(name string, plan formulations.Plan) error {
	// Peak bytes while a model is built and written, as measured on the largest ones.
	const perVariable, perNonzero = 250, 80
	if err := memory.Require(perVariable*plan.Variables + perNonzero*plan.Nonzeros); err != nil {
		return badOption("the %s model is %w: %w; the methods auto and search need no model", name, ErrTooLarge, err)
	}
	return nil
}

func (r *request) build(ctx context.Context, formulation formulations.Formulation, shape formulations.Options) (formulations.Built, error) {
	built, err := formulation.Build(ctx, r.inst, shape)
	if err == nil {
		err = built.Model().Err()
	}
	if err != nil {
		return nil, fmt.Errorf("building the %s model: %w", formulation.Name, err)
	}
	return built, nil
}

func formulationNames(entry catalog.Entry) []string {
	var names []string
	for _, formulation := range entry.Formulations {
		names = append(names, formulation.Name)
	}
	return names
}
