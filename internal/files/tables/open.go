package tables

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/milp/internal/files/benchtext"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/textfile"
	"example.com/milp/internal/schema"
)

// The containers that --format can name, beside the benchmark layouts.
const (
	jsonFormat     = "json"
	csvFormat      = "csv"
	workbookFormat = "xlsx"
)

func extension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

func isCSVName(path string) bool { return extension(path) == ".csv" || extension(path) == ".tsv" }

// open reads any container of an instance.
func (r *reader) open(path string) (*document, error) {
	formats := append(benchtext.Formats(), jsonFormat, csvFormat, workbookFormat)
	if r.Format != "" && !slices.Contains(formats, r.Format) {
		return nil, inFile(path, schema.Unknown("--format", r.Format, formats))
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return r.openFolder(path)
	}
	text, sheets, err := r.content(path)
	format := r.formatOf(path, text)
	if err == nil && sheets == nil && format == csvFormat {
		sheets, err = parseCSV(path, text)
	}
	switch {
	case err != nil:
		return nil, err
	case sheets != nil:
		return r.assemble(path, sheets)
	case format == workbookFormat:
		return nil, inFile(path, errors.New("it is no .xlsx workbook"))
	case format == jsonFormat:
		return parseJSON(path, text)
	}
	doc, err := r.parseBenchmark(path, text)
	return doc, inFile(path, err)
}

// content gives a workbook's sheets, or else the file's text.
func (r *reader) content(path string) (text string, sheets []grid.Grid, err error) {
	data, err := textfile.Read(path)
	switch {
	case err != nil:
	case grid.IsWorkbook(data):
		sheets, err = grid.ParseWorkbook(data)
		sheets = slices.DeleteFunc(sheets, func(g grid.Grid) bool { return len(g.Rows) == 0 })
		if err == nil && len(sheets) == 0 {
			err = errors.New("the workbook is empty")
		}
		for i := range sheets {
			sheets[i].File = path
		}
	case extension(path) == ".ods", extension(path) == ".fods":
		err = grid.ErrOpenDocument
	default:
		text, err = r.decode(path, data)
		if err == nil && strings.TrimSpace(text) == "" {
			err = errors.New("the file is empty")
		}
	}
	return text, sheets, inFile(path, err)
}

// sheets reads a workbook or a CSV file.
func (r *reader) sheets(path string) ([]grid.Grid, error) {
	text, sheets, err := r.content(path)
	if err != nil || sheets != nil {
		return sheets, err
	}
	return parseCSV(path, text)
}

func parseCSV(path, text string) ([]grid.Grid, error) {
	g, err := grid.ParseCSV(text)
	g.File, g.Name = path, baseName(path)
	return []grid.Grid{g}, inFile(path, err)
}

func isJSON(path, text string) bool {
	return extension(path) == ".json" || strings.HasPrefix(strings.TrimSpace(text), "{")
}

func (r *reader) formatOf(path, text string) string {
	switch {
	case r.Format != "":
		return r.Format
	case isJSON(path, text):
		return jsonFormat
	case isCSVName(path):
		return csvFormat
	case benchtext.Resembles(text), extension(path) == ".fjs", extension(path) == ".sm",
		!strings.ContainsAny(text, ",;\t"):
		return ""
	}
	return csvFormat
}
