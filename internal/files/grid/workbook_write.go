package grid

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"example.com/milp/internal/files/numeral"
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
	// Printout is nil for a sheet that is not meant for paper.
	Printout *Printout
	// ShortDates shows the weekday, and neither the year nor the seconds.
	ShortDates bool
	// Active marks the sheet at which the workbook opens, if not the first. The last such sheet counts.
	Active bool
}

// WithNotes adds a sheet of a result's notes, if it has any. A workbook with warnings opens there.
func WithNotes(sheets []Sheet, notes, warnings []string) []Sheet {
	if len(notes) == 0 {
		return sheets
	}
	sheet := Sheet{Grid: Grid{Name: "notes"}, Printout: &Printout{Title: "notes"}, Active: len(warnings) > 0}
	sheet.Append(Literals("kind", "text")...)
	for _, note := range notes {
		kind := "note"
		if slices.Contains(warnings, note) {
			kind = "warning"
		}
		sheet.Append(Literals(kind, note)...)
	}
	return append(sheets, sheet)
}

// escapeLike matches what a workbook would take for an escaped character.
var escapeLike = regexp.MustCompile(`_x[[:xdigit:]]{4}`)

// The widths of columns, in characters.
const (
	narrowest, widest = 10, 90
	padding           = 3   // for a filter's button, and for wide letters
	narrowestWrapped  = 24  // still holds a date
	widestPage        = 190 // prints at about 7 points
)

// WriteWorkbook writes an .xlsx file. Text is stored as text, so that no name
// becomes a formula or a number.
func WriteWorkbook(w io.Writer, sheets []Sheet) error {
	cells := 0
	for _, sheet := range sheets {
		cells += len(sheet.Rows) * len(sheet.Rows[0].Cells)
		if cells > maxWorkbookCells || len(sheet.Rows) > excelize.TotalRows {
			return fmt.Errorf("the tables are larger than a workbook's limit of %d cells or %d rows; use CSV or JSON",
				maxWorkbookCells, excelize.TotalRows)
		}
	}
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	if err := file.SetSheetName(file.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	for i, sheet := range sheets {
		if err := sheet.write(file); err != nil {
			return fmt.Errorf("sheet %s: %w", sheet.Name, err)
		}
		if sheet.Active {
			file.SetActiveSheet(i)
		}
	}
	return file.Write(w)
}

type styles struct{ header, general, text, prose, date int }

func (s Sheet) newStyles(file *excelize.File) (ids styles, err error) {
	add := func(change func(*excelize.Style)) int {
		var style excelize.Style
		if s.Printout != nil {
			style = printedStyle()
		}
		change(&style)
		id, styleErr := file.NewStyle(&style)
		err = errors.Join(err, styleErr)
		return id
	}
	const textFormat = 49
	ids.header = add(func(style *excelize.Style) {
		style.Font = &excelize.Font{Bold: true, Family: "Calibri", Size: 11}
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE6F0"}}
	})
	ids.general = add(func(*excelize.Style) {})
	ids.text = add(func(style *excelize.Style) { style.NumFmt = textFormat })
	ids.prose = add(func(style *excelize.Style) { style.Alignment = &excelize.Alignment{WrapText: true, Vertical: "top"} })
	// A date format makes reading look at every cell twice, so add it only on need.
	if s.hasDates() {
		ids.date = add(func(style *excelize.Style) { style.CustomNumFmt = new(s.dateFormat()) })
	}
	return ids, err
}

func (s Sheet) dateFormat() string {
	if s.ShortDates {
		return "ddd d mmm hh:mm"
	}
	return "yyyy-mm-dd hh:mm:ss"
}

// widths fits the columns to their content. In a list they narrow, and their text wraps, until it can be read on paper.
func (s Sheet) widths() []int {
	widths := slices.Repeat([]int{narrowest}, len(s.Rows[0].Cells))
	for _, row := range s.Rows {
		for column := range widths {
			if cell := row.At(column); cell.Kind == Date {
				widths[column] = max(widths[column], len(s.dateFormat())+padding)
			} else if cell.Kind != Number {
				widths[column] = max(widths[column], min(widest, utf8.RuneCountInString(cell.Text)+padding))
			}
		}
	}
	for limit := widest; s.Printout != nil && limit >= narrowestWrapped; limit-- {
		sum := 0
		for column := range widths {
			widths[column] = min(widths[column], limit)
			sum += widths[column]
		}
		if sum <= widestPage {
			break
		}
	}
	return widths
}

func (s Sheet) hasDates() bool {
	return anyCell(s.Rows, func(cell Cell) bool { return cell.Kind == Date })
}

// write sets the cells one by one: the library's stream would round numbers to 15 digits.
func (s Sheet) write(file *excelize.File) error {
	if _, err := file.NewSheet(s.Name); err != nil {
		return err
	}
	widths := s.widths()
	styles, err := s.newStyles(file)
	if err := errors.Join(err, s.addHelp(file), s.arrange(file, styles, widths)); err != nil {
		return err
	}
	if s.Printout != nil {
		if err := s.Printout.setUp(file, s); err != nil {
			return err
		}
	}
	for row := range s.Rows {
		if err := s.writeRow(file, styles, row, widths); err != nil {
			return err
		}
	}
	last, _ := excelize.CoordinatesToCellName(len(s.Rows[0].Cells), 1)
	corner, _ := excelize.CoordinatesToCellName(len(s.Rows[0].Cells), len(s.Rows))
	return errors.Join(file.SetCellStyle(s.Name, "A1", last, styles.header), file.SetSheetDimension(s.Name, "A1:"+corner))
}

// writeRow also makes room for wrapped text, which not every program does by itself.
func (s Sheet) writeRow(file *excelize.File, styles styles, row int, widths []int) error {
	const lineHeight = 15 // points
	lines := 1
	for column, cell := range s.Rows[row].Cells {
		if cell.Text == "" {
			continue
		}
		address, err := excelize.CoordinatesToCellName(column+1, row+1)
		if err == nil {
			err = styles.set(file, s.Name, address, cell)
		}
		shown := column < len(widths) && (s.Hidden == "" || s.Rows[0].Cells[column].Text != s.Hidden)
		if err == nil && shown && cell.Kind != Number && cell.Kind != Date {
			if own := linesOf(cell.Text, widths[column]-padding); own > 1 {
				lines, err = max(lines, own), file.SetCellStyle(s.Name, address, address, styles.prose)
			}
		}
		if err != nil {
			return err
		}
	}
	if lines == 1 {
		return nil
	}
	return file.SetRowHeight(s.Name, row+1, min(float64(lines*lineHeight), excelize.MaxRowHeight))
}

// linesOf counts the lines of a text that wraps between its words, and within those that are too long.
func linesOf(text string, width int) int {
	lines, used := 1, 0
	for word := range strings.SplitSeq(text, " ") {
		length := utf8.RuneCountInString(word)
		if used > 0 && used+length > width {
			lines, used = lines+1, 0
		}
		more := max(0, length-1) / width
		lines, used = lines+more, used+length-more*width+1
	}
	return lines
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

// arrange sets the widths and keeps the header in view. A
// column of names is formatted as text, so that a typed 007 keeps its zeros.
func (s Sheet) arrange(file *excelize.File, styles styles, widths []int) (err error) {
	for column, header := range s.Rows[0].Cells {
		kinds := map[Kind]bool{}
		for _, row := range s.Rows[1:] {
			if cell := row.At(column); cell.Text != "" {
				kinds[cell.Kind] = true
			}
		}
		name, _ := excelize.ColumnNumberToName(column + 1)
		err = errors.Join(err, file.SetColWidth(s.Name, name, name, float64(widths[column])))
		if len(kinds) == 1 && kinds[Exact] {
			err = errors.Join(err, file.SetColStyle(s.Name, name, styles.text))
		} else if s.Printout != nil {
			err = errors.Join(err, file.SetColStyle(s.Name, name, styles.general))
		}
		if header.Text == s.Hidden {
			err = errors.Join(err, file.SetColVisible(s.Name, name, false))
		}
	}
	return errors.Join(err, file.SetPanes(s.Name, &excelize.Panes{
		Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft",
	}))
}

func (s styles) set(file *excelize.File, sheet, address string, cell Cell) error {
	switch cell.Kind {
	case Number:
		if _, finite := numeral.Plain(cell.Text); finite {
			return file.SetCellDefault(sheet, address, cell.Text)
		}
	case Date:
		if date, err := time.Parse(time.DateTime, cell.Text); err == nil {
			days := float64(date.Unix()-dayZero.Unix()) / (24 * 60 * 60)
			return errors.Join(file.SetCellDefault(sheet, address, numeral.Format(days)),
				file.SetCellStyle(sheet, address, address, s.date))
		}
	}
	if needsMark(cell.Text) {
		cell.Text = "'" + cell.Text
	}
	return file.SetCellStr(sheet, address, escapeLike.ReplaceAllString(cell.Text, "_x005F$0"))
}
