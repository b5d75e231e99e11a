package milp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"example.com/milp/examples"
	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/tables"
	"example.com/milp/internal/solve"
	"example.com/milp/model"
	"example.com/milp/model/modelfile"
	"example.com/milp/problems"
)

// LoadOptions say what a file leaves open. The zero value suits most files.
// Messages name each option by the command's flag for it.
type LoadOptions struct {
	// Problem names the problem of a file that does not, such as a single CSV table.
	Problem string
	// Format is "json", "csv" or "xlsx", or one of the benchmark layouts
	// "taillard", "vrf", "jsp", "fjs", "fjspw" and "sm". By default the content decides.
	Format string
	// Instance picks one of a benchmark text's several instances, by its name or its number from 1.
	Instance string
	// Set overrides settings, by name.
	Set map[string]string
	// Columns says which column each of a spreadsheet's headers is, as "Work Order": "job". A header matches with
	// or without its unit. A column may name its table and a unit, as "routings.time (min)", or be "text" for one
	// that is only carried.
	Columns map[string]string
	// Tariff replaces the instance's prices with those of a price file.
	Tariff TariffOptions
	// Encoding is the code page of text that is not Unicode, such as "windows-1256".
	Encoding string
	// Decimal is "point" or "comma", for numbers such as 1,234.
	Decimal string
	// DateOrder is "dmy" or "mdy", for dates such as 01/02/2024.
	DateOrder string
	// TimeZone is the zone of clock times that name none, such as "Europe/Berlin".
	TimeZone string
	// Times is "numbers" or "clock": which columns of an edited schedule count
	// where the two disagree. By default those that were edited do.
	Times string
	// Strict refuses a file of which anything would be ignored or guessed.
	Strict bool
	// Warn, if set, hears each note and warning as it arises. The instance keeps
	// them too, in its [problems.Source], and passes them on to its results.
	Warn func(string)
	// OnReading hears which layout a benchmark text was taken to have. If it is nil, Warn does.
	OnReading func(string)
}

// TariffOptions pick prices from a supplier's file or a daily pattern.
type TariffOptions struct {
	// File is a CSV file or a workbook. Without it, the other fields apply to the instance's own tariff.
	File string
	// From and To bound the horizon, as "2024-03-18" or "2024-03-18 06:00". To
	// is the first moment outside it, or a length such as "36h" or "5d".
	From, To string
	// PriceColumn is a header, or a part of one, where the file has several prices.
	PriceColumn string
	// PriceUnit is "MWh", "kWh" or "ct/kWh", and outranks what the file says.
	PriceUnit string
	// PriceRows is "COLUMN=VALUE", where the file has several series one below
	// another. Commas join several such conditions.
	PriceRows string
	// PriceTimes is "start" or "end": which end of its period a row's only time is.
	PriceTimes string
}

func (o LoadOptions) internal() tables.Options {
	return tables.Options{
		Problem: o.Problem, Format: o.Format, Set: o.Set, Columns: o.Columns, Tariff: tables.TariffOptions(o.Tariff),
		Encoding: o.Encoding, Decimal: o.Decimal, DateOrder: o.DateOrder, TimeZone: o.TimeZone, Times: o.Times,
		Instance: o.Instance, Strict: o.Strict, Warn: o.Warn, OnReading: o.OnReading,
	}
}

// Load reads and validates an instance: JSON, a workbook, a folder of CSV files
// or a public benchmark's text. An instance with no name gets the file's. Every
// error is, by errors.As, a [problems.Faults] that names the place.
func Load(path string) (problems.Instance, error) { return LoadWith(path, LoadOptions{}) }

// LoadWith is [Load] with options.
func LoadWith(path string, options LoadOptions) (problems.Instance, error) {
	return tables.Load(path, options.internal())
}

// LoadSchedule reads a schedule for inst from a result in JSON, of which only
// "schedule" is needed, or from a CSV file or a workbook. It does not check the
// schedule against the instance's rules.
func LoadSchedule(path string, inst problems.Instance, options LoadOptions) (problems.Schedule, error) {
	result, err := LoadResult(path, inst, options)
	if err != nil {
		return nil, err
	}
	return result.Schedule, nil
}

// ErrFront is among the causes of [LoadResult]'s error for a file that [LoadFront] reads.
var ErrFront = tables.ErrFront

// LoadResult is [LoadSchedule] that also gives what the file claims, such as a
// status and an objective. Nothing of that is verified, and it is left out where
// another program wrote it in a form of its own.
func LoadResult(path string, inst problems.Instance, options LoadOptions) (*Result, error) {
	loaded, err := tables.LoadSchedule(path, inst, options.internal())
	if err != nil {
		return nil, cmp.Or(refuseSolution(path, inst), err)
	}
	result := new(Result)
	if json.Unmarshal(loaded.Claims, result) != nil {
		result = new(Result)
	}
	result.Problem, result.Schedule, result.FileRows = inst.Problem(), loaded.Schedule, loaded.FileRows
	result.Notes, result.Warnings = loaded.Before(result.Notes, result.Warnings)
	result.Replan = cmp.Or(result.Replan, loaded.Replan)
	result.recount(inst, options.Warn)
	return result, nil
}

// LoadFront reads the JSON that [SaveFront] writes. Nothing in it is verified.
func LoadFront(path string) (*Front, error) {
	text, err := tables.ReadText(path)
	if err != nil {
		return nil, err
	}
	front := new(Front)
	err = json.Unmarshal([]byte(text), front)
	if err == nil && (front.Points == nil || slices.Contains(front.Points, nil)) {
		err = errors.New(`found no list of results under "front"`)
	}
	if err != nil {
		return nil, problems.Faults{{File: path, Message: "not a front as milp pareto writes it: " + err.Error()}}
	}
	return front, nil
}

// Save writes an instance, whole or not at all: as JSON or a workbook for a path
// that ends in .json or .xlsx, and as a folder of CSV files for a path with no
// extension.
func Save(path string, inst problems.Instance) error { return tables.Save(path, inst) }

// ExportOptions say which model of an instance a file holds.
type ExportOptions struct {
	// Formulation, Scenarios and Seed are as in [Options].
	Formulation string
	Scenarios   int
	Seed        uint64
	// Names puts the instance's own names in the subscripts, as in start(J2,3), in place of numbers from 0.
	Names bool
	// File says how [Export] writes. Its Comment follows the legend.
	File modelfile.Options
}

func (o ExportOptions) complete() (solve.Options, error) {
	return Options{Formulation: o.Formulation, Scenarios: o.Scenarios, Seed: o.Seed}.complete()
}

// Export writes an instance's model as an LP or MPS file, by the path's extension, and returns that model.
// The file begins with a legend of its variables, rows, subscripts and units. [CheckSolution] reads
// a solver's solution of it.
func Export(ctx context.Context, path string, inst problems.Instance, options ExportOptions) (*model.Model, error) {
	complete, err := options.complete()
	if err != nil {
		return nil, err
	}
	m, legend, err := solve.Export(ctx, inst, complete, options.Names)
	if err != nil {
		return nil, err
	}
	options.File.Comment = legend + options.File.Comment
	return m, modelfile.Write(path, m, options.File)
}

// WriteJSON writes an instance as JSON, with one row to a line.
func WriteJSON(w io.Writer, inst problems.Instance) error { return tables.WriteJSON(w, inst) }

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
