package annotate

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/internal/base/legend"
)

const digits = "0123456789"

// indexOf gives the name of the index that a subscript such as job2 uses.
func indexOf(subscript string) string { return strings.TrimRight(subscript, digits) }

// section is the variables of a model, or its rows, sorted into a legend's families.
type section struct {
	families   []legend.Family
	appendName func(dst []byte, item int) []byte
	// familyOf holds each item's place in families, or -1.
	familyOf []int16
	// sizes counts the items of each family.
	sizes []int
	// unexplained lists the names, without subscripts, of the items that have no family.
	unexplained []string
}

func newSection(table string, items int, appendName func([]byte, int) []byte) *section {
	s := &section{families: legend.Families(table), appendName: appendName, familyOf: make([]int16, items)}
	s.sizes = make([]int, len(s.families))
	type shape struct {
		stem       string
		subscripts int
	}
	known := map[shape]int{}
	var name []byte
	for item := range items {
		name = appendName(name[:0], item)
		stem, rest, subscripted := bytes.Cut(name, []byte("("))
		subscripts := 0
		if subscripted {
			subscripts = 1 + bytes.Count(rest, []byte(","))
		}
		family, seen := known[shape{string(stem), subscripts}]
		if !seen {
			family = s.find(string(stem), subscripts)
			known[shape{string(stem), subscripts}] = family
		}
		s.familyOf[item] = int16(family)
		if family >= 0 {
			s.sizes[family]++
		} else if !seen {
			s.unexplained = append(s.unexplained, string(stem))
		}
	}
	return s
}

func (s *section) find(stem string, subscripts int) int {
	return slices.IndexFunc(s.families, func(f legend.Family) bool {
		return f.Name == stem && len(f.Subscripts) == subscripts ||
			f.Name == strings.TrimRight(stem, digits)+"#" && len(f.Subscripts) == subscripts+1
	})
}

// present lists the families that have items.
func (s *section) present() (families []legend.Family) {
	for f, family := range s.families {
		if s.sizes[f] > 0 {
			families = append(families, family)
		}
	}
	return families
}

// each calls visit for every item that has a family, with the numbers in its name.
func (s *section) each(visit func(item int, family *legend.Family, subscripts []int)) {
	var name []byte
	var subscripts []int
	for item, f := range s.familyOf {
		if f < 0 {
			continue
		}
		family := &s.families[f]
		name, subscripts = s.appendName(name[:0], item), subscripts[:0]
		numbers := name[len(strings.TrimSuffix(family.Name, "#")):]
		for field := range bytes.FieldsFuncSeq(numbers, func(r rune) bool { return r == '(' || r == ',' || r == ')' }) {
			if n, err := strconv.Atoi(string(field)); err == nil {
				subscripts = append(subscripts, n)
			}
		}
		if len(subscripts) == len(family.Subscripts) {
			visit(item, family, subscripts)
		}
	}
}
