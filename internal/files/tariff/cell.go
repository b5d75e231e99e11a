package tariff

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// form is the way in which a cell, or a column, tells a time.
type form int

const (
	noTime form = iota
	// number is an hour or a period of the day, such as 7, HE07 or 02X. It may as well be no time at all.
	number
	// hourRange is such as 06 - 07.
	hourRange
	// clock is a time of day, or two.
	clock
	// date is a day. In a column, it is also a time that is the same in every row.
	date
	// dateAndNumber is such as 14/07/2025 07.
	dateAndNumber
	// moment is a date with a time, or two.
	moment
)

func (f form) isNumber() bool { return f == number || f == dateAndNumber }

// period is what a cell or a row says of a time.
type period struct {
	// from is the only time, unless hasTo holds.
	from, to walltime.Stamp
	hasTo    bool
	// repeated marks the second of autumn's two hours.
	repeated bool
}

type timeCell struct {
	period
	form   form
	number int
}

const hourOrClock = `(\d\d?(?:[:.h]\d\d(?::\d\d)?)?(?: ?[ap]m)?)h?`

var (
	clockRange = regexp.MustCompile(
		`^(?:(.+?),? )??(?:klo?\.? ?)?` + hourOrClock + ` ?(?:[-–—~]|to|bis) ?` + hourOrClock + `(?: uhr)?$`)
	clockMarks  = strings.NewReplacer(".", ":", "h", ":")
	numberLabel = regexp.MustCompile(`^(?:(.+)[ t])??(?:he?|hour|sp|p|q)? ?(\d{1,3})(?:[.,]0+)? ?(h|a|b|x|\*)?$`)
	compactDate = regexp.MustCompile(`^(20[0-4]\d)(\d\d)(\d\d)(?:[t ]?(\d\d):?(\d\d)(?::?(\d\d))?(z)?)?$`)
)

// timeReaders are tried in order, on a cell's text in lower case.
var timeReaders = []func(text string) timeCell{
	readStamps, readClockRange, readFrenchClock, readCompact, readEpoch, readNumber,
}

func readTime(text string) timeCell {
	const longest = 170
	if text == "" || len(text) > longest {
		return timeCell{}
	}
	text = strings.Join(strings.Fields(strings.ToLower(numeral.Digits(text))), " ")
	for _, read := range timeReaders {
		if cell := read(text); cell.form != noTime {
			return cell
		}
	}
	return timeCell{}
}

// readStamps reads a time, or two with a dash between them.
func readStamps(text string) timeCell {
	first, second, hasTo := cutRange(text)
	from, okFrom := walltime.Parse(first)
	to, okTo := walltime.Parse(second)
	cell := timeCell{form: moment, period: period{from: from, to: to, hasTo: hasTo}}
	switch {
	case !okFrom, hasTo && !okTo, !hasTo && !from.HasDate && from.Zone != nil && isRangeNotOffset(text):
		return timeCell{}
	case !cell.from.HasDate:
		cell.form = clock
	case !cell.from.HasClock && cell.hasTo && !cell.to.HasDate:
		cell.period = period{from: cell.to.On(cell.from)}
	case !cell.from.HasClock:
		cell.form = date
	case !cell.to.HasDate:
		cell.from.Zone = cmp.Or(cell.from.Zone, cell.to.Zone)
	}
	return cell
}

// cutRange parts two times at a dash or a word, or at the slash of ISO 8601.
func cutRange(text string) (first, second string, found bool) {
	for _, mark := range []string{" - ", " to ", " bis ", "–", "—", "~", "/"} {
		if first, second, found := strings.Cut(text, mark); found && (mark != "/" || strings.Contains(first, ":")) {
			return first, second, true
		}
	}
	return text, "", false
}

// isRangeNotOffset tells 06:00-07:00 from 06:00:00-07:00 and T06:00-07:00, which end in an offset. A dated
// "06:00-07:00" may be either, and is settled for its whole column by readerOf.
func isRangeNotOffset(text string) bool {
	match := clockRange.FindStringSubmatch(text)
	return match != nil && match[1] == "" && len(match[2]) <= len(match[3])
}

// readClockRange reads two hours or times of day, perhaps after a date.
func readClockRange(text string) timeCell {
	match := clockRange.FindStringSubmatch(text)
	if match == nil {
		return timeCell{}
	}
	cell := timeCell{form: clock, period: period{hasTo: true}}
	for i, stamp := range []*walltime.Stamp{&cell.from, &cell.to} {
		part := match[2+i]
		if _, isNumber := numeral.Plain(part); isNumber {
			cell.form = hourRange
		}
		if len(part) <= len("24") {
			part += ":00"
		}
		read, ok := walltime.Parse(clockMarks.Replace(part))
		if !ok {
			return timeCell{}
		}
		*stamp = read
	}
	return cell.after(match[1], moment)
}

// after dates a cell by the text before it, if there is one.
func (c timeCell) after(text string, dated form) timeCell {
	if text == "" {
		return c
	}
	day, ok := walltime.Parse(text)
	if !ok || day.HasClock {
		return timeCell{}
	}
	c.form, c.from = dated, c.from.On(day)
	return c
}

// readFrenchClock reads 06h30.
func readFrenchClock(text string) timeCell {
	if hour, minute, ok := strings.Cut(text, "h"); ok && len(minute) == 2 {
		return readStamps(hour + ":" + minute)
	}
	return timeCell{}
}

// readFourDigits reads 0630, or the 630 that a spreadsheet makes of it.
func readFourDigits(text string) timeCell {
	digits, err := strconv.Atoi(text)
	if err != nil {
		return timeCell{}
	}
	return readStamps(fmt.Sprintf("%02d:%02d", digits/100, digits%100))
}

// readSerial reads a spreadsheet's date that lost its format.
func readSerial(text string) timeCell { return readTime(grid.Cell{Text: text}.AsDate().String()) }

// readCompact reads 20250714 and 202507140600.
func readCompact(text string) timeCell {
	match := compactDate.FindStringSubmatch(text)
	if match == nil {
		return timeCell{}
	}
	clock := strings.Trim(strings.Join(match[4:7], ":"), ":")
	return readStamps(strings.Join(match[1:4], "-") + " " + clock + match[7])
}

// readEpoch reads seconds since 1970, or thousandths, millionths or billionths of them. Since an identifier looks the
// same, it takes only times of this century within a second of a whole minute.
func readEpoch(text string) timeCell {
	const year2001, year2100, thousand = 1e9, 4.1e9, 1000
	seconds, _ := numeral.Plain(text)
	for range 3 {
		if seconds > year2100 {
			seconds /= thousand
		}
	}
	if seconds < year2001 || seconds > year2100 || math.Abs(math.Remainder(seconds, 60)) > 1 {
		return timeCell{}
	}
	return readStamps(time.Unix(int64(math.Round(seconds)), 0).UTC().Format(time.RFC3339))
}

// readNumber reads the number of an hour or a period, perhaps after a date.
func readNumber(text string) timeCell {
	if value, ok := numeral.Plain(text); ok {
		text = numeral.Format(value)
	}
	match := numberLabel.FindStringSubmatch(text)
	if match == nil {
		return timeCell{}
	}
	cell := timeCell{form: number, period: period{repeated: strings.ContainsAny(match[3], "bx*")}}
	cell.number, _ = strconv.Atoi(match[2])
	return cell.after(match[1], dateAndNumber)
}
