// Package annotate prepares a model for export by its legend: the comment at the head of the file, and the
// names with the user's own words as subscripts.
package annotate

import (
	"strings"

	"example.com/milp/internal/base/legend"
	"example.com/milp/model"
)

// longestName leaves room for the ending of a ranged row within the 99 characters that the writers keep.
const longestName = 96

// wordLengths are tried in turn, until every name fits.
var wordLengths = []int{32, 20, 12, 8}

// Annotated is a model with its legend.
type Annotated struct {
	legend.Legend
	// Model is the model to write.
	Model *model.Model

	variables, rows *section
	// labels and words are nil while the subscripts are numbers.
	labels []label
	words  map[string]string
	// usedParts holds the parts of indices that have some label.
	usedParts map[part]bool
}

type part struct{ index, name string }

// New finds the families of a model in a legend.
func New(m *model.Model, l legend.Legend) *Annotated {
	return &Annotated{
		Legend: l, Model: m,
		variables: newSection(l.Variables, m.NumVars(), m.AppendVarName),
		rows:      newSection(l.Rows, m.NumRows(), m.AppendRowName),
	}
}

// Unexplained lists the families of the model that the legend lacks.
func (a *Annotated) Unexplained() (variables, rows []string) {
	return a.variables.unexplained, a.rows.unexplained
}

// UseNames replaces Model by a copy that has the user's names as subscripts.
func (a *Annotated) UseNames() {
	a.collectLabels()
	numbered := a.Model
	for _, length := range wordLengths {
		named := numbered.Clone()
		a.Model, a.words = named, spell(a.labels, length)
		longest := max(
			a.rename(a.variables, func(v int, name string) { named.SetVarName(named.VarAt(v), name) }),
			a.rename(a.rows, func(row int, name string) { named.RowAt(row).Named(name) }))
		if longest <= longestName {
			return
		}
	}
}

// eachLabel calls visit for the labels of a name's subscripts, in order.
func (a *Annotated) eachLabel(family *legend.Family, subscripts []int, visit func(p part, text string)) {
	for at, subscript := range family.Subscripts {
		index := indexOf(subscript)
		parts := a.Indices[index].Parts
		for _, text := range a.Indices[index].Labels(subscripts[at], subscripts) {
			var name string
			name, parts, _ = strings.Cut(parts, ",")
			if text != "" {
				visit(part{index, name}, text)
			}
		}
	}
}

func (a *Annotated) collectLabels() {
	a.usedParts = map[part]bool{}
	seen, counts := map[string]bool{}, map[string]int{}
	note := func(p part, text string) {
		a.usedParts[p] = true
		if !seen[text] {
			seen[text] = true
			counts[p.name]++
			a.labels = append(a.labels, label{text, p.name, counts[p.name]})
		}
	}
	for _, s := range []*section{a.variables, a.rows} {
		s.each(func(_ int, family *legend.Family, subscripts []int) { a.eachLabel(family, subscripts, note) })
	}
}

func (a *Annotated) rename(s *section, setName func(item int, name string)) (longest int) {
	var words []string
	s.each(func(item int, family *legend.Family, subscripts []int) {
		words = words[:0]
		a.eachLabel(family, subscripts, func(_ part, text string) { words = append(words, a.words[text]) })
		name := subscripted(strings.TrimSuffix(family.Name, "_#"), words)
		setName(item, name)
		longest = max(longest, len(name))
	})
	return longest
}

func subscripted(name string, subscripts []string) string {
	if len(subscripts) == 0 {
		return name
	}
	return model.Name(name, strings.Join(subscripts, ","))
}
