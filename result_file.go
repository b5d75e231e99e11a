package milp

import (
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/report"
	"example.com/milp/problems"
)

// resultWriters gives the writer for each extension.
func resultWriters() map[string]func(io.Writer, problems.Instance, *Result) error {
	return map[string]func(io.Writer, problems.Instance, *Result) error{
		".json": func(w io.Writer, _ problems.Instance, result *Result) error { return jsonout.Write(w, result) },
		".csv":  writeResultCSV,
		".xlsx": writeResultWorkbook,
		".html": drawResult(report.WriteHTML),
		".svg":  drawResult(report.WriteSVG),
	}
}

// SaveResult writes an instance's result, whole or not at all, in the form that
// the extension names: .json, .csv, .xlsx, .html or .svg.
func SaveResult(path string, inst problems.Instance, result *Result) error {
	write, err := writerFor(path, resultWriters())
	if err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, inst, result) })
}

// CheckResultPath reports, before a long solve, why [SaveResult] would refuse
// a path: an unknown extension, or a folder that cannot be written.
func CheckResultPath(path string) error {
	if _, err := writerFor(path, resultWriters()); err != nil {
		return err
	}
	return atomicfile.CheckWritable(path)
}

func writerFor[W any](path string, writers map[string]W) (W, error) {
	write, ok := writers[strings.ToLower(filepath.Ext(path))]
	if !ok {
		return write, badOption("cannot write %s: expected one of the extensions %s", path, strings.Join(slices.Sorted(maps.Keys(writers)), ", "))
	}
	return write, nil
}
