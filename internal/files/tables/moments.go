package tables

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// An instance holds each moment as a number of time units after its start. Files may hold clock times instead.

const longDate = "2 January 2006"

func isMoment(field schema.Field) bool { return field.Unit == schema.Moment }

func hasMoments(table schema.Table) bool { return slices.ContainsFunc(table.Columns, isMoment) }

// stampIn gives the zero Stamp for a cell that holds no date or time of day.
func stampIn(cell grid.Cell) walltime.Stamp {
	if cell.Kind == grid.Number || cell.Kind == grid.Invalid {
		return walltime.Stamp{}
	}
	stamp, ok := walltime.Parse(cell.String())
	if !ok {
		return walltime.Stamp{}
	}
	stamp.HasClock = stamp.HasClock && !cell.DayOnly
	return stamp
}

func isClockTime(stamp walltime.Stamp) bool { return stamp.HasDate || stamp.HasClock }

// stampMemory saves time, since an export repeats each due date for every step.
type stampMemory map[grid.Cell]walltime.Stamp

// stamp is stampIn with a memory.
func (l *layout) stamp(cell grid.Cell) walltime.Stamp {
	stamp, known := l.stamps[cell]
	if !known {
		stamp = stampIn(cell)
		l.stamps[cell] = stamp
	}
	return stamp
}

// momentColumn is a grid's column that holds a field of moments.
type momentColumn struct {
	*layout
	field, column int
}

func (l *layout) momentColumns() (columns []momentColumn) {
	for field, places := range l.places {
		for _, column := range places {
			if isMoment(l.fields[field]) {
				columns = append(columns, momentColumn{l, field, column})
			}
		}
	}
	return columns
}

func (b *binder) momentColumns() (columns []momentColumn) {
	for _, table := range b.schema.Tables {
		if l, ok := b.layouts[table.Name]; ok {
			columns = append(columns, l.momentColumns()...)
		}
	}
	return columns
}

// decideDateOrder lets all of an instance's dates settle together whether the day or the month comes first.
func (b *binder) decideDateOrder() {
	b.dateOrder = b.order
	if !slices.ContainsFunc(b.schema.Tables, hasMoments) {
		return
	}
	stamps := []walltime.Stamp{stampIn(grid.Literal(b.Tariff.From))}
	for _, field := range b.schema.Settings {
		if isMoment(field) || field.Name == startSetting {
			stamps = append(stamps, stampIn(b.settings[field.Name].value))
		}
	}
	for _, c := range b.momentColumns() {
		for _, row := range c.body {
			if cell := row.At(c.column); !noDate.MatchString(cell.String()) {
				stamps = append(stamps, c.stamp(cell))
			}
		}
	}
	var err error
	b.dateOrder, err = walltime.Decide(b.order, stamps)
	if err != nil {
		b.refuse(problems.Fault{File: b.doc.file}, err.Error())
	} else if i := slices.IndexFunc(stamps, walltime.Stamp.ReadsTwoWays); i >= 0 && b.order == walltime.Undecided {
		taken, _ := stamps[i].Wall(b.dateOrder)
		other, _ := stamps[i].Wall(walltime.DayFirst + walltime.MonthFirst - b.dateOrder)
		b.note(b.doc.file, "going by the other dates, one is read as %s and not %s; --date-order overrules this",
			taken.Format(longDate), other.Format(longDate))
	}
}

// fillMoments fills the settings and tables that have moments. It comes last, since a tariff may set the start.
func (b *binder) fillMoments() {
	line, dated := timelineOf(b.inst)
	if own := b.settings[startSetting]; dated && !own.value.Empty() && slices.ContainsFunc(b.schema.Tables, hasMoments) {
		if start, err := walltime.Moment(own.startText(), b.dateOrder, line.start.Location()); err == nil {
			b.ownStart = line.number(start.Round(time.Millisecond))
		}
	}
	if b.ownStart != 0 {
		b.note(b.doc.file, "the plan now starts at %s; every date and other moment stays at its clock time",
			line.start.Format(walltime.Minutes))
	}
	for _, field := range b.schema.Settings {
		if s := b.settings[field.Name]; isMoment(field) && !s.value.Empty() {
			b.fillMomentSetting(field, s, line)
		}
	}
	for _, table := range b.schema.Tables {
		if l, ok := b.layouts[table.Name]; ok && hasMoments(table) {
			b.fillTable(table, l)
		}
	}
}

func (b *binder) fillMomentSetting(field schema.Field, s setting, line timeline) {
	var number float64
	var err error
	if date, isDate := line.dateIn(s.value); isDate && s.line > 0 && !b.doc.strict {
		b.warn(s.file, "settings: taking the number %s of %s for the date %s", s.value.String(), field.Name, textIn(date))
		s.value = date
	}
	if stamp := stampIn(s.value); isClockTime(stamp) {
		number, _, err = line.moment(s.value, stamp, b.dateOrder, field.DayEnd)
	} else {
		number, err = line.length(s.value, b.notationOf(s), field.Expected)
		number += b.ownStart
	}
	switch early := field.Min != nil && number < *field.Min; {
	case err != nil:
	case early && number >= *field.Min+b.ownStart:
		// A flag has put the start after it.
		number = *field.Min
	case early && isClockTime(stampIn(s.value)):
		err = fmt.Errorf("found %s, expected no moment before the start, %s",
			s.value.Describe(), line.start.Format(walltime.Minutes))
	}
	if err == nil {
		err = store(field, reflect.ValueOf(b.inst).Elem(), grid.Numeric(number), grid.Notation{})
	}
	if err != nil {
		b.faults = append(b.faults, s.fault("%v", err))
	}
}

// convertMoments rewrites a column's cells as numbers of time units after the start.
func (b *binder) convertMoments(c momentColumn, notation grid.Notation) {
	line, _ := timelineOf(b.inst)
	field := c.fields[c.field]
	// A header may name the zone, as in "due (UTC)".
	var zone *time.Location
	if label := c.labels[c.field]; label != "" {
		zone, _ = walltime.LoadZone(label)
	}
	b.noteWholeDays(c)
	for _, row := range c.body {
		cell := row.At(c.column)
		stamp := c.stamp(cell)
		if !isClockTime(stamp) {
			if b.ownStart != 0 {
				b.moveNumber(row, c.column, notation)
			}
			continue
		}
		stamp.Zone = cmp.Or(stamp.Zone, zone)
		number, twice, err := line.moment(cell, stamp, b.dateOrder, field.DayEnd)
		if err != nil {
			b.faults = append(b.faults, c.fault(row, field.Name, "%v", err))
		}
		if errors.Is(err, errNoStart) || len(b.faults) >= maxFaults {
			return
		}
		if twice {
			b.warn(c.File, "table %s: the clocks show %s twice, and %s in row %d is taken for the first; an offset "+
				"such as +01:00 tells them apart", c.Name, cell.String(), field.Name, row.Line)
		}
		row.Cells[c.column] = grid.Numeric(number)
	}
}

// moveNumber counts a moment from the plan's start instead of the file's. Filling refuses a cell that is no number.
func (b *binder) moveNumber(row grid.Row, column int, notation grid.Notation) {
	if number, err := notation.Read(row.At(column), func() string { return "" }); err == nil {
		row.Cells[column] = grid.Numeric(number + b.ownStart)
	}
}

// noteWholeDays says what a date without a time is taken for, and points out a column that seems to mean whole days.
func (b *binder) noteWholeDays(c momentColumn) {
	field, midnights, others := c.fields[c.field], 0, 0
	for _, row := range c.body {
		switch stamp := c.stamp(row.At(c.column)); {
		case stamp.HasDate && !stamp.HasClock:
			date, _ := stamp.Wall(b.dateOrder)
			edge, clock := "beginning", "00:00"
			if field.DayEnd {
				edge, clock = "end", "24:00"
			}
			b.note(c.File, "table %s: in %s, a date without a time is taken for the %s of that day: row %d has %s, %s",
				c.Name, field.Name, edge, row.Line, date.Format(longDate), clock)
			return
		case stamp.HasDate && stamp.Clock == 0 && stamp.Zone == nil:
			midnights++
		case !row.At(c.column).Empty():
			others++
		}
	}
	if field.DayEnd && midnights > 1 && others == 0 {
		b.note(c.File, "table %s: every %s is at 00:00, when its day begins; to include the day, give the dates "+
			"without a time", c.Name, field.Name)
	}
}

// byTheClock rewrites the moments among a row's keys, which an item lists as numbers.
func (t timeline) byTheClock(item string, l *layout, row grid.Row) string {
	for i, field := range l.fields {
		text := l.cell(row, i).Text
		if number, ok := numeral.Plain(text); ok && field.Key && isMoment(field) && !t.start.IsZero() {
			item = strings.Replace(item, field.Name+" "+text, field.Name+" "+t.at(number).Format(walltime.Minutes), 1)
		}
	}
	return item
}

// momentCells rewrites a column as clock times, if it holds moments. Days' ends, if the column has nothing else,
// become the dates that they were most likely given as.
func (t timeline) momentCells(field schema.Field, rows []grid.Row, column int) {
	const midnight = " 00:00:00"
	if !isMoment(field) || t.start.IsZero() {
		return
	}
	wholeDays := field.DayEnd
	for _, row := range rows {
		if number, ok := numeral.Plain(row.Cells[column].Text); ok {
			cell := t.cell(number)
			wholeDays = wholeDays && cell.Kind == grid.Date && cell.Text[len(time.DateOnly):] == midnight
			row.Cells[column] = cell
		}
	}
	for _, row := range rows {
		if end, err := time.Parse(time.DateTime, row.Cells[column].Text); wholeDays && err == nil {
			row.Cells[column] = grid.Literal(end.Add(-walltime.Day).Format(time.DateOnly))
		}
	}
}
