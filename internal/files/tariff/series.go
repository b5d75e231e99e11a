package tariff

import (
	"fmt"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
)

// mostShown is how many of a column's values a message lists.
const mostShown = 12

// selectRows keeps one series of a file that has several: the rows of --price-rows, and of those the publisher's.
func (s *sheet) selectRows() error {
	var chosen []int
	for _, pair := range splitConditions(s.PriceRows) {
		column, err := s.selectPair(pair)
		if err != nil {
			return fmt.Errorf("--price-rows: %w", err)
		}
		chosen = append(chosen, column)
	}
	for _, c := range []condition{s.publisher.only, s.publisher.first} {
		column := columnNamed(s.header, c.header)
		if column < 0 || slices.Contains(chosen, column) {
			continue
		}
		several := len(s.values(column, 2)) > 1
		switch found := s.keep(column, anyOf(c.values).isKeyOf); {
		case !found && c == s.publisher.only:
			return fmt.Errorf("found no rows of the whole price: column %s holds %s; "+
				"if one of them is the price, name it with --price-rows COLUMN=VALUE", s.list(column), s.someValues(column))
		case found && several:
			s.say("only the rows with %s in column %s, unless --price-rows names others",
				s.someValues(column), s.list(column))
		}
	}
	if len(s.body) > maxRows {
		return fmt.Errorf("it has more rows than the limit of %d", maxRows)
	}
	return nil
}

// splitConditions cuts at the commas that begin another COLUMN=VALUE.
func splitConditions(flag string) (pairs []string) {
	for part := range strings.FieldsFuncSeq(flag, func(r rune) bool { return r == ',' }) {
		if n := len(pairs); n > 0 && (!strings.Contains(part, "=") || !strings.Contains(pairs[n-1], "=")) {
			pairs[n-1] += "," + part
		} else {
			pairs = append(pairs, part)
		}
	}
	return pairs
}

func (s *sheet) selectPair(pair string) (column int, err error) {
	name, value, ok := strings.Cut(pair, "=")
	if !ok || grid.Key(name) == "" {
		return 0, fmt.Errorf("found %q, expected COLUMN=VALUE", pair)
	}
	all := make([]int, s.width())
	for i := range all {
		all[i] = i
	}
	columns := s.named(all, strings.TrimSpace(name))
	if len(columns) != 1 {
		return 0, fmt.Errorf("%q names %d columns, expected one of %s", name, len(columns), s.list(all...))
	}
	column, value = columns[0], strings.TrimSpace(value)
	if !s.keep(column, func(c grid.Cell) bool { return c.String() == value }) &&
		!s.keep(column, func(c grid.Cell) bool { return strings.EqualFold(c.String(), value) }) {
		return 0, fmt.Errorf("no row has %q in column %s; expected one of %s", value, s.list(column), s.someValues(column))
	}
	s.say("only the rows with %q in column %s", value, s.list(column))
	return column, nil
}

// keep drops the rows whose cell in a column fails a test, unless all do.
func (s *sheet) keep(column int, passes func(grid.Cell) bool) bool {
	verdicts := map[grid.Cell]bool{}
	kept := filter(s.body, func(row grid.Row) bool {
		cell := row.At(column)
		if _, known := verdicts[cell]; !known {
			verdicts[cell] = passes(cell)
		}
		return verdicts[cell]
	})
	if len(kept) > 0 {
		s.body = kept
	}
	return len(kept) > 0
}

func (s *sheet) someValues(column int) string {
	values := s.values(column, mostShown+1)
	for i, value := range values {
		values[i] = fmt.Sprintf("%.60q", value)
	}
	if len(values) > mostShown {
		values[mostShown] = "and more"
	}
	return strings.Join(values, ", ")
}

// conflict refuses two rows for one time, and names the column that tells their series apart if there is one.
func (s *sheet) conflict(a, b *entry, when string) error {
	err := fmt.Errorf("rows %d and %d both give a price for %s, expected one", a.row.Line, b.row.Line, when)
	differing := s.where(func(i int, c column) bool {
		return i != s.price && c.form <= number && !s.layout.uses(i) && a.row.At(i).String() != b.row.At(i).String() &&
			(!c.numeric || c.class < export || c.class == unnamed && c.form == number)
	})
	if len(differing) == 0 {
		return err
	}
	// A name is easier to choose by than a number.
	column := differing[max(0, slices.IndexFunc(differing, func(i int) bool { return !s.columns[i].numeric }))]
	example := strings.Trim(s.list(column), `"`) + "=" + a.row.At(column).String()
	return fmt.Errorf("%w; choose a series with --price-rows, such as --price-rows %q: column %s holds %s",
		err, example, s.list(column), s.someValues(column))
}

// noteMixedSeries owns up to prices of several places that follow one another.
func (s *sheet) noteMixedSeries() {
	for _, column := range s.where(func(_ int, c column) bool { return seriesWords.in(c.name) && !c.numeric }) {
		if len(s.values(column, 2)) > 1 {
			s.assume("the rows are taken as one series, though column %s holds %s; --price-rows chooses one",
				s.list(column), s.someValues(column))
			return
		}
	}
}
