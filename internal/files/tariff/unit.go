package tariff

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
)

// Bounds that show a unit which the file does not state to be in doubt.
const (
	// highPerKWh is above the mean price of an ordinary day in euros, dollars and their like, and mostPerKWh above that
	// of the worst: Texas paid 9 dollars in February 2021.
	highPerKWh, mostPerKWh = 3, 10
	// leastPublished is below the highest price of almost any day, per MWh or in hundredths per kWh.
	leastPublished = 2
)

const unitAdvice = "use --price-unit with MWh, kWh or ct/kWh"

// money is a kind of money that a unit may name.
type money struct {
	words words
	// places is the power of ten that turns it into whole currency.
	places int
	// doubtful holds where the words do not tell that power.
	doubtful bool
	// zone is where such prices usually apply.
	zone string
}

// unit is what a text says of a price's unit. Either part may be missing.
type unit struct {
	money *money
	// energy is kwh, mwh, gwh or empty.
	energy string
	// per holds where the energy divides, as it does not in "volume (MWh)".
	per bool
}

func unitIn(p phrase) unit {
	var u unit
	if i := slices.IndexFunc(moneys, func(m money) bool { return m.words.in(p) }); i >= 0 {
		u.money = &moneys[i]
	}
	divisor := perEnergyWords().FindString(string(p))
	u.energy = strings.TrimSpace(energyWords().FindString(cmp.Or(divisor, string(p))))
	u.per = divisor != "" || u.energy != "" && u.money != nil
	return u
}

// unitInCell reads a text that holds nothing but a unit, so that "p" and "gr" count as they do in brackets.
func unitInCell(text string) unit { return unitIn(phraseOf("(" + text + ")")) }

// or completes a unit from a source of less weight, whose money counts only for the same energy.
func (u unit) or(other unit) unit {
	switch {
	case u.energy == "" && u.isMinor():
		u.energy = other.energy
	case u.energy == "" && other.energy != "":
		return unit{money: cmp.Or(other.money, u.money), energy: other.energy}
	case u.energy == other.energy:
		u.money = cmp.Or(u.money, other.money)
	}
	return u
}

func (u unit) isMinor() bool { return u.money != nil && u.money.places != 0 }

// places is the power of ten that turns a price into whole currency per kWh.
func (u unit) places() int {
	places := map[string]int{"mwh": -3, "gwh": -6}[u.energy]
	if u.money != nil {
		places += u.money.places
	}
	return places
}

// PlacesOf gives the power of ten that turns prices in a unit such as "EUR/MWh" or "ct"
// into whole currency per kWh. It reports false if the text names no such unit.
func PlacesOf(text string) (int, bool) {
	u := unitInCell(text)
	return u.places(), u.money == nil && u.energy != "" || u.money != nil && !u.money.doubtful
}

// unitNamed reads the value of --price-unit.
func unitNamed(name string) (unit, error) {
	p := phraseOf(name)
	u := unitIn(p)
	bare := energyWords().FindString(string(p)) == strings.TrimPrefix(string(p), " per")
	if u.energy == "" || u.money == nil && !bare || u.money != nil && u.money.doubtful {
		return u, fmt.Errorf("unknown --price-unit %q; expected MWh, kWh or ct/kWh", name)
	}
	return u, nil
}

// PlacesOfFlag is PlacesOf for the value of --price-unit, which must name the energy.
func PlacesOfFlag(name string) (int, error) {
	u, err := unitNamed(name)
	return u.places(), err
}

// unitSuffix parts a cell such as "8,1 ct/kWh".
var unitSuffix = regexp.MustCompile(`^([^\pL]*\d[ \x{a0}]*)([\pL¢€$£.]+(?: ?(?:/|per) ?\pL{3})?)$`)

// splitPrice gives a price's number, and the unit that is written after it.
func splitPrice(cell grid.Cell) (number grid.Cell, suffix string) {
	text := cell.String()
	switch {
	case strings.HasPrefix(text, "¢"):
		return cell, "¢"
	case strings.TrimRight(text, "0123456789") != text:
		return cell, ""
	}
	match := unitSuffix.FindStringSubmatch(text)
	if match == nil || unitInCell(match[2]).money == nil {
		return cell, ""
	}
	return grid.Cell{Text: strings.TrimSpace(match[1])}, match[2]
}

// scale turns the entries' prices into whole currency per kWh. The unit comes from the flag, or else from the price's
// own cell, its header, a column of units, the title and the publisher, in that order.
func (s *sheet) scale() (err error) {
	entries := s.entries
	if s.PriceUnit != "" {
		s.unit, err = unitNamed(s.PriceUnit)
		for i := range entries {
			entries[i].price = numeral.Shift(entries[i].price, s.unit.places())
		}
		return err
	}
	published := unitIn(phraseOf(s.publisher.unit))
	low := published.places() != 0 &&
		!slices.ContainsFunc(entries, func(e entry) bool { return math.Abs(e.price) >= leastPublished })
	header, columns := unitIn(s.columns[s.price].name), s.unitColumns()
	title, errTitle := s.titleUnit()
	read := map[[2]string]unit{}
	var u unit
	var mean float64
	for i := range entries {
		e := &entries[i]
		texts := [2]string{e.suffix, textIn(e.row, columns, " ")}
		if _, seen := read[texts]; !seen {
			stated := unitInCell(texts[0]).or(header).or(unitInCell(texts[1]))
			if stated.energy == "" && errTitle != nil {
				return errTitle
			}
			read[texts] = stated.or(title)
		}
		// A unit may be written in the first row alone.
		if i == 0 || texts != [2]string{} {
			u = read[texts]
		}
		// Nobody quotes hundredths per MWh.
		if !low && !u.isMinor() {
			u = u.or(published)
		}
		if u.money != nil && u.money.doubtful {
			return fmt.Errorf("the unit of column %s has no one meaning; %s", s.list(s.price), unitAdvice)
		}
		if e.priced {
			s.unit, e.price = u, numeral.Shift(e.price, u.places())
			mean += math.Abs(e.price) / float64(len(entries))
		}
	}
	if low && s.unit.energy == "" && !s.unit.isMinor() {
		s.assume("column %s names no unit and is taken as per kWh, since its prices are all under %d; "+
			"if they are as %s publishes them, use --price-unit %s",
			s.list(s.price), leastPublished, s.publisher.name, s.publisher.unit)
		return nil
	}
	return s.checkUnit(mean, entries[0].from.HasDate)
}

// unitColumns finds the column of the price's unit, or else those of its money and its energy. Of several it takes
// the next after the price.
func (s *sheet) unitColumns() []int {
	amounts := slices.ContainsFunc(s.columns, func(c column) bool { return c.class == quantity && c.numeric })
	moneyAt, energyAt := -1, -1
	for i := range s.columns {
		column := (s.price + 1 + i) % len(s.columns)
		// A lone "ct" may be an area's code, and a lone "kWh" an amount's unit.
		switch u := unitInCell(s.body[0].At(column).String()); {
		case s.columns[column].numeric, s.columns[column].form > number:
		case u.per:
			return []int{column}
		case u.energy != "" && !amounts && energyAt < 0:
			energyAt = column
		case u.money != nil && unitWords.in(s.columns[column].name) && moneyAt < 0:
			moneyAt = column
		}
	}
	return []int{moneyAt, energyAt}
}

// titleUnit reads the title and the notes, where a unit of energy counts after money or beside a word of price.
func (s *sheet) titleUnit() (found unit, err error) {
	for _, line := range s.remarks {
		for part := range strings.SplitSeq(line, ";") {
			p := phraseOf(part)
			u := unitIn(p)
			class := classOf(p)
			switch {
			case class == quantity || class == component && found.energy != "":
			case !u.per && (class != price || u.energy == "" && !unitIntroWords.in(p)):
			case found.per && u.per && u.places() != found.places():
				err = errors.New("the title names several units; " + unitAdvice)
			case u.per && !found.per:
				found = u
			default:
				found = found.or(u)
			}
		}
	}
	return found, err
}

// checkUnit refuses a mean price that belies a unit which was not stated, and owns up to what was assumed.
func (s *sheet) checkUnit(mean float64, dated bool) error {
	name, tell := s.list(s.price), s.say
	if dated && mean > highPerKWh {
		tell = s.assume
	}
	switch u := s.unit; {
	case u.energy == "" && dated && mean > mostPerKWh && s.namesHardMoney():
		return fmt.Errorf("column %s names no unit of energy, and its mean of %.4g is too high for a price per kWh; %s",
			name, mean, unitAdvice)
	case u.energy == "":
		tell("kWh is assumed, since column %s names no unit of energy, and --price-unit sets another", name)
	case u.money == nil && u.energy == "kwh":
		tell("whole currency is assumed, since column %s names no known money, and --price-unit ct/kWh sets hundredths",
			name)
	}
	return nil
}

// namesHardMoney looks for euros or their like in the price's header and in a cell of the first row.
func (s *sheet) namesHardMoney() bool {
	return hardMoneyWords.in(s.columns[s.price].name) || slices.ContainsFunc(s.body[0].Cells, hardMoneyWords.isKeyOf)
}

func (u unit) String() string {
	if u.places() == 0 {
		return "per kWh"
	}
	return fmt.Sprintf("divided by %s to give whole currency per kWh", numeral.Format(numeral.Shift(1, -u.places())))
}
