package numeral

import (
	"fmt"
	"strings"
)

// Evidence gathers what a file's numbers say about its decimal mark.
type Evidence struct {
	points, commas int
	doubtful       bool
}

// Add takes one more number into account.
func (e *Evidence) Add(text string) {
	if !strings.ContainsAny(text, ".,،．，") {
		return
	}
	_, withPoint := Parse(text, Point)
	_, withComma := Parse(text, Comma)
	switch {
	case withPoint && withComma:
		e.doubtful = true
	case withPoint:
		e.points++
	case withComma:
		e.commas++
	}
}

// Mark is the mark that the numbers show, or Unknown if they show none or both.
func (e *Evidence) Mark() Mark {
	switch {
	case e.points > 0 && e.commas == 0:
		return Point
	case e.commas > 0 && e.points == 0:
		return Comma
	}
	return Unknown
}

// Mixed reports whether both marks occur.
func (e *Evidence) Mixed() bool { return e.points > 0 && e.commas > 0 }

// Doubtful reports whether a number such as 1.234 reads in two ways.
func (e *Evidence) Doubtful() bool { return e.doubtful }

// Read is Parse for a mark that may be Unknown. It then takes whichever mark
// makes a number, and gives an error if both do and they differ.
func Read(text string, mark Mark) (value float64, ok bool, err error) {
	if mark != Unknown {
		value, ok = Parse(text, mark)
		return value, ok, nil
	}
	withPoint, pointOK := Parse(text, Point)
	withComma, commaOK := Parse(text, Comma)
	switch {
	case pointOK && commaOK && withPoint != withComma:
		return 0, false, fmt.Errorf("found %q, which is ambiguous: it is %s with --decimal point and %s with --decimal comma",
			text, Format(withPoint), Format(withComma))
	case pointOK:
		return withPoint, true, nil
	}
	return withComma, commaOK, nil
}

// MarkNamed reads the value of the --decimal flag; "" is Unknown.
func MarkNamed(name string) (Mark, error) {
	switch strings.ToLower(name) {
	case "":
		return Unknown, nil
	case ".", "point", "dot":
		return Point, nil
	case ",", "comma":
		return Comma, nil
	}
	return Unknown, fmt.Errorf("unknown --decimal %q; expected point or comma", name)
}
