package milp

import (
	"io"

	"example.com/milp/examples"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/tables"
	"example.com/milp/internal/solve"
	"example.com/milp/problems"
)

// Sample gives a small, believable instance of one of the module's problems.
func Sample(problem string) (problems.Instance, error) {
	if _, err := catalog.Find(problem); err != nil {
		return nil, solve.OptionError{Cause: err}
	}
	text, err := examples.JSON(problem)
	if err != nil {
		return nil, solve.OptionError{Cause: err}
	}
	return tables.ParseJSON(problem+".json", text)
}

// SaveTemplate is [Save] for an instance that someone will edit: it lists the
// settings and tables that inst leaves out too, and a workbook gets a sheet that
// explains every column. Where inst leaves out more than five tables, only that
// guide lists them, in a folder too.
func SaveTemplate(path string, inst problems.Instance) error { return tables.SaveTemplate(path, inst) }

// WriteSchema writes the JSON Schema of a problem's instances, for editors.
func WriteSchema(w io.Writer, problem string) error {
	entry, err := catalog.Find(problem)
	if err != nil {
		return solve.OptionError{Cause: err}
	}
	return tables.WriteJSONSchema(w, entry)
}
