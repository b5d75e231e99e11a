package tariff

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/walltime"
)

const (
	hoursOfShortDay, hoursOfLongDay = 23, 25
	// latestChange is the latest time of night at which a market's clocks go back.
	latestChange = 4 * time.Hour
)

// byHourPair fits whole hours below headers such as from and to.
func (s *sheet) byHourPair(l *layout, _ Request) bool {
	s.findDate(l)
	numbers := s.where(func(i int, c column) bool {
		return c.form == number && c.class != price && slices.Max(append(s.numbers(i), 0)) <= hoursOfLongDay
	})
	from := slices.IndexFunc(numbers, func(i int) bool { return !s.isEnd(i) && s.namesStart(i) })
	to := slices.IndexFunc(numbers, s.isEnd)
	if from < 0 || to < 0 {
		return false
	}
	l.from, l.to, l.numbered = numbers[from], numbers[to], time.Hour
	return true
}

func (s *sheet) namesStart(column int) bool {
	return startWords.in(s.columns[column].name) || s.columns[column].name == " hour "
}

// byNumbers fits hours or periods that are numbered through the day.
func (s *sheet) byNumbers(l *layout, _ Request) bool {
	l.numbered = time.Hour
	if columns := s.ofForm(dateAndNumber); len(columns) > 0 {
		l.from = columns[0]
		return true
	}
	s.findDate(l)
	if len(l.date) == 1 && !s.datesRepeat(l) {
		return false
	}
	first := func(keep func(int, column) bool) int {
		return append(s.where(func(i int, c column) bool {
			return c.form == number && c.class != price && !l.uses(i) && keep(i, c)
		}), -1)[0]
	}
	// Without a date, numbers below "hours" may be lengths.
	named := func(w words) func(int, column) bool {
		return func(i int, c column) bool { return w.in(c.name) && (l.date != nil || s.counts(i)) }
	}
	for _, test := range []func(int, column) bool{
		func(i int, c column) bool { return named(hourWords)(i, c) && !periodWords.in(c.name) },
		func(i int, c column) bool { return s.namesStart(i) || endWords.in(c.name) },
		named(periodWords),
		func(i int, c column) bool { return l.date != nil && c.class == unnamed && s.counts(i) },
	} {
		l.from = first(test)
		if l.from >= 0 {
			break
		}
	}
	if l.from < 0 {
		return false
	}
	l.part = first(func(i int, c column) bool { return periodWords.in(c.name) && len(s.numbers(i)) > 1 })
	if l.part >= 0 && s.counts(l.part) {
		l.from, l.part = l.part, -1
	}
	return true
}

// datesRepeat reports whether some day has several rows, or a row leaves its day to the one above.
func (s *sheet) datesRepeat(l *layout) bool {
	seen := map[grid.Cell]bool{}
	return slices.ContainsFunc(s.body, func(row grid.Row) bool {
		again := seen[row.At(l.date[0])]
		seen[row.At(l.date[0])] = true
		return again
	})
}

// numbers lists the different numbers of a column in order.
func (s *sheet) numbers(column int) (numbers []int) {
	for _, text := range s.values(column, mostPeriods) {
		if cell := readTime(text); cell.form == number || cell.form == dateAndNumber {
			numbers = append(numbers, cell.number)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// counts reports whether a column counts from 0 or 1 through a whole day.
func (s *sheet) counts(column int) bool {
	numbers := s.numbers(column)
	return len(numbers) >= hoursOfShortDay && numbers[0] <= 1 && numbers[len(numbers)-1] <= len(numbers)+1 &&
		periodOf(len(numbers)) > 0
}

// periodOf gives the length of the periods of which a day of 23 to 25 hours has so many, or 0.
func periodOf(count int) time.Duration {
	for _, length := range []time.Duration{time.Hour, 30 * time.Minute, 15 * time.Minute, 5 * time.Minute} {
		if (time.Duration(count)*length - walltime.Day).Abs() <= time.Hour {
			return length
		}
	}
	return 0
}

// measureNumbers finds the length of numbered periods, and of the parts of an hour.
func (s *sheet) measureNumbers() error {
	l := &s.layout
	if l.numbered == 0 || l.to >= 0 {
		return nil
	}
	numbers := s.numbers(l.from)
	if len(numbers) == 0 {
		return errNoTimes
	}
	if last := numbers[len(numbers)-1]; s.numbersPeriods() || last > hoursOfLongDay && s.counts(l.from) {
		l.numbered = cmp.Or(s.publisher.period, periodOf(last+1-min(1, numbers[0])))
		if l.numbered == 0 {
			return fmt.Errorf("column %s counts up to %d, which does not tell how long a period is; "+
				"expected a whole day of 24, 48, 96 or 288 periods", s.list(l.from), last)
		}
	}
	if l.part < 0 {
		return nil
	}
	l.parts = s.numbers(l.part)
	// Parts go by their number or their minute, and from 0 or from 1.
	n, last := len(l.parts), l.parts[len(l.parts)-1]
	if 60%n != 0 || len(numbers) < 2 || !slices.Contains([]int{n - 1, n, 60 - 60/n, 60}, last) {
		return fmt.Errorf("column %s holds %s, expected every part of an hour, such as 1 to 4",
			s.list(l.part), s.someValues(l.part))
	}
	return nil
}

// numbersPeriods reports whether the header calls the numbers periods rather than hours.
func (s *sheet) numbersPeriods() bool {
	name := s.columns[s.layout.from].name
	return s.layout.numbered > 0 && periodWords.in(name) && !startWords.in(name) && !endWords.in(name)
}

// placeNumbers dates the hours of days on which the clocks change. Some publishers number them by the clock, and skip
// or repeat a number, which needs nothing here. Others count from midnight, up to 23 or 25.
func (s *sheet) placeNumbers(entries []entry, order walltime.Order, zone *time.Location) error {
	// reach is the latest end of each day's priced periods.
	reach := map[walltime.Stamp]time.Duration{}
	endOf := func(e entry) time.Duration {
		if s.ends {
			return e.from.Clock
		}
		return e.from.Clock + s.layout.step()
	}
	for i := range entries {
		e := &entries[i]
		// An hour 25 that stands beside the repeated hour is that hour.
		if i > 0 && s.layout.part < 0 && endOf(*e) == walltime.Day+time.Hour && dayOf(entries[i-1].from) == dayOf(e.from) &&
			endOf(entries[i-1]) <= latestChange {
			e.from.Clock, e.repeated = entries[i-1].from.Clock, true
		}
		if e.priced {
			reach[dayOf(e.from)] = max(reach[dayOf(e.from)], endOf(*e))
		}
	}
	if last := entries[len(entries)-1]; !s.zones.known && reach[dayOf(last.from)] == walltime.Day-time.Hour {
		s.assume("the last day is taken to lack its last hour; if the clocks went forward, name their zone with --timezone")
	}
	fromZero := !s.ends && slices.ContainsFunc(entries, func(e entry) bool { return e.from.Clock == 0 })
	for i := range entries {
		e := &entries[i]
		day, _ := dayOf(e.from).Wall(order)
		midnight := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, zone)
		switch length := midnight.AddDate(0, 0, 1).Sub(midnight); {
		case length != walltime.Day && reach[dayOf(e.from)] == length:
			_, offset := midnight.Zone()
			e.from.Zone = time.FixedZone("", offset)
		case e.priced && e.from.Clock > walltime.Day, e.priced && e.from.Clock == walltime.Day && fromZero:
			return fmt.Errorf("row %d: found %s in column %s, but that day has only %v hours; "+
				"if the clocks changed then, name their zone with --timezone",
				e.row.Line, e.row.At(s.layout.from).Describe(), s.list(s.layout.from), length.Hours())
		}
	}
	return nil
}

func dayOf(stamp walltime.Stamp) walltime.Stamp { return walltime.Stamp{}.On(stamp) }
