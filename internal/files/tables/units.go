package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
)

// unitColumn heads a column that gives, row by row, the unit of a column to its left.
const unitColumn = "unit"

// measured is a spreadsheet's column of times, powers, rates or prices.
type measured struct {
	*layout
	field int
	// label is what the header says beside the name, and heading the unit that this states, if any.
	label   string
	heading unit.Unit
	// beside is the column that has each row's unit, or -1.
	beside int
	// stated lists the units that the header and the cells state.
	stated []unit.Unit
	// faulty is set if a cell's unit cannot be read.
	faulty bool
	// pieces, unless 0, is how many pieces a unit_time is given for, and isRate says that it is pieces per time.
	pieces float64
	isRate bool
}

func (m *measured) measure() string { return m.fields[m.field].Measure() }

func (m *measured) name() string { return m.fields[m.field].Name }

func (m *measured) String() string { return m.Name + "." + m.name() }

// findUnits reads the units that a table states: in its header, in a row below
// the header, in a column of units, and in cells.
func (b *binder) findUnits(l *layout) {
	for field, places := range l.places {
		if len(places) != 1 || l.fields[field].Kind != schema.Number {
			continue
		}
		m := &measured{layout: l, field: field, beside: -1}
		if m.measure() == unit.Price && b.Tariff.PriceUnit != "" {
			continue // The flag outranks the table.
		}
		m.label = cmp.Or(l.labels[field], strings.Trim(l.unitsRow.At(places[0]).String(), "-–"), m.unitAbove())
		b.readHeading(m)
		if m.measure() == unit.Price && m.label != "" {
			b.source.Currency = tariff.CurrencyIn(m.label)
		}
		if m.measure() == "" {
			continue
		}
		m.claimUnitColumn(places[0] + 1)
		for _, row := range l.body {
			_, u, err := m.read(row, grid.Notation{PlainFirst: true})
			m.faulty = m.faulty || err != nil
			if u.Name != "" && !m.states(u) {
				m.stated = append(m.stated, u)
			}
		}
		if len(l.Suffixes) > 0 {
			b.doubtFormats(m)
		}
		b.measured = append(b.measured, m)
	}
}

// unitAbove is the cell over the header, if its row has only units: the Week of "Week, 12" is none.
func (m *measured) unitAbove() string {
	if len(m.titles) == 0 {
		return ""
	}
	row := m.titles[len(m.titles)-1]
	text := row.At(m.places[m.field][0]).String()
	isOther := func(cell grid.Cell) bool { return grid.Key(cell.Text) != "" && !isUnit(cell.String()) }
	if u, _ := m.parse(text); u.Measure != m.measure() || slices.ContainsFunc(row.Cells, isOther) {
		return ""
	}
	return text
}

// find gives the first column of a measure that has a property, or nil.
func (b *binder) find(measure string, has func(*measured) bool) *measured {
	for _, m := range b.measured {
		if m.measure() == measure && has(m) {
			return m
		}
	}
	return nil
}

// warnOf warns of a column, whose name begins the sentence.
func (b *binder) warnOf(m *measured, format string, args ...any) {
	b.warn(m.File, "table %s: %s %s", m.Name, m.name(), fmt.Sprintf(format, args...))
}

func (m *measured) statesOtherThan(u unit.Unit) bool {
	return slices.ContainsFunc(m.stated, func(other unit.Unit) bool { return other.Name != u.Name })
}

func (m *measured) states(u unit.Unit) bool {
	return slices.ContainsFunc(m.stated, func(other unit.Unit) bool { return other.Name == u.Name })
}

// parse reads a unit. Those of prices are the ones that price files have.
func (m *measured) parse(text string) (unit.Unit, bool) {
	if m.measure() != unit.Price {
		return unit.Parse(text)
	}
	if places, ok := tariff.PlacesOf(text); ok {
		return unit.OfPrice(text, places), true
	}
	return unit.Unit{}, false
}

// readHeading takes the unit from what the header says beside the column's name.
func (b *binder) readHeading(m *measured) {
	name, label := m.name(), b.readPieces(m)
	u, known := m.parse(label)
	within, isWithin := unit.Within(label, m.measure())
	switch {
	case label == "":
	case known && u.Measure == m.measure():
		m.heading = u
	case isMoment(m.fields[m.field]) && slices.ContainsFunc(m.body, m.hasClockTime):
		// The label is a zone, or says how dates are written.
	case known && (m.measure() == unit.Time || m.measure() == unit.Power) && !isWithin:
		b.faults = append(b.faults, m.fault(m.header, name, "found the unit %q, expected a unit of %s", label, m.measure()))
	case isWithin:
		m.heading = within
		b.warn(m.File, "table %s: taking the unit %.60q of %s for %s", m.Name, label, name, within.Name)
	default:
		b.warn(m.File, "table %s: the unit %.60q of %s is not known, so it is not converted", m.Name, label, name)
	}
}

// claimUnitColumn takes the next column for the rows' units, if its header says so.
func (m *measured) claimUnitColumn(column int) {
	prefix, isUnit := strings.CutSuffix(strings.TrimSuffix(grid.Key(m.header.At(column).Text), "s"), unitColumn)
	isUnit = isUnit && strings.Contains(grid.Key(m.name()), prefix)
	fits := func(row grid.Row) bool {
		u, _ := m.parse(row.At(column).Text)
		return u.Measure == m.measure()
	}
	if (isUnit || prefix == "uom") && slices.ContainsFunc(m.body, fits) || m.holdsUnits(column, m.measure()) {
		m.beside = column
		m.unknown = slices.DeleteFunc(m.unknown, func(other int) bool { return other == column })
	}
}

// unitWords are in the headers of columns of units, such as "Setup Time Unit of Meas. Code".
var unitWords = strings.Fields("unit units uom uo um einheit zeiteinheit")

// holdsUnits reports whether an unknown column is one of units, by a word of its header and by its values.
func (l *layout) holdsUnits(column int, measure string) bool {
	isUnitWord := func(word string) bool { return slices.Contains(unitWords, word) }
	return slices.Contains(l.unknown, column) && slices.ContainsFunc(wordsOf(l.headerOf(column)), isUnitWord) &&
		mostly(l.belowHeader(), column, func(cell grid.Cell) bool {
			u, _ := unit.Parse(cell.Text)
			return u.Measure == measure
		})
}

// read gives a row's number and its unit. The unit is none for a bare number
// and for a cell that holds no amount at all.
func (m *measured) read(row grid.Row, notation grid.Notation) (float64, unit.Unit, error) {
	if m.hasClockTime(row) {
		return 0, unit.Unit{}, nil
	}
	cell, u := m.cell(row, m.field), m.heading
	number := func(cell grid.Cell) (float64, error) { return notation.Read(cell, m.fields[m.field].Expected) }
	if own := row.At(m.beside); !own.Empty() && !cell.Empty() {
		u, _ = m.parse(own.Text)
		if u.Measure != m.measure() {
			return 0, unit.Unit{}, fmt.Errorf("found the unit %s, expected a unit of %s", own.Describe(), m.measure())
		}
	}
	if u.Name == "" {
		u = m.formatted(cell)
	}
	if hasOwnUnit(cell) {
		value, own, err := unit.Read(cell.String(), u, func(text string) (float64, error) {
			return number(grid.Cell{Text: text})
		})
		if errors.Is(err, unit.ErrNoAmount) || err == nil && own.Measure != m.measure() {
			return 0, unit.Unit{}, nil
		} else if u.Name != "" && err == nil {
			return own.Convert(value, u) / max(1, m.pieces), u, nil
		}
		return value, own, err
	}
	if u.Name == "" || cell.Empty() {
		return 0, unit.Unit{}, nil
	}
	value, err := number(cell)
	if err == nil {
		value, err = m.forOnePiece(value)
	}
	return value, u, err
}

func (m *measured) hasClockTime(row grid.Row) bool {
	return isMoment(m.fields[m.field]) && isClockTime(m.stamp(m.cell(row, m.field)))
}

// formatted is the unit that a cell's format shows, if it is one of what the column measures.
func (m *measured) formatted(cell grid.Cell) unit.Unit {
	if cell.Style != 0 {
		if u, _ := m.parse(m.Suffixes[cell.Style]); u.Measure == m.measure() {
			return u
		}
	}
	return unit.Unit{}
}

// headByFormats adds to a price file's header the unit that only the format of the numbers below it shows.
func headByFormats(g grid.Grid) {
	for i := 1; i < min(len(g.Rows), maxTitleRows); i++ {
		for column, cell := range g.Rows[i].Cells {
			shown, header := g.Suffixes[cell.Style], g.Rows[i-1].At(column)
			if shown == "" || header.Empty() || header.IsNumber() {
				continue
			}
			places, _ := tariff.PlacesOf(shown)
			_, isStated := tariff.PlacesOf(header.Text)
			if !isStated && (places != 0 || strings.Contains(shown, "/")) {
				g.Rows[i-1].Cells[column].Text += " (" + shown + ")"
			}
		}
	}
}

// hasOwnUnit is a quick test that passes every cell such as 1:30 or 90 min, and few numbers.
func hasOwnUnit(cell grid.Cell) bool {
	return cell.Kind != grid.Number && cell.Kind != grid.Invalid &&
		strings.ContainsFunc(cell.Text, func(r rune) bool { return r == ':' || unicode.IsLetter(r) }) && !cell.IsNumber()
}

// hasBareNumbers reports whether a number in the column depends on a unit that it does not state.
func (m *measured) hasBareNumbers() bool {
	return m.heading.Name == "" && slices.ContainsFunc(m.body, func(row grid.Row) bool {
		cell := m.cell(row, m.field)
		return cell.IsNumber() && strings.Trim(cell.String(), "0.,") != "" && row.At(m.beside).Empty() &&
			m.formatted(cell).Name == ""
	})
}

// target is the instance's unit for a column. Times and rates may have none.
func (b *binder) target(m *measured) unit.Unit {
	return map[string]unit.Unit{
		unit.Time: b.timeUnit, unit.PerTime: b.timeUnit.Inverse(), unit.Power: unit.Kilowatt, unit.Price: unit.PerKWh,
	}[m.measure()]
}

// convert rewrites the cells that have a unit as numbers in the instance's unit.
func (b *binder) convert(m *measured, notation grid.Notation) {
	to, name, column := b.target(m), m.name(), m.places[m.field][0]
	if len(m.stated) == 0 && !m.faulty {
		return
	} else if to.Name == "" && len(m.stated) > 0 {
		b.warnOf(m, "is %s, but no time has a unit, so it is not converted; --set %s=minute gives them one",
			m.stated[0].Name, unitSetting)
		return
	}
	example := ""
	for _, row := range m.body {
		value, u, err := m.read(row, notation)
		if err != nil && len(b.faults) < maxFaults {
			b.faults = append(b.faults, m.fault(row, name, "%v", err))
		}
		if err != nil || u.Name == "" {
			continue
		}
		value = u.Convert(value, to)
		if cell := row.Cells[column]; example == "" && value != 0 && (u.Name != to.Name || hasOwnUnit(cell)) {
			example = fmt.Sprintf("%.40s", cell.String())
			if example == "1" {
				example += " " + strings.TrimSuffix(u.Name, "s")
			} else if !hasOwnUnit(cell) {
				example += " " + u.Name
			}
			example += fmt.Sprintf(" in row %d is %.6g", row.Line, value)
		}
		row.Cells[column] = grid.Numeric(value)
	}
	if example != "" && !m.isRate && m.pieces == 0 {
		b.note(m.File, "table %s: converted %s to %s: %s", m.Name, name, to.Name, example)
	}
}
