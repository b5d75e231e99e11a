package tables

import (
	"cmp"
	"reflect"
	"slices"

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
	// Where a problem can fix work, a task needs no more than a fixed row does, and its end.
	fixed, fixes := schema.Of(inst).Table("fixed")
	var columns []schema.Field
	for _, name := range entry.Columns {
		field, _ := schema.Find(schema.Of(problems.Task{}).Settings, name)
		// A missing time or position is never 0. A missing name means the default.
		field.Required = field.Required || field.Kind != schema.Text
		if own, _ := schema.Find(fixed.Columns, name); fixes && !own.Required && name != "end" {
			field.Required = false
		}
		field.Key = name == "job" || name == "machine"
		columns = append(columns, field)
	}
	return columns, nil
}

// LoadedSchedule is what a result or a spreadsheet holds.
type LoadedSchedule struct {
	Schedule problems.Schedule
	// FileRows has the number under which a spreadsheet shows each row.
	FileRows []int
	// Claims are what else the file says, as a JSON object.
	Claims []byte
	// Replan is what a spreadsheet's columns say of a replanning, or nil.
	Replan *problems.Replan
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
	loaded, err := r.bindSchedule(source.Grid, source.fromJSON, inst, columns)
	loaded.Claims, loaded.Source = source.claims, r.source
	return loaded, cmp.Or(err, r.warnings.Err())
}

func (r *reader) bindSchedule(
	g grid.Grid, fromJSON bool, inst problems.Instance, columns []schema.Field,
) (loaded LoadedSchedule, err error) {
	g.Name = scheduleTable
	fields := columns
	line, dated := timelineOf(inst)
	if dated {
		fields = withClockColumns(columns)
	}
	l := newLayout(g, fields, fromJSON)
	l.keepOwnColumns(inst, len(columns))
	if faults := l.headerFaults(); len(faults) > 0 && !fromJSON {
		return loaded, faults
	}
	rows := l.body
	var evidence numeral.Evidence
	l.weigh(&evidence)
	notation := grid.NotationOf(r.mark, &evidence, g.Delimiter)
	var written [][]float64
	if len(l.fields) > len(columns) {
		written = asWritten(l)
		if err := r.mergeClockTimes(l, line, notation); err != nil {
			return loaded, err
		}
	}
	l.fields = columns
	schedule := make(problems.Schedule, len(l.body))
	if faults := l.fill(reflect.ValueOf(schedule), notation); len(faults) > 0 {
		return loaded, faults
	}
	if step := slices.Index(schema.Names(columns), stepColumn); step >= 0 {
		for i, row := range l.body {
			if l.cell(row, step).Empty() {
				schedule[i].Step = 1
			}
		}
	}
	restoreNames(schedule, columns, inst)
	if count := moveSetups(inst, schedule, written); count > 0 {
		r.note(g.File, "setups moved along with the edited times: %d", count)
	}
	for _, row := range l.body {
		loaded.FileRows = append(loaded.FileRows, row.Line)
	}
	loaded.Schedule = schedule
	loaded.Replan, err = r.replanIn(l, rows, inst, schedule)
	return loaded, err
}

// keepOwnColumns passes over what only looks like a column of the schedule: a carried one such as Start after the
// plan's own, and in JSON, which has one key for each time, whatever follows the first fields.
func (l *layout) keepOwnColumns(inst problems.Instance, first int) {
	for _, c := range problems.SourceOf(inst).Carried {
		if field, _ := fieldNamed(l.fields, c.Header); field >= 0 && len(l.places[field]) > 1 {
			l.places[field] = l.places[field][:1]
		}
	}
	if l.strict {
		clear(l.places[first:])
	}
}

// restoreNames undoes what a spreadsheet does to names, such as 7 for 007,
// where the instance leaves no doubt.
func restoreNames(schedule problems.Schedule, columns []schema.Field, inst problems.Instance) {
	for _, column := range columns {
		if column.Kind != schema.Text {
			continue
		}
		originals := map[string][]string{}
		names := schema.NamesIn(inst, column.Name)
		if column.Name == "machine" || column.Name == "worker" {
			names = append(names, schema.NamesIn(inst, "member")...)
		}
		for _, name := range names {
			if loose := looseName(name); !slices.Contains(originals[loose], name) {
				originals[loose] = append(originals[loose], name)
			}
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
