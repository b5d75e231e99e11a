// Package grid reads and writes rows of cells, as CSV files and as workbooks.
// It knows nothing of what the cells mean.
package grid

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.com/milp/internal/files/numeral"
)

// Limits on one table.
const (
	MaxRows  = 4_000_000
	MaxCells = 24_000_000
)

// ErrTooMany is the refusal of a table past MaxRows or MaxCells.
var ErrTooMany = fmt.Errorf("the table is larger than the limit of %d rows or %d cells", MaxRows, MaxCells)

// Kind says how far a cell's text can be taken at its word.
type Kind uint8

// The kinds of cell.
const (
	// Typed is what a person typed; it may be padded, or a number in any notation.
	Typed Kind = iota
	// Exact is text that a program stored.
	Exact
	// Number is in plain notation, whatever the file's decimal mark.
	Number
	// Date is a spreadsheet's date, time of day or duration, as "2006-01-02 15:04:05" or "15:04:05".
	Date
	// Invalid is no value at all; the text describes it.
	Invalid
)

// Cell is one value. The zero Cell is empty.
type Cell struct {
	Text string
	Kind Kind
	// DayOnly marks a Date at midnight whose format shows no time.
	DayOnly bool
	// Style is the key of the cell's entry in its grid's Suffixes, or 0.
	Style uint16
}

// Row is a row of cells, with the number under which the user finds it.
type Row struct {
	Line  int
	Cells []Cell
	// Merged is set if a cell is part of one that begins in a row above.
	Merged bool
}

// Grid is a CSV file, a sheet or the like, less its blank rows.
type Grid struct {
	File, Name string
	Rows       []Row
	// Delimiter is zero unless the grid comes from a CSV file.
	Delimiter rune
	// Suffixes are the words that a workbook's formats show with numbers, such as the min of 0 "min".
	Suffixes map[uint16]string
}

// Numeric is the cell for a number.
func Numeric(value float64) Cell { return Cell{Text: numeral.Format(value), Kind: Number} }

// Literal is the cell for a text that must stay as it is.
func Literal(text string) Cell { return Cell{Text: text, Kind: Exact} }

// typedCell keeps a failed formula from passing for a name.
func typedCell(text string) Cell {
	switch text {
	case "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!":
		return Cell{Text: "the error " + text, Kind: Invalid}
	}
	return Cell{Text: text}
}

// Literals makes a cell of each text.
func Literals(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i] = Literal(text)
	}
	return cells
}

// Append adds a row below the last.
func (g *Grid) Append(cells ...Cell) {
	g.Rows = append(g.Rows, Row{Line: len(g.Rows) + 1, Cells: cells})
}

// At is the cell in a column, counted from 0. It is empty outside the row.
func (r Row) At(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Filled counts the cells that are not empty.
func (r Row) Filled() int {
	filled := 0
	for _, cell := range r.Cells {
		if !cell.Empty() {
			filled++
		}
	}
	return filled
}

func anyCell(rows []Row, is func(Cell) bool) bool {
	return slices.ContainsFunc(rows, func(row Row) bool { return slices.ContainsFunc(row.Cells, is) })
}

// ReachesBeyond reports whether the row has a value to the right of a header's last cell.
func (r Row) ReachesBeyond(header Row) bool {
	return Row{Cells: r.Cells[min(len(r.Cells), len(header.Cells)):]}.Filled() > 0
}

// Empty reports whether the cell shows nothing.
func (c Cell) Empty() bool { return c.Text == "" || !isVisibleASCII(c.Text[0]) && trim(c.Text) == "" }

func isVisibleASCII(c byte) bool { return ' ' < c && c < unicode.MaxASCII }

// String is the cell as a name: without padding, and without the marks that
// keep a spreadsheet from taking it for a formula or a number.
func (c Cell) String() string {
	if c.Kind != Typed {
		return c.Text
	}
	if rest, ok := strings.CutPrefix(c.Text, "'"); ok && (looksLikeFormula(rest) || needsMark(rest)) {
		return rest
	}
	return tidy(c.Text)
}

func tidy(text string) string {
	text = trim(text)
	if len(text) > 3 && strings.HasPrefix(text, `="`) && strings.Index(text[2:], `"`) == len(text)-3 {
		text = text[2 : len(text)-1]
	}
	if len(text) > 1 && text[0] == '\'' && strings.Trim(text[1:], "0123456789") == "" {
		text = text[1:]
	}
	return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
}

// needsMark reports whether reading would change a text that is written bare.
func needsMark(text string) bool {
	return strings.HasPrefix(text, "'") || tidy(text) != text || typedCell(text).Kind == Invalid
}

func looksLikeFormula(text string) bool {
	_, isNumber := numeral.Plain(text)
	return text != "" && strings.ContainsRune("=+-@", rune(text[0])) && !isNumber
}

func trim(text string) string {
	if text == "" || isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1]) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
	})
}

// Key reduces a header or a sheet's name to its letters and digits, in lower
// case, so that "Setup Time" equals "setup_time".
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
}
