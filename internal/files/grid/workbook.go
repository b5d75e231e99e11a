package grid

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/textfile"
)

// formulaTime bounds the calculation of formulas that have no saved value.
const formulaTime = 20 * time.Second

var raw = excelize.Options{RawCellValue: true}

// workbook is an open .xlsx file.
type workbook struct {
	*excelize.File
	features
	// formats has the styles that change what a number means.
	formats  map[int]numberFormat
	from1904 bool
	deadline time.Time
}

// ParseWorkbook reads each sheet of an .xlsx file as its user sees it: formulas
// give their values, and a cell merged over rows stands in each of them.
func ParseWorkbook(data []byte) (sheets []Grid, err error) {
	if !IsWorkbook(data) {
		return nil, errors.New("it is no .xlsx workbook")
	}
	found, err := inspect(data)
	if err != nil {
		return nil, err
	}
	defer func() {
		if cause := recover(); cause != nil {
			sheets, err = nil, fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: textfile.MaxBytes, UnzipXMLSizeLimit: textfile.MaxBytes,
	})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer func() { _ = file.Close() }()
	book := &workbook{File: file, features: found, formats: numberFormats(file), deadline: time.Now().Add(formulaTime)}
	if properties, err := file.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		book.from1904 = *properties.Date1904
	}
	for _, name := range file.GetSheetList() {
		sheet, err := book.sheet(name)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

func (b *workbook) sheet(name string) (Grid, error) {
	g := Grid{Name: name, Suffixes: map[uint16]string{}}
	rows, err := b.Rows(name)
	if err != nil {
		return g, err
	}
	doubtful := false // Whether a cell is a number with the comma as its decimal mark.
	for line := 1; rows.Next(); line++ {
		texts, err := rows.Columns(raw)
		if err != nil {
			return g, err
		}
		if len(texts) == 0 {
			continue
		}
		row := Row{Line: line, Cells: make([]Cell, len(texts))}
		for i, text := range texts {
			row.Cells[i] = storedCell(text)
			if strings.ContainsAny(text, ".,") && !doubtful {
				_, doubtful = numeral.Parse(text, numeral.Comma)
			}
		}
		g.Rows = append(g.Rows, row)
	}
	if err := rows.Close(); err != nil {
		return g, err
	}
	// A second look costs as much as the first, so plain sheets go without.
	if len(g.Rows) > 0 && (b.formulas || b.merges > 0 || len(b.formats) > 0 || doubtful) {
		err = b.refine(&g, doubtful)
	}
	g.Rows = slices.DeleteFunc(g.Rows, func(row Row) bool { return row.Filled() == 0 })
	return g, err
}

func storedCell(text string) Cell {
	if value, isNumber := numeral.Plain(text); isNumber {
		// Excel stores 1.1 as 1.1000000000000001, which matters where it is a name.
		if len(text) > 17 && strings.Contains(text, ".") {
			return Numeric(value)
		}
		return Cell{Text: text, Kind: Number}
	}
	return typedCell(text)
}

func (b *workbook) refine(g *Grid, doubtful bool) error {
	merges, err := b.GetMergeCells(g.Name, true)
	if err != nil {
		return err
	}
	covered, err := coveredCells(merges)
	if err != nil {
		return err
	}
	for _, row := range g.Rows {
		for i := range row.Cells {
			if _, hidden := covered[place{i + 1, row.Line}]; !hidden {
				row.Cells[i], err = b.asSeen(g, place{i + 1, row.Line}, row.Cells[i], doubtful)
				if err != nil {
					return err
				}
			}
		}
	}
	fillMerged(g, covered)
	return nil
}

// place is a cell's column and row, from 1.
type place struct{ column, row int }

// asSeen calculates a formula that has no saved value, and applies a format that matters.
func (b *workbook) asSeen(g *Grid, at place, cell Cell, doubtful bool) (Cell, error) {
	sheet := g.Name
	address, err := excelize.CoordinatesToCellName(at.column, at.row)
	if err != nil {
		return cell, err
	}
	if cell.Text == "" && b.formulas {
		if formula, _ := b.GetCellFormula(sheet, address); formula != "" {
			cell, err = b.calculate(sheet, address, formula)
			if err != nil {
				return cell, err
			}
		}
	}
	if cell.Kind != Number {
		return cell, nil
	}
	if doubtful {
		// The number 1.500 is one and a half, but the text may be fifteen hundred.
		kind, _ := b.GetCellType(sheet, address)
		if kind == excelize.CellTypeSharedString || kind == excelize.CellTypeInlineString {
			return Cell{Text: cell.Text}, nil
		}
	}
	style, err := b.GetCellStyle(sheet, address)
	format := b.formats[style]
	cell = format.apply(cell, b.from1904)
	if format.suffix != "" && cell.Kind == Number {
		cell.Style = uint16(style + 1)
		g.Suffixes[cell.Style] = format.suffix
	}
	return cell, err
}

// calculate gives up at the deadline. The library cannot be interrupted, so the
// calculation is then left to run out.
func (b *workbook) calculate(sheet, address, formula string) (Cell, error) {
	const advice = "open the workbook and save it again"
	failed := Cell{Text: fmt.Sprintf("the formula =%.60s with no value (%s)", formula, advice), Kind: Invalid}
	done := make(chan Cell, 1)
	go func() {
		cell := failed
		defer func() {
			_ = recover() // A formula that breaks the library has no value either.
			done <- cell
		}()
		if text, err := b.CalcCellValue(sheet, address, raw); err == nil {
			cell = storedCell(text)
		}
	}()
	select {
	case cell := <-done:
		return cell, nil
	case <-time.After(time.Until(b.deadline)):
		return failed, fmt.Errorf("cell %s: the formulas have no saved values and take too long; %s", address, advice)
	}
}

// coveredCells maps each cell that a merge hides to the cell that shows.
func coveredCells(merges []excelize.MergeCell) (map[place]place, error) {
	const mostCovered = 1_000_000
	covered := map[place]place{}
	for _, merge := range merges {
		left, top, errStart := excelize.CellNameToCoordinates(merge.GetStartAxis())
		right, bottom, errEnd := excelize.CellNameToCoordinates(merge.GetEndAxis())
		if err := errors.Join(errStart, errEnd); err != nil {
			return nil, err
		}
		if len(covered)+(right-left+1)*(bottom-top+1) > mostCovered {
			return nil, fmt.Errorf("more merged cells than the limit of %d", mostCovered)
		}
		for row := top; row <= bottom; row++ {
			for column := left; column <= right; column++ {
				covered[place{column, row}] = place{left, top}
			}
		}
		delete(covered, place{left, top})
	}
	return covered, nil
}

// fillMerged repeats a merged cell down its first column, in rows that hold more.
func fillMerged(g *Grid, covered map[place]place) {
	rowAt := make(map[int]*Row, len(g.Rows))
	for i := range g.Rows {
		rowAt[g.Rows[i].Line] = &g.Rows[i]
	}
	for hidden, shown := range covered {
		row, source := rowAt[hidden.row], rowAt[shown.row]
		if row == nil || source == nil || hidden.column != shown.column {
			continue
		}
		for len(row.Cells) < hidden.column {
			row.Cells = append(row.Cells, Cell{})
		}
		row.Cells[hidden.column-1], row.Merged = source.At(shown.column-1), true
	}
}
