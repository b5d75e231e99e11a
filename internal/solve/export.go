package solve

import (
	"context"
	"fmt"

	"example.com/milp/formulations"
	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/files/annotate"
	"example.com/milp/model"
	"example.com/milp/problems"
)

// exported is a formulation's model as a file has it.
type exported struct {
	builtModel
	*annotate.Annotated
	// described is false for a formulation without a legend, which has no names to offer.
	described bool
}

// Export builds an instance's model for a file, and the comment for its head.
func Export(
	ctx context.Context, inst problems.Instance, options Options, names bool,
) (m *model.Model, comment string, err error) {
	req, err := newRequest(inst, options)
	if err != nil {
		return nil, "", err
	}
	e, err := req.export(ctx)
	if err == nil && names {
		err = e.useNames()
	}
	if err != nil {
		return nil, "", err
	}
	heading := annotate.Heading{Instance: inst, Formulation: e.name}
	for _, formulation := range req.entry.Formulations {
		if formulation.Name == e.name {
			heading.Summary = formulation.Summary
		}
	}
	if req.Scenarios != 0 {
		heading.Flags = fmt.Sprintf(" --scenarios %d", req.Scenarios)
	}
	if e.plan.Sampled {
		heading.Flags += fmt.Sprintf(" --seed %d", req.Seed)
	}
	if names {
		heading.Flags += " --names"
	}
	return e.Model, e.Comment(heading), nil
}

func (r *request) export(ctx context.Context) (exported, error) {
	built, err := r.build(ctx, formulations.Options{Scenarios: r.Scenarios, Seed: r.Seed})
	if err != nil {
		return exported{}, err
	}
	var l legend.Legend
	source, described := built.Built.(legend.Source)
	if described {
		l = source.Legend(built.name)
	}
	return exported{built, annotate.New(built.Model(), l), described}, nil
}

func (e exported) useNames() error {
	if !e.described {
		return BadOption("formulation %s does not say what its subscripts stand for, so it cannot use your names", e.name)
	}
	e.UseNames()
	return nil
}
