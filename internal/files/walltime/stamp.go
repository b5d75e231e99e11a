// Package walltime reads dates and clock times as files and people write them,
// and finds the instants that they name in a time zone.
package walltime

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/milp/internal/files/numeral"
)

// Day is the length of a day on which the clocks do not change.
const Day = 24 * time.Hour

// The years that a date may have. Earlier ones belong to another calendar.
const firstYear, lastYear = 1900, 2200

// Stamp is a date, a time of day, or both.
type Stamp struct {
	HasDate, HasClock, HasSeconds bool
	// Clock is the time since midnight. It may be 24 hours.
	Clock time.Duration
	// Zone is the offset or the abbreviation that came with it, or nil.
	Zone *time.Location

	// Where open holds, day and month are as if the day came first.
	year, month, day int
	open             bool
}

const monthWord = `([a-z]{3})[a-z]*\.?`

// dateForms say which group of a pattern holds each part of a date. Where open holds, day and month may be swapped.
var dateForms = []struct {
	pattern          *regexp.Regexp
	year, month, day int
	open             bool
}{
	{regexp.MustCompile(`^(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?`), 1, 2, 3, false},
	// Nobody puts the month first between points.
	{regexp.MustCompile(`^(\d\d?)\. ?(\d\d?)[-/.] ?(\d{4}|\d\d)\b`), 3, 2, 1, false},
	{regexp.MustCompile(`^(\d\d?)[-/] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\b`), 3, 2, 1, true},
	{regexp.MustCompile(`^(\d\d?)\.?[- ]` + monthWord + `,?[- ](\d{4}|\d\d)\b`), 3, 2, 1, false},
	{regexp.MustCompile(`^` + monthWord + ` (\d\d?),? (\d{4})\b`), 3, 1, 2, false},
}

var (
	weekday    = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? `)
	clockTime  = regexp.MustCompile(`^(\d\d?)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?)?`)
	otherClock = regexp.MustCompile(`^(?:klo?\.? )?(\d\d?)[.h:](\d\d)(?:[.:](\d\d))?(?: uhr)?$`)
	zoneOffset = regexp.MustCompile(`^(?:utc|gmt)? ?([+-]) ?(\d\d?):?(\d\d)?$`)
)

// Parse reads forms such as 2024-03-18T06:00:00+01:00, 18.03.2024 06:00,
// 3/18/24 6:00 AM, 18 Mar 2024 and 06:00.
func Parse(text string) (Stamp, bool) {
	const longest = 80
	if text == "" || len(text) > longest {
		return Stamp{}, false
	}
	text = strings.Join(strings.Fields(strings.ToLower(numeral.Digits(text))), " ")
	var s Stamp
	rest := s.readDate(text)
	if s.HasDate {
		// Only after a date is 06.30 surely a time.
		rest = strings.TrimLeft(rest, " ,t")
		if strings.ContainsAny(rest, ".hk") && otherClock.MatchString(rest) {
			rest = strings.TrimSuffix(otherClock.ReplaceAllString(rest, "$1:$2:$3"), ":")
		}
	}
	rest = s.readClock(rest)
	rest = strings.Trim(rest, " ()")
	if rest != "" {
		s.Zone = fixedZone(rest)
		if s.Zone == nil {
			return Stamp{}, false
		}
	}
	_, asIs := s.Wall(DayFirst)
	_, swapped := s.Wall(MonthFirst)
	return s, s.HasDate && (asIs || swapped) || !s.HasDate && s.HasClock
}

func atoi(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

var months = strings.Fields("jan feb mar apr may jun jul aug sep oct nov dec")

func (s *Stamp) readDate(text string) (rest string) {
	text = text[len(weekday.FindString(text)):]
	for _, form := range dateForms {
		match := form.pattern.FindStringSubmatch(text)
		if match == nil {
			continue
		}
		s.HasDate, s.year, s.day = true, atoi(match[form.year]), atoi(match[form.day])
		s.month = cmp.Or(atoi(match[form.month]), 1+slices.Index(months, match[form.month]))
		s.open = form.open
		if s.year < 100 {
			s.year += 2000
		}
		return text[len(match[0]):]
	}
	return text
}

func (s *Stamp) readClock(text string) (rest string) {
	match := clockTime.FindStringSubmatch(text)
	if match == nil || match[2] == "" && match[4] == "" {
		return text
	}
	hour, minute := atoi(match[1]), atoi(match[2])
	second, _ := strconv.ParseFloat(cmp.Or(match[3], "0"), 64)
	if match[4] != "" {
		if hour > 12 {
			return text
		}
		hour %= 12
		if match[4] == "p" {
			hour += 12
		}
	}
	s.Clock = time.Duration(hour)*time.Hour + time.Duration(minute)*time.Minute +
		time.Duration(second*float64(time.Second))
	if minute > 59 || second >= 60 || s.Clock > Day {
		return text
	}
	s.HasClock, s.HasSeconds = true, match[3] != ""
	return text[len(match[0]):]
}

// Wall gives the date and the clock as if they were in UTC. It reports false
// where there is no such date.
func (s Stamp) Wall(order Order) (time.Time, bool) {
	day, month := s.day, s.month
	if s.open && order == MonthFirst {
		day, month = month, day
	}
	date := time.Date(s.year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	exists := firstYear <= s.year && s.year <= lastYear && date.Day() == day && int(date.Month()) == month
	return date.Add(s.Clock), exists
}

// ReadsTwoWays reports whether the date exists, and differs, with day and month swapped.
func (s Stamp) ReadsTwoWays() bool { return s.open && s.day != s.month && max(s.day, s.month) <= 12 }

// On puts a time of day on the date of another stamp.
func (s Stamp) On(date Stamp) Stamp {
	s.HasDate, s.year, s.month, s.day, s.open = date.HasDate, date.year, date.month, date.day, date.open
	return s
}
