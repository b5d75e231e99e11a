package lpfile

import "example.com/milp/model/internal/textio"

// A nameRule says which characters end a name.
type nameRule uint8

const (
	endAtOperator nameRule = iota // CPLEX's rule, by which "x-y" is a difference
	keepHyphens                   // the same, but a hyphen between two characters of a name belongs to it
	endAtBlank                    // Gurobi's rule
)

// mayEndName marks the blanks and the operators. It is a table because every byte of a file is looked up.
var mayEndName = [256]bool{
	' ': true, '\t': true, '\r': true, '\f': true,
	'+': true, '-': true, '<': true, '>': true, '=': true, ':': true, '*': true, '^': true,
}

// nameEnd returns the end of the name that starts at start. By every rule, a subscript such as the one
// in run[mill-a] may hold operators. It looks no further than it takes to see that a name is too long.
func nameEnd(line []byte, start int, rule nameRule) int {
	line = line[:min(len(line), start+textio.MaxNameBytes+1)]
	for at := start; at < len(line); at++ {
		c := line[at]
		switch {
		case !mayEndName[c]:
		case isBlank(c):
			return at
		case rule == endAtBlank && c != ':':
		case rule == keepHyphens && isHyphen(line, at):
		default:
			end := subscriptEnd(line, start, at)
			if end < 0 {
				return at
			}
			at = end
		}
	}
	return len(line)
}

// isHyphen reports whether a minus stands at a place where it could join two parts of a name.
// It cannot after a subscript, as in x(1)-x(2).
func isHyphen(line []byte, at int) bool {
	return line[at] == '-' && at > 0 && line[at-1] != ')' && line[at-1] != ']' && continuesName(line, at+1)
}

func continuesName(line []byte, at int) bool { return at < len(line) && !mayEndName[line[at]] }

// subscriptEnd returns the place of the bracket that closes those open at inside, or -1 if none are open
// or the word ends first. A bracket that starts a name opens no subscript.
func subscriptEnd(line []byte, start, inside int) int {
	depth := 0
	for at := start + 1; at < len(line) && !isBlank(line[at]); at++ {
		switch line[at] {
		case '[', '(', '{':
			depth++
		case ']', ')', '}':
			depth--
		}
		if at == inside && depth <= 0 {
			break
		}
		if at > inside && inside > start && depth == 0 {
			return at
		}
	}
	return -1
}

// asExpression returns the names that a word holds by CPLEX's rule, and whether it also holds a number.
func asExpression(word string) (names []string, hasNumber bool) {
	l := lexer{line: []byte(word)}
	for ; l.start < len(word); l.start = l.end {
		l.kind, l.end = l.scan()
		if l.kind == nameToken {
			names = append(names, word[l.start:l.end])
		}
		hasNumber = hasNumber || l.kind == numberToken
	}
	return names, hasNumber
}

// A spacing is what a file shows of its writer's habits with signs between terms.
type spacing struct {
	spacedSign, spacedMinus, unspacedPlus bool
	// hyphen locates the first minus that has part of a name on both sides, or is nil.
	hyphen error
}

// observe takes note of the sign on which the lexer stands.
func (s *spacing) observe(l *lexer) {
	isMinus := l.text[0] == '-'
	switch {
	case l.start == 0 || isBlank(l.line[l.start-1]):
		if l.end < len(l.line) && isBlank(l.line[l.end]) {
			s.spacedSign, s.spacedMinus = true, s.spacedMinus || isMinus
		}
	case mayEndName[l.line[l.start-1]] || !continuesName(l.line, l.end):
	case !isMinus:
		s.unspacedPlus = true
	case s.hyphen == nil && isHyphen(l.line, l.start):
		s.hyphen = l.lines.Locate(errHyphen, l.start)
	}
}
