package solfile

import (
	"fmt"
	"strings"
)

// lines walks through a text's lines that are not blank.
type lines struct {
	rest   string
	number int
	// text is the present line without its margins, and fields are its words.
	text   string
	fields []string
}

// byLines makes a reader of a format in which every line is ended.
func byLines(read func(*lines) ([]*Solution, error)) reader {
	return func(text string) ([]*Solution, error) {
		if !strings.HasSuffix(strings.TrimRight(text, " \t"), "\n") {
			return nil, fmt.Errorf("%w: its last line has no end", errCutShort)
		}
		return read(&lines{rest: text})
	}
}

func (l *lines) next() bool {
	for l.rest != "" {
		l.text, l.rest, _ = strings.Cut(l.rest, "\n")
		l.number++
		l.text, l.fields = strings.TrimSpace(l.text), strings.Fields(l.text)
		if l.text != "" {
			return true
		}
	}
	return false
}

// after gives what follows a prefix of the present line, and whether it has that prefix.
func (l *lines) after(prefix string) (string, bool) {
	rest, found := strings.CutPrefix(l.text, prefix)
	return strings.TrimSpace(rest), found
}

// add gives a solution the value in one field and the name in another, unless that is noName.
func (l *lines) add(s *Solution, name, value int) error {
	if max(name, value) >= len(l.fields) {
		return l.locate(fmt.Errorf("expected a variable and its value, found %.80q", l.text))
	}
	if name == noName {
		return l.locate(s.add("", l.fields[value]))
	}
	return l.locate(s.add(l.fields[name], l.fields[value]))
}

const noName = -1

// addAll reads so many lines, as add does.
func (l *lines) addAll(s *Solution, count, name, value int) error {
	for range count {
		if !l.next() {
			return fmt.Errorf("%w: it has %d of its %d values", errCutShort, len(s.Values), count)
		}
		if err := l.add(s, name, value); err != nil {
			return err
		}
	}
	return nil
}

func (l *lines) locate(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("line %d: %w", l.number, err)
}
