package tables

import (
	"io"
	"reflect"

	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// WriteJSON writes an instance with one row to a line.
func WriteJSON(w io.Writer, inst problems.Instance) error {
	var file jsonout.Object
	file.Add(formatSetting, formatVersion)
	file.Add(problemSetting, inst.Problem())
	layout := schema.Of(inst)
	file.AddFields(layout.Settings, reflect.ValueOf(inst).Elem())
	for _, table := range layout.Tables {
		file.AddTable(table.Name, table.Columns, table.Rows(inst))
	}
	text, err := file.JSON()
	if err != nil {
		return err
	}
	return jsonout.Write(w, text)
}
