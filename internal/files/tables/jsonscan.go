package tables

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode/utf8"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
)

const maxNesting = 64

// scanner walks JSON text. Unlike encoding/json it shows repeated keys, keeps
// a number's digits, and lets NaN through to be refused in its row and column.
// After an error it does nothing.
type scanner struct {
	text      string
	at, depth int
	err       error
}

// peek skips white space and gives the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for s.err == nil && s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case c == ' ', c == '\n', c == '\t', c == '\r':
			s.at++
		case c == 0xc2 && strings.HasPrefix(s.text[s.at:], "\u00a0"):
			s.at += 2
		default:
			return c
		}
	}
	return 0
}

func (s *scanner) fail(format string, args ...any) {
	if s.err != nil {
		return
	}
	before := s.text[:s.at]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	s.err = fmt.Errorf("line %d, column %d: %s", strings.Count(before, "\n")+1, column, fmt.Sprintf(format, args...))
}

func (s *scanner) expected(what string) {
	found := "the end of the file"
	if rest, _, _ := strings.Cut(s.text[s.at:], "\n"); s.at < len(s.text) {
		found = fmt.Sprintf("%.20q", rest)
	}
	s.fail("not valid JSON: found %s, expected %s", found, what)
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

// sequence calls item for each element between two brackets.
func (s *scanner) sequence(opening, closing byte, item func()) {
	if !s.take(opening) {
		s.expected(string(opening))
	}
	s.depth++
	if s.depth > maxNesting {
		s.fail("nested deeper than the limit of %d levels", maxNesting)
	}
	for first := true; s.err == nil && !s.take(closing); first = false {
		switch {
		case !first && !s.take(','):
			s.expected("a comma or " + string(closing))
		case s.peek() == closing:
			s.expected("no comma after the last item")
		default:
			item()
		}
	}
	s.depth--
}

// object calls member with each key; member must consume the value.
func (s *scanner) object(member func(key string)) {
	s.sequence('{', '}', func() {
		if s.peek() != '"' {
			s.expected("a key in double quotes")
			return
		}
		key := s.quoted()
		if !s.take(':') {
			s.expected("a colon")
			return
		}
		member(key)
	})
}

func (s *scanner) quoted() string {
	escaped := false
	for i := s.at + 1; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch s.text[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			text := s.text[s.at+1 : i]
			if escaped {
				text = s.unescape(s.text[s.at : i+1])
			}
			s.at = i + 1
			return text
		}
	}
	s.expected("a closing quotation mark on that line")
	return ""
}

func (s *scanner) unescape(literal string) (text string) {
	if json.Unmarshal([]byte(literal), &text) != nil {
		s.expected(`a text with valid escapes, such as \\ for a backslash`)
	}
	return text
}

// cell consumes any value. A list or an object gives an Invalid cell.
func (s *scanner) cell() grid.Cell {
	switch s.peek() {
	case '"':
		return grid.Literal(s.quoted())
	case '{':
		s.object(func(string) { s.cell() })
		return grid.Cell{Text: "an object", Kind: grid.Invalid}
	case '[':
		s.sequence('[', ']', func() { s.cell() })
		return grid.Cell{Text: "a list", Kind: grid.Invalid}
	}
	end := s.at
	for end < len(s.text) && !endsWord(s.text[end]) {
		end++
	}
	cell, ok := bareWord(s.text[s.at:end])
	if !ok {
		s.expected("a value")
	}
	s.at = end
	return cell
}

func endsWord(c byte) bool { return c <= ' ' || c == ',' || c == '}' || c == ']' || c == 0xc2 }

func bareWord(word string) (grid.Cell, bool) {
	if word != "" && strings.Trim(word, "0123456789+-.eE") == "" {
		return grid.Cell{Text: word, Kind: grid.Number}, true
	}
	switch word {
	case "null":
		return grid.Cell{}, true
	case "true", "false", "NaN", "Infinity", "-Infinity":
		return grid.Cell{Text: word, Kind: grid.Invalid}, true
	}
	value, ok := numeral.Parse(word, numeral.Point)
	return grid.Numeric(value), ok
}

// finish gives the first error, or one for text after the value.
func (s *scanner) finish() error {
	s.peek()
	if s.at < len(s.text) {
		s.expected("the end of the file")
	}
	return s.err
}
