package report

import (
	"slices"
	"strings"
	"unicode"
)

// label is a name that a chart may have to shorten. The page's script shortens it by the same rules.
type label struct {
	Name string `json:"name"`
	// Keep is how many letters tell it from the other names: the first ones, or if negative the last.
	Keep int `json:"keep"`
}

// labelsOf keeps the end of a name where that tells it apart sooner than its beginning does.
func labelsOf(names []string) []label {
	forward, backward := make([][]rune, len(names)), make([][]rune, len(names))
	for i, name := range names {
		forward[i], backward[i] = []rune(name), []rune(name)
		slices.Reverse(backward[i])
	}
	heads, tails, labels := distinctLengths(forward), distinctLengths(backward), make([]label, len(names))
	for i, name := range names {
		labels[i] = label{name, heads[i]}
		if endsInDigit := name != "" && unicode.IsDigit(backward[i][0]); tails[i] < heads[i] && heads[i] > fewestLetters ||
			endsInDigit && tails[i] <= heads[i] {
			labels[i].Keep = -tails[i]
		}
	}
	return labels
}

// distinctLengths gives, for each word, the length of its shortest beginning that no other has.
func distinctLengths(words [][]rune) []int {
	order, lengths := make([]int, len(words)), make([]int, len(words))
	for i := range order {
		order[i], lengths[i] = i, 1
	}
	slices.SortFunc(order, func(a, b int) int { return slices.Compare(words[a], words[b]) })
	for k := 1; k < len(order); k++ {
		a, b, shared := order[k-1], order[k], 0
		for shared < min(len(words[a]), len(words[b])) && words[a][shared] == words[b][shared] {
			shared++
		}
		lengths[a], lengths[b] = max(lengths[a], shared+1), max(lengths[b], shared+1)
	}
	return lengths
}

// fewestLetters of a name's beginning are worth reading.
const fewestLetters = 4

// fit shortens a label to a width. It gives "" where what is left would not tell it from the others.
func (l label) fit(width float64) string {
	letters, room := []rune(l.Name), int(width/charWidth)
	number := l.Name[len(strings.TrimRight(l.Name, "0123456789")):]
	switch {
	case len(letters) <= room:
		return l.Name
	case l.Keep < 0 && -l.Keep <= len(number) && len(number) <= room:
		return number
	case l.Keep < 0 && max(2, -l.Keep) <= min(room, len(number)):
		return number[len(number)-max(2, -l.Keep):]
	case l.Keep < 0 && max(2, -l.Keep) < room:
		return "…" + string(letters[len(letters)-room+1:])
	case l.Keep > 0 && max(fewestLetters, l.Keep) < room:
		return string(letters[:room-1]) + "…"
	}
	return ""
}

// fitBothEnds shortens a lane's name, which must show, in its middle.
func fitBothEnds(name string, width float64) string {
	letters, room := []rune(name), int(width/charWidth)
	if len(letters) <= room {
		return name
	}
	return string(letters[:room/2]) + "…" + string(letters[len(letters)-(room-1)/2:])
}
