package experiment

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/experiment/internal/plots"
	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/schema"
)

// Report is an experiment's findings, ready to print.
type Report struct {
	Tables []Table `json:"tables"`

	plots []namedPlot
}

type namedPlot struct {
	name   string
	panels []plots.Panel
}

// Table is one table of a report. A cell is a string, an int, a float64, or nil where nothing is known.
type Table struct {
	// Name is a short word that suits a file name.
	Name   string   `json:"name"`
	Title  string   `json:"title"`
	Header []string `json:"header"`
	Rows   [][]any  `json:"rows"`
	Notes  []string `json:"notes,omitempty"`
}

// warned puts the warnings from reading below the first table.
func (r Report) warned(warnings []string) Report {
	for _, warning := range warnings {
		r.Tables[0].Notes = append(r.Tables[0].Notes, "Warning: "+warning)
	}
	return r
}

// rounded makes a cell with so many decimals.
func rounded(x float64, decimals int) any {
	scale := math.Pow10(decimals)
	if value := known(math.Round(x*scale) / scale); value != nil {
		return *value
	}
	return nil
}

func cellText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return "-"
	case float64:
		if cell > 0 && cell < 1e-3 { // figure.Number would take a tiny p for rounding noise
			return strconv.FormatFloat(cell, 'g', 6, 64)
		}
		return figure.Number(cell)
	}
	return strings.Join(strings.Fields(fmt.Sprint(cell)), " ")
}

// tableFormat is a way to write a report's tables.
type tableFormat struct {
	name, extension string
	write           func(Report, io.Writer) error
}

var tableFormats = []tableFormat{
	{"json", ".json", func(r Report, w io.Writer) error { return jsonout.Write(w, r) }},
	{"text", ".txt", eachTable(writeText)}, {"csv", ".csv", eachTable(writeCSV)},
	{"markdown", ".md", eachTable(writeMarkdown)}, {"latex", ".tex", eachTable(writeLaTeX)},
}

// eachTable puts an empty line between tables.
func eachTable(write func(io.Writer, Table) error) func(Report, io.Writer) error {
	return func(r Report, w io.Writer) error {
		for i, table := range r.Tables {
			if i > 0 {
				fmt.Fprintln(w)
			}
			if err := write(w, table); err != nil {
				return err
			}
		}
		return nil
	}
}

// Write prints the tables as "text" (also for ""), "csv", "markdown", "latex" or "json".
func (r Report) Write(w io.Writer, format string) error {
	names := column(tableFormats, func(f tableFormat) string { return f.name })
	if at := slices.Index(names, cmp.Or(format, "text")); at >= 0 {
		return tableFormats[at].write(r, w)
	}
	return usageError{schema.Unknown("table format", format, names)}
}

// Save writes the tables (.txt, .csv, .md, .tex, .json) or the first plot (.svg), by the extension.
func (r Report) Save(path string) error {
	write, err := writerFor(path)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(r, w) })
}

// CheckReportPath reports, before a long experiment, why [Report.Save] would refuse a path.
func CheckReportPath(path string) error {
	if _, err := writerFor(path); err != nil {
		return err
	}
	return atomicfile.CheckWritable(path)
}

func writerFor(path string) (func(Report, io.Writer) error, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if extension == ".svg" {
		return Report.writeFirstPlot, nil
	}
	if at := slices.IndexFunc(tableFormats, func(f tableFormat) bool { return f.extension == extension }); at >= 0 {
		return tableFormats[at].write, nil
	}
	return nil, badUsage("cannot write %s: expected one of the extensions .txt, .csv, .md, .tex, .json and .svg", path)
}

func (r Report) writeFirstPlot(w io.Writer) error {
	if len(r.plots) == 0 {
		return badUsage("this report has no plot")
	}
	return plots.WriteSVG(w, r.plots[0].panels)
}

// SaveAll writes into a folder the tables as tables.txt, tables.md and
// tables.tex, each table as a CSV file, and each plot. It lists the files' names.
func (r Report) SaveAll(folder string) ([]string, error) {
	names, parts := []string{"tables.txt", "tables.md", "tables.tex"}, []Report{r, r, r}
	for _, table := range r.Tables {
		names, parts = append(names, table.Name+".csv"), append(parts, Report{Tables: []Table{table}})
	}
	for _, plot := range r.plots {
		names, parts = append(names, plot.name+".svg"), append(parts, Report{plots: []namedPlot{plot}})
	}
	for i, name := range names {
		if err := parts[i].Save(filepath.Join(folder, name)); err != nil {
			return names[:i], err
		}
	}
	return names, nil
}
