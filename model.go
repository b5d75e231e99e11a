package milp

import (
	"context"
	"fmt"
	"io"

	"example.com/milp/backends"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/files/valuefile"
	"example.com/milp/internal/solve"
	"example.com/milp/model"
)

// ModelOptions control [SolveModel].
type ModelOptions struct {
	// Options apply as for [Solve], but Heuristic, StartWith, Formulation, Scenarios, Iterations and WarmStart are
	// refused.
	//
	// Method is "auto" or "exact", which are the same here, or "frh": fix-and-relax, then fix-and-optimize.
	// The Params of frh are "blocks", a number of blocks in column order (10 by default), or else
	// "pattern", as for [frh.ByPattern]; "window" (2); and "overlap" (half the window).
	Options
	// Start gives values by name, for some variables or all. If they are feasible the answer is never worse.
	Start map[string]float64
	// Explain asks, if the model is infeasible, for [Result.Explanation].
	Explain bool
	// Ranges asks for a linear program's sensitivity ranges even if it is so large that they may take long.
	Ranges bool
}

// SolveModel solves any model, such as one read by package modelfile, and gives the answer by name.
// A name that an earlier variable or row has taken gets "~" and its index. A linear program that
// is solved to optimality also has duals, reduced costs and sensitivity ranges. The result's notes
// begin with the model's warnings, such as what reading its file guessed. Errors are as for [Solve].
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
	found, err := solve.Model(ctx, m, complete, start, solve.ModelWishes{Explain: options.Explain, Ranges: options.Ranges})
	if err != nil {
		return nil, err
	}
	result := newResult("model", m.Name(), complete, &found.Result)
	named := valuefile.Name(m, found.Solution)
	result.Values, result.Duals, result.ReducedCosts = named.Values, named.Duals, named.ReducedCosts
	result.CostRanges, result.RHSRanges = valuefile.NameRanges(m, found.Ranges)
	result.Explanation = found.Explanation
	result.Notes, result.Warnings = append(m.Warnings(), result.Notes...), m.Warnings()
	return result, nil
}

func modelWriters(m *model.Model, result *Result) writers {
	named := valuefile.Named{Values: result.Values, Duals: result.Duals, ReducedCosts: result.ReducedCosts,
		CostRanges: result.CostRanges, RHSRanges: result.RHSRanges}
	return writers{
		".json": func(w io.Writer) error { return jsonout.Write(w, result) },
		".csv":  func(w io.Writer) error { return valuefile.WriteCSV(w, m, named) },
		".xlsx": func(w io.Writer) error { return valuefile.WriteWorkbook(w, m, named, result.Notes, result.Warnings) },
	}
}

// SaveModelResult writes the result of [SolveModel], whole or not at all. A .json file has all of it;
// a .csv file has the values, reduced costs and cost ranges, in the model's order; an .xlsx file adds the rows.
func SaveModelResult(path string, m *model.Model, result *Result) error {
	return modelWriters(m, result).save(path)
}

// CheckModelResultPath reports, before a long solve, why [SaveModelResult] would refuse a path.
func CheckModelResultPath(path string) error { return modelWriters(nil, new(Result)).check(path) }

// LoadValues reads the values of a model's variables from a result in JSON, of which only
// "values" is needed, or from a CSV file or a workbook with the columns variable and value.
func LoadValues(path string) (map[string]float64, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	values, err := valuefile.Parse(data, resultFormat)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return values, nil
}
