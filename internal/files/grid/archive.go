package grid

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"example.com/milp/internal/files/plaintext"
	"example.com/milp/internal/files/textfile"
)

// maxWorkbookCells bounds the cells of a workbook, counting in each row from
// column A to its last cell. The library keeps over 100 bytes for each.
const maxWorkbookCells = 5_000_000

// maxMerges bounds the merged ranges, each of which the library compares with all others.
const maxMerges = 10_000

// otherFormats tells the spreadsheets that are archives too by a part that each has.
var otherFormats = map[string]error{
	"content.xml":        ErrOpenDocument,
	"xl/workbook.bin":    notRead("a binary Excel workbook (.xlsb)"),
	"Index/Document.iwa": notRead("a spreadsheet of Apple's Numbers"),
}

// ErrOpenDocument is the refusal of an .ods file.
var ErrOpenDocument = notRead("an OpenDocument spreadsheet (.ods), as LibreOffice writes it")

func notRead(what string) error { return fmt.Errorf("it is %s; save it as .xlsx or as CSV", what) }

// IsWorkbook reports whether data starts like a workbook, old or new.
func IsWorkbook(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0"))
}

// features are what a workbook has that makes its stored values differ from
// what its user sees.
type features struct {
	formulas bool
	merges   int
}

// inspect refuses a workbook that is damaged or would not fit in memory, before
// the library unpacks it.
func inspect(data []byte) (features, error) {
	if data[0] != 'P' {
		return features{}, errors.New("it is an old .xls workbook or has a password; save it as .xlsx without one")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return features{}, fmt.Errorf("the workbook is damaged or incomplete: %w", err)
	}
	limit := uint64(plaintext.UnpackLimit(len(data), textfile.MaxBytes))
	var size uint64
	var sheets []*zip.File
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, limit+1)
		if size > limit {
			return features{}, fmt.Errorf("it unpacks to more than %d MB, the limit for a workbook of its size", limit>>20)
		}
		if err := otherFormats[part.Name]; err != nil {
			return features{}, err
		}
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if path.Base(path.Dir(name)) == "worksheets" && path.Ext(name) == ".xml" {
			sheets = append(sheets, part)
		}
	}
	if len(sheets) == 0 {
		return features{}, errors.New("it is an archive but no .xlsx workbook; save it as .xlsx, or unpack it")
	}
	return inspectSheets(sheets)
}

func inspectSheets(sheets []*zip.File) (found features, err error) {
	cells := 0
	for _, sheet := range sheets {
		content, err := unpack(sheet)
		if err != nil {
			return found, fmt.Errorf("the workbook is damaged: %s: %w", sheet.Name, err)
		}
		cells += span(content)
		if cells > maxWorkbookCells {
			return found, fmt.Errorf("its sheets span more than the limit of %d cells; delete unused rows and columns, "+
				"or use CSV files", maxWorkbookCells)
		}
		for _, tag := range []string{"<f>", "<f ", ":f>"} {
			found.formulas = found.formulas || bytes.Contains(content, []byte(tag))
		}
		found.merges += bytes.Count(content, []byte("mergeCell "))
		if found.merges > maxMerges {
			return found, fmt.Errorf("it has more merged cells than the limit of %d", maxMerges)
		}
	}
	return found, nil
}

func unpack(sheet *zip.File) ([]byte, error) {
	reader, err := sheet.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = reader.Close() }()
	content := bytes.NewBuffer(make([]byte, 0, sheet.UncompressedSize64+bytes.MinRead))
	if _, err := content.ReadFrom(reader); err != nil {
		return nil, err
	}
	// The library takes a sheet that breaks off for one that ends.
	end := bytes.TrimSpace(content.Bytes())
	if !bytes.HasSuffix(end, []byte("worksheet>")) && bytes.Contains(end, []byte("sheetData>")) {
		return nil, io.ErrUnexpectedEOF
	}
	return content.Bytes(), nil
}

// span adds up, over the rows of a sheet's XML, the column of the last cell.
// Cells need not have an address, so it is at least their count.
func span(content []byte) int {
	total, last := 0, 0
	for rest := range bytes.SplitSeq(content, []byte(" r=")) {
		column := 0
		for _, c := range rest[min(1, len(rest)):min(4, len(rest))] {
			if c < 'A' || c > 'Z' {
				break
			}
			column = 26*column + int(c-'A'+1)
		}
		if column <= last {
			total += last
		}
		last = column
	}
	return max(total+last, bytes.Count(content, []byte("<c")))
}
