package milp

import (
	"context"

	"example.com/milp/backends"
	"example.com/milp/internal/files/valuefile"
	"example.com/milp/internal/solve"
	"example.com/milp/model"
)

// ModelOptions control [SolveModel].
type ModelOptions struct {
	// Options apply as for [Solve], but Heuristic, Formulation, Scenarios, Iterations and WarmStart are refused.
	//
	// Method is "auto" or "exact", which are the same here, or "frh": fix-and-relax, then fix-and-optimize.
	// The Params of frh are "blocks", a number of blocks in column order (10 by default), or else
	// "pattern", as for [frh.ByPattern]; "window" (2); and "overlap" (half the window).
	Options
	// Start gives values by name, for some variables or all. If they are feasible the answer is never worse.
	Start map[string]float64
	// Explain asks, if the model is infeasible, for [Result.Explanation].
	Explain bool
}

// SolveModel solves any model, such as one read by package modelfile, and gives the answer by name.
// A name that an earlier variable or row has taken gets "~" and its index. A linear program that
// is solved to optimality also has duals and reduced costs. Errors are as for [Solve].
func SolveModel(ctx context.Context, m *model.Model, options ModelOptions) (*Result, error) {
	if err := (backends.Options{}).Validate(m); err != nil {
		return nil, err
	}
	complete, err := options.complete()
	if err != nil {
		return nil, err
	}
	var start []float64
	if options.Start != nil {
		var unknown []string
		start, unknown = valuefile.Point(m, options.Start)
		if len(unknown) > 0 {
			return nil, solve.BadOption(
				"the warm start gives a value for %q, which is no variable of the model", unknown[0])
		}
	}
	found, err := solve.Model(ctx, m, complete, start, options.Explain)
	if err != nil {
		return nil, err
	}
	result := newResult("model", m.Name(), complete, &found.Result)
	named := valuefile.Name(m, found.Solution)
	result.Values, result.Duals, result.ReducedCosts = named.Values, named.Duals, named.ReducedCosts
	result.Explanation = found.Explanation
	return result, nil
}
