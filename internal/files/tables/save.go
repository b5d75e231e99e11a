package tables

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"example.com/milp/internal/files/atomicfile"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Save writes an instance in the container that the path's extension names.
func Save(path string, inst problems.Instance) error { return save(path, inst, false) }

// SaveTemplate is Save with every setting and table present, and with a sheet
// that explains them if it writes a workbook.
func SaveTemplate(path string, inst problems.Instance) error { return save(path, inst, true) }

func save(path string, inst problems.Instance, template bool) error {
	info, err := os.Stat(path)
	exists := err == nil
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case exists && info.IsDir():
		return saveFolder(path, inst, template)
	case extension == ".json", exists && !info.Mode().IsRegular():
		return atomicfile.Write(path, func(w io.Writer) error { return WriteJSON(w, inst) })
	case extension == ".xlsx":
		sheets := instanceSheets(inst, template)
		return atomicfile.Write(path, func(w io.Writer) error { return grid.WriteWorkbook(w, sheets) })
	case extension == "":
		return saveFolder(filepath.Clean(path), inst, template)
	}
	return fmt.Errorf("cannot write %s: an instance has several tables; expected .json, .xlsx, "+
		"or a name with no extension for a folder of CSV files", path)
}

// WriteJSON writes an instance with one row to a line.
func WriteJSON(w io.Writer, inst problems.Instance) error {
	var file jsonout.Object
	file.Add(formatSetting, formatVersion)
	file.Add(problemSetting, inst.Problem())
	layout := schema.Of(inst)
	line, _ := timelineOf(inst)
	addFields := func(fields []schema.Field, row reflect.Value) {
		for _, field := range fields {
			if value, present := field.Value(row); present && value != "" {
				file.Add(field.Name, line.inJSON(field, value))
			}
		}
	}
	addFields(layout.Settings, reflect.ValueOf(inst).Elem())
	for _, table := range layout.Tables {
		carried := carriedIn(inst, table)
		file.AddRows(table.Name, table.Rows(inst), func(row reflect.Value) {
			addFields(table.Columns, row)
			for _, c := range carried {
				if text := c.Rows[table.Item(row)]; text != "" {
					file.Add(textMark+c.Header, text)
				}
			}
		})
	}
	text, err := file.JSON()
	if err != nil {
		return err
	}
	return jsonout.Write(w, text)
}

// saveFolder writes every file aside before it moves any into place, so that a
// full disk leaves an earlier instance whole.
func saveFolder(folder string, inst problems.Instance, template bool) error {
	err := os.Mkdir(folder, 0o777)
	if errors.Is(err, fs.ErrExist) {
		err = nil
	} else if err == nil {
		// Only a failure leaves the new folder empty, and so removable.
		defer func() { _ = os.Remove(folder) }()
	}
	var staging string
	if err == nil {
		staging, err = os.MkdirTemp(folder, ".milp-")
	}
	if err == nil {
		defer func() { _ = os.RemoveAll(staging) }()
		grids, short := append(tableGrids(inst), settingsGrid(inst, template)), template && isMostlyEmpty(inst)
		if short {
			grids = append(grids, guide(inst))
			for _, g := range grids {
				dropEmptyColumns(g)
			}
		}
		err = replaceTables(folder, staging, grids, template && !short)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("cannot write the folder %s: %w", folder, err)
	}
	return nil
}

func replaceTables(folder, staging string, grids []grid.Grid, keepEmpty bool) error {
	// An empty table is written only over an earlier file, whose rows must not survive.
	grids = slices.DeleteFunc(grids, func(g grid.Grid) bool {
		_, err := os.Stat(filepath.Join(folder, g.Name+".csv"))
		return len(g.Rows) == 1 && !keepEmpty && err != nil
	})
	for _, g := range grids {
		write := func(w io.Writer) error { return grid.WriteCSV(w, g) }
		if err := atomicfile.Write(filepath.Join(staging, g.Name+".csv"), write); err != nil {
			return errors.Unwrap(err)
		}
	}
	for _, g := range grids {
		if err := os.Rename(filepath.Join(staging, g.Name+".csv"), filepath.Join(folder, g.Name+".csv")); err != nil {
			return err
		}
	}
	return nil
}
