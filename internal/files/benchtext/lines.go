package benchtext

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"example.com/milp/internal/files/numeral"
)

// maxNumbers bounds a file: some two million operations.
const maxNumbers = 4_000_000

type line struct {
	number int
	values []float64
	// caption is the last line of text since the numbers before, in lower case.
	caption string
	// opens is set if the text above it announces an instance, and name if it names one.
	opens bool
	name  string
	// stray is the error for text with numbers beside it, which only a first line may have above it.
	stray error
}

var (
	// The OR-Library names each instance on a line of its own.
	naming = regexp.MustCompile(`(?i)^[\s#]*instance:? +(\S+)\s*$`)
	// Taillard lists above each instance what its first line holds.
	legend = regexp.MustCompile(`(?i)^[\s#]*(nb|number)\.? of jobs, *(nb|number)\.? of machines`)
)

// Resembles reports whether a line near the top is two to five bare numbers, as
// the first line of most layouts is, or else a caption that opens an instance.
func Resembles(text string) bool {
	// The OR-Library's files begin with pages of references.
	const topLines, introduction, longestLine = 100, 1000, 1000
	seen := 0
	for content := range strings.Lines(text) {
		content = content[:min(len(content), longestLine)]
		words := wordsOf(content)
		isFirst := seen < topLines && 2 <= len(words) && len(words) <= 5 && countNumbers(words) == len(words)
		if isFirst || legend.MatchString(content) || strings.HasPrefix(content, " instance ") {
			return true
		}
		seen++
		if seen == introduction {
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

// numberLines gives the lines of numbers, each with what the text above it says.
func numberLines(text string, mark numeral.Mark) ([]line, error) {
	mark, err := survey(text, mark)
	if err != nil {
		return nil, err
	}
	var lines []line
	var next line
	for content := range strings.Lines(text) {
		next.number++
		words := wordsOf(content)
		values, err := parseWords(words, mark)
		if err == nil && len(words) > 0 {
			next.values = values
			lines, next = append(lines, next), line{number: next.number}
			continue
		}
		numbers := countNumbers(words)
		if numbers > 1 && numbers == len(words) {
			return nil, fmt.Errorf("line %d: %w", next.number, err)
		} else if numbers > 0 && next.stray == nil {
			next.stray = fmt.Errorf("line %d: %w", next.number, err)
		}
		next.addText(content)
	}
	if len(lines) == 0 {
		return nil, errors.New("found no line of numbers, expected the counts of jobs and machines")
	}
	last := &lines[len(lines)-1]
	last.stray = cmp.Or(last.stray, next.stray)
	return lines, nil
}

// addText takes in a caption or a comment above the line.
func (l *line) addText(text string) {
	if match := naming.FindStringSubmatch(text); match != nil {
		l.name = match[1]
	}
	l.opens = l.opens || l.name != "" || legend.MatchString(text)
	if caption := strings.Trim(text, " \t\r\n#:"); caption != "" {
		l.caption = strings.ToLower(caption)
	}
}

// survey refuses too many words before any is stored, and settles the decimal mark.
func survey(text string, mark numeral.Mark) (numeral.Mark, error) {
	var evidence numeral.Evidence
	words, hasComma := 0, strings.Contains(text, ",")
	for word := range strings.FieldsFuncSeq(text, unicode.IsSpace) {
		words++
		if words > maxNumbers {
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
