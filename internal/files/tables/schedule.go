package tables

import (
	"cmp"
	"reflect"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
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

// LoadedSchedule is what a result or a spreadsheet holds.
type LoadedSchedule struct {
	Schedule problems.Schedule
	// Claims are what else the file says, as a JSON object.
	Claims []byte
	problems.Source
}

// LoadSchedule reads a schedule of an instance from a result or a spreadsheet.
func LoadSchedule(path string, inst problems.Instance, options Options) (LoadedSchedule, error) {
	r, errOptions := newReader(options)
	columns, errColumns := scheduleColumns(inst)
	if err := cmp.Or(errOptions, errColumns); err != nil {
		return LoadedSchedule{}, inFile(path, err)
	}
	source, err := r.openSchedule(path, inst, columns)
	if err != nil {
		return LoadedSchedule{}, err
	}
	schedule, err := r.bindSchedule(source.Grid, source.fromJSON, inst, columns)
	return LoadedSchedule{schedule, source.claims, r.source}, cmp.Or(err, r.warnings.Err())
}

func (r *reader) bindSchedule(
	g grid.Grid, fromJSON bool, inst problems.Instance, columns []schema.Field,
) (problems.Schedule, error) {
	g.Name = scheduleTable
	fields := columns
	line, dated := timelineOf(inst)
	if dated && !fromJSON {
		fields = withClockColumns(columns)
	}
	l := newLayout(g, fields, fromJSON)
	if faults := l.headerFaults(); len(faults) > 0 && !fromJSON {
		return nil, faults
	}
	var evidence numeral.Evidence
	l.weigh(&evidence)
	notation := grid.NotationOf(r.mark, &evidence, g.Delimiter)
	if len(l.fields) > len(columns) {
		if err := r.mergeClockTimes(l, line, notation); err != nil {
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

// restoreNames undoes what a spreadsheet does to names, such as 7 for 007,
// where the instance leaves no doubt.
func restoreNames(schedule problems.Schedule, columns []schema.Field, inst problems.Instance) {
	for _, column := range columns {
		if column.Kind != schema.Text {
			continue
		}
		originals := map[string][]string{}
		for _, name := range schema.NamesIn(inst, column.Name) {
			originals[looseName(name)] = append(originals[looseName(name)], name)
		}
		for _, task := range reflect.ValueOf(schedule).Seq2() {
			if name := cellOf(column, task).Text; name != "" && len(originals[looseName(name)]) == 1 {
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
