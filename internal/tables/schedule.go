package tables

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/grid"
	"example.com/milp/internal/numeral"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

const scheduleTable = "schedule"

// scheduleColumns are the fields of a task that the instance's problem uses.
func scheduleColumns(inst problems.Instance) ([]schema.Field, error) {
	entry, err := catalog.Find(inst.Problem())
	if err != nil {
		return nil, err
	}
	var columns []schema.Field
	for _, name := range entry.Columns {
		field, _ := schema.Find(schema.Of(problems.Task{}).Settings, name)
		// A missing time or position is never 0. A missing name means the default.
		field.Required = field.Required || field.Kind != schema.Text
		field.Key = name == "job" || name == "machine"
		columns = append(columns, field)
	}
	return columns, nil
}

// LoadSchedule reads a schedule of an instance from a result or a spreadsheet.
func LoadSchedule(path string, inst problems.Instance, options Options) (problems.Schedule, error) {
	r, err := newReader(options)
	if err != nil {
		return nil, inFile(path, err)
	}
	columns, err := scheduleColumns(inst)
	if err != nil {
		return nil, inFile(path, err)
	}
	g, fromJSON, err := r.openSchedule(path, inst, columns)
	if err != nil {
		return nil, err
	}
	g.Name = scheduleTable
	l := newLayout(g, withClockColumns(columns, inst, fromJSON), fromJSON)
	if faults := l.headerFaults(fromJSON); len(faults) > 0 {
		return nil, faults
	}
	var evidence numeral.Evidence
	l.weigh(&evidence)
	notation := grid.NotationOf(r.mark, &evidence, g.Delimiter)
	if len(l.fields) > len(columns) {
		if err := r.mergeClockTimes(l, inst.(problems.Clocked), notation); err != nil {
			return nil, err
		}
	}
	l.fields = columns
	schedule := make(problems.Schedule, len(l.body))
	if faults := l.fill(reflect.ValueOf(schedule), notation); len(faults) > 0 {
		return nil, faults
	}
	restoreNames(schedule, columns, inst)
	return schedule, nil
}

func (r *reader) openSchedule(path string, inst problems.Instance, columns []schema.Field) (g grid.Grid, fromJSON bool, err error) {
	text, sheets, err := r.content(path)
	if err == nil && sheets == nil {
		if isJSON(path, text) {
			g, err = scheduleInJSON(path, text, inst)
			return g, true, inFile(path, err)
		}
		sheets, err = parseCSV(path, text)
	}
	if err != nil {
		return g, false, err
	}
	g, err = scheduleSheet(sheets, columns)
	return g, false, inFile(path, err)
}

// scheduleSheet is the sheet of that name, or else the one with the most columns of a schedule.
func scheduleSheet(sheets []grid.Grid, columns []schema.Field) (grid.Grid, error) {
	best, most := sheets[0], 0
	for _, sheet := range sheets {
		if _, named := findHeader(sheet.Rows, columns); namesTable(sheet.Name, scheduleTable) {
			best = sheet
			break
		} else if named > most {
			best, most = sheet, named
		}
	}
	if len(best.Rows) == 0 {
		return best, errors.New("the file is empty")
	}
	l := newLayout(best, append([]schema.Field{{Name: pointColumn}}, columns...), false)
	if slices.ContainsFunc(l.body, func(row grid.Row) bool { return l.cell(row, 0) != l.cell(l.body[0], 0) }) {
		return best, fmt.Errorf("it holds the schedules of several points of a front; keep the rows of one %s", pointColumn)
	}
	return best, nil
}

func scheduleInJSON(path, text string, inst problems.Instance) (grid.Grid, error) {
	if s := (&scanner{text: text}); s.peek() == '[' {
		return s.table(path, scheduleTable), s.finish()
	}
	isFront := false
	doc, err := parseJSON(path, text, func(key string) bool {
		isFront = isFront || key == "front"
		return slices.Contains([]string{scheduleTable, problemSetting, "status"}, grid.Key(key))
	})
	if err != nil {
		return grid.Grid{}, err
	}
	if s, ok := doc.setting(problemSetting); ok && grid.Key(s.value.Text) != inst.Problem() {
		return grid.Grid{}, fmt.Errorf("found a result for the problem %s, expected one for %q", s.value.Describe(), inst.Problem())
	}
	schedules := slices.DeleteFunc(doc.tables, func(g grid.Grid) bool { return grid.Key(g.Name) != scheduleTable })
	switch status, hasStatus := doc.setting("status"); {
	case len(schedules) == 1:
		return schedules[0], nil
	case len(schedules) > 1:
		return grid.Grid{}, errors.New(`found the key "schedule" twice, expected it once`)
	case isFront:
		return grid.Grid{}, errors.New(`found a front, expected one result: copy a point of "front" to a file of its own`)
	case hasStatus:
		return grid.Grid{}, fmt.Errorf(`found a result with the status %s and no list "schedule"`, status.value.Describe())
	}
	return grid.Grid{}, errors.New(`found no list "schedule", expected a result such as milp solve writes`)
}

// restoreNames undoes what a spreadsheet does to names, such as 7 for 007,
// where the instance leaves no doubt.
func restoreNames(schedule problems.Schedule, columns []schema.Field, inst problems.Instance) {
	for _, column := range columns {
		if column.Kind != schema.Text {
			continue
		}
		known, originals := namesIn(inst, column.Name), map[string][]string{}
		for name := range known {
			originals[looseName(name)] = append(originals[looseName(name)], name)
		}
		for _, task := range reflect.ValueOf(schedule).Seq2() {
			if name := cellOf(column, task).Text; !known[name] && len(originals[looseName(name)]) == 1 {
				_ = column.Set(task, originals[looseName(name)][0]) // Any text suits a name.
			}
		}
	}
}

func looseName(name string) string {
	name = grid.Cell{Text: name}.String()
	if number, ok := numeral.Plain(numeral.Digits(name)); ok {
		return numeral.Format(number)
	}
	return name
}

// namesIn collects the values of every column of that name.
func namesIn(inst problems.Instance, column string) map[string]bool {
	names := map[string]bool{}
	for _, table := range schema.Of(inst).Tables {
		if field, ok := schema.Find(table.Columns, column); ok {
			for _, row := range table.Rows(inst).Seq2() {
				names[cellOf(field, row).Text] = true
			}
		}
	}
	return names
}
