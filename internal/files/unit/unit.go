// Package unit knows the units of time and power as people write them in
// headers and cells, and converts between them.
package unit

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

// What a unit measures, in the words of the schema's tag "unit".
const (
	Time    = "time"
	PerTime = "1/time"
	Power   = "power"
	Price   = "price"
	Energy  = "energy"
)

// Unit is a unit of measurement. The zero Unit is none.
type Unit struct {
	// Name is the word for it in messages.
	Name, Measure string
	// size is in seconds, watts, watt-hours or PerKWh. For a rate it is that of the denominator.
	size float64
	// clock is the size of the 1 in 1:30 under this unit, or 0 if that is in doubt.
	clock float64
}

// The units that instances have unless they say otherwise.
var (
	Hour     = Unit{"hours", Time, 3600, 3600}
	Kilowatt = Unit{"kW", Power, 1000, 0}
	PerKWh   = Unit{"whole currency per kWh", Price, 1, 0}
)

// OfDuration is the unit of time that is so long.
func OfDuration(length time.Duration) Unit {
	return Unit{Name: length.String(), Measure: Time, size: length.Seconds()}
}

// OfPrice is the unit of prices that a power of ten turns into PerKWh.
func OfPrice(name string, places int) Unit {
	if places == 0 {
		return PerKWh
	}
	return Unit{Name: name, Measure: Price, size: math.Pow10(places)}
}

// units lists each unit with its spellings, in lower case and without points.
// A spelling of three letters or more may also end in s.
var units = []struct {
	Unit
	spellings string
}{
	{Unit{"milliseconds", Time, 0.001, 0}, "ms msec millisecond"},
	{Unit{"seconds", Time, 1, 0}, "s sec second sek sekunde sekunden seconde seg segundo secondi ثانیه сек 秒"},
	{Unit{"minutes", Time, 60, 0}, "m mn min minute minuten minuto minuti minuter minut dk dakika دقیقه мин 分 分钟"},
	{Unit{"minutes", Time, 60, 60}, "m:ss mm:ss min:s min:sec"},
	{Hour, "h hr hrs hour std stunde stunden heure hora ora ore uur uren tim timmar godz saat ساعت ч час 小时 時間"},
	{Hour, "h:m h:mm hh:mm h:min hr:min h:mm:ss hh:mm:ss"},
	{Unit{"days", Time, 86_400, 0}, "d day tag tage jour día dia giorni dag dagen روز дн 天 日"},
	{Unit{"weeks", Time, 604_800, 0}, "wk wks week woche wochen semaine semana هفته"},
	{Unit{"W", Power, 1, 0}, "w watt وات вт"},
	{Kilowatt, "kw kilowatt کیلووات квт 千瓦"},
	{Unit{"MW", Power, 1e6, 0}, "mw megawatt مگاوات мвт"},
	{Unit{"GW", Power, 1e9, 0}, "gw gigawatt"},
	{Unit{"hp", Power, 745.7, 0}, "hp bhp horsepower"},
	{Unit{"PS", Power, 735.49875, 0}, "ps cv"},
	{Unit{"Wh", Energy, 1, 0}, "wh"},
	{Unit{"kWh", Energy, 1000, 0}, "kwh"},
	{Unit{"MWh", Energy, 1e6, 0}, "mwh"},
}

var (
	// decoration is what does not change a unit. Arabic letters stand for their Persian forms.
	decoration = strings.NewReplacer("(", "", ")", "", "[", "", "]", "", ".", "", "ي", "ی", "ك", "ک")
	// rate matches 1/h and EUR per hour, but not EUR/100 h.
	rate = regexp.MustCompile(`^(?:1 ?|\D*)(?:/|\bper |\bpro |\bje ) ?(\pL+)$`)
)

// Parse reads the name of a unit, such as "min", "[kW]", "in hours" or "EUR/h".
func Parse(text string) (Unit, bool) {
	const longest = 40
	if len(text) > longest {
		return Unit{}, false
	}
	text = strings.ReplaceAll(decoration.Replace(strings.ToLower(norm.NFKC.String(text))), "_", " ")
	text = strings.TrimPrefix(strings.Join(strings.Fields(text), " "), "in ")
	if match := rate.FindStringSubmatch(text); match != nil {
		u := spelt[match[1]]
		return u.Inverse(), u.Measure == Time
	}
	u, ok := spelt[text]
	return u, ok
}

var spelt = func() map[string]Unit {
	all := map[string]Unit{}
	for _, row := range units {
		for spelling := range strings.FieldsSeq(row.spellings) {
			all[spelling] = row.Unit
			if len(spelling) >= 3 {
				all[spelling+"s"] = row.Unit
			}
		}
	}
	return all
}()

// Within finds the one unit of a measure among other words, as in "min per piece".
func Within(text, measure string) (Unit, bool) {
	var found []Unit
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(" ,;/-()[]", r) }) {
		if u, _ := Parse(word); u.Measure == measure {
			found = append(found, u)
		}
	}
	found = slices.Compact(found)
	if len(found) != 1 || strings.ContainsAny(text, "0123456789") {
		return Unit{}, false
	}
	return found[0], true
}

// Inverse is the rate for each of a unit of time. It is none for any other unit.
func (u Unit) Inverse() Unit {
	if u.Measure != Time {
		return Unit{}
	}
	return Unit{Name: "per " + strings.TrimSuffix(u.Name, "s"), Measure: PerTime, size: u.size}
}

// Convert gives a value of this unit in another of the same measure.
func (u Unit) Convert(value float64, to Unit) float64 {
	if u.size == to.size {
		return value
	} else if u.Measure == PerTime {
		u, to = to, u
	}
	// 1.1 hours are 66 minutes, not 66.00000000000001; a third keeps all its digits.
	value = value * u.size / to.size
	if short := round(value, 12); short == round(value, 15) {
		return short
	}
	return value
}

func round(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64) // It reads what it wrote.
	return rounded
}
