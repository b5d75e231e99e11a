package annotate

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// label is one of the user's names, with the kind of thing that it first named and its place among those.
type label struct {
	text, kind string
	place      int
}

// spell gives each label a distinct word that every reader of LP and MPS takes within a name. A label that
// fits keeps its text. One that would lose letters, or be taken for another, ends in # and a number.
func spell(labels []label, longest int) map[string]string {
	words, taken := make(map[string]string, len(labels)), map[string]bool{}
	for _, l := range labels {
		if word, _ := plain(l.text); word == l.text && len(word) <= longest {
			words[l.text], taken[word] = word, true
		}
	}
	for _, l := range labels {
		if words[l.text] != "" {
			continue
		}
		word, whole := plain(l.text)
		if !whole || word == "" || len(word) > longest || taken[word] {
			const roomForNumber = 4
			stem := strings.TrimRight(word[:min(len(word), longest-roomForNumber)], "_")
			if !strings.ContainsFunc(stem, unicode.IsLetter) {
				stem = l.kind
			}
			for place := l.place; place == l.place || taken[word]; place++ {
				word = stem + "#" + strconv.Itoa(place)
			}
		}
		words[l.text], taken[word] = word, true
	}
	return words
}

// plain drops accents, and puts an underscore for each run of other characters that a name cannot hold.
// The text is whole if no letter or digit was among those.
func plain(text string) (word string, whole bool) {
	var out []byte
	whole, gap := true, false
	for _, r := range norm.NFKD.String(text) {
		alphanumeric := unicode.IsLetter(r) || unicode.IsDigit(r)
		switch {
		case r <= unicode.MaxASCII && (alphanumeric || r == '_' || r == '.'):
			if gap && len(out) > 0 {
				out = append(out, '_')
			}
			out, gap = append(out, byte(r)), false
		case !unicode.IsMark(r):
			whole, gap = whole && !alphanumeric, true
		}
	}
	return string(out), whole
}
