package report

import (
	"cmp"
	"regexp"
	"slices"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

var digits = regexp.MustCompile(`[0-9]+`)

// namesIn lists the names in a column of an instance's tables, in the order in
// which the user wrote them. Names that differ only in their numbers are sorted by those.
func namesIn(inst problems.Instance, column string) []string {
	names := schema.NamesIn(inst, column)
	pattern := func(name string) string { return digits.ReplaceAllString(name, "#") }
	if !slices.ContainsFunc(names, func(name string) bool { return pattern(name) != pattern(names[0]) }) {
		slices.SortStableFunc(names, compareNumbers)
	}
	return names
}

// namesUsed adds the names that only the schedules have: a registered problem's tables need not list them.
func namesUsed(r Report, column string, nameOf func(problems.Task) string) []string {
	names := namesIn(r.Instance, column)
	known := indexOf(names, 0)
	for _, plan := range r.Plans {
		for _, task := range plan.Schedule {
			name := nameOf(task)
			if _, ok := known[name]; !ok && name != "" {
				known[name], names = len(names), append(names, name)
			}
		}
	}
	return names
}

func compareNumbers(a, b string) int {
	return slices.CompareFunc(digits.FindAllString(a, -1), digits.FindAllString(b, -1), func(x, y string) int {
		return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y))
	})
}
