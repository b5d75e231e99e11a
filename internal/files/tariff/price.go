package tariff

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/internal/files/grid"
)

// class is what a header makes of a column of numbers. The later ones are better candidates for the price.
type class int

const (
	quantity class = iota
	component
	export
	unnamed
	sum
	price
)

func classOf(header phrase) class {
	if at := inclusionWords.pattern().FindStringIndex(string(header)); at != nil {
		// Of "price incl. fees (ct/kWh)" the fees do not count.
		rest := header[at[0]:]
		for _, w := range []words{partWords, taxWords, labelWords} {
			rest = phrase(w.pattern().ReplaceAllString(w.pattern().ReplaceAllString(string(rest), " "), " "))
		}
		header = header[:at[0]] + rest
	}
	u, priced, cost, total := unitIn(header), priceWords.in(header), costWords.in(header), totalWords.in(header)
	switch {
	case neverPrice.in(header):
		return quantity
	case partWords.in(header), taxWords.in(header) && !priced && !cost && !total:
		return component
	case !priced && !u.per && !cost && (u.energy != "" || amountWords.in(header) || labelWords.in(header)):
		return quantity
	case exportWords.in(header):
		return export
	case u.per || (priced || marketWords.in(header)) && !total:
		return price
	case cost || total:
		return sum
	}
	return unnamed
}

// isDash recognises the signs that publishers put for a missing price.
func isDash(cell grid.Cell) bool {
	dashes := []string{"-", "–", "—", "n/a", "n/e", "na", "n.a.", "nan", "null", "none", "the error #n/a"}
	return slices.Contains(dashes, strings.ToLower(cell.String()))
}

// choosePrice finds the column that --price-column names, or else the publisher's, or else the only one that can be
// the price of power bought.
func (s *sheet) choosePrice(wanted string) error {
	numbers := s.numberColumns()
	if len(numbers) == 0 {
		return errors.New("found no column of prices")
	}
	chosen := s.candidates(numbers)
	if only := numbers[0]; len(numbers) == 1 && len(chosen) == 0 && wanted == "" && loneWords.in(s.columns[only].name) {
		s.assume("column %s is taken as the whole price, since the file has no other", s.list(only))
		s.price = only
		return nil
	}
	if wanted != "" {
		chosen = s.named(numbers, wanted)
		if len(chosen) == 0 {
			return fmt.Errorf("--price-column %q names no column with prices; expected a part of one of %s",
				wanted, s.list(numbers...))
		}
		if likely := s.candidates(chosen); len(likely) > 0 {
			chosen = likely
		}
	}
	rivals := chosen
	if own := columnNamed(s.header, s.publisher.price); slices.Contains(numbers, own) && s.isOnly(own, numbers) &&
		(wanted == "" || slices.Contains(chosen, own)) {
		chosen = []int{own}
	}
	switch {
	case len(chosen) == 0:
		return fmt.Errorf("found no price, only amounts or parts of a price, in %s; "+
			"if one of them is the price, name it with --price-column", s.list(numbers...))
	case len(chosen) > 1:
		return fmt.Errorf("found %d columns of prices; choose one with --price-column and a part of its name: %s",
			len(chosen), s.list(chosen...))
	}
	s.price = chosen[0]
	if wanted == "" {
		return s.explainPrice(numbers, rivals)
	}
	return nil
}

// numberColumns lists the columns of numbers that tell no time.
func (s *sheet) numberColumns() []int {
	return s.where(func(i int, c column) bool { return c.numeric && c.form <= number && !s.layout.uses(i) })
}

// isOnly reports whether no other column fits the publisher's pattern for the price.
func (s *sheet) isOnly(own int, columns []int) bool {
	fits := anyOf(s.publisher.price).isKeyOf
	return !slices.ContainsFunc(columns, func(i int) bool { return i != own && fits(s.header.At(i)) })
}

// candidates keeps the columns of the best class that may be the price. A sum is a price's equal, unless there is an
// amount of energy whose cost it may be.
func (s *sheet) candidates(columns []int) []int {
	metered := slices.ContainsFunc(s.columns, func(c column) bool {
		return c.numeric && c.class == quantity && (energyWords.in(c.name) || amountWords.in(c.name))
	})
	rank := func(i int) class {
		switch c := s.columns[i]; {
		case c.class == sum && metered && !priceWords.in(c.name):
			return quantity
		case c.class == sum && metered:
			return unnamed
		case c.class == sum:
			return price
		case c.class == unnamed && metered && wholeMoneyWords.isKeyOf(s.header.At(i)):
			return quantity
		default:
			return c.class
		}
	}
	best := export
	for _, i := range columns {
		best = max(best, rank(i))
	}
	return slices.DeleteFunc(slices.Clone(columns), func(i int) bool { return rank(i) != best })
}

// explainPrice says what was passed over, and refuses a column of plain values that the rest of the file belies.
func (s *sheet) explainPrice(numbers, rivals []int) error {
	name, class := s.list(s.price), s.columns[s.price].class
	u := unitIn(phraseOf(textIn(s.body[0], s.unitColumns())))
	if class == unnamed && u.energy != "" && !u.per {
		return fmt.Errorf("column %s holds amounts of energy, by its unit; if it is the price, name it with --price-column",
			name)
	}
	empty := s.where(func(i int, c column) bool {
		return c.class == price && !slices.ContainsFunc(s.body, func(row grid.Row) bool {
			return !row.At(i).Empty() && !isDash(row.At(i))
		})
	})
	if class == unnamed && len(empty) > 0 && s.publisher.price == "" {
		return fmt.Errorf("column %s holds no prices; if column %s does, name it with --price-column", s.list(empty[0]), name)
	}
	rivals = slices.DeleteFunc(slices.Clone(rivals), func(i int) bool {
		return i == s.price || s.columns[i].class < sum && class != unnamed
	})
	parts := slices.DeleteFunc(slices.Clone(numbers), func(i int) bool { return s.columns[i].class != component })
	switch {
	case len(rivals) > 0:
		s.say("not %s, which --price-column would take", s.list(rivals...))
	case s.publisher.price != "":
	case class == export:
		s.assume("column %s is the only price, but seems to be that of power sold", name)
	case len(parts) > 0:
		s.assume("the prices of column %s are taken as they are, without adding %s", name, s.list(parts...))
	case class == unnamed && len(numbers) > 1:
		s.assume("column %s is taken as the price; if it is not, use --price-column", name)
	}
	return nil
}

// named matches a whole header, else its beginning, else a part. A number counts columns from 1.
func (s *sheet) named(columns []int, wanted string) []int {
	if number, err := strconv.Atoi(wanted); err == nil && slices.Contains(columns, number-1) {
		return []int{number - 1}
	}
	for _, matches := range []func(header, wanted string) bool{strings.EqualFold, strings.HasPrefix, strings.Contains} {
		found := slices.DeleteFunc(slices.Clone(columns), func(i int) bool {
			return !matches(grid.Key(s.header.At(i).String()), grid.Key(wanted))
		})
		if len(found) > 0 {
			return found
		}
	}
	return nil
}
