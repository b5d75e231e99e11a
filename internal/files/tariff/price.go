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
	if at := inclusionWords().FindStringIndex(string(header)); at != nil {
		// Of "price incl. fees (ct/kWh)" the fees do not count.
		rest := header[at[0]:]
		for _, w := range []words{partWords, taxWords, labelWords} {
			rest = phrase(w().ReplaceAllString(w().ReplaceAllString(string(rest), " "), " "))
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
func (s *sheet) choosePrice() error {
	numbers, wanted := s.numberColumns(), s.PriceColumn
	allowed := numbers
	if wanted != "" {
		allowed = s.named(numbers, wanted)
	}
	rivals := s.candidates(allowed)
	chosen := rivals
	isOwn := anyOf(s.publisher.price).isKeyOf
	own := filter(numbers, func(i int) bool { return isOwn(s.header.At(i)) })
	switch {
	case len(numbers) == 0:
		return errors.New("found no column of prices")
	case len(allowed) == 0:
		return fmt.Errorf("--price-column %q names no column with prices; expected a part of one of %s",
			wanted, s.list(numbers...))
	case len(own) == 1 && slices.Contains(allowed, own[0]):
		chosen = own
	case len(rivals) > 0:
	case wanted != "":
		chosen = allowed
	case len(numbers) == 1 && loneWords.in(s.columns[numbers[0]].name):
		s.price = numbers[0]
		s.assume("column %s is taken as the whole price, since the file has no other", s.list(s.price))
		return nil
	default:
		return fmt.Errorf("found no price, only amounts or parts of a price, in %s; "+
			"if one of them is the price, name it with --price-column", s.list(numbers...))
	}
	if len(chosen) > 1 {
		return fmt.Errorf("found %d columns of prices; choose one with --price-column and a part of its name: %s",
			len(chosen), s.list(chosen...))
	}
	s.price = chosen[0]
	if wanted != "" {
		return nil
	}
	return s.explainPrice(numbers, rivals)
}

// numberColumns lists the columns of numbers that tell no time.
func (s *sheet) numberColumns() []int {
	return s.where(func(i int, c column) bool { return c.numeric && !s.layout.uses(i) })
}

// candidates keeps the columns of the best class that may be the price. A sum is a price's equal, unless there is an
// amount of energy whose cost it may be.
func (s *sheet) candidates(columns []int) []int {
	metered := slices.ContainsFunc(s.columns, func(c column) bool {
		return c.numeric && c.class == quantity && (energyWords.in(c.name) || amountWords.in(c.name))
	})
	rank := func(i int) class {
		switch c := s.columns[i]; {
		case metered && c.class == sum && !priceWords.in(c.name),
			metered && c.class == unnamed && wholeMoneyWords.isKeyOf(s.header.At(i)):
			return quantity
		case c.class == sum && metered:
			return unnamed
		case c.class == sum:
			return price
		default:
			return c.class
		}
	}
	best := export
	for _, i := range columns {
		best = max(best, rank(i))
	}
	return filter(columns, func(i int) bool { return rank(i) == best })
}

// explainPrice says what was passed over, and refuses a column of plain values that the rest of the file belies.
func (s *sheet) explainPrice(numbers, rivals []int) error {
	name, class := s.list(s.price), s.columns[s.price].class
	u := unitIn(phraseOf(textIn(s.body[0], s.unitColumns(), " ")))
	if class == unnamed && u.energy != "" && !u.per {
		return fmt.Errorf("column %s holds amounts of energy, by its unit; if it is the price, name it with --price-column",
			name)
	}
	hasValue := func(text string) bool { return !isDash(grid.Literal(text)) }
	empty := s.where(func(i int, c column) bool {
		return c.class == price && !slices.ContainsFunc(s.values(i, mostPeriods), hasValue)
	})
	if class == unnamed && len(empty) > 0 && s.publisher.price == "" {
		return fmt.Errorf("column %s holds no prices; if column %s does, name it with --price-column", s.list(empty[0]), name)
	}
	rivals = filter(rivals, func(i int) bool { return i != s.price && (s.columns[i].class >= sum || class == unnamed) })
	parts := filter(numbers, func(i int) bool { return s.columns[i].class == component })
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
		found := filter(columns, func(i int) bool { return matches(grid.Key(s.header.At(i).String()), grid.Key(wanted)) })
		if len(found) > 0 {
			return found
		}
	}
	return nil
}
