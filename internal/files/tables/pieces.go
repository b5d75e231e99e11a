package tables

import (
	"errors"
	"iter"
	"regexp"
	"strings"

	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/unit"
)

// The time of a piece comes as min/pc, as h per 100, or the other way round as pcs/h.

const pieceWords = `(?:pcs?|pce|pieces?|units?|ea|each|parts?|items?|stk?|stück)`

var (
	pieces    = regexp.MustCompile(`(?i)^` + pieceWords + `\.?$`)
	ofPieces  = regexp.MustCompile(`(?i) *` + pieceWords + `\.? *$`)
	perPieces = regexp.MustCompile(
		`(?i) *(?:/|\b(?:per|pro|je) ) *(?:(\d+(?:[,. ]000)*) *` + pieceWords + `?|` + pieceWords + `)(?:\.|\b)`)
	pieceRate = regexp.MustCompile(`(?i)\b` + pieceWords + `\.? *(?:/|per |pro |je ) *(?:h|hr|hour|std|min|minute)\b`)
)

// spaced writes a header on one line, with spaces between its words.
func spaced(header string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(header, "_", " ")), " ")
}

// unitSplits yields each way to part a header into a name and a unit, the longest unit first. Whatever stands in
// brackets counts as a unit.
func unitSplits(header string) iter.Seq2[string, string] {
	return func(yield func(name, label string) bool) {
		if name, label := cutLabel(header); label != "" {
			yield(name, label)
			return
		}
		words := strings.Fields(spaced(header[:min(len(header), longestHeader)]))
		for i := range words {
			label := strings.Join(words[i:], " ")
			rest := perPieces.ReplaceAllString(label, "")
			if _, known := unit.Parse(rest); known && !yield(strings.Join(words[:i], " "), label) {
				return
			}
		}
	}
}

// readPieces heeds what a header says of pieces, and gives the rest of its label.
func (b *binder) readPieces(m *measured) (label string) {
	match := perPieces.FindStringSubmatch(m.label)
	rest := perPieces.ReplaceAllString(m.label, "")
	rate, isRate := unit.Within(m.label, unit.Time)
	switch _, known := unit.Parse(rest); {
	case m.measure() == "" && pieces.MatchString(m.label):
		return ""
	case m.name() == timeColumn && match != nil && m.has(unitTimeColumn):
		b.warnOf(m, "is headed %.60q, but counts once for the whole order; the time of each piece is %s",
			m.label, unitTimeColumn)
		return rest
	case m.name() != unitTimeColumn:
	case isRate && pieceRate.MatchString(m.label):
		b.note(m.File, "table %s: %s is given as pieces %s", m.Name, m.name(), rate.Inverse().Name)
		m.isRate = true
		return rate.Name
	case match != nil && match[1] == "":
		return rest
	case match != nil && known:
		m.pieces, _ = numeral.Plain(strings.NewReplacer(",", "", ".", "", " ", "").Replace(match[1]))
		b.note(m.File, "table %s: %s is given for %v pieces", m.Name, m.name(), m.pieces)
		return rest
	}
	return m.label
}

// forOnePiece turns a cell's number into the time of one piece.
func (m *measured) forOnePiece(value float64) (float64, error) {
	switch {
	case m.isRate && value <= 0:
		return 0, errors.New("found " + numeral.Format(value) + ", expected a number of pieces above 0")
	case m.isRate:
		return 1 / value, nil
	case m.pieces > 0:
		return value / m.pieces, nil
	}
	return value, nil
}
