package tariff

import (
	"cmp"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"example.com/milp/internal/files/grid"
)

// phrase is a text as words in lower case and without accents, each between spaces. A bracket and a currency's sign
// are words, a slash is "per", and every spelling of a unit of energy is kwh, mwh or gwh.
type phrase string

var (
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	word      = regexp.MustCompile(`[\pL\pM]+|\pN+|[\p{Sc}()%]`)
	// capitals lose what only their case tells: C$ is Canada's dollar and c$ a cent, GBp is pence, and GR is
	// Greece. MwSt holds no MW.
	capitals = strings.NewReplacer(
		"C$", "$", "S$", "$", "S/.", "PEN", "S//", "PEN/", "(S/", "(PEN/", "GBp", "pence", "(GR)", "", "MwSt", "mwst")
	letterLabel = regexp.MustCompile(`([ _])[A-Z]([ _]|$)`)
	signs       = strings.NewReplacer(
		"/", " per ", " + ", " plus ", "[", "(", "]", ")", "ø", "o", "ł", "l", "ı", "i", "æ", "ae",
	)
)

// respellings give each unit one name, and drop words that would mislead.
var respellings = []struct {
	pattern *regexp.Regexp
	name    string
}{
	{regexp.MustCompile(`([kmg])[ _.·-]?w[ _.·-]?h(?:rs?|e|s)?([^\pL]|$)`), " ${1}wh $2"},
	{regexp.MustCompile(`([kmg])(?:ilo|ega|iga)[ -]?wat+[ -]?(?:h|stund|tim|uur|tunt)\pL*`), " ${1}wh "},
	{regexp.MustCompile(`к ?вт[ *·.⋅-]*(?:ч|год)\pL*|千瓦时|کیلووات.?ساعت`), " kwh "},
	{regexp.MustCompile(`мвт[ *·.⋅-]*(?:ч|год)\pL*|兆瓦时|مگاوات.?ساعت`), " mwh "},
	{regexp.MustCompile(`\bper[ _]+(?:unit|kwt)\b`), "per kwh"},
	{regexp.MustCompile(`(loss|carbon)[ _-]adjusted|per +t ?co2|\bp\.u\.`), ""},
	{regexp.MustCompile(`\bper cent\b`), "%"},
	{regexp.MustCompile(`per[ _]*([km])w([^\pL]|$)`), "per ${1}wh $2"},
}

func phraseOf(text string) phrase {
	const longest = 2000
	text = capitals.Replace(text[:min(len(text), longest)])
	if strings.ToUpper(text) != text {
		// The C of "Tariff C EUR/kWh" is no cent.
		text = letterLabel.ReplaceAllString(text, "${1}x$2")
	}
	text = fold(strings.ToLower(camelCase.ReplaceAllString(norm.NFKC.String(text), "$1 $2")))
	for _, r := range respellings {
		text = r.pattern.ReplaceAllString(text, r.name)
	}
	return phrase(" " + strings.Join(word.FindAllString(text, -1), " ") + " ")
}

// fold drops accents, and writes signs that mean the same in one way.
func fold(text string) string {
	return signs.Replace(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text)))
}

// words is a set of words and phrases. It is compiled on first use, since most runs read no prices.
type words func() *regexp.Regexp

// anyOf takes regular expressions for whole words, in which * stands for the rest of a word. A pattern may begin with ^
// and end with $. An empty one matches nothing.
func anyOf(patterns ...string) words {
	const never = "$^"
	return sync.OnceValue(func() *regexp.Regexp {
		expand := strings.NewReplacer("*", `\S*`, "^", "^ ", "$", " $")
		pattern := expand.Replace(fold(cmp.Or(strings.Join(patterns, "|"), never)))
		return regexp.MustCompile("(?:^| )(?:" + pattern + ")(?: |$)")
	})
}

func (w words) in(p phrase) bool { return w().MatchString(string(p)) }

// isKeyOf matches a cell's letters and digits as one word.
func (w words) isKeyOf(cell grid.Cell) bool {
	return w.in(phrase(" " + fold(grid.Key(cell.String())) + " "))
}
