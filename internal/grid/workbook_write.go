package grid

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"example.com/milp/internal/numeral"
)

// Sheet is a grid whose first row is its header, and how to show it.
type Sheet struct {
	Grid
	// Notes explain the columns, in order, when a header is selected.
	Notes []string
	// Hidden names a column that is not for people.
	Hidden string
	// Choices lists, by row from 1, the words that the second column offers.
	Choices map[int][]string
}

// The widths of columns, in characters.
const narrowest, widest = 10, 90

// WriteWorkbook writes an .xlsx file. Text is stored as text, so that no name
// becomes a formula or a number.
func WriteWorkbook(w io.Writer, sheets []Sheet) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	styles, err := newStyles(file, sheets)
	if err != nil {
		return err
	}
	if err := file.SetSheetName(file.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	for _, sheet := range sheets {
		if err := sheet.write(file, styles); err != nil {
			return fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
	}
	return file.Write(w)
}

type styles struct{ header, text, prose, date int }

func newStyles(file *excelize.File, sheets []Sheet) (s styles, err error) {
	add := func(style excelize.Style) int {
		id, styleErr := file.NewStyle(&style)
		err = errors.Join(err, styleErr)
		return id
	}
	const textFormat = 49
	s.header = add(excelize.Style{
		Font: &excelize.Font{Bold: true},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE6F0"}},
	})
	s.text = add(excelize.Style{NumFmt: textFormat})
	s.prose = add(excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}})
	// A date format makes reading look at every cell twice, so add it only on need.
	if slices.ContainsFunc(sheets, Sheet.hasDates) {
		s.date = add(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	}
	return s, err
}

func (s Sheet) hasDates() bool {
	return slices.ContainsFunc(s.Rows, func(row Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell Cell) bool { return cell.Kind == Date })
	})
}

func (s Sheet) write(file *excelize.File, styles styles) error {
	if len(s.Rows) > excelize.TotalRows {
		return fmt.Errorf("%d rows are more than a sheet holds; use CSV or JSON", len(s.Rows))
	}
	if _, err := file.NewSheet(s.Name); err != nil {
		return err
	}
	if err := s.addHelp(file); err != nil {
		return err
	}
	stream, err := file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	if err := s.arrange(stream); err != nil {
		return err
	}
	for i, row := range s.Rows {
		values := make([]any, len(row.Cells))
		for column, cell := range row.Cells {
			values[column] = styles.value(cell)
			if i == 0 {
				values[column] = excelize.Cell{StyleID: styles.header, Value: cell.Text}
			}
		}
		if err := stream.SetRow(fmt.Sprint("A", i+1), values); err != nil {
			return err
		}
	}
	return stream.Flush()
}

func (s Sheet) addHelp(file *excelize.File) (err error) {
	const longestNote = 250
	for column, note := range s.Notes {
		help := excelize.NewDataValidation(true)
		help.Sqref, _ = excelize.CoordinatesToCellName(column+1, 1)
		help.SetInput(s.Rows[0].Cells[column].Text, fmt.Sprintf("%.*s", longestNote, note))
		err = errors.Join(err, file.AddDataValidation(s.Name, help))
	}
	for row := range len(s.Rows) + 1 {
		if choices := s.Choices[row]; len(choices) > 0 {
			list := excelize.NewDataValidation(true)
			list.Sqref = fmt.Sprint("B", row)
			err = errors.Join(err, list.SetDropList(choices), file.AddDataValidation(s.Name, list))
		}
	}
	return err
}

// arrange fits the columns to their content and keeps the header in view.
func (s Sheet) arrange(stream *excelize.StreamWriter) (err error) {
	for column, header := range s.Rows[0].Cells {
		width := narrowest
		for _, row := range s.Rows {
			if cell := row.At(column); cell.Kind != Number {
				width = max(width, min(widest, utf8.RuneCountInString(cell.Text)+3))
			}
		}
		err = errors.Join(err, stream.SetColWidth(column+1, column+1, float64(width)))
		if header.Text == s.Hidden {
			err = errors.Join(err, stream.SetColVisible(column+1, column+1, false))
		}
	}
	return errors.Join(err, stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
}

func (s styles) value(cell Cell) any {
	switch {
	case cell.Text == "":
		return nil
	case cell.Kind == Number:
		if value, finite := numeral.Plain(cell.Text); finite {
			return value
		}
	case cell.Kind == Date:
		if date, err := time.Parse(time.DateTime, cell.Text); err == nil {
			return excelize.Cell{StyleID: s.date, Value: float64(date.Unix()-dayZero.Unix()) / (24 * 60 * 60)}
		}
	case needsMark(cell.Text):
		cell.Text = "'" + cell.Text
	case len(cell.Text) > widest && strings.Contains(cell.Text, " "):
		return excelize.Cell{StyleID: s.prose, Value: cell.Text}
	}
	return excelize.Cell{StyleID: s.text, Value: cell.Text}
}
