package annotate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"example.com/milp/internal/base/legend"
	"example.com/milp/problems"
)

const (
	lineWidth = 116
	// mostListed is how many numbers of an index the comment spells out.
	mostListed = 100
	// mostQuoted is how many characters of a name it shows.
	mostQuoted = 200
)

// Heading is what an export says of itself.
type Heading struct {
	Instance             problems.Instance
	Formulation, Summary string
	// Flags are those that reading a solution needs besides the formulation, each after a blank.
	Flags string
}

type text struct{ strings.Builder }

// wrap adds pieces after a lead, in as many lines as they need. It never breaks a piece.
func (t *text) wrap(lead string, pieces []string) {
	line, indent := lead, strings.Repeat(" ", len(lead))
	for i, piece := range pieces {
		if i > 0 && utf8.RuneCountInString(line+piece) >= lineWidth {
			t.WriteString(line + "\n")
			line = indent
		}
		line += " " + piece
	}
	t.WriteString(line + "\n")
}

func (t *text) field(name, sentence string) {
	t.wrap(fmt.Sprintf("%-12s", name), strings.Fields(sentence))
}

// Comment is the text for the head of the file.
func (a *Annotated) Comment(h Heading) string {
	var t text
	t.wrap("Instance:   ", []string{quote(h.Instance.Title()) + ",", "of the problem " + h.Instance.Problem()})
	t.field("Formulation:", h.Formulation+", "+h.Summary)
	if a.Paper != "" {
		t.field("Paper:", a.Paper+`; "ours" marks what it does not have.`)
	}
	if a.Objective != "" {
		objective := a.Objective
		if currency := problems.SourceOf(h.Instance).Currency; currency != "" {
			objective += " The currency is " + quote(currency) + "."
		}
		t.field("Objective:", objective)
		t.field("Time:", a.timeSentence(h.Instance))
	}
	for _, note := range a.Notes {
		t.field("Note:", note)
	}
	t.field("Solutions:", "milp check INSTANCE SOLUTION --formulation "+h.Formulation+h.Flags)
	variables := a.variables.present()
	if a.Model.Arrays().Constant != 0 {
		variables = append(variables,
			legend.Family{Name: "objective_constant", Source: "ours", Meaning: "fixed at 1; carries the objective's constant"})
	}
	a.table(&t, "Variables", variables, a.variables.unexplained)
	a.table(&t, "Rows", a.rows.present(), a.rows.unexplained)
	a.subscripts(&t)
	a.respelled(&t)
	return t.String() + "\n"
}

func (a *Annotated) timeSentence(inst problems.Instance) string {
	unit, zero := "in the unit of the instance's times", ""
	if clocked, ok := inst.(problems.Clocked); ok {
		start, length := clocked.Clock()
		names := map[time.Duration]string{time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours"}
		unit = "in " + cmp.Or(names[length], "units of "+length.String())
		if !start.IsZero() {
			zero = " The instance's time 0 is " + start.Format("2006-01-02 15:04 -07:00") + "."
		}
	}
	if a.Unit == 1 && a.Origin == 0 {
		return unit + ", not rescaled." + zero
	}
	length := legend.Number(a.Unit) + " * v"
	if a.Origin == 0 {
		return fmt.Sprintf("rescaled. A value v of a time variable stands for %s, %s.%s", length, unit, zero)
	}
	return fmt.Sprintf("rescaled. A value v stands for the length %s, or the moment %s + %[1]s, %[3]s.%s",
		length, legend.Number(a.Origin), unit, zero)
}

func (a *Annotated) table(t *text, title string, families []legend.Family, unexplained []string) {
	// Past this width a pattern gets a line of its own, so that the meanings keep some room.
	const widestPattern = 40
	t.WriteString("\n" + title + "\n")
	patternWidth, sourceWidth := 0, 0
	for _, family := range families {
		if width := len(a.pattern(family)); width <= widestPattern {
			patternWidth = max(patternWidth, width)
		}
		sourceWidth = max(sourceWidth, len(family.Source))
	}
	for _, family := range families {
		pattern := a.pattern(family)
		if len(pattern) > patternWidth {
			t.WriteString("  " + pattern + "\n")
			pattern = ""
		}
		lead := fmt.Sprintf("  %-*s  %-*s ", patternWidth, pattern, sourceWidth, family.Source)
		t.wrap(lead, strings.Fields(family.Meaning))
	}
	if len(unexplained) > 0 {
		t.wrap("  not described:", listed(len(unexplained), func(n int) string { return quote(unexplained[n]) }))
	}
}

// pattern is a family's name with the kinds of its subscripts.
func (a *Annotated) pattern(f legend.Family) string {
	stem, inName := strings.CutSuffix(f.Name, "_#")
	if a.words == nil && inName {
		return subscripted(stem+"_<"+f.Subscripts[0]+">", f.Subscripts[1:])
	} else if a.words == nil {
		return subscripted(stem, f.Subscripts)
	}
	var parts []string
	for _, subscript := range f.Subscripts {
		index := indexOf(subscript)
		for _, name := range a.partsOf(index) {
			parts = append(parts, name+subscript[len(index):])
		}
	}
	return subscripted(stem, parts)
}

func (a *Annotated) partsOf(index string) []string {
	unused := func(name string) bool { return !a.usedParts[part{index, name}] }
	return slices.DeleteFunc(strings.Split(a.Indices[index].Parts, ","), unused)
}

// usedIndices lists the indices in the order of their first use.
func (a *Annotated) usedIndices() (indices []string) {
	for _, family := range slices.Concat(a.variables.present(), a.rows.present()) {
		for _, subscript := range family.Subscripts {
			if !slices.Contains(indices, indexOf(subscript)) {
				indices = append(indices, indexOf(subscript))
			}
		}
	}
	return indices
}

func (a *Annotated) subscripts(t *text) {
	indices := a.usedIndices()
	if a.words != nil {
		t.WriteString("\nSubscripts are the instance's own names. One that does not apply is left out.\n")
		for _, name := range indices {
			index, parts := a.Indices[name], a.partsOf(name)
			if index.Named != "" && len(parts) > 0 && strings.HasSuffix(index.Parts, parts[len(parts)-1]) {
				t.wrap("  "+strings.Join(parts, ",")+":", strings.Fields(index.Named))
			}
		}
		return
	}
	if len(indices) > 0 {
		t.WriteString("\nSubscripts count from 0. With --names they are the instance's own names.\n")
	}
	for _, name := range indices {
		index := a.Indices[name]
		pieces := strings.Fields(index.Meaning)
		if len(pieces) > 0 && index.Count > 0 {
			pieces[len(pieces)-1] += ":"
		}
		t.wrap(fmt.Sprintf("  %-10s", name), append(pieces, listed(index.Count, func(n int) string {
			labels := slices.DeleteFunc(slices.Clone(index.Labels(n, nil)), func(s string) bool { return s == "" })
			for i, text := range labels {
				labels[i] = quote(text)
			}
			return strconv.Itoa(n) + "=" + strings.Join(labels, "/")
		})...))
	}
}

func listed(count int, item func(int) string) (pieces []string) {
	for n := range min(count, mostListed) {
		pieces = append(pieces, item(n))
	}
	if count > mostListed {
		pieces = append(pieces, fmt.Sprintf("and %d more", count-mostListed))
	}
	return pieces
}

func (a *Annotated) respelled(t *text) {
	title := "\nNames that had to be spelled otherwise\n"
	for _, l := range a.labels {
		if word := a.words[l.text]; word != l.text {
			t.WriteString(title + "  " + word + " = " + strconv.QuoteToGraphic(l.text) + "\n")
			title = ""
		}
	}
}

// quote shows a name as it is, or in quotes and with escapes if it is more than one word.
func quote(name string) string {
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_.-", r) }
	if runes := []rune(name); len(runes) > mostQuoted {
		name = string(runes[:mostQuoted]) + " ..."
	}
	if name != "" && strings.TrimFunc(name, inWord) == "" {
		return name
	}
	return strconv.QuoteToGraphic(name)
}
