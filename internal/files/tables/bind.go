package tables

import (
	"reflect"
	"slices"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// maxFaults ends the reading of a table that is wrong throughout.
const maxFaults = 10_000

// binder fills an instance from a document.
type binder struct {
	*reader
	doc    *document
	inst   problems.Instance
	schema schema.Schema
	// layouts and settings remember where each part came from, by its name in the schema.
	layouts  map[string]*layout
	settings map[string]setting
	mappings []*mapping
	evidence numeral.Evidence
	faults   problems.Faults
	// measured are the columns that may have units, and timeUnit the one that times are converted to.
	measured []*measured
	timeUnit unit.Unit
	// titleUnit is the first unit of time that a title mentions.
	titleUnit unit.Unit
	// priceSheet is the instance's table of prices, if it goes by the clock.
	priceSheet *grid.Grid
	// dateOrder is that of the instance's own dates.
	dateOrder walltime.Order
	// ownStart is the moment from which the file's numbers count. It is 0 unless a tariff has moved the start.
	ownStart float64
}

func (r *reader) bind(doc *document, inst problems.Instance) (*binder, error) {
	b := &binder{reader: r, doc: doc, inst: inst, schema: schema.Of(inst)}
	b.layouts, b.settings = map[string]*layout{}, map[string]setting{}
	b.readMappings()
	if len(b.faults) > 0 {
		return nil, b.faults
	}
	for _, g := range doc.tables {
		b.placeTable(g)
	}
	b.checkMappings()
	for _, s := range doc.settings {
		b.placeSetting(s)
	}
	b.decideDateOrder()
	if len(b.faults) > 0 {
		return nil, b.faults
	}
	b.adoptZone()
	for _, field := range b.schema.Settings {
		if s, ok := b.settings[field.Name]; ok && !isMoment(field) {
			b.fillSetting(field, s)
		}
	}
	settled := len(b.faults) == 0
	if settled {
		for _, column := range b.momentColumns() {
			b.dropPlaceholders(column)
			b.restoreDates(column)
			b.doubtNumbers(column)
		}
		b.chooseTimeUnit()
	}
	for _, table := range b.schema.Tables {
		if l, ok := b.layouts[table.Name]; ok && !hasMoments(table) {
			b.fillTable(table, l)
		}
	}
	if len(b.faults) == 0 {
		if err := b.applyTariff(); err != nil {
			return nil, err
		}
	}
	// After a fault the start may be missing, and every clock time would be one more.
	if _, dated := timelineOf(inst); len(b.faults) == 0 || settled && (dated || b.Tariff.File == "") {
		b.fillMoments()
	}
	return b, b.faults.Err()
}

func (b *binder) refuse(place problems.Fault, message string) {
	place.Message = message
	b.faults = append(b.faults, place)
}

func (b *binder) tableNames() (names []string) {
	for _, table := range b.schema.Tables {
		names = append(names, table.Name)
	}
	return names
}

// unknownName suggests among all that a file may have at its top level.
func (b *binder) unknownName(what, name string) error {
	names := append([]string{formatSetting, problemSetting}, schema.Names(b.schema.Settings)...)
	if b.doc.strict {
		names = append(names, b.tableNames()...)
	}
	return schema.Unknown(what, name, names)
}

func (b *binder) placeTable(g grid.Grid) {
	i := slices.IndexFunc(b.schema.Tables, func(t schema.Table) bool {
		return grid.Key(g.Name) == grid.Key(t.Name) || !b.doc.strict && namesTable(g.Name, t.Name)
	})
	mapped := i >= 0 && !b.doc.strict && b.applyMappings(g, b.schema.Tables[i])
	switch field := fieldCalled(b.schema.Settings, g.Name); {
	case i < 0 && b.doc.strict && field >= 0:
		b.refuse(problems.Fault{File: g.File, Column: g.Name}, "found a list, expected "+b.schema.Settings[field].Expected())
	case i < 0 && b.doc.strict:
		b.refuse(problems.Fault{File: g.File}, b.unknownName("key", g.Name).Error())
	case i < 0:
		b.warnOfTable(g)
	case b.layouts[b.schema.Tables[i].Name] != nil:
		b.refuse(problems.Fault{File: g.File, Table: g.Name}, "found the table twice, expected it once")
	case !b.doc.strict && goesByClock(g, b.schema.Tables[i]):
		b.priceSheet = &g
	default:
		g.Name = b.schema.Tables[i].Name
		if !b.doc.strict && isMatrix(g, b.schema.Tables[i]) {
			g = b.unpivot(g)
		}
		l := newLayout(g, b.schema.Tables[i].Columns, b.doc.strict)
		l.mapped = mapped
		b.placeColumns(l)
	}
}

func (b *binder) placeColumns(l *layout) {
	b.layouts[l.Name] = l
	if table, _ := b.schema.Table(l.Name); table.Carries || !l.strict {
		l.takeMarked()
	}
	faults := l.headerFaults()
	if len(faults) == 0 && !l.strict {
		b.findUnits(l)
		b.warnOfIgnored(l)
		if l.has(unitTimeColumn) {
			b.readSteps(l)
		}
	}
	if l.outlined && len(faults) == 0 {
		b.note(l.File, "table %s: each row without a %s belongs to the %[2]s named above it",
			l.Name, l.fields[jobField].Name)
	}
	b.faults = append(b.faults, faults...)
	l.weigh(&b.evidence)
}

func (l *layout) weigh(evidence *numeral.Evidence) {
	for i, field := range l.fields {
		if field.Kind == schema.Number || field.Kind == schema.Integer {
			for _, column := range l.places[i] {
				grid.Weigh(evidence, l.body, column)
			}
		}
	}
}

func (b *binder) placeSetting(s setting) {
	name := grid.Key(s.name)
	if index := fieldCalled(b.schema.Settings, s.name); index >= 0 {
		name = b.schema.Settings[index].Name
		if b.schema.Settings[index].Kind == schema.Number && s.line > 0 && s.value.Kind == grid.Typed {
			b.evidence.Add(s.value.String())
		}
	} else if slices.ContainsFunc(b.tableNames(), s.is) {
		if !s.value.Empty() {
			b.refuse(problems.Fault{File: s.file, Table: s.name}, "found "+s.value.Describe()+", expected a list of rows")
		}
		return
	} else if s.is(unitSetting) && b.statesTimeUnit() {
		name = unitSetting
	} else if name != formatSetting && name != problemSetting {
		b.refuse(problems.Fault{File: s.file, Row: s.line}, b.unknownName("setting", s.name).Error())
		return
	}
	if _, repeated := b.settings[name]; repeated {
		b.faults = append(b.faults, s.fault("found the setting twice, expected it once"))
	}
	b.settings[name] = s
}

func (b *binder) notationOf(s setting) grid.Notation {
	if s.line == 0 && s.value.Kind == grid.Typed {
		// A flag owes nothing to the file's notation.
		return grid.Notation{PlainFirst: true}
	}
	var own numeral.Evidence
	own.Add(s.value.String())
	return b.notation(&own, s.delimiter)
}

func (b *binder) fillSetting(field schema.Field, s setting) {
	value := s.value
	var err error
	if _, clocked := b.inst.(problems.Clocked); clocked && field.Name == startSetting && !value.Empty() {
		value, err = b.readStart(s)
	}
	if err == nil {
		err = store(field, reflect.ValueOf(b.inst).Elem(), value, b.notationOf(s))
	}
	if err != nil {
		b.faults = append(b.faults, s.fault("%v", err))
	}
}

// notation lets the other files of a folder speak for one whose own numbers
// show no decimal mark.
func (b *binder) notation(own *numeral.Evidence, delimiter rune) grid.Notation {
	if own.Mark() == numeral.Unknown && !own.Mixed() && (delimiter != ',' || b.evidence.Mark() == numeral.Point) {
		own = &b.evidence
	}
	return grid.NotationOf(b.mark, own, delimiter)
}

func (b *binder) fillTable(table schema.Table, l *layout) {
	if len(l.body) == 0 {
		return
	}
	var own numeral.Evidence
	l.weigh(&own)
	notation := b.notation(&own, l.Delimiter)
	if l.Delimiter == '\t' && notation.Mark == numeral.Unknown && notation.PlainFirst && own.Doubtful() {
		b.warn(l.File,
			"reading the point in numbers such as 1.234 as a decimal mark; if it separates thousands, use --decimal comma")
	}
	earlier := len(b.faults)
	for _, m := range b.measured {
		if m.layout == l {
			b.doubtUnits(m)
			b.convert(m, notation)
		}
	}
	for _, column := range l.momentColumns() {
		b.convertMoments(column, notation)
	}
	if len(b.faults) > earlier {
		return
	}
	rows := table.Rows(b.inst)
	rows.Set(reflect.MakeSlice(rows.Type(), len(l.body), len(l.body)))
	b.faults = append(b.faults, l.fill(rows, notation)...)
}

// fill stores the body in a slice of as many structs.
func (l *layout) fill(rows reflect.Value, notation grid.Notation) (faults problems.Faults) {
	for i, row := range l.body {
		if l.overflows(row) {
			faults = append(faults, l.overflowFault(row))
		}
		target := rows.Index(i)
		for j, field := range l.fields {
			if err := store(field, target, l.cell(row, j), notation); err != nil {
				faults = append(faults, l.fault(row, field.Name, "%v", err))
			}
		}
		if len(faults) >= maxFaults {
			break
		}
	}
	return faults
}

// locate moves the faults that Validate found to the places that the user sees.
func (b *binder) locate(faults problems.Faults) problems.Faults {
	line, _ := timelineOf(b.inst)
	for i := range faults {
		fault := &faults[i]
		fault.File = b.doc.file
		if fault.Table == tariffTable && b.layouts[tariffTable] == nil {
			fault.Message += "; or take the prices from a file with --tariff"
		}
		if s, ok := b.settings[fault.Column]; ok && fault.Table == "" {
			fault.File, fault.Row = s.file, s.line
		} else if l, ok := b.layouts[fault.Table]; ok {
			fault.File = l.File
			if 0 < fault.Row && fault.Row <= len(l.body) {
				row := l.body[fault.Row-1]
				fault.Row, fault.Item = row.Line, line.byTheClock(fault.Item, l, row)
			}
		}
	}
	return faults
}
