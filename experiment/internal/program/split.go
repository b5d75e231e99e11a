// Package program runs a user's own command line, without a shell.
package program

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

// Split cuts a command into words at spaces outside single or double quotes, and
// then fills in placeholders, so that no file name can add a word. A backslash
// is an ordinary character, as Windows paths need.
func Split(command string, placeholders *strings.Replacer) ([]string, error) {
	var words []string
	var word strings.Builder
	var quote rune
	begun := false
	for _, r := range command + " " {
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote, begun = r, true
		case quote != 0 || !unicode.IsSpace(r):
			word.WriteRune(r)
			begun = true
		case begun:
			words, begun = append(words, placeholders.Replace(word.String())), false
			word.Reset()
		}
	}
	switch {
	case quote != 0:
		return nil, fmt.Errorf("the command %s lacks a closing %c", command, quote)
	case len(words) == 0:
		return nil, errors.New("the command is empty")
	}
	return words, nil
}
