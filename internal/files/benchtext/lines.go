package benchtext

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"example.com/milp/internal/files/numeral"
)

// maxNumbers bounds a file: some two million operations.
const maxNumbers = 4_000_000

type line struct {
	number int
	values []float64
}

// Resembles reports whether a line near the top is two to five bare numbers, as
// the first line of every layout is.
func Resembles(text string) bool {
	const topLines = 100
	seen := 0
	for content := range strings.Lines(text) {
		if words := wordsOf(content[:min(len(content), 1000)]); 2 <= len(words) && len(words) <= 5 && countNumbers(words) == len(words) {
			return true
		}
		if seen++; seen == topLines {
			break
		}
	}
	return false
}

func uncomment(content string) string {
	content, _, _ = strings.Cut(content, "#")
	return numeral.Digits(content)
}

func wordsOf(content string) []string { return strings.Fields(uncomment(content)) }

func countNumbers(words []string) (count int) {
	for _, word := range words {
		if _, ok, err := numeral.Read(word, numeral.Unknown); ok || err != nil {
			count++
		}
	}
	return count
}

// numberLines gives the lines of numbers, less comments and captions.
func numberLines(text string, mark numeral.Mark) ([]line, error) {
	mark, err := survey(text, mark)
	if err != nil {
		return nil, err
	}
	var lines []line
	number := 0
	for content := range strings.Lines(text) {
		number++
		words := wordsOf(content)
		values, err := parseWords(words, mark)
		switch {
		case len(words) == 0:
		case err == nil:
			lines = append(lines, line{number, values})
		case len(lines) > 0 && countNumbers(words) > 0:
			return nil, fmt.Errorf("line %d: %w", number, err)
		case len(lines) == 0 && len(words) > 1 && countNumbers(words) == len(words):
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
	}
	if len(lines) == 0 {
		return nil, errors.New("found no line of numbers, expected the counts of jobs and machines")
	}
	return lines, nil
}

// survey refuses too many words before any is stored, and settles the decimal mark.
func survey(text string, mark numeral.Mark) (numeral.Mark, error) {
	var evidence numeral.Evidence
	words, hasComma := 0, strings.Contains(text, ",")
	for word := range strings.FieldsFuncSeq(text, unicode.IsSpace) {
		if words++; words > maxNumbers {
			return mark, fmt.Errorf("it holds more numbers than the limit of %d", maxNumbers)
		}
		if hasComma {
			evidence.Add(word)
		}
	}
	switch {
	case mark != numeral.Unknown:
		return mark, nil
	case !hasComma:
		return numeral.Point, nil
	}
	return evidence.Mark(), nil
}

func parseWords(words []string, mark numeral.Mark) ([]float64, error) {
	values := make([]float64, len(words))
	for i, word := range words {
		value, ok, err := numeral.Read(word, mark)
		if plain, isPlain := numeral.Plain(word); isPlain && mark == numeral.Unknown {
			value, ok, err = plain, true, nil
		}
		if err != nil {
			return nil, err
		} else if !ok {
			return nil, fmt.Errorf("found %.40q, expected a number", word)
		}
		values[i] = value
	}
	return values, nil
}
