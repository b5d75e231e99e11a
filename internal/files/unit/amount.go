package unit

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"example.com/milp/internal/files/numeral"
)

// ErrNoAmount is the error of Read for a text that is not a number with a unit.
var ErrNoAmount = errors.New("no amount")

var (
	clockTime = regexp.MustCompile(`^(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?\s*(\pL+\.?)?$`)
	term      = regexp.MustCompile(`^(\d[\d.,٫]*)\s*(\pL+)\.?,?\s*`)
	// bareMinutes is the 30 of 1h30.
	bareMinutes = regexp.MustCompile(`^[0-5]\d$`)
)

// Read reads a text that has a unit of its own: "750 W", "1 h 30 min", "1h30",
// "1:30" or "2 days 01:30:00". The column's unit, if any, settles what 1:30 is,
// and number reads each number. The value is in the unit that it gives.
func Read(text string, column Unit, number func(string) (float64, error)) (value float64, first Unit, err error) {
	rest := strings.TrimSpace(numeral.Digits(text))
	var last Unit
	for rest != "" {
		part, u, length, err := readTerm(rest, column, last, number)
		if err != nil {
			return 0, Unit{}, err
		}
		if last == (Unit{}) {
			first = u
		} else if u.Measure != Time || last.Measure != Time || u.size >= last.size {
			return 0, Unit{}, ErrNoAmount
		}
		// The sum is kept in the finest unit, in which it is most often whole.
		value, last, rest = last.Convert(value, u)+part, u, rest[length:]
	}
	if first == (Unit{}) {
		return 0, first, ErrNoAmount
	}
	return last.Convert(value, first), first, nil
}

// readTerm reads the amount with which a text begins, and gives its length.
func readTerm(text string, column, last Unit, number func(string) (float64, error)) (float64, Unit, int, error) {
	if match := clockTime.FindStringSubmatch(text); match != nil {
		value, u, err := readClock(match, column)
		return value, u, len(text), err
	}
	if last == Hour && bareMinutes.MatchString(text) {
		value, err := number(text)
		return value, spelt["min"], len(text), err
	}
	if match := term.FindStringSubmatch(text); match != nil {
		if u, ok := Parse(match[2]); ok {
			value, err := number(match[1])
			return value, u, len(match[0]), err
		}
	}
	return 0, Unit{}, 0, ErrNoAmount
}

// readClock takes 1:30 for hours and minutes, as spreadsheets do, unless its unit says otherwise.
func readClock(match []string, column Unit) (float64, Unit, error) {
	part := func(i int) float64 {
		value, _ := numeral.Plain(strings.Replace(match[i], ",", ".", 1))
		return value
	}
	suffix, known := Parse(match[5])
	switch hasSeconds := match[3] != ""; {
	case match[5] != "" && (!known || suffix.Measure != Time):
		return 0, Unit{}, ErrNoAmount
	case hasSeconds:
		return (3600*part(1) + 60*part(2) + part(3) + part(4)) / 3600, Hour, nil
	case suffix.size == 60, !known && (column.clock == 60 || match[4] != ""):
		return (60*part(1) + part(2) + part(4)) / 60, spelt["min"], nil
	case suffix == Hour, !known && (column == Unit{} || column == Hour):
		return (60*part(1) + part(2) + part(4)) / 60, Hour, nil
	}
	return 0, Unit{}, fmt.Errorf(`found %q, which is ambiguous; put "(h:mm)" or "(mm:ss)" in the header`, match[0])
}
