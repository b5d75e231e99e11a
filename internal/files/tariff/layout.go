package tariff

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/walltime"
)

// shape is a way to tell a row's period. Cells that hold no date take it from a column beside them; without one the
// file is a daily pattern.
type shape struct {
	form form
	// header, if set, must fit the column's.
	header words
	// dated needs a date, paired a column of ends, and counted numbers that run through a whole day.
	dated, paired, counted bool
}

// shapes are tried in order.
var shapes = []shape{
	{form: moment},
	{form: clock},
	{form: number, header: anyOf(startPattern, endPattern, toPattern, "^hour$"), paired: true},
	{form: hourRange},
	{form: dateAndNumber},
	{form: number, header: hourWords, dated: true},
	// Without a date, other numbers below "hours" may be lengths.
	{form: number, header: hourWords, counted: true},
	{form: number, header: anyOf(startPattern, endPattern, "^hour$")},
	{form: number, header: periodWords, dated: true},
	{form: number, header: periodWords, counted: true},
	{form: number, dated: true, counted: true},
	{form: date},
}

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

// findLayout decides which columns tell the time.
func (s *sheet) findLayout() error {
	s.describeColumns()
	if !slices.ContainsFunc(shapes, s.tryShape) {
		return errNoTimes
	}
	s.layout.zones = s.zoneColumns()
	return s.measureNumbers()
}

// tryShape sets the layout by a shape, and reports whether the file has it.
func (s *sheet) tryShape(sh shape) bool {
	s.layout = layout{toDate: -1, from: -1, to: -1, part: -1, repeated: columnNamed(s.header, s.publisher.repeated)}
	l := &s.layout
	if sh.form < date {
		s.findDate()
	}
	columns := filter(s.ofForm(sh.form), func(i int) bool {
		return !l.uses(i) && (sh.header == nil || sh.header.in(s.columns[i].name)) && (!sh.counted || s.counts(i))
	})
	if len(columns) == 0 || sh.dated && l.date == nil {
		return false
	}
	if sh.form.isNumber() {
		l.from, l.numbered = columns[0], time.Hour
	}
	if !sh.form.isNumber() || sh.paired {
		s.pair(columns)
		return !sh.paired || l.to >= 0
	}
	// A number beside a date that no other row has is no hour of that day.
	rows := len(filter(s.body, func(row grid.Row) bool { return row.Filled() > 1 }))
	return len(l.date) != 1 || len(s.values(l.date[0], rows)) < rows
}

// ofForm lists the columns of a form, less prices, and less those that date the file itself if there are other times.
func (s *sheet) ofForm(f form) []int {
	others := slices.ContainsFunc(s.columns, func(c column) bool {
		return !madeWords.in(c.name) && (c.form > number || c.form == number && hourWords.in(c.name))
	})
	return s.where(func(_ int, c column) bool {
		return c.form == f && (f != number || c.class != price) && (!others || !madeWords.in(c.name))
	})
}

func (s *sheet) isEnd(column int) bool {
	name := s.columns[column].name
	return (endWords.in(name) || toWords.in(name)) && !startWords.in(name)
}

func (s *sheet) findDate() {
	l, dates := &s.layout, s.ofForm(date)
	if len(dates) > 0 {
		start := dates[max(0, slices.IndexFunc(dates, func(i int) bool { return !s.isEnd(i) }))]
		l.date, l.toDate = []int{start}, firstOf(filter(dates, func(i int) bool { return i != start && s.isEnd(i) }))
		return
	}
	parts := []int{columnNamed(s.header, yearKey), columnNamed(s.header, monthKey), columnNamed(s.header, dayKey)}
	if !slices.Contains(parts, -1) {
		l.date = parts
	}
}

// pair picks the start and the end among columns of times. Where a file gives each time twice, it takes the one with a
// zone, unless nothing tells the zone of the plan.
func (s *sheet) pair(columns []int) {
	zoneOf, merit := map[int]string{}, map[int]int{}
	for _, i := range columns {
		named, _ := walltime.ZoneIn(s.header.At(i).String(), true, s.ownZone())
		if zone := cmp.Or(s.timeAt(s.body[0], i).from.Zone, named); zone != nil {
			zoneOf[i] = time.Time{}.In(zone).Format(time.RFC3339)
		}
		if zoneOf[i] != "" && (cmp.Or(s.Zone, s.OwnZone) != nil || s.publisher.zone != "") {
			merit[i]++
		}
		if !s.isEnd(i) && (s.publisher.endsUpTo == 0 || startWords.in(s.columns[i].name)) {
			merit[i] += 2
		}
	}
	from := slices.MaxFunc(columns, func(a, b int) int { return cmp.Compare(merit[a], merit[b]) })
	s.layout.from = from
	if !s.isEnd(from) && !s.timeAt(s.body[0], from).hasTo {
		s.layout.to = firstOf(slices.Concat(
			filter(columns, func(i int) bool { return s.isEnd(i) && zoneOf[i] == zoneOf[from] }),
			filter(columns, func(i int) bool { return s.isEnd(i) && (zoneOf[i] == "" || zoneOf[from] == "") }),
			filter(columns, func(i int) bool { return i > from && s.follows(from, i) && zoneOf[i] == zoneOf[from] }),
		))
	}
}

// follows reports whether a column's times are the starts of the next periods, whichever way the rows run.
func (s *sheet) follows(from, to int) bool {
	if len(s.body) == 1 {
		return true
	}
	a, b := s.body[0], s.body[1]
	start, _ := s.timeAt(a, from).from.Wall(dayFirst)
	end, _ := s.timeAt(a, to).from.Wall(dayFirst)
	return a.At(to).String() == b.At(from).String() || b.At(to).String() == a.At(from).String() && end.After(start)
}

// dateText joins the cells of a date.
func (l layout) dateText(row grid.Row) string { return textIn(row, l.date, "-") }

// textIn joins some of a row's cells.
func textIn(row grid.Row, columns []int, between string) (text string) {
	for _, column := range columns {
		text += between + row.At(column).String()
	}
	return strings.Trim(text, between)
}
