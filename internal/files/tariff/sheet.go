package tariff

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// maxRows is over ten years of quarter hours. Columns past maxColumns are not looked at.
const maxRows, maxColumns = 500_000, 200

// sheet is a price file whose columns have been recognised. An absent column is -1.
type sheet struct {
	title     []grid.Row
	header    grid.Row
	body      []grid.Row
	delimiter rune
	// from may hold both ends of a period, and date the day of times that lack one.
	date, from, to, price int
	// bareHours holds where the times are numbers such as 7.
	bareHours bool
}

// entry is a row of a price file.
type entry struct {
	line          int
	from, to      walltime.Stamp
	hasTo, priced bool
	price         float64
}

var (
	startWords = regexp.MustCompile(`(?i)from|start|begin|von|^hour$|^از`)
	endWords   = regexp.MustCompile(`(?i)(^|[^a-z])to([^a-z]|$)|end|until|till|bis|fin|^تا`)
	rangeMark  = regexp.MustCompile(`[\s\pZ]+(-|to|bis)[\s\pZ]+|[–—]`)
	clockRange = regexp.MustCompile(`^(\d\d?:\d\d)-(\d\d?:\d\d)$`)
	errNoTimes = errors.New("found no row with a time and a price; expected the columns from, to and price, with times such as 07:00 or 2026-03-02 07:00")
)

// stampsIn reads a time, or the two ends of a period, or gives nil.
func stampsIn(text string) []walltime.Stamp {
	parts := rangeMark.Split(text, 2)
	if match := clockRange.FindStringSubmatch(text); match != nil {
		parts = match[1:]
	}
	var stamps []walltime.Stamp
	for _, part := range parts {
		stamp, ok := walltime.Parse(part)
		if !ok {
			return nil
		}
		stamps = append(stamps, stamp)
	}
	return stamps
}

func timeColumns(row grid.Row) (columns []int) {
	for column, cell := range row.Cells[:min(len(row.Cells), maxColumns)] {
		if stampsIn(cell.String()) != nil {
			columns = append(columns, column)
		}
	}
	return columns
}

func newSheet(g grid.Grid) (*sheet, error) {
	if len(g.Rows) > maxRows {
		return nil, fmt.Errorf("it has more rows than the limit of %d", maxRows)
	}
	s := &sheet{delimiter: g.Delimiter, date: -1, from: -1, to: -1}
	top := g.Rows[:min(len(g.Rows), 100)]
	first := slices.IndexFunc(top, func(row grid.Row) bool {
		return len(timeColumns(row)) > 0 && slices.ContainsFunc(row.Cells, func(c grid.Cell) bool { return c.IsNumber() || isDash(c) })
	})
	if s.bareHours = first < 0; s.bareHours {
		first = slices.IndexFunc(top, func(row grid.Row) bool { return row.Filled() > 1 && slices.ContainsFunc(row.Cells, grid.Cell.IsNumber) })
	}
	// The first rows may lack their price.
	for first > 0 && !s.bareHours && slices.Equal(timeColumns(top[first-1]), timeColumns(top[first])) {
		first--
	}
	if first < 0 {
		return nil, errNoTimes
	}
	if s.body = g.Rows[first:]; first > 0 {
		s.title, s.header = top[:first-1], top[first-1]
	}
	s.joinUnits()
	if slices.ContainsFunc(s.header.Cells, grid.Cell.IsNumber) && len(s.header.Cells) == len(s.body[0].Cells) {
		return nil, fmt.Errorf("row %d: found %s, expected a header or a time such as 07:00 or 2026-03-02 07:00", s.header.Line, s.header.At(0).Describe())
	}
	return s, s.findTimes()
}

// joinUnits makes one header of a row of names and the row of units below it.
func (s *sheet) joinUnits() {
	if len(s.title) == 0 {
		return
	}
	names, units := s.title[len(s.title)-1], s.header
	if names.Filled() < max(2, units.Filled()) || !slices.ContainsFunc(units.Cells, func(c grid.Cell) bool {
		return c.Empty() || isDash(c) || strings.ContainsAny(c.String()[:1], "([")
	}) {
		return
	}
	s.header = grid.Row{Line: names.Line, Cells: slices.Clone(names.Cells)}
	for i, name := range names.Cells {
		if unit := units.At(i); !unit.Empty() && !isDash(unit) {
			s.header.Cells[i] = grid.Literal(name.String() + " " + unit.String())
		}
	}
}

func (s *sheet) findTimes() error {
	if s.bareHours {
		s.from = slices.IndexFunc(s.header.Cells, func(c grid.Cell) bool { return startWords.MatchString(c.String()) })
		s.to = slices.IndexFunc(s.header.Cells, func(c grid.Cell) bool { return endWords.MatchString(c.String()) })
		if s.from < 0 {
			return errNoTimes
		}
		return nil
	}
	columns := timeColumns(s.body[0])
	hasDate := func(column int) bool { return stampsIn(s.body[0].At(column).String())[0].HasDate }
	if clocks := slices.DeleteFunc(slices.Clone(columns), hasDate); len(clocks) > 0 {
		if i := slices.IndexFunc(columns, hasDate); i >= 0 {
			s.date = columns[i]
		}
		columns = clocks
	}
	isEnd := func(column int) bool { return endWords.MatchString(s.header.At(column).String()) }
	switch i := slices.IndexFunc(columns, isEnd); {
	case i >= 0 && len(columns) == 1 && !startWords.MatchString(s.header.At(columns[0]).String()):
		return fmt.Errorf("found only the ends of the periods, in column %s; expected a column of their starts", s.list(columns))
	case len(columns) == 1:
	case i >= 0:
		s.to = columns[i]
		columns = slices.Delete(columns, i, i+1)
	case len(s.body) == 1 || s.body[0].At(columns[1]).String() == s.body[1].At(columns[0]).String():
		s.to = columns[1]
	}
	s.from = columns[0]
	return nil
}

func (s *sheet) entries(mark numeral.Mark) ([]entry, error) {
	var evidence numeral.Evidence
	grid.Weigh(&evidence, s.body, s.price)
	notation, places := grid.NotationOf(mark, &evidence, s.delimiter), s.unit().places
	var entries []entry
	for _, row := range s.body {
		if s.isAside(row) {
			continue
		}
		e, err := s.times(row)
		if cell := row.At(s.price); err == nil && !cell.Empty() && !isDash(cell) {
			e.price, err = notation.Read(cell, func() string { return "a price" })
			e.price, e.priced = numeral.Shift(e.price, places), true
		}
		if err == nil && s.delimiter != 0 && s.header.Cells != nil && row.ReachesBeyond(s.header) {
			err = fmt.Errorf("found more cells than the header has; put a price that holds %q in quotes", s.delimiter)
		}
		if err == nil && len(entries) > 0 && e.from.HasDate != entries[0].from.HasDate {
			err = errors.New("found times with and without a date, expected one kind")
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", row.Line, err)
		}
		entries = append(entries, e)
	}
	if len(entries) == 0 {
		return nil, errNoTimes
	}
	return entries, nil
}

// isAside recognises a note, a sum or a repeated header.
func (s *sheet) isAside(row grid.Row) bool {
	text := numeral.Digits(row.At(s.date).String() + row.At(s.from).String())
	return !strings.ContainsAny(text, "0123456789") && row.At(s.to).Empty() && (text != "" || !row.At(s.price).IsNumber()) ||
		row.At(s.from) == s.header.At(s.from) && !row.At(s.from).Empty() || row.Filled() == 1 && stampsIn(text) == nil
}

func (s *sheet) times(row grid.Row) (entry, error) {
	var stamps []walltime.Stamp
	for _, column := range []int{s.from, s.to, s.date} {
		if column < 0 {
			continue
		}
		cell := row.At(column)
		found := stampsIn(cell.String())
		if s.bareHours {
			found = bareHour(cell)
		}
		if found == nil {
			return entry{}, fmt.Errorf("found %s, expected a time such as 07:00 or 2026-03-02 07:00", cell.Describe())
		}
		stamps = append(stamps, found...)
	}
	if last := len(stamps) - 1; s.date >= 0 {
		stamps[0], stamps = stamps[0].On(stamps[last]), stamps[:last]
	}
	e := entry{line: row.Line, from: stamps[0], hasTo: len(stamps) > 1}
	if e.hasTo {
		e.to = endOf(e.from, stamps[1])
	}
	return e, nil
}

func bareHour(cell grid.Cell) []walltime.Stamp {
	if hour, ok, _ := numeral.Read(cell.String(), numeral.Unknown); ok && hour == float64(int(hour)) && 0 <= hour && hour <= 24 {
		return []walltime.Stamp{{HasClock: true, Clock: time.Duration(hour) * time.Hour}}
	}
	return nil
}

// endOf completes the end of a period: 06:59 means 07:00, and a time of day
// that is not after the start lies on the next day.
func endOf(from, to walltime.Stamp) walltime.Stamp {
	if rounded := to.Clock.Round(15 * time.Minute); rounded > to.Clock && rounded-to.Clock <= time.Minute {
		to.Clock = rounded
	}
	if !to.HasDate || !from.HasDate {
		if to = to.On(from); to.Clock <= from.Clock {
			to.Clock += walltime.Day
		}
	}
	return to
}
