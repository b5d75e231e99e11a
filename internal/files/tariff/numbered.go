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

// numbers lists the different numbers of a column in order.
func (s *sheet) numbers(column int) (numbers []int) {
	for _, text := range s.values(column, mostPeriods) {
		if cell := readTime(text); cell.form.isNumber() {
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
	l.part = firstOf(filter(s.ofForm(number), func(i int) bool {
		return !l.uses(i) && periodWords.in(s.columns[i].name) && s.dividesHours(i)
	}))
	// Periods that are numbered through the whole day need no hour.
	if l.part >= 0 && s.columns[l.from].form == number && s.counts(l.part) {
		l.from, l.part = l.part, -1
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

// dividesHours tells a column of an hour's parts from one of a tariff's bands, which has one value for each hour.
func (s *sheet) dividesHours(column int) bool {
	parts := map[[2]string]grid.Cell{}
	return slices.ContainsFunc(s.body, func(row grid.Row) bool {
		hour := [2]string{s.layout.dateText(row), row.At(s.layout.from).String()}
		part, seen := parts[hour]
		parts[hour] = row.At(column)
		return seen && part != parts[hour] && hour[1] != ""
	})
}

// numbersPeriods reports whether the header calls the numbers periods rather than hours.
func (s *sheet) numbersPeriods() bool {
	name := s.columns[s.layout.from].name
	return s.layout.numbered > 0 && periodWords.in(name) && !startWords.in(name) && !endWords.in(name)
}

// placeNumbers dates the hours of days on which the clocks change. Some publishers number them by the clock, and skip
// or repeat a number, which needs nothing here. Others count from midnight, up to 23 or 25.
func (s *sheet) placeNumbers() error {
	entries := s.entries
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
		switch midnight, length := s.dayAround(e.from); {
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

// dayAround gives the start and the length of a stamp's day.
func (s *sheet) dayAround(stamp walltime.Stamp) (midnight time.Time, length time.Duration) {
	day, _ := dayOf(stamp).Wall(s.order)
	midnight = time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, s.zones.file)
	return midnight, midnight.AddDate(0, 0, 1).Sub(midnight)
}

func dayOf(stamp walltime.Stamp) walltime.Stamp { return walltime.Stamp{}.On(stamp) }
