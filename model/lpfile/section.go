package lpfile

import "strings"

// section is a part of an LP file, opened by a keyword.
type section uint8

const (
	noSection section = iota
	minimizeSection
	maximizeSection
	rowSection
	boundSection
	binarySection
	generalSection
	semiSection
	endSection
	sosSection
	otherUnsupportedSection
)

// oneWordSection returns the section that a word in lower case opens.
func oneWordSection(word []byte) section {
	switch string(word) {
	case "min", "minimize", "minimise", "minimum":
		return minimizeSection
	case "max", "maximize", "maximise", "maximum":
		return maximizeSection
	case "st", "st.", "s.t.":
		return rowSection
	case "bound", "bounds":
		return boundSection
	case "bin", "binary", "binaries":
		return binarySection
	case "gen", "general", "generals", "integer", "integers":
		return generalSection
	case "semi", "semis", "semi-continuous":
		return semiSection
	case "end":
		return endSection
	case "sos":
		return sosSection
	case "pwl", "pwlobj", "gencons":
		return otherUnsupportedSection
	}
	return noSection
}

// phrases are the keywords that are not one name. They are tried before the single words that some begin with.
var phrases = [...]struct {
	first, second string
	opens         section
}{
	{"subject", "to", rowSection},
	{"such", "that", rowSection},
	{"semi", "-continuous", semiSection},
	{"general", "constraints", otherUnsupportedSection},
	{"lazy", "constraints", otherUnsupportedSection},
	{"user", "cuts", otherUnsupportedSection},
	{"minimize", "multi-objectives", otherUnsupportedSection},
	{"maximize", "multi-objectives", otherUnsupportedSection},
}

// matchSection returns the section that a name opens, and how much of the rest of its line belongs to the keyword.
func matchSection(name, rest []byte) (opens section, extra int) {
	var space [len("semi-continuous")]byte
	if len(name) > len(space) {
		return noSection, 0
	}
	word := space[:len(name)]
	for i, c := range name {
		word[i] = c
		if c >= 'A' && c <= 'Z' {
			word[i] += 'a' - 'A'
		}
	}
	for i := range phrases {
		if phrase := &phrases[i]; string(word) == phrase.first {
			start := skipBlanks(rest, 0)
			end := start + len(phrase.second)
			if end <= len(rest) && strings.EqualFold(string(rest[start:end]), phrase.second) && !continuesName(rest, end) {
				return phrase.opens, end
			}
		}
	}
	return oneWordSection(word), 0
}
