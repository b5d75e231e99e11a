package grid

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxColumns is the width of a spreadsheet.
const maxColumns = 16_384

// ParseCSV reads text whose cells are separated by commas, semicolons, tabs or
// bars, whichever it uses.
func ParseCSV(text string) (Grid, error) {
	text, delimiter := declaredDelimiter(text)
	if delimiter == 0 {
		delimiter = sniffDelimiter(text)
	}
	lines := strings.Count(text, "\n")
	if lines > MaxRows || lines+strings.Count(text, string(delimiter)) > MaxCells {
		return Grid{}, ErrTooMany
	}
	for line := range strings.Lines(text) {
		if len(line) > maxColumns && strings.Count(line, string(delimiter)) >= maxColumns {
			return Grid{}, fmt.Errorf("a row has more cells than the limit of %d", maxColumns)
		}
	}
	rows, err := parseRows(text, delimiter, false)
	if errors.Is(err, csv.ErrBareQuote) {
		// An inch mark, as in 3" pipe, needs no quoting in people's files.
		if lenient, lenientErr := parseRows(text, delimiter, true); lenientErr == nil && !anyCell(lenient, spansLines) {
			rows, err = lenient, nil
		}
	}
	if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
		return Grid{}, fmt.Errorf(`line %d: a quotation mark is not closed or stands inside a cell; `+
			`write "" for one inside a quoted cell`, parseErr.StartLine)
	}
	return Grid{Rows: rows, Delimiter: delimiter}, err
}

func spansLines(cell Cell) bool { return strings.Contains(cell.Text, "\n") }

func newReader(text string, delimiter rune, lenient bool) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord, reader.LazyQuotes = delimiter, -1, true, lenient
	reader.TrimLeadingSpace = !unicode.IsSpace(delimiter)
	return reader
}

func parseRows(text string, delimiter rune, lenient bool) ([]Row, error) {
	var rows []Row
	reader := newReader(trimAfterQuotes(text, delimiter), delimiter, lenient)
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, err
		}
		row := Row{Cells: make([]Cell, len(record))}
		row.Line, _ = reader.FieldPos(0)
		for i, field := range record {
			row.Cells[i] = typedCell(field)
		}
		if row.Filled() > 0 {
			rows = append(rows, row)
		}
	}
}

// trimAfterQuotes drops the spaces between a quoted cell and its delimiter,
// which encoding/csv refuses.
func trimAfterQuotes(text string, delimiter rune) string {
	if !strings.Contains(text, `" `) {
		return text
	}
	var trimmed strings.Builder
	outside := true
	for part := range strings.SplitAfterSeq(text, `"`) {
		rest := strings.TrimLeft(part, " ")
		if outside && (rest == "" || rest[0] == '\n' || strings.HasPrefix(rest, string(delimiter))) {
			part = rest
		}
		trimmed.WriteString(part)
		outside = !outside
	}
	return trimmed.String()
}

// declaredDelimiter reads Excel's first line "sep=;" and blanks it.
func declaredDelimiter(text string) (string, rune) {
	line, _, _ := strings.Cut(text, "\n")
	declared, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep=")
	if delimiter, _ := utf8.DecodeRuneInString(declared); ok && strings.ContainsRune(delimiters, delimiter) {
		return text[len(line):], delimiter
	}
	return text, 0
}

// delimiters end with the comma, which loses a tie since numbers may hold it.
const delimiters = "\t;|؛,"

// sniffDelimiter picks the delimiter that cuts the most of the first lines into
// equally many cells.
func sniffDelimiter(text string) rune {
	const sampleBytes, sampleRows = 1 << 18, 200
	best, bestRows := ',', 0
	for _, delimiter := range delimiters {
		reader := newReader(text[:min(len(text), sampleBytes)], delimiter, true)
		rowsOfWidth := map[int]int{}
		split, even := 0, 0
		for range sampleRows {
			record, err := reader.Read()
			if err != nil {
				break
			}
			if len(record) > 1 {
				rowsOfWidth[len(record)]++
				split, even = split+1, max(even, rowsOfWidth[len(record)])
			}
		}
		// Rows may leave out their last cells, so uneven ones count too.
		if rows := 4*split + even; rows > bestRows {
			best, bestRows = delimiter, rows
		}
	}
	return best
}

// WriteCSV writes UTF-8 with commas. A text that a spreadsheet would run as a
// formula gets a leading apostrophe, which reading removes.
func WriteCSV(w io.Writer, g Grid) error {
	if anyCell(g.Rows, beyondASCII) {
		// Without the mark Excel assumes a legacy code page.
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	writer := csv.NewWriter(w)
	var record []string
	for _, row := range g.Rows {
		record = record[:0]
		for _, cell := range row.Cells {
			if cell.Kind == Exact && (looksLikeFormula(cell.Text) || needsMark(cell.Text)) {
				cell.Text = "'" + cell.Text
			}
			record = append(record, cell.Text)
		}
		if err := writer.Write(record); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}

func beyondASCII(cell Cell) bool { return utf8.RuneCountInString(cell.Text) != len(cell.Text) }
