package grid

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func show(g Grid) string {
	var rows []string
	for _, row := range g.Rows {
		var cells []string
		for _, cell := range row.Cells {
			cells = append(cells, cell.String())
		}
		rows = append(rows, fmt.Sprint(row.Line, ":", strings.Join(cells, "|")))
	}
	return strings.Join(rows, " ")
}

var csvReadings = map[string]string{
	"a,b\n\n,\n1,2\n":                "1:a|b 4:1|2",
	"a;b\n1,5;2,5\n":                 "1:a|b 2:1,5|2,5",
	"Week 3, line 2\na\tb\n1,5\t2\n": "1:Week 3, line 2 2:a|b 3:1,5|2",
	"sep=;\na;b,c\n":                 "2:a|b,c",
	`"a" , "b;c" ` + "\n":            "1:a|b;c",
	"a,b\n3\" pipe,=\"007\"\n":       `1:a|b 2:3" pipe|007`,
	"a,b\n\"x\ny\",1\nz,2\n":         "1:a|b 2:x\ny|1 4:z|2",
}

func TestParseCSV(t *testing.T) {
	for text, want := range csvReadings {
		if g, err := ParseCSV(text); err != nil || show(g) != want {
			t.Errorf("%q: got %q, %v; want %q", text, show(g), err, want)
		}
	}
	if _, err := ParseCSV("a,b\n\"x,1\ny,2\n"); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("an open quote: %v", err)
	}
	if _, err := ParseCSV(strings.Repeat("1\n", MaxRows+1)); !errors.Is(err, ErrTooMany) {
		t.Errorf("too many rows: %v", err)
	}
}

func FuzzParseCSV(f *testing.F) {
	for text := range csvReadings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, _ := ParseCSV(text)
		for i, row := range g.Rows {
			if row.Filled() == 0 || i > 0 && row.Line <= g.Rows[i-1].Line {
				t.Errorf("rows %s", show(g))
			}
		}
	})
}

// FuzzNamesSurviveCSV also shows that no written cell starts a formula.
func FuzzNamesSurviveCSV(f *testing.F) {
	for _, seed := range []string{
		"=1+1", "@SUM(A1)", "-x", "-1", "'", "'007", "007", " padded ", `="x"`, `a" ,b`, "e\u0301", "a;b;c", "x\ny",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, name string) {
		if strings.Contains(name, "\r") {
			t.Skip("every line ending is read as a line feed")
		}
		var g Grid
		g.Append(Literals("job", "machine")...)
		g.Append(Literals(name, "M1")...)
		var file strings.Builder
		err := WriteCSV(&file, g)
		back, parseErr := ParseCSV(file.String())
		if err := errors.Join(err, parseErr); err != nil {
			t.Fatal(err)
		}
		if cell := back.Rows[1].At(0); cell.String() != name || looksLikeFormula(cell.Text) {
			t.Errorf("%q came back as %q from %q", name, cell.String(), file.String())
		}
	})
}

func plannersWorkbook(t testing.TB) []byte {
	t.Helper()
	const sheet = "Sheet1"
	file := excelize.NewFile()
	padded, errPadded := file.NewStyle(&excelize.Style{CustomNumFmt: new("000")})
	clock, errClock := file.NewStyle(&excelize.Style{NumFmt: 20})
	money, errMoney := file.NewStyle(&excelize.Style{CustomNumFmt: new(`0.0 "days";[Red]-0.0`)})
	err := errors.Join(errPadded, errClock, errMoney,
		file.SetSheetRow(sheet, "A2", &[]any{7, 2.25, time.Date(2024, 3, 18, 6, 30, 0, 0, time.UTC), 1}),
		file.SetCellStyle(sheet, "A2", "A2", padded), file.SetCellStyle(sheet, "B2", "B2", money),
		file.SetCellStyle(sheet, "D2", "D2", clock),
		file.SetCellFormula(sheet, "B3", "B2*2"), file.SetCellFormula(sheet, "C3", "1/0"), file.MergeCell(sheet, "A2", "A3"),
		file.SetSheetRow(sheet, "A4", &[]any{"1.500", 1.125}))
	buffer, errWrite := file.WriteToBuffer()
	if err := errors.Join(err, errWrite); err != nil {
		t.Fatal(err)
	}
	return buffer.Bytes()
}

func TestWorkbookIsReadAsSeen(t *testing.T) {
	sheets, err := ParseWorkbook(plannersWorkbook(t))
	if err != nil {
		t.Fatal(err)
	}
	rows := sheets[0].Rows
	if got, want := show(sheets[0]), "2:007|2.25|2024-03-18 06:30:00|24:00:00 3:007|4.5|"; !strings.HasPrefix(got, want) {
		t.Errorf("got %s, want %s…", got, want)
	}
	if rows[1].At(2).Kind != Invalid || rows[2].At(0).Kind != Typed || rows[2].At(1).Kind != Number {
		t.Errorf("kinds: %+v", rows[1:])
	}
}

const sheetStart = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>`

// withSheet replaces the XML of a workbook's first sheet.
func withSheet(t testing.TB, workbook []byte, xml string) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, part := range archive.File {
		if !strings.HasSuffix(part.Name, "/sheet1.xml") {
			err = errors.Join(err, writer.Copy(part))
		} else if w, createErr := writer.Create(part.Name); createErr == nil {
			_, writeErr := io.WriteString(w, xml)
			err = errors.Join(err, writeErr)
		}
	}
	if err := errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestWorkbookRefusals(t *testing.T) {
	whole := plannersWorkbook(t)
	var wide strings.Builder
	for row := 1; row < 1000; row++ {
		fmt.Fprintf(&wide, `<row r="%d"><c r="XFD%[1]d"><v>1</v></c></row>`, row)
	}
	for want, data := range map[string][]byte{
		"damaged or incomplete": whole[:len(whole)/2],
		"old .xls":              []byte("\xd0\xcf\x11\xe0"),
		"unexpected EOF":        withSheet(t, whole, sheetStart+`<row r="1"><c r="A1"><v>1</v></c></row>`),
		"unpacks to more":       withSheet(t, whole, strings.Repeat(" ", 17<<20)),
		"span more":             withSheet(t, whole, sheetStart+wide.String()+"</sheetData></worksheet>"),
		"merged cells": withSheet(t, whole, sheetStart+`<row r="1"><c r="A1"><v>1</v></c></row></sheetData>`+
			`<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells></worksheet>`),
	} {
		if _, err := ParseWorkbook(data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzParseWorkbook(f *testing.F) {
	whole := plannersWorkbook(f)
	f.Add(`<row r="1"><c r="A1" s="1"><v>7</v></c><c r="B1"><f>A1*2</f></c><c r="C1" t="s"><v>0</v></c></row>` +
		`</sheetData><mergeCells><mergeCell ref="A1:A2"/></mergeCells><sheetData>`)
	f.Fuzz(func(t *testing.T, rows string) {
		sheets, err := ParseWorkbook(withSheet(t, whole, sheetStart+rows+"</sheetData></worksheet>"))
		if err == nil && len(sheets) != 1 {
			t.Errorf("%d sheets", len(sheets))
		}
	})
}
