package tariff

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// entry is a row of a price file.
type entry struct {
	row grid.Row
	// from is the row's only time, unless hasTo holds.
	from, to      walltime.Stamp
	hasTo, priced bool
	// repeated marks the second of autumn's two hours.
	repeated bool
	price    float64
	// suffix is a unit that follows the price in its cell.
	suffix string
}

// entries reads the rows of the body.
func (s *sheet) entries(mark numeral.Mark) ([]entry, error) {
	var entries []entry
	var evidence numeral.Evidence
	var dated grid.Row
	for _, row := range s.body {
		if s.isAside(row) {
			continue
		}
		// A date may stand once above the hours of its day.
		if s.layout.dateText(row) != "" {
			dated = row
		}
		e, err := s.times(row, dated)
		if err == nil && s.delimiter != 0 && s.header.Cells != nil && row.ReachesBeyond(s.header) {
			err = fmt.Errorf("found more cells than the header has; put a price that holds %q in quotes", s.delimiter)
		}
		if err == nil && len(entries) > 0 && e.from.HasDate != entries[0].from.HasDate {
			err = errors.New("found times with and without a date, expected one kind")
		}
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", row.Line, err)
		}
		number, _ := splitPrice(row.At(s.price))
		grid.Weigh(&evidence, []grid.Row{{Cells: []grid.Cell{number}}}, 0)
		entries = append(entries, e)
	}
	if len(entries) == 0 {
		return nil, errNoTimes
	}
	return entries, s.readPrices(entries, grid.NotationOf(mark, &evidence, s.delimiter))
}

func (s *sheet) readPrices(entries []entry, notation grid.Notation) error {
	for i := range entries {
		e := &entries[i]
		cell, suffix := splitPrice(e.row.At(s.price))
		if cell.Empty() || isDash(cell) {
			continue
		}
		value, err := notation.Read(cell, func() string { return "a price" })
		if err != nil {
			return fmt.Errorf("row %d: %w", e.row.Line, err)
		}
		e.price, e.suffix, e.priced = value, suffix, true
	}
	return nil
}

// isAside recognises a note, a sum or a repeated header.
func (s *sheet) isAside(row grid.Row) bool {
	day, from := s.layout.dateText(row), row.At(s.layout.from)
	text := numeral.Digits(day + from.String())
	timeless := !strings.ContainsAny(text, "0123456789") && row.At(s.layout.to).Empty()
	if day != "" && !strings.ContainsFunc(day, unicode.IsDigit) && totalWords.in(phraseOf(day)) {
		return true
	}
	return timeless && (text != "" || !row.At(s.price).IsNumber()) ||
		from == s.header.At(s.layout.from) && !from.Empty() ||
		row.Filled() == 1 && (from.Empty() || s.timeAt(row, s.layout.from).form == noTime)
}

// times reads a row's period, whose date is in the row dated.
func (s *sheet) times(row, dated grid.Row) (entry, error) {
	l := s.layout
	e := entry{row: row, repeated: strings.EqualFold(row.At(l.repeated).String(), "y")}
	var stamps []walltime.Stamp
	for _, column := range []int{l.from, l.to} {
		if column < 0 {
			continue
		}
		cell := s.timeAt(row, column)
		switch isNumber := cell.form == number || cell.form == dateAndNumber; {
		case cell.form == noTime, isNumber && l.numbered == 0:
			return e, notATime(row.At(column))
		case l.numbered > 0 && (!isNumber || time.Duration(cell.number)*l.numbered > s.longestDay()):
			return e, fmt.Errorf("found %s, expected the number of an hour or a period", row.At(column).Describe())
		case isNumber:
			stamp := append(cell.stamps, walltime.Stamp{})[0]
			stamp.HasClock, stamp.Clock = true, time.Duration(cell.number)*l.numbered
			cell.stamps, e.repeated = []walltime.Stamp{stamp}, e.repeated || cell.repeated
		}
		stamps = append(stamps, cell.stamps...)
	}
	e.from = stamps[0]
	if l.part >= 0 {
		cell := s.timeAt(row, l.part)
		if cell.form != number {
			return e, fmt.Errorf("found %s, expected the number of a part of an hour", row.At(l.part).Describe())
		}
		e.from.Clock += time.Duration(slices.Index(l.parts, cell.number)) * l.step()
	}
	if l.date != nil {
		day := s.timeAt(dated, l.date[0])
		if len(l.date) > 1 {
			day = readTime(l.dateText(dated))
		}
		if day.form < date {
			return e, notATime(grid.Literal(l.dateText(dated)))
		}
		e.from = e.from.On(day.stamps[0])
	}
	if len(stamps) > 1 {
		e.hasTo, e.to = true, endOf(e.from, s.onEndDate(stamps[1], e.from, row))
	}
	return e, nil
}

// longestDay is 25 hours, but a daily pattern has no clock change.
func (s *sheet) longestDay() time.Duration {
	if s.layout.date == nil && s.columns[s.layout.from].form == number {
		return walltime.Day
	}
	return walltime.Day + time.Hour
}

// onEndDate dates an end whose own column of dates names a later day than the start's.
func (s *sheet) onEndDate(to, from walltime.Stamp, row grid.Row) walltime.Stamp {
	if s.layout.toDate >= 0 {
		if day := s.timeAt(row, s.layout.toDate); day.form >= date && dayOf(day.stamps[0]) != dayOf(from) {
			return to.On(day.stamps[0])
		}
	}
	return to
}

func notATime(cell grid.Cell) error {
	return fmt.Errorf("found %s, expected a time such as 07:00 or 2026-03-02 07:00", cell.Describe())
}

// endOf completes the end of a period: 06:59 and 06:59:59 mean 07:00, and a time of day that is not after the start
// lies on the next day.
func endOf(from, to walltime.Stamp) walltime.Stamp {
	roundUp := func(mark, slack time.Duration) {
		if rounded := to.Clock.Round(mark); rounded > to.Clock && rounded-to.Clock <= slack {
			to.Clock = rounded
		}
	}
	roundUp(15*time.Minute, time.Minute)
	roundUp(5*time.Minute, time.Second)
	if !to.HasDate || !from.HasDate {
		to = to.On(from)
		if to.Clock <= from.Clock {
			to.Clock += walltime.Day
		}
	}
	return to
}

// mendLateStarts reads the start 06:00:01 as 06:00, and so 06:01 where the rows have ends. A start stays if another
// period fills the time before it.
func mendLateStarts(entries []entry) {
	const mark = 5 * time.Minute
	starts, ends := map[time.Duration]bool{}, map[time.Duration]bool{}
	for _, e := range entries {
		starts[e.from.Clock] = true
		ends[e.to.Clock%walltime.Day] = true
	}
	for i := range entries {
		e := &entries[i]
		late := e.from.Clock % mark
		if e.hasTo && late <= time.Minute && !ends[e.from.Clock] && e.to.Clock%mark == 0 ||
			!e.hasTo && late <= time.Second && !starts[e.from.Clock+time.Second] {
			e.from.Clock -= late
		}
	}
}
