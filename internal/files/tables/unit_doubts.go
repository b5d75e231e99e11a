package tables

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
)

// unitInTitle finds a word that may be a unit, but not the "week" of "Orders in week 12".
var unitInTitle = regexp.MustCompile(
	`(?i)(?:\b(?:in|are|is) +|[(\[:=] *)(\pL{3,}|[km]?W|[^\s(\[]+/[km]Wh)\.? *(?:$|[)\],;.]|and\b)`)

// doubtUnits warns of a column whose numbers may not be in the unit that they are taken to have.
func (b *binder) doubtUnits(m *measured) {
	if len(m.stated) == 0 {
		b.doubtTitle(m)
	}
	if strings.Contains(m.label, ":") && m.heading.Measure == unit.Time {
		b.doubtClock(m)
	}
	// chooseTimeUnit deals with bare times.
	to := b.target(m)
	other := b.find(m.measure(), func(other *measured) bool { return other.statesOtherThan(to) })
	if m.measure() != unit.Time && to.Name != "" && other != nil && m.hasBareNumbers() {
		b.warnOf(m, "has numbers without a unit, which count as %s although %s has other units; %s",
			to.Name, other, headerAdvice)
	}
	if m.measure() == unit.PerTime && m.numerator() != "" {
		first := b.find(unit.PerTime, func(other *measured) bool { return other.numerator() != "" })
		if first.numerator() != m.numerator() {
			b.warnOf(m, "is in %.60q and %s in %.60q, but only the unit of time is converted", m.label, first, first.label)
		}
	}
}

// numerator is what a rate's header counts, such as the EUR of EUR/h. It is empty for 1/h.
func (m *measured) numerator() string {
	counted, _, isRatio := strings.Cut(strings.Replace(m.label, " per ", "/", 1), "/")
	if !isRatio {
		return ""
	}
	return strings.TrimPrefix(grid.Key(counted), "1")
}

// doubtTitle warns of a title such as "Times in minutes" above numbers that count as another unit.
// Where times have no unit, the titles must agree with each other.
func (b *binder) doubtTitle(m *measured) {
	for _, row := range m.titles {
		for _, cell := range row.Cells {
			for _, match := range unitInTitle.FindAllStringSubmatch(cell.Text, -1) {
				u, known := m.parse(match[1])
				if !known || u.Measure != m.measure() || m.measure() == unit.PerTime || !m.hasBareNumbers() {
					continue
				}
				if u.Measure == unit.Time {
					b.titleUnit = cmp.Or(b.titleUnit, u)
				}
				if to := cmp.Or(b.target(m), b.titleUnit); u.Name != to.Name {
					b.warnOf(m, "counts as %s, but row %d mentions %s; %s", to.Name, row.Line, u.Name, headerAdvice)
					return
				}
			}
		}
	}
}

// doubtClock warns of what a spreadsheet leaves under a header such as (h:mm) or (mm:ss): 1.30 or
// a fraction of a day, and 1:30 stored as an hour and a half.
func (b *binder) doubtClock(m *measured) {
	i := slices.IndexFunc(m.body, func(row grid.Row) bool {
		cell := m.cell(row, m.field)
		text := cell.String()
		wholeMinutes := strings.Count(text, ":") == 2 && strings.HasSuffix(text, ":00") && !strings.HasPrefix(text, "0:") &&
			!strings.HasPrefix(text, "00:")
		return cell.IsNumber() && strings.ContainsAny(text, ".,") || m.heading != unit.Hour && wholeMinutes
	})
	if i < 0 {
		return
	}
	cell, reading := m.cell(m.body[i], m.field), "hours, minutes and seconds"
	if cell.IsNumber() {
		reading = "a decimal number of " + m.heading.Name
	}
	b.warnOf(m, "is headed %q, but %s in row %d counts as %s", m.label, cell.String(), m.body[i].Line, reading)
}

// doubtFormats warns of the first cell whose format shows a unit that is not heeded.
func (b *binder) doubtFormats(m *measured) {
	for _, row := range m.body {
		shown := m.Suffixes[m.cell(row, m.field).Style]
		u, known := m.parse(shown)
		_, taken, _ := m.read(row, grid.Notation{PlainFirst: true})
		// A currency alone says nothing new of a rate, or of a price under EUR/MWh.
		currency := !strings.Contains(shown, "/") && (m.measure() == unit.PerTime || m.measure() == unit.Price && known)
		if shown != "" && !currency && (!known || u.Convert(1, taken) != 1 || u.Measure != taken.Measure) {
			b.warnOf(m, "is formatted as %.60q in row %d, which is ignored", shown, row.Line)
			return
		}
	}
}
