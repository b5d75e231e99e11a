package lpfile

import (
	"errors"
	"fmt"
	"slices"

	"example.com/milp/model/internal/dialect"
	"example.com/milp/model/internal/textio"
)

// To CPLEX "lot-1" is a variable minus 1, and to Gurobi it is a name. Unless the user says which is meant,
// a file that holds such a word is read both ways, and the rest of the file decides.

const settleHyphens = "--dialect gurobi reads a word like a-b as a name, and --dialect cplex as an expression"

var errHyphen = errors.New("a hyphen may be a minus or part of a name: " + settleHyphens)

// choose returns the right reading of text.
func choose(text textio.Text, d dialect.Dialect) *reader {
	if d.SpacedTokens {
		return chooseForSpacedWriter(text, d)
	}
	split := parse(text, d, endAtOperator)
	if d.Stated || split.spacing.hyphen == nil || split.spacing.unspacedPlus && split.err == nil {
		return split
	}
	joined := parse(text, d, keepHyphens)
	if joined.err != nil {
		return further(split, joined).withHint()
	}
	words := joined.compoundWords()
	switch {
	case words.count == 0:
		return split
	case split.err != nil && words.allKnown:
		return split.withHint()
	case split.err != nil, split.spacing.spacedSign && words.withKnown == 0 && (words.numbered || words.related):
		return joined.guessed(words, "a name")
	case words.allKnown && !words.numbered && !split.spacing.spacedMinus:
		return split
	case words.withKnown == words.count, !split.spacing.spacedSign:
		return split.guessed(words, "an expression")
	}
	split.err = split.spacing.hyphen
	return split
}

// chooseForSpacedWriter follows the writer's rule, unless someone has since edited the file by another.
func chooseForSpacedWriter(text textio.Text, d dialect.Dialect) *reader {
	whole := parse(text, d, endAtBlank)
	if d.Stated {
		return whole
	}
	d.SpacedTokens = false
	if whole.err != nil {
		return further(choose(text, d), whole)
	}
	words := whole.compoundWords()
	if words.count == 0 || !words.allKnown {
		return whole
	}
	// Each word could be made of other variables. Unless it is only by hyphens, as in lot and lot-1, it was.
	if joined := parse(text, d, keepHyphens); joined.err == nil && joined.names.Len() < whole.names.Len() {
		return choose(text, d)
	}
	return whole.guessed(words, "a name")
}

// further returns the first reading, unless it failed on an earlier line than the second.
func further(first, second *reader) *reader {
	if first.err != nil && first.lines.Number() < second.lines.Number() {
		return second
	}
	return first
}

// withHint adds to any error that hyphens may be its cause.
func (r *reader) withHint() *reader {
	if r.err != nil {
		r.err = fmt.Errorf("%w\n    %s", r.err, settleHyphens)
	}
	return r
}

func (r *reader) guessed(words compounds, reading string) *reader {
	r.warn("%.60q and any word like it was read as %s; %s", words.example, reading, settleHyphens)
	return r
}

// compounds describes the names of a reading that CPLEX's rule would take apart.
// A part is known if it is also a variable by itself.
type compounds struct {
	example          string
	count, withKnown int
	allKnown         bool
	numbered         bool // one has a number for a part, as in lot-1
	related          bool // two have the same first or last part, as in mill-a and mill-b
}

func (r *reader) compoundWords() compounds {
	c := compounds{allKnown: true}
	firsts, lasts := map[string]bool{}, map[string]bool{}
	known := func(name string) bool {
		_, ok := r.names.Find([]byte(name))
		return ok
	}
	for index := range r.names.Len() {
		word := string(r.names.At(index))
		parts, hasNumber := asExpression(word)
		if len(parts) == 1 && parts[0] == word {
			continue
		}
		if c.count == 0 {
			c.example = word
		}
		c.count++
		c.numbered = c.numbered || hasNumber
		if slices.ContainsFunc(parts, known) {
			c.withKnown++
		}
		c.allKnown = c.allKnown && len(parts) > 0 &&
			!slices.ContainsFunc(parts, func(part string) bool { return !known(part) })
		if len(parts) > 0 {
			first, last := parts[0], parts[len(parts)-1]
			c.related = c.related || firsts[first] || lasts[last]
			firsts[first], lasts[last] = true, true
		}
	}
	return c
}
