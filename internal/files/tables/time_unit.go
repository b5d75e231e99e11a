package tables

import (
	"regexp"
	"slices"

	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
)

// unitSetting names the unit of an instance's times. A problem that lacks it
// takes it all the same where its tables state units, as the unit to convert to.
const unitSetting = "time_unit"

const unitAdvice = "state the unit in the header, or use --set " + unitSetting + "=minute or hour"

// unitInTitle finds a word that may be a unit, but not the "week" of "Orders in week 12".
var unitInTitle = regexp.MustCompile(`(?i)(?:\bin +|[(\[:] *)(\pL{3,})\.? *(?:$|[)\],;])`)

// statesTimeUnit reports whether any column depends on the unit of time.
func (b *binder) statesTimeUnit() bool {
	return slices.ContainsFunc(b.measured, func(m *measured) bool {
		return len(m.stated) > 0 && (m.measure() == unit.Time || m.measure() == unit.PerTime)
	})
}

// chooseTimeUnit settles the unit of the instance's times: the setting's, else
// the setting's default, else that of the operations, else the only one stated.
func (b *binder) chooseTimeUnit() {
	if s := b.settings[unitSetting]; !s.value.Empty() {
		b.timeUnit, _ = unit.Parse(s.value.String())
		if b.timeUnit.Measure != unit.Time {
			b.faults = append(b.faults, s.fault("found %s, expected a unit of time such as minute", s.value.Describe()))
		}
		return
	}
	var stating []*measured
	for _, m := range b.measured {
		if m.measure() == unit.Time && len(m.stated) > 0 {
			stating = append(stating, m)
		}
	}
	setting, _ := schema.Find(b.schema.Settings, unitSetting)
	b.timeUnit, _ = unit.Parse(setting.Default)
	if !slices.ContainsFunc(stating, (*measured).isProcessingTime) {
		b.doubtTitle()
	}
	if len(stating) == 0 {
		return
	}
	main := stating[max(0, slices.IndexFunc(stating, (*measured).isProcessingTime))]
	if b.timeUnit.Name == "" {
		b.timeUnit = main.stated[0]
		b.note(main.File, "times are in %s, as in %s, and any cost or rate without a unit is %s",
			b.timeUnit.Name, main, b.timeUnit.Inverse().Name)
	}
	mixed := slices.ContainsFunc(stating, func(m *measured) bool { return len(m.stated) > 1 || !m.states(b.timeUnit) })
	for _, m := range b.measured {
		agreed := setting.Default != "" && !mixed && len(m.stated) == 0
		if m.measure() == unit.Time && !agreed && m.hasBareNumbers() {
			b.doubtBareTimes(m, main, mixed)
		}
	}
}

// doubtTitle warns of a title such as "Times in minutes" above times that count as another unit.
func (b *binder) doubtTitle() {
	l := b.layouts[operationsTable]
	if l == nil || b.timeUnit.Name == "" {
		return
	}
	for _, row := range l.Rows {
		if row.Line >= l.header.Line {
			return
		}
		for _, cell := range row.Cells {
			for _, match := range unitInTitle.FindAllStringSubmatch(cell.Text, -1) {
				if u, _ := unit.Parse(match[1]); u.Measure == unit.Time && u.Name != b.timeUnit.Name {
					b.warn(l.File, "row %d mentions %s, but the times count as %s; %s",
						row.Line, u.Name, b.timeUnit.Name, unitAdvice)
					return
				}
			}
		}
	}
}

// isProcessingTime holds for the times that every instance has.
func (m *measured) isProcessingTime() bool {
	name := m.fields[m.field].Name
	return m.Name == operationsTable && (name == "time" || name == "time_min")
}

// doubtBareTimes deals with times that state no unit, where others do and no setting names one.
func (b *binder) doubtBareTimes(m, main *measured, mixed bool) {
	// With mixed units, only the processing times tell which is the shop's own.
	ambiguous := mixed && !main.isProcessingTime()
	if _, hasDefault := schema.Find(b.schema.Settings, unitSetting); hasDefault {
		// Beside processing times in minutes, a bare number is as likely minutes as the default.
		ambiguous = main.isProcessingTime() && m.layout == main.layout && !main.states(b.timeUnit)
	}
	if name := m.fields[m.field].Name; ambiguous {
		b.faults = append(b.faults, m.fault(m.header, name,
			"the unit of its bare numbers is ambiguous, since %s is in %s; %s", main, main.stated[0].Name, unitAdvice))
	} else {
		b.warn(m.File, "table %s: taking the bare numbers of %s for %s; %s", m.Name, name, b.timeUnit.Name, unitAdvice)
	}
}
