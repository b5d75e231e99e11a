package annotate_test

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/milp/internal/base/legend"
	"example.com/milp/internal/testkit/casetest"
)

var (
	equationsPattern = regexp.MustCompile(`\((\d+)\)(?: to \((\d+)\))?`)
	codePattern      = regexp.MustCompile("`([a-z_]+)`")
)

// equations lists the numbers in a text such as "(2), (5) to (7)", or else "ours".
func equations(text string) (numbers []string) {
	for _, match := range equationsPattern.FindAllStringSubmatch(text, -1) {
		first, _ := strconv.Atoi(match[1])
		last, _ := strconv.Atoi(match[2])
		for n := first; n <= max(first, last); n++ {
			numbers = append(numbers, strconv.Itoa(n))
		}
	}
	if numbers == nil {
		return []string{"ours"}
	}
	return numbers
}

// documented gives the equations beside each name in the last column of a page's table of rows.
func documented(problem string) map[string][]string {
	page := string(casetest.Must(os.ReadFile("../../../docs/problems/" + problem + ".md")))
	_, table, _ := strings.Cut(strings.ReplaceAll(page, "\r", ""), " in an exported file |\n")
	table, _, _ = strings.Cut(table, "\n\n")
	names := map[string][]string{}
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.Trim(line, "|\n"), "|")
		for _, match := range codePattern.FindAllStringSubmatch(cells[len(cells)-1], -1) {
			names[match[1]] = append(names[match[1]], equations(cells[0])...)
		}
	}
	return names
}

func TestTheProblemsPagesAgreeWithTheLegends(t *testing.T) {
	rows := map[string][]legend.Family{}
	for _, d := range modelsOf(t, tinyCases()...) {
		for _, family := range legend.Families(d.Rows) {
			known := func(f legend.Family) bool { return f.Name == family.Name && f.Source == family.Source }
			if !slices.ContainsFunc(rows[d.inst.Problem()], known) {
				rows[d.inst.Problem()] = append(rows[d.inst.Problem()], family)
			}
		}
	}
	for problem, families := range rows {
		page := documented(problem)
		for _, family := range families {
			absent := func(equation string) bool { return !slices.Contains(page[family.Name], equation) }
			if slices.ContainsFunc(equations(family.Source), absent) {
				t.Errorf("%s.md does not list %s beside %s", problem, family.Name, family.Source)
			}
		}
		for name := range page {
			if !slices.ContainsFunc(families, func(f legend.Family) bool { return f.Name == name }) {
				t.Errorf("%s.md lists %s, which is no row of a legend", problem, name)
			}
		}
	}
}
