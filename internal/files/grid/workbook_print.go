package grid

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// Printout makes a sheet one for people: it prints one page wide, with its header on each page.
type Printout struct {
	// Title and Source head each page.
	Title, Source string
	// Filtered gives the header filters.
	Filtered bool
	// Alarm is a word that stands out wherever a cell holds it alone.
	Alarm string
}

// printedStyle puts every cell under the beginning of its header, and rules the rows for the eye to follow.
func printedStyle() excelize.Style {
	return excelize.Style{
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "top"},
		Border:    []excelize.Border{{Type: "bottom", Color: "CFD4DB", Style: 1}},
	}
}

// setUp may be called before the cells are written.
func (p Printout) setUp(file *excelize.File, s Sheet) error {
	const longestHeading = 50 // the whole header may have 255 characters, and each & counts twice
	heading := func(text string) string {
		return strings.ReplaceAll(fmt.Sprintf("%.*s", longestHeading, withoutControls(text)), "&", "&&")
	}
	corner, err := excelize.CoordinatesToCellName(len(s.Rows[0].Cells), len(s.Rows))
	// A filter resets the sheet's properties, so it comes first.
	if p.Filtered {
		err = errors.Join(err, file.AutoFilter(s.Name, "A1:"+corner, nil))
	}
	err = errors.Join(err,
		file.SetSheetProps(s.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		file.SetPageLayout(s.Name, &excelize.PageLayoutOptions{
			Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0),
		}),
		file.SetPageMargins(s.Name, &excelize.PageLayoutMarginsOptions{
			Left: new(0.4), Right: new(0.4), Top: new(0.8), Bottom: new(0.6), Header: new(0.35), Footer: new(0.3),
		}),
		file.SetHeaderFooter(s.Name, &excelize.HeaderFooterOptions{
			OddHeader: `&L&14&"-,Bold"` + heading(p.Title) + `&R&"-,Regular"` + heading(p.Source), OddFooter: "&R&P",
		}),
		file.SetDefinedName(&excelize.DefinedName{
			Name: "_xlnm.Print_Titles", RefersTo: "'" + s.Name + "'!$1:$1", Scope: s.Name,
		}))
	if p.Alarm != "" {
		style, styleErr := file.NewConditionalStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Color: "C1121F"}})
		err = errors.Join(err, styleErr, file.SetConditionalFormat(s.Name, "A2:"+corner,
			[]excelize.ConditionalFormatOptions{{Type: "cell", Criteria: "==", Value: `"` + p.Alarm + `"`, Format: &style}}))
	}
	return err
}

func withoutControls(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// SheetName makes of any text a name that a workbook allows, and that is not taken.
func SheetName(text string, taken func(name string) bool) string {
	const longest = 31 // in UTF-16
	text = strings.Map(func(r rune) rune {
		if strings.ContainsRune(`[]:*?/\'`, r) {
			return '-'
		}
		return r
	}, withoutControls(text))
	for count, suffix := 1, ""; ; count, suffix = count+1, fmt.Sprintf(" (%d)", count+1) {
		letters := []rune(text)
		letters = letters[:min(len(letters), longest)]
		for len(utf16.Encode(letters))+len(suffix) > longest {
			letters = letters[:len(letters)-1]
		}
		// Excel keeps the name History for itself.
		if name := strings.TrimSpace(string(letters) + suffix); name != "" && !taken(name) && Key(name) != "history" {
			return name
		}
	}
}
