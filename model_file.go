package milp

import (
	"fmt"
	"io"

	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/files/valuefile"
	"example.com/milp/model"
)

func modelWriters(m *model.Model, result *Result) writers {
	named := valuefile.Named{Values: result.Values, Duals: result.Duals, ReducedCosts: result.ReducedCosts}
	return writers{
		".json": func(w io.Writer) error { return jsonout.Write(w, result) },
		".csv":  func(w io.Writer) error { return valuefile.WriteCSV(w, m, named) },
		".xlsx": func(w io.Writer) error { return valuefile.WriteWorkbook(w, m, named) },
	}
}

// SaveModelResult writes the result of [SolveModel], whole or not at all. A .json file has all of it;
// a .csv file has the values and reduced costs, in the model's order; an .xlsx file adds the duals.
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
