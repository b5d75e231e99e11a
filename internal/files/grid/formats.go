package grid

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"

	"example.com/milp/internal/files/numeral"
)

// numberFormat is what a cell's format adds to its number. The zero value adds nothing.
type numberFormat struct {
	date, clock bool
	// elapsed marks a duration such as [h]:mm, which has no date however long it is.
	// subsecond marks one that shows fractions of a second.
	elapsed, subsecond bool
	// digits is the width to which zeros pad a number such as 007.
	digits int
	// suffix is the words that it shows with the number.
	suffix string
}

// literals are the parts of a format code that stand for themselves, or for a colour or a locale.
var literals = regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general`)

// shownText captures quoted text, an escaped character and a currency, and passes over padding and colours.
var shownText = regexp.MustCompile(`"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|;`)

var elapsedPart = regexp.MustCompile(`\[(h+|m+|s+)\]`)

func numberFormats(file *excelize.File) map[int]numberFormat {
	formats := map[int]numberFormat{}
	for id := range excelize.MaxCellStyles {
		style, err := file.GetStyle(id)
		if err != nil {
			break
		}
		if format := formatOf(style); format != (numberFormat{}) {
			formats[id] = format
		}
	}
	return formats
}

func formatOf(style *excelize.Style) numberFormat {
	if style.CustomNumFmt == nil {
		id := style.NumFmt
		return numberFormat{
			date:    14 <= id && id <= 17 || id == 22 || 27 <= id && id <= 31 || 50 <= id && id <= 58,
			clock:   18 <= id && id <= 22 || 45 <= id && id <= 47,
			elapsed: id == 46, subsecond: id == 47,
		}
	}
	code := literals.ReplaceAllString(strings.ToLower(*style.CustomNumFmt), "")
	if len(code) > 1 && strings.Trim(code, "0") == "" {
		return numberFormat{digits: len(code), suffix: suffixOf(*style.CustomNumFmt, code)}
	}
	elapsed := elapsedPart.MatchString(code)
	return numberFormat{
		date: strings.ContainsAny(code, "dy"), clock: strings.ContainsAny(code, "hs") || elapsed,
		elapsed: elapsed, subsecond: strings.Contains(code, "s.0"), suffix: suffixOf(*style.CustomNumFmt, code),
	}
}

// suffixOf gives the words in a format code, which without its literals is bare.
func suffixOf(code, bare string) string {
	var words strings.Builder
	for _, part := range shownText.FindAllStringSubmatch(code, -1) {
		if part[0] == ";" { // What follows is for negative numbers and for zero.
			break
		}
		words.WriteString(part[1] + part[2] + part[3])
	}
	suffix := strings.TrimSpace(words.String())
	if !strings.ContainsFunc(suffix, unicode.IsLetter) {
		return ""
	}
	// A last comma shows the number in thousands, so that it is not stored in the unit shown.
	if positive, _, _ := strings.Cut(bare, ";"); strings.HasSuffix(strings.TrimSpace(positive), ",") {
		return "thousandths of " + suffix
	}
	return suffix
}

// apply turns a number into the date, the time or the padded name that the user sees.
func (f numberFormat) apply(cell Cell, from1904 bool) Cell {
	const day, lastDate = 24 * 60 * 60, 2_958_465
	value, _ := numeral.Plain(cell.Text)
	seconds := int64(math.Round(value * day))
	switch {
	case value < 0 || value > lastDate:
		return cell
	case f.digits > 0 && value == math.Trunc(value):
		return Cell{Text: fmt.Sprintf("%0*d", f.digits, int(value)), Kind: Number}
	case f.subsecond && !f.date && value < 2:
		millis := int64(math.Round(value * day * 1000))
		text := fmt.Sprintf("%02d:%02d:%06.3f", millis/3_600_000, millis/60_000%60, float64(millis%60_000)/1000)
		return Cell{Text: text, Kind: Date}
	case (f.date || f.clock) && value < 2, f.elapsed && value < year1982:
		return Cell{Text: fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), Kind: Date}
	case f.date || f.clock:
		epoch := dayZero
		if from1904 {
			epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
		}
		text := time.Unix(epoch.Unix()+seconds, 0).UTC().Format(time.DateTime)
		return Cell{Text: text, Kind: Date, DayOnly: !f.clock && seconds%day == 0}
	}
	return cell
}

// AsDate reads a cell that should hold a date. A date that lost its format shows
// as a count of days, and is restored.
func (c Cell) AsDate() Cell {
	if days, ok, _ := numeral.Read(c.String(), numeral.Unknown); ok && year1982 < days && days < year2118 {
		return numberFormat{date: true}.apply(Numeric(days), false)
	}
	return c
}

// year1982 and year2118 bound the counts of days that are taken for dates.
const year1982, year2118 = 30_000, 80_000

// dayZero is the day from which spreadsheets count dates.
var dayZero = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
