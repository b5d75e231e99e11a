package tables

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
)

// openFolder reads a file for each table. Those with other names are opened only if one must be the export.
func (r *reader) openFolder(folder string) (*document, error) {
	paths, err := r.filesIn(folder)
	if err != nil {
		return nil, inFile(folder, err)
	}
	var sheets []grid.Grid
	var others []string
	for _, path := range paths {
		if !isTableName(baseName(path)) {
			others = append(others, path)
			continue
		}
		found, err := r.sheets(path)
		if err != nil {
			return nil, err
		}
		sheets = append(sheets, r.firstSheet(path, found))
	}
	wanted := openTable(sheets) != ""
	for _, path := range others {
		var found []grid.Grid
		if wanted && grid.Key(baseName(path)) != guideSheet {
			found, err = r.sheets(path)
		}
		switch {
		case err != nil && len(others) == 1:
			return nil, err
		case len(found) > 0 && !slices.ContainsFunc(found, isPlan):
			sheets = append(sheets, r.firstSheet(path, found))
		case isCSVName(path):
			sheets = append(sheets, grid.Grid{File: path, Name: baseName(path)})
		}
	}
	return r.assemble(folder, sheets)
}

// filesIn lists a folder's CSV files, and the workbooks that none of them is named after.
func (r *reader) filesIn(folder string) (paths []string, err error) {
	const mostFiles = 200
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	// Office programs and macOS leave hidden companions beside a file.
	entries = slices.DeleteFunc(entries, func(entry os.DirEntry) bool {
		return entry.IsDir() || strings.ContainsAny(entry.Name()[:1], ".~")
	})
	count, hasCSV := 0, map[string]bool{}
	for _, entry := range entries {
		if isCSVName(entry.Name()) {
			count, hasCSV[baseName(entry.Name())] = count+1, true
		}
	}
	if count == 0 || count > mostFiles {
		return nil, fmt.Errorf("found a folder with %d CSV files, expected settings.csv and a file for each table", count)
	}
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case isCSVName(path), extension(path) == "."+workbookFormat && !hasCSV[baseName(path)]:
			paths = append(paths, path)
		case isTableName(baseName(path)):
			r.warn(path, "ignoring it, since a folder's tables are its .csv and .tsv files, or else its .xlsx files")
		}
	}
	return paths, nil
}

// firstSheet lets a file stand for one table, under the file's name.
func (r *reader) firstSheet(path string, sheets []grid.Grid) grid.Grid {
	if len(sheets) > 1 {
		r.warn(path, "reading only the first of its %d sheets, %.60q", len(sheets), sheets[0].Name)
	}
	sheets[0].Name = baseName(path)
	return sheets[0]
}
