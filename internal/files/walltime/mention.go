package walltime

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	databaseName = regexp.MustCompile(`[A-Z][A-Za-z]+(/[A-Z][A-Za-z_+\-0-9]+){1,2}`)
	cityTime     = regexp.MustCompile(`([A-Z][a-z]+)[ -](?:[Tt]ime|Zeit)\b|\(([A-Z][a-z]+)\)`)
	// wordBreak parts HourUTC, and gluedUTC parts HOURUTC and GMTInterval.
	wordBreak = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	gluedUTC  = regexp.MustCompile(`(utc|gmt)([^\pL]|$)|(?:^|[^\pL])(utc|gmt)`)
	// offsetPhrase also takes what follows, since "UTC - 15 min" holds no offset.
	offsetPhrase = regexp.MustCompile(`(?:utc|gmt)( *[+-] *)(\d\d?)(?::?(\d\d))?h?\b([ .-]?\w|/ ?\+?\d+)?`)
	bareOffset   = regexp.MustCompile(`(^|[(\[])(?:z|([+-]\d\d:?\d\d))($|[)\]])`)
	signs        = strings.NewReplacer(
		"not utc", "", "nicht utc", "", "_", " ", "−", "-", "–", "-", "plus", "+", "minus", "-", ".5", ":30",
	)
	// namePhrase tries the longest names first.
	namePhrase = func() *regexp.Regexp {
		names := slices.SortedFunc(maps.Keys(zoneNames), func(a, b string) int { return cmp.Compare(len(b), len(a)) })
		return regexp.MustCompile(`(?:^|[^\pL])(` + strings.Join(names, "|") + `)\b`)
	}()
	// wordFollows shows the "et" of "date et heure" to be no zone.
	wordFollows = regexp.MustCompile(`^\.? *\pL`)
)

// The ways to name a zone, the most telling first: "CET/CEST (UTC+1)" changes its clocks and "CET (UTC+1)" does not.
const (
	byDatabaseName = iota
	byChangingClocks
	byOffset
	byYearRoundName
	byStandardName
)

type mention struct {
	text string
	zone *time.Location
	rank int
}

// ZoneIn finds the zone that a text such as a header names, or nil. Abbreviations that are also words count only if
// the text is known to be about times. Of a name's several meanings it takes the one close to near, and none if near
// is nil. It is an error if the text names zones that differ.
func ZoneIn(text string, aboutTimes bool, near *time.Location) (*time.Location, error) {
	found, err := mentions(text, aboutTimes, near)
	if len(found) == 0 {
		return nil, err
	}
	best := slices.MinFunc(found, func(a, b mention) int { return cmp.Compare(a.rank, b.rank) })
	for _, other := range found {
		a, b := offsets(best.zone), offsets(other.zone)
		if best.rank != byDatabaseName && !slices.Contains(a, b[0]) && !slices.Contains(a, b[1]) {
			return nil, fmt.Errorf("it names both %s and %s", strings.ToUpper(best.text), strings.ToUpper(other.text))
		}
	}
	return best.zone, nil
}

// OffsetNamed is ZoneIn for the zone of one moment, where CET is never summer time.
func OffsetNamed(text string, near *time.Location) (*time.Location, error) {
	if m, ok := nearest(zoneNames[strings.ToLower(text)], near); ok && m.fixed() != nil {
		return m.fixed(), nil
	}
	return ZoneIn(text, true, near)
}

func mentions(text string, aboutTimes bool, near *time.Location) (found []mention, err error) {
	const quarterHour = 15 * 60
	for _, name := range databaseName.FindAllString(text, -1) {
		if zone, err := time.LoadLocation(name); err == nil {
			return []mention{{name, zone, byDatabaseName}}, nil
		}
	}
	for _, match := range cityTime.FindAllStringSubmatch(text, -1) {
		if zone, err := time.LoadLocation("Europe/" + match[1] + match[2]); err == nil && aboutTimes {
			found = append(found, mention{match[0], zone, byChangingClocks})
		}
	}
	written := text
	text = signs.Replace(strings.ToLower(wordBreak.ReplaceAllString(text, "$1 $2")))
	text = gluedUTC.ReplaceAllString(bareOffset.ReplaceAllString(text, " utc$2 "), " $1$3 $2")
	text = offsetPhrase.ReplaceAllStringFunc(text, func(phrase string) string {
		match := offsetPhrase.FindStringSubmatch(phrase)
		offset := strings.TrimSpace(match[1]) + match[2] + match[3]
		zone := fixedZone(offset)
		switch {
		case strings.HasSuffix(match[1], "- ") && match[4] != "":
			return phrase
		case zone == nil || offsets(zone)[0]%quarterHour != 0 || strings.HasPrefix(match[4], "/"):
			err = fmt.Errorf("%s is not one offset", strings.ToUpper(strings.TrimSpace(phrase)))
		default:
			found = append(found, mention{"utc" + offset, zone, byOffset})
		}
		return " " + match[4]
	})
	for _, at := range namePhrase.FindAllStringSubmatchIndex(text, -1) {
		name := text[at[2]:at[3]]
		// "Time West" and "Zeit ist" could have had capitals.
		spelt := strings.Contains(written, strings.ToUpper(name)) || written == strings.ToLower(written)
		if slices.Contains(alsoWords, name) && (!aboutTimes || !spelt || wordFollows.MatchString(text[at[3]:])) {
			continue
		}
		if m, ok := nearest(zoneNames[name], near); ok {
			found = append(found, m.mention(name))
		} else if near != nil {
			err = fmt.Errorf("%s stands for several zones, none of them near %s", strings.ToUpper(name), near)
		}
	}
	return found, err
}

func (m meaning) mention(name string) mention {
	zone, _ := time.LoadLocation(m.zone) // The database is embedded.
	switch {
	case m.season != standard:
		return mention{name, zone, byChangingClocks}
	case slices.Contains(yearRound, name):
		return mention{name, zone, byYearRoundName}
	case m.hours == 0:
		return mention{name, time.UTC, byStandardName}
	}
	return mention{name, m.fixed(), byStandardName}
}

// nearest picks a name's only meaning, or else the closest to near if that is on its continent.
func nearest(meanings []meaning, near *time.Location) (meaning, bool) {
	const continentHours = 3
	if len(meanings) > 1 && near != nil {
		distance := func(m meaning) float64 { return math.Abs(m.hours - float64(slices.Min(offsets(near)))/(60*60)) }
		m := slices.MinFunc(meanings, func(a, b meaning) int { return cmp.Compare(distance(a), distance(b)) })
		return m, distance(m) <= continentHours
	}
	if len(meanings) != 1 {
		return meaning{}, false
	}
	return meanings[0], true
}

// SameClocks reports whether two zones show the same time in winter and in summer.
func SameClocks(a, b *time.Location) bool { return slices.Equal(offsets(a), offsets(b)) }

// IsWinterOf reports whether a zone keeps all year the time that a northern zone with summer time has in winter.
func IsWinterOf(fixed, changing *time.Location) bool {
	a, b := offsets(fixed), offsets(changing)
	return a[0] == b[0] && a[1] == b[0] && b[1] > b[0]
}

// offsets gives a zone's seconds east of UTC in January and in July, under today's rules.
func offsets(zone *time.Location) []int {
	const recentYear = 2025
	_, january := time.Date(recentYear, time.January, 1, 0, 0, 0, 0, zone).Zone()
	_, july := time.Date(recentYear, time.July, 1, 0, 0, 0, 0, zone).Zone()
	return []int{january, july}
}
