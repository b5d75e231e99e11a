package tariff

import (
	"cmp"
	"strings"
)

// currencyWords name one currency beyond doubt, or by the sign that the file uses. A code that is also a word counts
// only before a unit of energy.
var currencyWords = anyOf(
	hardMoney+"|eurocents?|pence|nok|sek|dkk|isk|pln|czk|huf|bgn|uah|jpy|cny|krw|inr|brl|mxn|zar|sgd",
	"(ron|try|rub|clp|cop|ars|pen|php|myr|thb|vnd|ils|aed|sar|irr|idr) "+perEnergy, `\p{Sc}`,
)

// CurrencyIn gives the currency that a unit names, such as EUR for "€/MWh", or "".
func CurrencyIn(text string) string { return currencyIn(phraseOf(text)) }

func currencyIn(p phrase) string {
	word, _, _ := strings.Cut(strings.TrimSpace(currencyWords().FindString(string(p))), " ")
	switch {
	case word == "€" || strings.HasPrefix(word, "eur"):
		return "EUR"
	case word == "£" || word == "pence":
		return "GBP"
	case word == "¢":
		return ""
	}
	return strings.ToUpper(word)
}

// currency looks where scale looks for the unit, but for the title, which may name others too.
func (s *sheet) currency() string {
	first := s.entries[0]
	return cmp.Or(CurrencyIn(s.PriceUnit), CurrencyIn(first.suffix), currencyIn(s.columns[s.price].name),
		CurrencyIn(textIn(first.row, s.unitColumns(), " ")))
}
