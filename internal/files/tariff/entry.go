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
	period
	row    grid.Row
	priced bool
	price  float64
	// suffix is a unit that follows the price in its cell.
	suffix string
}

// readEntries reads the rows of the body.
func (s *sheet) readEntries() error {
	rows := filter(s.body, func(row grid.Row) bool { return !s.isAside(row) })
	if len(rows) == 0 {
		return errNoTimes
	}
	s.entries = make([]entry, len(rows))
	prices := make([]grid.Row, len(rows))
	for i, row := range rows {
		number, suffix := splitPrice(row.At(s.price))
		prices[i].Cells = []grid.Cell{number}
		s.entries[i] = entry{row: row, suffix: suffix, priced: !number.Empty() && !isDash(number)}
	}
	var evidence numeral.Evidence
	grid.Weigh(&evidence, prices, 0)
	notation := grid.NotationOf(s.Mark, &evidence, s.delimiter)
	var dated grid.Row
	for i, row := range rows {
		// A date may stand once above the hours of its day.
		if s.layout.dateText(row) != "" {
			dated = row
		}
		e := &s.entries[i]
		err := s.readPeriod(e, dated)
		switch {
		case err != nil:
		case s.delimiter != 0 && s.header.Cells != nil && row.ReachesBeyond(s.header):
			err = fmt.Errorf("found more cells than the header has; put a price that holds %q in quotes", s.delimiter)
		case e.from.HasDate != s.entries[0].from.HasDate:
			err = errors.New("found times with and without a date, expected one kind")
		case e.priced:
			e.price, err = notation.Read(prices[i].At(0), func() string { return "a price" })
		}
		if err != nil {
			return fmt.Errorf("row %d: %w", row.Line, err)
		}
	}
	mendLateStarts(s.entries)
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

// readPeriod reads an entry's times, whose date is in the row dated.
func (s *sheet) readPeriod(e *entry, dated grid.Row) (err error) {
	l := s.layout
	e.period, err = s.periodAt(e.row, l.from)
	if err != nil {
		return err
	}
	e.repeated = e.repeated || strings.EqualFold(e.row.At(l.repeated).String(), "y")
	if l.part >= 0 {
		cell := s.timeAt(e.row, l.part)
		if cell.form != number {
			return fmt.Errorf("found %s, expected the number of a part of an hour", e.row.At(l.part).Describe())
		}
		e.from.Clock += time.Duration(slices.Index(l.parts, cell.number)) * l.step()
	}
	if l.date != nil {
		day := s.columns[l.date[0]].read(l.dateText(dated))
		if day.form < date {
			return notATime(grid.Literal(l.dateText(dated)))
		}
		e.from = e.from.On(day.from)
	}
	if l.to >= 0 {
		var end period
		end, err = s.periodAt(e.row, l.to)
		e.to, e.hasTo = end.from, true
	}
	if l.toDate >= 0 {
		if day := s.timeAt(e.row, l.toDate); day.form >= date && dayOf(day.from) != dayOf(e.from) {
			e.to = e.to.On(day.from)
		}
	}
	if e.hasTo {
		e.to = endOf(e.from, e.to)
	}
	return err
}

// periodAt reads one cell, and turns a number into a time of day.
func (s *sheet) periodAt(row grid.Row, column int) (period, error) {
	cell, length := s.timeAt(row, column), s.layout.numbered
	longestDay := walltime.Day
	if s.layout.date != nil || cell.from.HasDate {
		longestDay += time.Hour
	}
	switch {
	case cell.form == noTime, cell.form.isNumber() && length == 0:
		return period{}, notATime(row.At(column))
	case length > 0 && (!cell.form.isNumber() || time.Duration(cell.number)*length > longestDay):
		return period{}, fmt.Errorf("found %s, expected the number of an hour or a period", row.At(column).Describe())
	case length > 0:
		cell.from.HasClock, cell.from.Clock = true, time.Duration(cell.number)*length
	}
	return cell.period, nil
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
