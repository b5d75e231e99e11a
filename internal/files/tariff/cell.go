package tariff

import (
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

// timeCell is what a cell says of a time.
type timeCell struct {
	form form
	// stamps holds a time, or the two ends of a period.
	stamps []walltime.Stamp
	number int
	// repeated marks the second of autumn's two hours.
	repeated bool
}

const hourOrClock = `(\d\d?(?:[:.h]\d\d(?::\d\d)?)?(?: ?[ap]m)?)h?`

var (
	rangeMark  = regexp.MustCompile(`[\s\pZ]+(-|to|bis)[\s\pZ]+|[–—~]`)
	clockRange = regexp.MustCompile(
		`^(?:(.+?),? )??(?:klo?\.? ?)?` + hourOrClock + ` ?(?:[-–—~]|to|bis) ?` + hourOrClock + `(?: uhr)?$`)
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
	var stamps []walltime.Stamp
	parts := rangeMark.Split(text, 2)
	if first, second, ok := strings.Cut(text, "/"); ok && strings.Contains(first, "t") && strings.Contains(first, ":") {
		parts = []string{first, second} // An interval of ISO 8601.
	}
	for _, part := range parts {
		stamp, ok := walltime.Parse(part)
		if !ok {
			return timeCell{}
		}
		stamps = append(stamps, stamp)
	}
	first := stamps[0]
	switch {
	case len(stamps) == 1 && first.Zone != nil && isRangeNotOffset(text):
		return timeCell{}
	case len(stamps) == 2 && first.HasDate && !first.HasClock && !stamps[1].HasDate:
		return timeCell{form: moment, stamps: []walltime.Stamp{stamps[1].On(first)}}
	case !first.HasDate:
		return timeCell{form: clock, stamps: stamps}
	case !first.HasClock:
		return timeCell{form: date, stamps: stamps}
	}
	if len(stamps) == 2 && first.Zone == nil && !stamps[1].HasDate {
		stamps[0].Zone = stamps[1].Zone
	}
	return timeCell{form: moment, stamps: stamps}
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
	cell := timeCell{form: clock}
	for _, part := range match[2:] {
		if _, err := strconv.Atoi(part); err == nil {
			part, cell.form = part+":00", hourRange
		}
		stamp, ok := walltime.Parse(strings.NewReplacer(".", ":", "h", ":").Replace(part))
		if !ok {
			return timeCell{}
		}
		cell.stamps = append(cell.stamps, stamp)
	}
	if strings.Contains(match[2], ".") {
		cell.form = hourRange // It may be a range of numbers.
	}
	if match[1] != "" {
		day, ok := walltime.Parse(match[1])
		if !ok || !day.HasDate || day.HasClock {
			return timeCell{}
		}
		cell.form, cell.stamps[0] = moment, cell.stamps[0].On(day)
	}
	return cell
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
	stamp := walltime.StampOf(time.Unix(int64(math.Round(seconds)), 0))
	return timeCell{form: moment, stamps: []walltime.Stamp{stamp}}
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
	cell := timeCell{form: number, repeated: strings.ContainsAny(match[3], "bx*")}
	cell.number, _ = strconv.Atoi(match[2])
	if match[1] != "" {
		day, ok := walltime.Parse(match[1])
		if !ok || !day.HasDate || day.HasClock {
			return timeCell{}
		}
		cell.form, cell.stamps = dateAndNumber, []walltime.Stamp{day}
	}
	return cell
}
