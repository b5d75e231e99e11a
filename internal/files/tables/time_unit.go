package tables

import (
	"cmp"

	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/schema"
)

// unitSetting names the unit of an instance's times. A problem that lacks it
// takes it all the same where its tables state units, as the unit to convert to.
const unitSetting = "time_unit"

const (
	headerAdvice = "state the unit in the header"
	unitAdvice   = headerAdvice + ", or use --set " + unitSetting + "=minute or hour"
)

// statesTimeUnit reports whether any column depends on the unit of time.
func (b *binder) statesTimeUnit() bool {
	return b.find(unit.Time, (*measured).statesAny) != nil || b.find(unit.PerTime, (*measured).statesAny) != nil
}

func (m *measured) statesAny() bool { return len(m.stated) > 0 }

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
	setting, _ := schema.Find(b.schema.Settings, unitSetting)
	b.timeUnit, _ = unit.Parse(setting.Default)
	processing := b.find(unit.Time, func(m *measured) bool { return m.statesAny() && m.isProcessingTime() })
	main := cmp.Or(processing, b.find(unit.Time, (*measured).statesAny))
	if main == nil {
		// An export owes nothing to our default.
		bare := b.find(unit.Time, func(m *measured) bool { return m.mapped && m.hasBareNumbers() })
		if bare != nil && setting.Default != "" {
			b.warnOfBareTimes(bare)
		}
		return
	}
	if b.timeUnit.Name == "" {
		b.timeUnit = main.stated[0]
		b.note(main.File, "times are in %s, as in %s, and any cost or rate without a unit is %s",
			b.timeUnit.Name, main, b.timeUnit.Inverse().Name)
	}
	mixed := b.find(unit.Time, func(m *measured) bool { return m.statesOtherThan(b.timeUnit) }) != nil
	for _, m := range b.measured {
		agreed := setting.Default != "" && !mixed && len(m.stated) == 0
		if m.measure() == unit.Time && !agreed && m.hasBareNumbers() {
			b.doubtBareTimes(m, main, mixed)
		}
	}
}

// isProcessingTime holds for the times that every instance has.
func (m *measured) isProcessingTime() bool {
	return (m.Name == operationsTable || m.Name == routingsTable) &&
		(m.name() == timeColumn || m.name() == "time_min" || m.name() == unitTimeColumn)
}

// doubtBareTimes deals with times that state no unit, where others do and no setting names one.
func (b *binder) doubtBareTimes(m, main *measured, mixed bool) {
	// With mixed units, only the processing times tell which is the shop's own.
	ambiguous := mixed && !main.isProcessingTime()
	if _, hasDefault := schema.Find(b.schema.Settings, unitSetting); hasDefault {
		// Beside processing times in minutes, a bare number is as likely minutes as the default.
		ambiguous = main.isProcessingTime() && m.layout == main.layout && !main.states(b.timeUnit)
	}
	if ambiguous {
		b.faults = append(b.faults, m.fault(m.header, m.name(),
			"the unit of its bare numbers is ambiguous, since %s is in %s; %s", main, main.stated[0].Name, unitAdvice))
	} else {
		b.warnOfBareTimes(m)
	}
}

func (b *binder) warnOfBareTimes(m *measured) {
	b.warn(m.File, "table %s: taking the bare numbers of %s for %s; %s", m.Name, m.name(), b.timeUnit.Name, unitAdvice)
}
