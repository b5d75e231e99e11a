package tariff

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"example.com/milp/internal/files/grid"
)

// mostPeriods is more than the five-minute periods of a long day.
const mostPeriods = 400

// column is a header's words, and the kind of cells below it.
type column struct {
	name    phrase
	form    form
	numeric bool
	class   class
	// read gives the time in one of its cells.
	read func(text string) timeCell
}

// describeColumns looks at each column's header and cells.
func (s *sheet) describeColumns() {
	s.columns = make([]column, s.width())
	for i := range s.columns {
		c := &s.columns[i]
		c.name = phraseOf(s.header.At(i).String())
		c.class = classOf(c.name)
		values := s.values(i, mostPeriods)
		c.read = readerOf(*c, values)
		c.form = formOf(*c, s.timeAt(s.body[0], i), values)
		c.numeric = c.form <= number && slices.ContainsFunc(s.body, func(row grid.Row) bool {
			return strings.ContainsFunc(row.At(i).Text, unicode.IsDigit) && isNumber(row.At(i))
		})
	}
	// In a short file, the starts or the ends may all be at one time of day.
	if len(s.ofForm(moment)) == 1 {
		for _, i := range s.ofForm(date) {
			if s.timeAt(s.body[0], i).form == moment && (s.isEnd(i) || startWords.in(s.columns[i].name)) {
				s.columns[i].form = moment
			}
		}
	}
}

func (s *sheet) width() int { return max(len(cellsOf(s.header)), len(cellsOf(s.body[0]))) }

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
			ends[cell.to.Clock] = true
		}
	}
	switch named := c.class == unnamed && timeWords.in(c.name); {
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
func formOf(c column, first timeCell, values []string) form {
	varies := func(text string) bool {
		cell := c.read(text)
		return cell.form == moment && (cell.from.Clock != first.from.Clock || cell.hasTo)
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
