package tariff

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/walltime"
)

// layout says which columns tell a row's period. An absent column is -1.
type layout struct {
	// date is a column of days, or the three of year, month and day. toDate is the day of the end.
	date   []int
	toDate int
	// from holds one end of the period, or both, or its number. to holds the other end.
	from, to int
	// part numbers the parts of the hour in from, and parts lists its values in order.
	part  int
	parts []int
	// numbered is the length of what from counts, or 0 if it holds times.
	numbered time.Duration
	// zones hold the zone of the start and that of the end, and repeated marks the second of autumn's two hours.
	zones    []int
	repeated int
}

func (l layout) uses(column int) bool {
	return slices.Contains(slices.Concat(l.date, l.zones, []int{l.toDate, l.from, l.to, l.part, l.repeated}), column)
}

// step is the length of a numbered period, or 0.
func (l layout) step() time.Duration { return l.numbered / time.Duration(max(1, len(l.parts))) }

// mostPeriods is more than the five-minute periods of a long day.
const mostPeriods = 400

// layouts are the ways to tell a period, in the order in which they are tried. Each reports whether the file has it.
var layouts = []func(*sheet, *layout, Request) bool{
	(*sheet).byMoments, (*sheet).byClocks, (*sheet).byHourPair, (*sheet).byHourRanges, (*sheet).byNumbers,
	(*sheet).byDays,
}

// findLayout decides which columns tell the time.
func (s *sheet) findLayout(r Request) error {
	for _, fits := range layouts {
		l := layout{toDate: -1, from: -1, to: -1, part: -1, repeated: columnNamed(s.header, s.publisher.repeated)}
		if fits(s, &l, r) {
			l.zones = s.zoneColumns(r)
			s.layout = l
			return s.measureNumbers()
		}
	}
	return errNoTimes
}

func (s *sheet) timeAt(row grid.Row, column int) timeCell {
	return s.columns[column].read(row.At(column).String())
}

// readerOf picks the way to read a column's times. Some spellings are times only by their header, or by the other rows.
func readerOf(c column, values []string) func(string) timeCell {
	// In "2025-07-14 06:00-07:00" an offset would stay much the same from row to row, and a period's end does not.
	const mostOffsets = 2
	ends := map[time.Duration]bool{}
	for _, text := range values {
		if cell := readClockRange(text); cell.form == moment {
			ends[cell.stamps[1].Clock] = true
		}
	}
	switch named := c.class == unnamed && slices.ContainsFunc(timeWords, func(w words) bool { return w.in(c.name) }); {
	case len(ends) > mostOffsets, len(ends) == len(values) && len(ends) > 1:
		return readClockRange
	case named && slices.Contains(values, "1200") && slices.Contains(values, "1300"):
		return readFourDigits
	case named && len(values) > 0 && readTime(values[0]).form == noTime:
		return readSerial
	}
	return readTime
}

// formOf gives the form of a column's first cell, as far as its other values bear it out.
func formOf(c column, firstText string, values []string) form {
	first := c.read(firstText)
	varies := func(text string) bool {
		cell := c.read(text)
		return cell.form == moment && (cell.stamps[0].Clock != first.stamps[0].Clock || len(cell.stamps) > 1)
	}
	switch {
	case first.form == noTime && len(values) > 1 && hourWords.in(c.name) && c.read(values[1]).form == number:
		// The first row is then refused by its number.
		return number
	case first.form != date && first.form != moment:
		return first.form
	case slices.ContainsFunc(values, varies):
		return moment
	}
	return date
}

// ofForm lists the columns of a form, less those that date the file itself if there are other times.
func (s *sheet) ofForm(f form) []int {
	others := slices.ContainsFunc(s.columns, func(c column) bool {
		return !madeWords.in(c.name) && (c.form > number || c.form == number && hourWords.in(c.name))
	})
	return s.where(func(_ int, c column) bool { return c.form == f && (!others || !madeWords.in(c.name)) })
}

func (s *sheet) isEnd(column int) bool {
	name := s.columns[column].name
	return (endWords.in(name) || toWords.in(name)) && !startWords.in(name)
}

// byMoments fits columns of dates with times. In a short file, the starts or the ends may all be at one time of day.
func (s *sheet) byMoments(l *layout, r Request) bool {
	columns := s.ofForm(moment)
	if len(columns) == 1 {
		columns = s.where(func(i int, c column) bool {
			return i == columns[0] || c.form == date && s.timeAt(s.body[0], i).form == moment &&
				(s.isEnd(i) || startWords.in(c.name))
		})
	}
	return s.pair(l, columns, r)
}

// byClocks fits times of day, with a date or as a daily pattern.
func (s *sheet) byClocks(l *layout, r Request) bool {
	s.findDate(l)
	return s.pair(l, s.ofForm(clock), r)
}

// byHourRanges fits cells such as 06 - 07.
func (s *sheet) byHourRanges(l *layout, r Request) bool {
	s.findDate(l)
	return s.pair(l, s.ofForm(hourRange), r)
}

// byDays fits periods that start at the same time every day.
func (s *sheet) byDays(l *layout, r Request) bool { return s.pair(l, s.ofForm(date), r) }

func (s *sheet) findDate(l *layout) {
	dates := s.ofForm(date)
	if len(dates) > 0 {
		start := max(0, slices.IndexFunc(dates, func(i int) bool { return !s.isEnd(i) }))
		l.date = dates[start : start+1]
		if end := slices.IndexFunc(dates, s.isEnd); end >= 0 && end != start {
			l.toDate = dates[end]
		}
		return
	}
	for _, part := range dateParts {
		l.date = append(l.date, columnNamed(s.header, part))
	}
	if slices.Contains(l.date, -1) {
		l.date = nil
	}
}

// pair picks the start and the end among columns of times, and reports whether there are any. Where a file gives each
// time twice, it takes the one with a zone, unless nothing tells the zone of the plan.
func (s *sheet) pair(l *layout, columns []int, r Request) bool {
	if len(columns) == 0 {
		return false
	}
	zoneOf := func(column int) string {
		zone, _ := walltime.ZoneIn(s.header.At(column).String(), true, r.ownZone())
		zone = cmp.Or(s.timeAt(s.body[0], column).stamps[0].Zone, zone)
		if zone == nil {
			return ""
		}
		return time.Time{}.In(zone).Format(time.RFC3339)
	}
	planned := cmp.Or(r.Zone, r.OwnZone) != nil || s.publisher.zone != ""
	merit := func(column int) (merit int) {
		if planned && zoneOf(column) != "" {
			merit++
		}
		if !s.isEnd(column) && (s.publisher.endsUpTo == 0 || startWords.in(s.columns[column].name)) {
			merit += 2
		}
		return merit
	}
	l.from = slices.MaxFunc(columns, func(a, b int) int { return cmp.Compare(merit(a), merit(b)) })
	others := slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return i == l.from })
	if s.isEnd(l.from) || len(s.timeAt(s.body[0], l.from).stamps) > 1 {
		return true
	}
	for _, isEnd := range []func(int) bool{
		func(i int) bool { return s.isEnd(i) && zoneOf(i) == zoneOf(l.from) },
		func(i int) bool { return s.isEnd(i) && (zoneOf(i) == "" || zoneOf(l.from) == "") },
		func(i int) bool { return i > l.from && s.follows(l.from, i) && zoneOf(i) == zoneOf(l.from) },
	} {
		if i := slices.IndexFunc(others, isEnd); i >= 0 {
			l.to = others[i]
			break
		}
	}
	return true
}

// follows reports whether a column's times are the starts of the next periods, whichever way the rows run.
func (s *sheet) follows(from, to int) bool {
	if len(s.body) == 1 {
		return true
	}
	a, b := s.body[0], s.body[1]
	start, _ := s.timeAt(a, from).stamps[0].Wall(dayFirst)
	end, _ := s.timeAt(a, to).stamps[0].Wall(dayFirst)
	return a.At(to).String() == b.At(from).String() || b.At(to).String() == a.At(from).String() && end.After(start)
}

// dateText joins the cells of a date.
func (l layout) dateText(row grid.Row) string {
	var parts []string
	for _, column := range l.date {
		parts = append(parts, row.At(column).String())
	}
	return strings.Trim(strings.Join(parts, "-"), "-")
}
