package grid

import (
	"fmt"
	"strings"

	"example.com/milp/internal/files/numeral"
)

// Weigh adds the numbers that people typed in a column of the rows to the evidence.
func Weigh(evidence *numeral.Evidence, rows []Row, column int) {
	for _, row := range rows {
		if cell := row.At(column); cell.Kind == Typed || cell.Kind == Exact {
			evidence.Add(trim(cell.Text))
		}
	}
}

// Notation is how the numbers of one grid are written.
type Notation struct {
	// Mark is Unknown where each number must speak for itself.
	Mark numeral.Mark
	// PlainFirst settles 1.234 as a program would read it, where Mark is Unknown.
	PlainFirst bool
}

// NotationOf takes the mark that the user chose, or else the one that the
// numbers show. A lone 1.234 is in doubt as text in a workbook, and in a file
// with semicolons, which spreadsheets write where the point separates thousands.
func NotationOf(chosen numeral.Mark, evidence *numeral.Evidence, delimiter rune) Notation {
	if chosen != numeral.Unknown {
		return Notation{Mark: chosen}
	}
	return Notation{Mark: evidence.Mark(), PlainFirst: delimiter != ';' && delimiter != 0 && !evidence.Mixed()}
}

// Read gives a cell's number. Its error says what was found, and takes the
// words for what was expected.
func (n Notation) Read(cell Cell, expected func() string) (float64, error) {
	n.PlainFirst = n.PlainFirst || cell.Kind == Exact
	if cell.Kind == Number || n.PlainFirst && n.Mark != numeral.Comma && cell.Kind < Date {
		if value, ok := numeral.Plain(cell.Text); ok {
			return value, nil
		}
	}
	if cell.Kind == Typed || cell.Kind == Exact {
		text, mark := cell.String(), n.Mark
		if mark == numeral.Unknown && n.PlainFirst && !strings.ContainsAny(text, ",،，") {
			mark = numeral.Point
		}
		if value, ok, err := numeral.Read(text, mark); ok || err != nil {
			return value, err
		}
	}
	return 0, fmt.Errorf("found %s, expected %s", cell.Describe(), expected())
}

// IsNumber reports whether the cell is a number under either decimal mark.
func (c Cell) IsNumber() bool {
	_, ok, doubt := numeral.Read(c.String(), numeral.Unknown)
	return ok || doubt != nil
}

// Describe shows the cell in a message.
func (c Cell) Describe() string {
	switch {
	case c.Empty():
		return "no value"
	case c.Kind == Invalid:
		return c.Text
	case c.Kind == Date:
		return "the date or time " + c.Text
	case c.Kind == Number:
		return fmt.Sprintf("%.60s", c.Text)
	}
	return fmt.Sprintf("%.60q", c.String())
}
