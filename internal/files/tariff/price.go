package tariff

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
)

var (
	priceWords  = regexp.MustCompile(`(?i)price|preis|prix|prijs|precio|rate|tariff|cost|[kmg].?wh|قیمت`)
	exportWords = regexp.MustCompile(`(?i)export|feed.?in|einspeis|outgoing`)
	energyUnit  = regexp.MustCompile(`(?i)([kmg])[ _.·]?wh`)
	pence       = regexp.MustCompile(`(?i)pence|(^|[^\pL])(p|gbx)([ _\pZ]*(/|per)?[ _\pZ]*[kmg].?wh|[)\]])`)
	hundredths  = regexp.MustCompile(`(?i)¢|(^|[^\pL])(c|cts?|(euro)?cents?|centimes?|öre|øre|rp\.?|snt)([ _\pZ]*(/|per|pro|kwh)|[)\]]|$)`)
)

// isDash recognises the signs that publishers put for a missing price.
func isDash(cell grid.Cell) bool {
	return slices.Contains([]string{"-", "–", "n/a", "n/e", "na", "nan", "null", "the error #n/a"}, strings.ToLower(cell.String()))
}

// choosePrice finds the column that --price-column names, or else the only one
// that can be the price of power bought.
func (s *sheet) choosePrice(wanted string) error {
	var columns []int
	for column := range min(maxColumns, max(len(s.header.Cells), len(s.body[0].Cells))) {
		isTime := column == s.from || column == s.to || column == s.date
		if !isTime && slices.ContainsFunc(s.body, func(row grid.Row) bool { return row.At(column).IsNumber() }) {
			columns = append(columns, column)
		}
	}
	if len(columns) == 0 {
		return errors.New("found no column of prices")
	}
	chosen := s.narrow(columns, priceWords.MatchString)
	chosen = s.narrow(chosen, func(header string) bool { return !exportWords.MatchString(header) })
	if wanted != "" {
		if chosen = s.named(columns, wanted); len(chosen) == 0 {
			return fmt.Errorf("--price-column %q names no column with prices; expected a part of one of %s", wanted, s.list(columns))
		}
	}
	if len(chosen) > 1 {
		return fmt.Errorf("found %d columns of prices; choose one with --price-column and a part of its name: %s", len(chosen), s.list(chosen))
	}
	s.price = chosen[0]
	return nil
}

func (s *sheet) filter(columns []int, keep func(header string) bool) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !keep(s.header.At(column).String()) })
}

// narrow is filter, unless that would leave nothing.
func (s *sheet) narrow(columns []int, keep func(header string) bool) []int {
	if kept := s.filter(columns, keep); len(kept) > 0 {
		return kept
	}
	return columns
}

// named matches a whole header, else its beginning, else a part. A number counts columns from 1.
func (s *sheet) named(columns []int, wanted string) []int {
	if number, err := strconv.Atoi(wanted); err == nil && slices.Contains(columns, number-1) {
		return []int{number - 1}
	}
	for _, matches := range []func(header, wanted string) bool{strings.EqualFold, strings.HasPrefix, strings.Contains} {
		if found := s.filter(columns, func(header string) bool { return matches(grid.Key(header), grid.Key(wanted)) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

func (s *sheet) list(columns []int) string {
	var names []string
	for _, column := range columns {
		if header := s.header.At(column); header.Empty() {
			names = append(names, strconv.Itoa(column+1))
		} else {
			names = append(names, header.Describe())
		}
	}
	return strings.Join(names, ", ")
}

// unit is the power of ten that turns a price into whole currency per kWh.
type unit struct {
	places      int
	description string
}

// unit looks in the price's header, then in a column of units, then in the title.
func (s *sheet) unit() unit {
	texts := []string{s.header.At(s.price).String()}
	for _, row := range append([]grid.Row{s.body[0]}, s.title...) {
		for _, cell := range row.Cells {
			texts = append(texts, cell.String())
		}
	}
	text := texts[max(0, slices.IndexFunc(texts, energyUnit.MatchString))]
	u := unit{description: "taken as per kWh since the header names no unit"}
	if match := energyUnit.FindStringSubmatch(text); match != nil {
		u.places = -3 * max(0, strings.Index("kmg", strings.ToLower(match[1])))
		u.description = "per kWh"
	}
	if pence.MatchString(text) || hundredths.MatchString(text) {
		u.places -= 2
	}
	if u.places != 0 {
		u.description = fmt.Sprintf("divided by %s to give whole currency per kWh", numeral.Format(numeral.Shift(1, -u.places)))
	}
	return u
}
