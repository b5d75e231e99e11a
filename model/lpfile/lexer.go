package lpfile

import (
	"bytes"

	"example.com/milp/model/internal/textio"
)

// nameComment starts the comment in which CPLEX records a model's name.
const nameComment = "Problem name:"

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	nameToken
	labelToken // a name and its colon
	numberToken
	signToken
	lessToken
	greaterToken
	equalToken
	otherToken
)

// lexer stands on one token of an LP file.
type lexer struct {
	lines *textio.Lines
	line  []byte // without its comment
	kind  tokenKind
	text  []byte // valid until the next token
	// start and end are the token's place in line.
	start, end int
	startsLine bool
	modelName  string
	rule       nameRule
	spacing    spacing
	// constantComment is the objective constant that GLPK writes only in a comment.
	constantComment string
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\f' }

func skipBlanks(line []byte, at int) int {
	for at < len(line) && isBlank(line[at]) {
		at++
	}
	return at
}

func skipDigits(line []byte, at int) int {
	for at < len(line) && isDigit(line[at]) {
		at++
	}
	return at
}

// numberEnd returns the end of the number that starts at at. The e in "2ex" starts a name.
func numberEnd(line []byte, at int) int {
	at = skipDigits(line, at)
	if at < len(line) && line[at] == '.' {
		at = skipDigits(line, at+1)
	}
	if at+1 >= len(line) || line[at] != 'e' && line[at] != 'E' {
		return at
	}
	digits := at + 1
	if line[digits] == '+' || line[digits] == '-' {
		digits++
	}
	if end := skipDigits(line, digits); end > digits {
		return end
	}
	return at
}

// next moves to the next token.
func (l *lexer) next() {
	l.start, l.startsLine = skipBlanks(l.line, l.end), false
	for l.start == len(l.line) {
		if !l.nextLine() {
			l.kind, l.text, l.start, l.end = endOfFile, nil, 0, 0
			return
		}
		l.start, l.startsLine = skipBlanks(l.line, 0), true
	}
	l.kind, l.end = l.scan()
	l.text = l.line[l.start:l.end]
	if l.kind == labelToken {
		l.end = skipBlanks(l.line, l.end) + len(":")
	}
	if l.kind == signToken {
		l.spacing.observe(l)
	}
}

func (l *lexer) nextLine() bool {
	line, ok := l.lines.Next()
	line, comment, _ := bytes.Cut(line, []byte(`\`))
	if name, found := bytes.CutPrefix(bytes.TrimSpace(comment), []byte(nameComment)); found && l.modelName == "" {
		l.modelName = string(bytes.TrimSpace(name))
	}
	if constant, found := bytes.CutPrefix(comment, []byte("* constant term = ")); found {
		l.constantComment = string(bytes.TrimRight(constant, ` *\`))
	}
	l.line = line
	return ok
}

func (l *lexer) scan() (kind tokenKind, end int) {
	c, following := l.line[l.start], byte(0)
	if l.start+1 < len(l.line) {
		following = l.line[l.start+1]
	}
	switch {
	case c == '-' && following == '>':
		return otherToken, l.start + 2
	case c == '+' || c == '-':
		return signToken, l.start + 1
	case c == '<' || c == '>' || c == '=':
		return scanComparison(c, following, l.start)
	case c == '[' && l.rule == endAtBlank && continuesName(l.line, l.start+1):
	case c == ':' || c == '*' || c == '^' || c == '[' || c == ']' || c == ';':
		return otherToken, l.start + 1
	}
	// A label may start with a digit, but only at the start of a line.
	isNumber := isDigit(c) || c == '.' && isDigit(following)
	if !isNumber || l.startsLine || l.rule == endAtBlank {
		end = nameEnd(l.line, l.start, l.rule)
		labelEnd := end
		if end < len(l.line) && l.line[end] == '-' {
			labelEnd = nameEnd(l.line, l.start, keepHyphens)
		}
		if colon := skipBlanks(l.line, labelEnd); colon < len(l.line) && l.line[colon] == ':' {
			return labelToken, labelEnd
		}
	}
	if !isNumber {
		return nameToken, end
	}
	digitsEnd := numberEnd(l.line, l.start)
	if l.rule == endAtBlank && digitsEnd < end {
		return nameToken, end
	}
	return numberToken, digitsEnd
}

// scanComparison reads <, <=, =<, their mirror images, = or ==.
func scanComparison(c, following byte, start int) (kind tokenKind, end int) {
	end = start + 1
	if following == '=' || c == '=' && (following == '<' || following == '>') {
		end++
		if c == '=' {
			c = following
		}
	}
	switch c {
	case '<':
		return lessToken, end
	case '>':
		return greaterToken, end
	}
	return equalToken, end
}

func (l *lexer) atComparison() bool {
	return l.kind == lessToken || l.kind == greaterToken || l.kind == equalToken
}

// endsLine reports whether nothing follows the token on its line.
func (l *lexer) endsLine() bool { return skipBlanks(l.line, l.end) == len(l.line) }

// atWord reports whether the token is the given name, in either case.
func (l *lexer) atWord(word string) bool {
	return l.kind == nameToken && len(l.text) == len(word) && bytes.EqualFold(l.text, []byte(word))
}

func (l *lexer) atInfinity() bool { return l.atWord("inf") || l.atWord("infinity") }
